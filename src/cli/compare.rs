//! The `compare` command.

mod means;
mod row;
mod sources;
mod views;

use std::sync::atomic::Ordering;

use serde::Serialize;

use super::Exit;
use super::input::MarketFlags;
use super::output::Versioned;
use super::output::{OutputArgs, tell};
use super::search::SearchArgs;
use super::signals::interrupt_flag;
use crate::text::printable;
use crate::{ErrorKind, Goal, Result, Terms};
use means::Mean;
use row::Row;
use sources::Sources;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  matchcert compare instances/figure-4.json instances/figure-5.json
  matchcert compare --family drifting-tiers --sizes 10,20 --seeds 5 --vary drift=0,0.5,1

The time limit applies to each search, and there are two for each market.")]
pub(super) struct Args {
    /// What the interviews must prove about the matching
    #[arg(long, value_enum, default_value_t)]
    goal: Goal,
    /// Print CSV, a row for each market; -o with a name that ends in .csv implies it
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Show each market of a sweep, as well as the means
    #[arg(long)]
    each: bool,
    /// Leave the times out of the tables, so that equal runs print the same
    #[arg(long, conflicts_with_all = ["json", "csv"])]
    no_times: bool,
    #[command(flatten)]
    flags: MarketFlags,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    search: SearchArgs,
}

#[derive(Serialize)]
struct Comparison {
    goal: Goal,
    markets: Vec<Row>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    means: Vec<Mean>,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    args.output.check_writable()?;
    let sources = args.sources.list()?;
    let options = args.search.options(Terms::plain(args.goal));
    let (mut markets, mut failed, mut interrupted) = (Vec::new(), None, false);
    for source in &sources {
        interrupted = interrupt_flag().load(Ordering::Relaxed);
        if interrupted {
            break;
        }
        let row = source.market(&args.flags).and_then(|market| Row::measure(source, &market, &options));
        match row.map_err(|error| error.in_file(source.name())) {
            Ok(row) => markets.push(row),
            Err(error) => {
                tell(format_args!("error: {error}"));
                let exit = if error.kind() == ErrorKind::Input { Exit::BadInput } else { Exit::Fault };
                failed = failed.max(Some(exit));
            }
        }
    }
    let stopped = interrupted || markets.iter().any(|row| !row.is_proved());
    let mut disagreed = false;
    for row in &markets {
        if let Some(disagreement) = row.disagreement() {
            tell(format_args!("{}: {disagreement}", printable(&row.name)));
            disagreed = true;
        }
    }
    if !markets.is_empty() {
        print(&args, Comparison { goal: args.goal, means: Mean::of_each_point(&markets), markets })?;
    }
    Ok(match failed {
        _ if disagreed => Exit::No,
        Some(exit) => exit,
        None if stopped => Exit::Stopped,
        None => Exit::Done,
    })
}

fn print(args: &Args, comparison: Comparison) -> Result<()> {
    let extension = args.output.file().and_then(|path| path.extension());
    if args.csv || (!args.output.json && extension.is_some_and(|end| end.eq_ignore_ascii_case("csv"))) {
        return args.output.write(|out| views::write_csv(&comparison.markets, out));
    }
    args.output.print(&Versioned::new(&comparison), || {
        let each = args.each || comparison.means.is_empty();
        views::text(&comparison.markets, &comparison.means, each, !args.no_times)
    })
}
