//! The `report` command.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use super::Exit;
use super::input::{MarketFlags, label};
use super::output::{OutputArgs, Versioned, tell, warn};
use super::verify::parse_certificate;
use crate::formats::read_text;
use crate::report::{Effort, Page, Stated};
use crate::text::{counted, printable};
use crate::{Error, Goal, Result, verify};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  matchcert solve instances/figure-4.json -o certificate.json
  matchcert report instances/figure-4.json certificate.json -o report.html
  matchcert compare instances/figure-4.json --json | matchcert report - -o plots.html

With --json, it prints the data of the page instead.")]
pub(super) struct Args {
    /// A market, or else the results of batch or of compare --json; - for standard input
    #[arg(value_name = "MARKET|RESULTS")]
    file: PathBuf,
    /// The market's certificate: JSON with "interviews", or another solver's solution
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
    input: MarketFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    args.check_destination()?;
    let (source, mut warnings) = (args.certificate.as_ref().unwrap_or(&args.file), Vec::new());
    let title = label(args.file.file_name().map_or(&args.file, Path::new));
    let page = match &args.certificate {
        Some(certificate) => args.draw_certificate(&title, certificate, &mut warnings),
        None => read_text(source).and_then(|text| Page::of_results(&title, &text)).map(Some),
    };
    let Some(page) = page.map_err(|error| error.in_file(label(source)))? else { return Ok(Exit::No) };
    for warning in warnings {
        warn(format_args!("{}: {warning}", label(source)));
    }
    args.output.print(&Versioned::new(&page), || page.html())?;
    Ok(Exit::Done)
}

impl Args {
    fn check_destination(&self) -> Result<()> {
        if self.output.output.is_none() && !self.output.json && std::io::stdout().is_terminal() {
            return Err(Error::input("a report is HTML, for a browser", "add -o report.html"));
        }
        self.output.check_writable()
    }

    /// The page, or `None` after telling why the certificate is not valid.
    fn draw_certificate(&self, title: &str, path: &Path, warnings: &mut Vec<String>) -> Result<Option<Page>> {
        let (market, text) = (self.input.read(&self.file)?, read_text(path)?);
        let stated = Stated::from_json(&text);
        let terms = stated.terms(self.goal, (self.diligent || self.plain).then_some(self.diligent))?;
        terms.goal.supported_truth(&market).map_err(|error| error.in_file(label(&self.file)))?;
        let certificate = parse_certificate(&market, terms, &text)?;
        let verdict = verify(&market, &certificate, terms)?;
        if let Some(flaw) = verdict.flaw {
            tell(format_args!("{}: invalid for the goal {}: {flaw}", printable(&label(path)), terms.goal));
            return Ok(None);
        }
        if !verdict.ignored.is_empty() {
            let interviews = counted(verdict.ignored.len(), "interview");
            warnings.push(format!("the page leaves out {interviews} in which neither lists the other"));
        }
        let effort = if self.all_reasons { Effort::UNBOUNDED } else { Effort::BOUNDED };
        Page::of_certificate(title, &market, (&certificate, &stated), terms, effort, warnings).map(Some)
    }
}
