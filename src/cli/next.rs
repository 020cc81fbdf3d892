//! The `next` command.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::Exit;
use super::costs::priced;
use super::input::{MarketFlags, label, read_rows, warned};
use super::lazy::PolicyArgs;
use super::output::{Output, OutputArgs, Versioned, warn};
use crate::formats::{CostFiles, Input, Reading, Sheet, read_rankings_with};
use crate::summary::Style;
use crate::{LiveOptions, LivePolicy, OutputFormat, Rankings, Result, Round, next_round};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert next instances/tiers-100.json --policy lookahead -o round.csv")]
pub(super) struct Args {
    /// The market, or - for standard input; any truth in it is ignored
    market: PathBuf,
    /// Each agent's order of those it has met: the form of -o round.csv filled in, or JSON
    rankings: Option<PathBuf>,
    #[command(flatten)]
    terms: PolicyArgs,
    /// Who chooses the interviews
    #[arg(long, value_enum, default_value_t)]
    policy: LivePolicy,
    /// A sheet with the columns employer, applicant and cost, for looking ahead; other pairs cost 1
    #[arg(long, value_name = "FILE")]
    costs: Option<PathBuf>,
    /// Aim to finish within R more rounds, this one included
    #[arg(long, value_name = "R")]
    rounds: Option<NonZeroUsize>,
    /// Give no agent more than N interviews in this round
    #[arg(long, value_name = "N")]
    per_round: Option<NonZeroUsize>,
    /// Where a ranking contradicts the prior, believe the ranking
    #[arg(long)]
    revise: bool,
    /// Give the provisional matching in place of the interviews, to stop early
    #[arg(long)]
    provisional: bool,
    /// Seed the sampled truths; a seed gives one round on any number of threads
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The most threads to sample on [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    flags: MarketFlags,
    #[command(flatten)]
    output: OutputArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let output = args.output.choose_summary_or(&[OutputFormat::Csv])?;
    let Args { policy, rounds, per_round, revise, seed, .. } = args;
    let (goal, threads) = (args.terms.goal, args.threads.map(usize::from));
    let options =
        LiveOptions { goal, policy, rounds, per_round, revise, seed, threads, ..Default::default() };
    let files = CostFiles { costs: args.costs.clone(), ..CostFiles::default() };
    let others = Vec::from_iter(args.rankings.as_ref().map(|_| Sheet::Rankings));
    let (market, columns) = priced(files, &args.flags, &Input::path(&args.market), &others)?;
    if args.costs.is_some() && policy == LivePolicy::Lazy && rounds.is_none() {
        warn("Lazy Gale-Shapley does not weigh costs; --policy lookahead does");
    }
    goal.check_supported(&market.value).map_err(|error| error.in_file(label(&args.market)))?;
    let (mut rankings, mut read) = (Rankings::default(), told(&market));
    if let Some(path) = &args.rankings {
        let reading = warned(read_rankings_with(&Input::path(path), &columns)?);
        (read, rankings) = (format!("{read}\n{}", told(&reading)), reading.value);
    }
    let at_fault = label(args.rankings.as_ref().unwrap_or(&args.market));
    let round = next_round(&market.value, &rankings, &options).map_err(|error| error.in_file(at_fault))?;
    for revision in &round.revisions {
        warn(format_args!("revised a prior: {revision}"));
    }
    let shows_matching = args.provisional || round.done;
    if output.format == OutputFormat::Csv {
        output.write(|out| if shows_matching { round.write_matching(out) } else { round.write_form(out) })?;
        let written = if shows_matching {
            "the matching"
        } else {
            "a form; fill in its ranks and pass it as the rankings"
        };
        let summary = || format!("{read}\n{}Wrote {written}.", summary(&round, &args, false));
        Output::STANDARD.print(&(), summary)?;
    } else {
        output.print(&Versioned::new(&round), || format!("{read}\n{}", summary(&round, &args, true)))?;
    }
    Ok(Exit::Done)
}

fn told<T>(reading: &Reading<T>) -> String {
    let details = read_rows(reading, 9).into_iter().skip(1).map(|row| format!("\n  {row}"));
    format!("Read {}{}", reading.description, details.collect::<String>())
}

/// The lists are the answer here, so none is abridged; without `lists` they are left to a sheet.
fn summary(round: &Round, args: &Args, lists: bool) -> String {
    let shown = if lists { usize::MAX } else { 0 };
    let style = Style { shown, provisional: args.provisional, ..Style::default() };
    let mut text = crate::summary::round(round, args.terms.goal, &style);
    if args.policy == LivePolicy::Lazy
        && args.rounds.is_none()
        && round.matching.is_none()
        && !round.guaranteed_minimum
    {
        text += "Lazy Gale-Shapley has no guarantee here; --policy lookahead usually needs fewer interviews and rounds.\n";
    }
    text
}
