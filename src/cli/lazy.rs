//! The `lazy` command.

use std::path::PathBuf;

use super::Exit;
use super::input::{MarketFlags, label};
use super::output::{OutputArgs, Versioned};
use crate::text::{abridged, counted};
use crate::{Goal, LazyRun, Pair, Result, lazy_gale_shapley, lazy_gale_shapley_traced};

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
    /// Changes nothing: the policy is always diligent
    #[arg(long = "diligent")]
    _diligent: bool,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let output = args.output.choose_summary_or(&[])?;
    let market = args.flags.reading(&args.market)?;
    let policy = if args.trace { lazy_gale_shapley_traced } else { lazy_gale_shapley };
    let run = policy(&market.value, args.policy.goal).map_err(|error| error.in_file(label(&args.market)))?;
    output.print(&Versioned::new(&run), || {
        let summary = summary(&run, &market.summary(), args.list);
        match &run.trace {
            Some(trace) if !trace.steps.is_empty() => format!("{trace}\n{summary}"),
            _ => summary,
        }
    })?;
    Ok(Exit::Done)
}

fn summary(run: &LazyRun, read: &[(&str, String)], in_full: bool) -> String {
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
        read.iter()
            .map(|(label, text)| format!("{:<12}{text}", format!("{label}:")))
            .collect::<Vec<_>>()
            .join("\n"),
        format!("matching:   {}", pairs(&run.matching)),
        format!("interviews: {}", pairs(&run.interviews)),
    ];
    if run.guaranteed_minimum {
        lines.push("No diligent certificate is smaller (Theorem 5.2).".to_owned());
    } else {
        lines.push("It is not guaranteed to be a minimum:".to_owned());
        lines.extend(run.departures.iter().map(|departure| format!("  {departure}")));
        lines.push("In a live market, next --policy lookahead usually holds fewer.".to_owned());
    }
    lines.join("\n")
}
