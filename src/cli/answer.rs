//! What `solve` and `fas` have in common: their flags, their exit code, and the words for a proof.

use std::path::PathBuf;
use std::time::Instant;

use super::Exit;
use super::output::{OutputArgs, warn};
use super::search::SearchArgs;
use crate::{Progress, Solution, SolveOptions, Status, Terms};

#[derive(Debug, clap::Args)]
pub(super) struct AnswerArgs {
    /// Only decide whether K suffice: exit with 0 if so, and 1 if not
    #[arg(long, value_name = "K")]
    pub bound: Option<usize>,
    /// Start from this earlier answer, as written by --json
    #[arg(long, value_name = "FILE")]
    pub start: Option<PathBuf>,
    /// Print long lists in full
    #[arg(long)]
    pub list: bool,
    /// Show no progress
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub search: SearchArgs,
}

impl AnswerArgs {
    /// The options, with the time since `began` taken off the limit.
    pub fn options(&self, terms: Terms, began: Instant) -> SolveOptions {
        let time_limit = self.search.time_limit.map(|limit| limit.saturating_sub(began.elapsed()));
        SolveOptions { bound: self.bound, time_limit, ..self.search.options(terms) }
    }

    /// How many items of a list to show.
    pub fn shown(&self) -> usize {
        if self.list { usize::MAX } else { 8 }
    }

    /// Times are left out on one thread, where the same seed must give the same bytes.
    pub fn moments(&self, history: impl Iterator<Item = Progress>) -> Vec<Progress> {
        let is_timed = self.search.threads != Some(1);
        history.map(|moment| if is_timed { moment } else { Progress { seconds: 0.0, ..moment } }).collect()
    }

    /// The first line of the summary, such as `optimal: 4 interviews are needed and enough`.
    pub fn headline(
        &self,
        status: Status,
        lower: usize,
        size: usize,
        amount: impl Fn(usize) -> String,
    ) -> String {
        let claim = match (status, self.bound) {
            (Status::Optimal, _) => format!("{} needed and enough", amount(size)),
            (Status::ExceedsBound, Some(bound)) => {
                format!("{bound} will not do; at least {} needed", amount(lower))
            }
            (_, Some(bound)) if size <= bound => format!("{} enough, which is within {bound}", amount(size)),
            _ => format!("stopped early; {} enough, and at least {lower} needed", amount(size)),
        };
        format!("{status}: {claim}")
    }
}

/// Passes on the solution's warnings, and picks the exit code.
pub(super) fn conclude(status: Status, solution: &Solution) -> Exit {
    solution.warnings.iter().for_each(warn);
    match status {
        Status::ExceedsBound => Exit::No,
        Status::Feasible if solution.stopped => Exit::Stopped,
        Status::Feasible | Status::Optimal => Exit::Done,
    }
}

pub(super) fn proof(solution: &Solution) -> String {
    let methods =
        if solution.proved_by.is_empty() { "nothing yet".to_owned() } else { solution.proved_by.join(", ") };
    format!("lower bound by {methods}; the certificate passed the checker")
}
