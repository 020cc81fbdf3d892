//! The `compare` command.

mod sources;

use std::num::NonZeroUsize;

use super::Exit;
use super::input::MarketFlags;
use super::meter::Meter;
use super::output::{OutputArgs, tell, warn};
use super::search::SearchArgs;
use crate::experiment::{CompareOptions, TableOptions, compare};
use crate::text::printable;
use crate::{Goal, LivePolicy, OutputFormat, Result, Terms};
use sources::Sources;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  matchcert compare instances/figure-4.json instances/figure-5.json
  matchcert compare --family drifting-tiers --sizes 10 --vary drift=0,0.5,1 --vary tier-size=2,5

The time limit applies to each search, and there are two for each market.")]
pub(super) struct Args {
    /// What the interviews must prove about the matching
    #[arg(long, value_enum, default_value_t)]
    goal: Goal,
    /// With lookahead, also run each market live under that policy, and count rounds
    #[arg(long, value_enum, default_value_t)]
    policy: LivePolicy,
    /// Also look ahead with each of these numbers of rounds to finish within
    #[arg(long, value_name = "R,…", value_delimiter = ',')]
    rounds: Vec<NonZeroUsize>,
    /// Print CSV, a row for each market; -o with a name that ends in .csv implies it
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print CSV with a row for each point of a sweep: the means, and their standard errors
    #[arg(long, requires = "family", conflicts_with_all = ["json", "csv", "each"])]
    means: bool,
    /// Show each market of a sweep, as well as the means
    #[arg(long)]
    each: bool,
    /// Leave the times out of the tables, so that equal runs print the same
    #[arg(long, conflicts_with_all = ["json", "csv", "means"])]
    no_times: bool,
    /// How many markets to work on at once; they share the threads [default: one for each thread]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    flags: MarketFlags,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let (csv, is_csv) = ([OutputFormat::Csv], args.csv || args.means);
    let output = if is_csv { args.output.choose(&csv) } else { args.output.choose_summary_or(&csv) }?;
    let markets = args.sources.markets(&args.flags)?;
    let options = CompareOptions {
        search: args.search.options(Terms::plain(args.goal)),
        lookahead: args.policy == LivePolicy::Lookahead,
        deadlines: args.rounds.clone(),
        jobs: args.jobs,
    };
    args.output.check_spares(&markets.files()?)?;
    let comparison = Meter::show(args.quiet, |meter| {
        compare(&markets, &options, |done, all| meter.say(format!("compared {done} of {all} markets")))
    })?;
    for warning in &comparison.warnings {
        warn(warning);
    }
    let mut exit = None;
    for error in &comparison.errors {
        tell(format_args!("error: {error}"));
        exit = exit.max(Some(Exit::of(error)));
    }
    for row in &comparison.markets {
        if let Some(disagreement) = row.disagreement() {
            tell(format_args!("{}: {disagreement}", printable(&row.name)));
            exit = Some(Exit::No);
        }
    }
    let exit = exit.unwrap_or(if comparison.is_complete() { Exit::Done } else { Exit::Stopped });
    if comparison.markets.is_empty() {
        return Ok(exit);
    }
    if args.means {
        output.write(|out| comparison.write_means_csv(out))?;
    } else if output.format == OutputFormat::Csv {
        output.write(|out| comparison.write_csv(out))?;
    } else {
        output.print(&comparison, || {
            comparison.to_text(TableOptions { each: args.each, times: !args.no_times })
        })?;
    }
    Ok(exit)
}
