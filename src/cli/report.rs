//! The `report` command.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use super::Exit;
use super::input::label;
use super::output::{OutputArgs, tell, warn};
use super::subject::{Subject, SubjectFlags};
use crate::OutputFormat::{Html, Json, JsonLines};
use crate::formats::{Input, Versioned};
use crate::report::{Checked, Page, PageOptions, arcs_page, certificate_page, results_page};
use crate::text::printable;
use crate::{Error, Goal, Result};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  matchcert solve instances/figure-4.json -o certificate.json
  matchcert report instances/figure-4.json certificate.json -o report.html
  matchcert compare instances/figure-4.json --json | matchcert report - -o plots.html

With --json, it prints the data of the page instead.")]
pub(super) struct Args {
    /// A market or a graph, or else the results of batch or of compare; - for standard input
    #[arg(value_name = "MARKET|GRAPH|RESULTS")]
    file: PathBuf,
    /// The market's certificate: JSON with "interviews", a sheet of them, or another solver's solution; for
    /// a graph, the JSON of fas
    certificate: Option<PathBuf>,
    /// What the interviews must prove [default: the certificate's goal, or employer-optimal]
    #[arg(long, value_enum, requires = "certificate")]
    goal: Option<Goal>,
    /// Require an interview for every matched pair, whatever the certificate says
    #[arg(long, requires = "certificate")]
    diligent: bool,
    /// Do not require that, whatever the certificate says
    #[arg(long, requires = "certificate", conflicts_with = "diligent")]
    plain: bool,
    /// Find the reason for every interview, even where a very large market makes that slow
    #[arg(long, requires = "certificate")]
    all_reasons: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: SubjectFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    if args.output.output.is_none() && !args.output.json && std::io::stdout().is_terminal() {
        return Err(Error::input("a report is HTML, for a browser", "add -o report.html"));
    }
    let output = args.output.choose(&[Html, Json, JsonLines])?;
    let page = match &args.certificate {
        None if args.input.costs.files().costs.or(args.input.costs.files().held).is_some() => {
            return Err(Error::input(
                "--costs and --held are for a certificate",
                "name the market and then its certificate",
            ));
        }
        None => results_page(&Input::path(&args.file))?,
        Some(path) => match args.check(path)? {
            Ok(page) => page,
            Err(verdict) => {
                tell(format_args!("{}: {verdict}", printable(&label(path))));
                return Ok(Exit::No);
            }
        },
    };
    for warning in &page.warnings {
        warn(warning);
    }
    output.print(&Versioned::new(&page), || page.html())?;
    Ok(Exit::Done)
}

impl Args {
    /// The page, or why the answer is invalid.
    fn check(&self, answer: &Path) -> Result<std::result::Result<Page, String>> {
        let options = |read: &str| PageOptions {
            title: label(self.file.file_name().map_or(&self.file, Path::new)),
            read: Some(read.to_owned()),
            goal: self.goal,
            diligent: (self.diligent || self.plain).then_some(self.diligent),
            all_reasons: self.all_reasons,
        };
        let (answer, in_file) = (Input::path(answer), |error: Error| error.in_file(label(&self.file)));
        Ok(match self.input.read(&self.file)? {
            Subject::Market(market) => {
                match certificate_page(&market.value, &answer, &options(&market.description))
                    .map_err(in_file)?
                {
                    Checked::Valid(page) => Ok(*page),
                    Checked::Invalid(terms, flaw) => {
                        Err(format!("invalid for the goal {}: {flaw}", terms.goal))
                    }
                }
            }
            Subject::Graph(graph) => arcs_page(&graph.value, &answer, &options(&graph.description))
                .map_err(in_file)?
                .map_err(|flaw| format!("invalid: {flaw}")),
        })
    }
}
