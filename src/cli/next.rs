//! The `next` command.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::Exit;
use super::costs::priced;
use super::input::{MarketFlags, label, read_rows, warned};
use super::output::{Output, OutputArgs, Versioned, warn};
use super::season::{SeasonFlags, joined, per_side};
use crate::files::files_below;
use crate::formats::{Column, CostFiles, Input, Reading, Sheet, read_all_rankings, read_caps};
use crate::summary::Style;
use crate::text::counted;
use crate::{
    Goal, LiveOptions, LivePolicy, Market, OutputFormat, PerSide, Rankings, Result, Round, next_round,
};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  matchcert next instances/tiers-100.json --policy lookahead -o round.csv
  matchcert next instances/tiers-100.json --reliability 0.8 --budget 400 --rounds 3 --forms round-1")]
pub(super) struct Args {
    /// The market, or - for standard input; any truth in it is ignored
    market: PathBuf,
    /// Each agent's order of those it has met: forms that are filled in, folders of them, or JSON; a later answer stands
    rankings: Vec<PathBuf>,
    /// What the interviews must prove about the matching [default: that of the forms, or employer-optimal]
    #[arg(long, value_enum)]
    goal: Option<Goal>,
    /// Changes nothing: the policy is always diligent
    #[arg(long = "diligent")]
    _diligent: bool,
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
    #[arg(long, value_name = "[SIDE=]N", value_parser = per_side)]
    per_round: Vec<PerSide>,
    /// Write a workbook for each agent, with that agent's own rows alone, into a new folder
    #[arg(long, value_name = "DIR")]
    forms: Option<PathBuf>,
    /// End the season: ask for no more interviews, and match only those who have met
    #[arg(long)]
    close: bool,
    /// Say why this agent was not asked to an interview, or not matched higher
    #[arg(long, value_name = "[SIDE=]AGENT", allow_hyphen_values = true)]
    why: Vec<String>,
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
    output: OutputArgs,
    #[command(flatten)]
    flags: MarketFlags,
    #[command(flatten)]
    season: SeasonFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let output = args.output.choose_summary_or(&[OutputFormat::Csv, OutputFormat::Xlsx])?;
    args.output.check_spares(&files_below(&args.rankings, |_| true)?)?;
    let mut told = String::new();
    let (market, rankings, options) = read(&args, &mut told)?;
    let round = next_round(&market, &rankings, &options)?;
    round.warnings.iter().for_each(warn);
    let mut written = String::new();
    if let Some(folder) = &args.forms {
        written = match round.closed {
            true => "Wrote no forms, since the season is over.\n".to_owned(),
            false => format!(
                "Wrote {} to {}.\n",
                counted(round.form().save_for_each_agent(folder)?.len(), "form"),
                label(folder)
            ),
        };
    }
    let is_sheet = matches!(output.format, OutputFormat::Csv | OutputFormat::Xlsx);
    let summary = || {
        format!(
            "{told}{}{written}",
            summary(&round, &args, &options, !is_sheet && (args.forms.is_none() || round.closed))
        )
    };
    if !is_sheet {
        return output.print(&Versioned::new(&round), summary).map(|()| Exit::Done);
    }
    let matching = (args.provisional || round.closed).then(|| round.matching_sheet());
    let sheet = matching.as_ref().unwrap_or(round.form());
    if output.format == OutputFormat::Csv {
        sheet.csv_warning().into_iter().for_each(warn);
        output.write(|out| sheet.write_csv(out))?;
    } else {
        output.write(|out| sheet.write_workbook(out))?;
    }
    let what = if matching.is_some() {
        "the matching"
    } else {
        "a form; fill in its ranks and pass it as the rankings"
    };
    Output::STANDARD.print(&(), || format!("{}Wrote {what}.", summary())).map(|()| Exit::Done)
}

/// Reads every file, and adds to `told` what it made of each.
fn read(args: &Args, told: &mut String) -> Result<(Market, Rankings, LiveOptions)> {
    let files = CostFiles { costs: args.costs.clone(), ..CostFiles::default() };
    let others = [(Sheet::Rankings, !args.rankings.is_empty()), (Sheet::Caps, args.season.caps.is_some())];
    let others = Vec::from_iter(others.into_iter().filter_map(|(sheet, is_read)| is_read.then_some(sheet)));
    let (market, columns) = priced(files, &args.flags, &Input::path(&args.market), &others)?;
    let (market, mut rankings) = (tell(market, told), Rankings::default());
    if !args.rankings.is_empty() {
        let inputs = Vec::from_iter(args.rankings.iter().map(Input::path));
        rankings = tell(warned(read_all_rankings(&inputs, &Column::of(&columns, &[Sheet::Rankings]))?), told);
    }
    let season = args.season.over(LiveOptions::remembered_by(&rankings)?);
    let Args { policy, rounds, close, seed, .. } = *args;
    let (goal, threads, why) =
        (args.goal.unwrap_or(season.goal), args.threads.map(usize::from), args.why.clone());
    let per_round_by_side = joined(&args.per_round);
    let mut options =
        LiveOptions { goal, policy, rounds, per_round_by_side, close, why, seed, threads, ..season };
    if let Some(path) = &args.season.caps {
        let reading = read_caps(&Input::path(path), &market, &Column::of(&columns, &[Sheet::Caps]))?;
        options.caps = tell(warned(reading), told);
    }
    if !options.doubts_priors() {
        goal.check_supported(&market).map_err(|error| error.in_file(label(&args.market)))?;
        if args.costs.is_some() && policy == LivePolicy::Lazy && rounds.is_none() {
            warn("Lazy Gale-Shapley does not weigh costs; --policy lookahead does");
        }
    }
    Ok((market, rankings, options))
}

fn tell<T>(reading: Reading<T>, told: &mut String) -> T {
    *told += &format!("Read {}\n", reading.description);
    told.extend(read_rows(&reading, 9).into_iter().skip(1).map(|row| format!("  {row}\n")));
    reading.value
}

/// The lists are the answer here, so none is abridged; without `lists` they are left to a sheet.
fn summary(round: &Round, args: &Args, options: &LiveOptions, lists: bool) -> String {
    let shown = if lists { usize::MAX } else { 0 };
    let style = Style { shown, provisional: args.provisional, ..Style::default() };
    let mut text = crate::summary::round(round, options.goal, &style);
    let is_rationed =
        round.forecast.as_ref().is_some_and(|forecast| forecast.expected_blocking_pairs.is_some());
    let is_lazy = args.policy == LivePolicy::Lazy && args.rounds.is_none() && !is_rationed;
    if is_lazy && round.matching.is_none() && !round.guaranteed_minimum {
        text += "Lazy Gale-Shapley has no guarantee here; --policy lookahead usually needs fewer interviews and rounds.\n";
    }
    text
}
