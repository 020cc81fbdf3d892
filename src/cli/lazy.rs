//! The `lazy` command.

use std::path::PathBuf;

use super::Exit;
use super::input::{MarketFlags, label};
use super::output::{OutputArgs, Versioned};
use crate::summary::{Style, lazy_run};
use crate::{Goal, LazyRun, Result, lazy_gale_shapley, lazy_gale_shapley_traced};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert lazy instances/figure-5.json --trace")]
pub(super) struct Args {
    /// The market, or - for standard input
    market: PathBuf,
    /// What the interviews must prove about the matching
    #[arg(long, value_enum, default_value_t)]
    goal: Goal,
    /// Changes nothing: the policy is always diligent
    #[arg(long = "diligent")]
    _diligent: bool,
    /// Tell each interview, offer and rejection
    #[arg(long)]
    trace: bool,
    /// List the whole matching and every interview
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    flags: MarketFlags,
    #[command(flatten)]
    output: OutputArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let output = args.output.choose_summary_or(&[])?;
    let market = args.flags.reading(&args.market)?;
    let policy = if args.trace { lazy_gale_shapley_traced } else { lazy_gale_shapley };
    let run = policy(&market.value, args.goal).map_err(|error| error.in_file(label(&args.market)))?;
    output.print(&Versioned::new(&run), || {
        let summary = summary(&run, market.summary(), args.list);
        match &run.trace {
            Some(trace) if !trace.steps.is_empty() => format!("{trace}\n{summary}"),
            _ => summary,
        }
    })?;
    Ok(Exit::Done)
}

fn summary(run: &LazyRun, read: Vec<(&'static str, String)>, in_full: bool) -> String {
    const PAIRS_SHOWN: usize = 10;
    let style = Style { read, shown: if in_full { usize::MAX } else { PAIRS_SHOWN }, ..Style::default() };
    let advice = "\nIn a live market, next --policy lookahead usually holds fewer.";
    lazy_run(run, &style) + if run.guaranteed_minimum { "" } else { advice }
}
