//! The `solve` command.

use std::path::PathBuf;
use std::time::Instant;

use super::Exit;
use super::answer::{AnswerArgs, conclude};
use super::costs::CostFlags;
use super::input::{MarketFlags, label, warned};
use super::progress::with_progress;
use super::search::TermsArgs;
use crate::export::read_start;
use crate::formats::Input;
use crate::summary::{self, Style};
use crate::{Error, OutputFormat, Result, SolveOptions, solve};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert solve instances/figure-4.json --diligent --explain")]
pub(super) struct Args {
    /// The market, or - for standard input
    market: PathBuf,
    #[command(flatten)]
    terms: TermsArgs,
    /// Say for each interview why it cannot be dropped
    #[arg(long)]
    explain: bool,
    /// Say which interviews are in every minimum certificate, and which in some
    #[arg(long, conflicts_with = "bound")]
    alternatives: bool,
    /// List the interviews that are in every certificate
    #[arg(long)]
    forced: bool,
    #[command(flatten)]
    costs: CostFlags,
    #[command(flatten)]
    input: MarketFlags,
    #[command(flatten)]
    answer: AnswerArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let (began, terms, answer) = (Instant::now(), args.terms.terms(), &args.answer);
    let output = answer.output.choose_summary_or(&[OutputFormat::Csv])?;
    let reading = args.costs.reading(&args.input, &args.market)?;
    let style = Style { lists_forced: args.forced, ..answer.style(reading.summary()) };
    let market = reading.value;
    let in_market = |error: Error| error.in_file(label(&args.market));
    let mut start = None;
    if let Some(path) = &answer.start {
        start = Some(warned(read_start(&Input::path(path), &market, terms).map_err(in_market)?).value);
    }
    let (explain, alternatives) = (args.explain, args.alternatives);
    let options = SolveOptions { start, explain, alternatives, ..answer.options(terms, began) };
    let solution =
        with_progress(options, answer.quiet, |options| solve(&market, options)).map_err(in_market)?;
    if output.format == OutputFormat::Csv {
        output.write(|out| solution.write_csv(out))?;
    } else {
        output.print(&solution.saved(args.forced), || summary::solution(&solution, &style))?;
    }
    conclude(solution.status, &solution)
}
