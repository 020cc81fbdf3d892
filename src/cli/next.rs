//! The `next` command.

use std::path::{Path, PathBuf};

use super::Exit;
use super::input::{MarketFlags, label};
use super::lazy::PolicyArgs;
use super::output::OutputArgs;
use super::output::Versioned;
use crate::formats::read_text;
use crate::text::{counted, printable};
use crate::{Error, Goal, Pair, Rankings, Result, Round, next_interviews};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert next instances/figure-4.json")]
pub(super) struct Args {
    /// The market, or - for standard input; any truth in it is ignored
    market: PathBuf,
    /// Each agent's order of those it has met, as JSON: {"employers": {"e1": ["a2", "a1"]}, "applicants": {…}}
    rankings: Option<PathBuf>,
    #[command(flatten)]
    policy: PolicyArgs,
    #[command(flatten)]
    flags: MarketFlags,
    #[command(flatten)]
    output: OutputArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let (goal, standard_input) = (args.policy.goal, Path::new("-"));
    if args.market == standard_input && args.rankings.as_deref() == Some(standard_input) {
        let cause = "the market and the rankings cannot both come from standard input";
        return Err(Error::input(cause, "name a file for one of them"));
    }
    let market = args.flags.read(&args.market)?;
    goal.check_supported(&market).map_err(|error| error.in_file(label(&args.market)))?;
    let round = match &args.rankings {
        None => next_interviews(&market, &Rankings::default(), goal)?,
        Some(path) => Rankings::from_json(&read_text(path)?)
            .and_then(|rankings| next_interviews(&market, &rankings, goal))
            .map_err(|error| error.in_file(label(path)))?,
    };
    args.output.print(&Versioned::new(&round), || instructions(&round, goal))?;
    Ok(Exit::Done)
}

/// The lists are the answer here, so none is abridged.
fn instructions(round: &Round, goal: Goal) -> String {
    let listed = |pairs: &[Pair]| pairs.iter().map(|pair| format!("  {pair}\n")).collect::<String>();
    let mut text = String::new();
    if round.done {
        text += &format!("Done after {}.\n", counted(round.held, "interview"));
    } else if round.interviews.is_empty() {
        text += "Hold no new interview yet.\n";
    } else {
        let count = counted(round.interviews.len(), "interview");
        text += &format!("Hold {count} now (employer:applicant):\n{}", listed(&round.interviews));
    }
    if !round.awaited.is_empty() {
        let state = if round.done { "Missing, but not needed:" } else { "Waiting for" };
        text += &format!("{state} {}:\n", counted(round.awaited.len(), "report"));
        for report in &round.awaited {
            text +=
                &format!("  from {} {}, on {}\n", report.side, printable(&report.agent), report.interview);
        }
    }
    if let Some(matching) = &round.matching {
        let proviso = if round.done { "" } else { "; only its own pairs have yet to meet" };
        let pairs = counted(matching.len(), "pair");
        text += &format!("This matching of {pairs} is certain to be {goal}{proviso}:\n{}", listed(matching));
    }
    text
}
