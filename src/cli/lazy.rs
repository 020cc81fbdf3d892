//! The `lazy` command.

use std::path::PathBuf;

use itertools::Itertools;
use serde::Serialize;

use super::Exit;
use super::input::{MarketFlags, label};
use super::output::{OutputArgs, Versioned};
use crate::lazy::{Event, proposing_side};
use crate::market::Side;
use crate::text::{abridged, counted, printable};
use crate::{Goal, LazyRun, Pair, Result, lazy_gale_shapley};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert lazy instances/figure-5.json --trace")]
pub(super) struct Args {
    /// The market, or - for standard input
    market: PathBuf,
    #[command(flatten)]
    policy: PolicyArgs,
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

/// The terms of a policy that is always diligent.
#[derive(Debug, clap::Args)]
pub(super) struct PolicyArgs {
    /// What the interviews must prove about the matching
    #[arg(long, value_enum, default_value_t)]
    pub goal: Goal,
    /// Changes nothing: Lazy Gale-Shapley is always diligent
    #[arg(long = "diligent")]
    _diligent: bool,
}

#[derive(Serialize)]
struct Output<'a> {
    #[serde(flatten)]
    run: &'a LazyRun,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Vec<Step>>,
}

#[derive(Serialize)]
struct Step {
    event: Event,
    pair: Pair,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let market = args.flags.read(&args.market)?;
    let run =
        lazy_gale_shapley(&market, args.policy.goal).map_err(|error| error.in_file(label(&args.market)))?;
    let step = |&(event, pair)| Step { event, pair: market.named(pair) };
    let output = Versioned::new(Output {
        run: &run,
        trace: args.trace.then(|| run.events.iter().map(step).collect()),
    });
    args.output.print(&output, || {
        let proposing = proposing_side(args.policy.goal);
        let story = output.content.trace.as_ref().map(|steps| story(steps, proposing));
        story.unwrap_or_default() + &summary(&run, args.list)
    })?;
    Ok(Exit::Done)
}

fn summary(run: &LazyRun, in_full: bool) -> String {
    const PAIRS_SHOWN: usize = 10;
    let pairs = |pairs: &[Pair]| {
        abridged(pairs.iter().map(Pair::to_string), if in_full { usize::MAX } else { PAIRS_SHOWN })
    };
    let mut lines = vec![
        format!(
            "Lazy Gale-Shapley held {} of {}: a checked diligent certificate that the matching is {}.",
            run.size,
            counted(run.possible, "possible interview"),
            run.terms.goal
        ),
        format!("matching:   {}", pairs(&run.matching)),
        format!("interviews: {}", pairs(&run.interviews)),
    ];
    if run.guaranteed_minimum {
        lines.push("No diligent certificate is smaller (Theorem 5.2).".to_owned());
    } else {
        lines.push("It is not guaranteed to be a minimum:".to_owned());
        lines.extend(run.departures.iter().map(|departure| format!("  {departure}")));
    }
    lines.join("\n")
}

/// The steps in words, with a number for each interview stage.
fn story(steps: &[Step], proposing: Side) -> String {
    let names = |step: &Step| {
        let (employer, applicant) =
            (printable(&step.pair.employer).into_owned(), printable(&step.pair.applicant).into_owned());
        if proposing == Side::Employer { (employer, applicant) } else { (applicant, employer) }
    };
    let same_sentence = |x: &Step, y: &Step| match (x.event, y.event) {
        (Event::Interview, Event::Interview) => names(x).0 == names(y).0,
        (Event::Unachievable, Event::Unachievable) => names(x).1 == names(y).1,
        _ => false,
    };
    let (mut text, mut stage) = (String::new(), 0);
    for group in steps.chunk_by(same_sentence) {
        let (proposers, receivers): (Vec<_>, Vec<_>) = group.iter().map(names).unzip();
        let (proposer, receiver) = (&proposers[0], &receivers[0]);
        let sentence = match group[0].event {
            Event::Interview => format!("{proposer} interviews {}", receivers.iter().format(", ")),
            Event::Offer => format!("{proposer} makes an offer to {receiver}"),
            Event::Acceptance => format!("{receiver} holds the offer of {proposer}"),
            Event::Rejection => format!("{receiver} rejects {proposer}"),
            Event::Unachievable => {
                format!("{receiver} is no longer achievable to {}", proposers.iter().format(", "))
            }
        };
        let mut number = String::new();
        if group[0].event == Event::Interview {
            stage += 1;
            number = format!("({stage})");
        }
        text += &format!("{number:<4} {sentence}\n");
    }
    if text.is_empty() { text } else { text + "\n" }
}
