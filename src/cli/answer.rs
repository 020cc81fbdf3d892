//! What `solve` and `fas` have in common: their flags, their exit code, and the words for a proof.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Exit;
use super::output::{OutputArgs, warn};
use super::search::{SearchArgs, seconds};
use crate::stats::Recorder;
use crate::summary::Style;
use crate::{Checkpoint, Cost, Result, Sharding, Solution, SolveOptions, Status, Terms};

#[derive(Debug, clap::Args)]
pub(super) struct AnswerArgs {
    /// Only decide whether K suffice, or with costs a cost of K: exit with 0 if so, and 1 if not
    #[arg(long, value_name = "K", value_parser = cost)]
    pub bound: Option<Cost>,
    /// Start from this earlier answer, as written by --json
    #[arg(long, value_name = "FILE")]
    pub start: Option<PathBuf>,
    /// Write STEM.opb and STEM.pbp, with which VeriPB checks both bounds
    #[arg(long, value_name = "STEM")]
    pub proof: Option<PathBuf>,
    /// Print long lists in full
    #[arg(long)]
    pub list: bool,
    /// Tell what the time and the memory went to
    #[arg(long)]
    stats: bool,
    /// Show no progress
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    saving: CheckpointArgs,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Long searches")]
pub(super) struct CheckpointArgs {
    /// Go on from FILE if it is there, and save the search in it at intervals and at the end
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// The time between two saves [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "checkpoint")]
    checkpoint_interval: Option<Duration>,
    /// Deal the open nodes to the checkpoints FILE.1 to FILE.N, which can be searched apart
    #[arg(long, value_name = "N", requires = "checkpoint")]
    split: Option<usize>,
    /// Take those shards back into FILE, and answer without a search
    #[arg(long, requires = "checkpoint", conflicts_with = "split")]
    merge: bool,
}

impl CheckpointArgs {
    pub fn checkpoint(&self) -> Option<Checkpoint> {
        Some(Checkpoint {
            file: self.checkpoint.clone()?,
            interval: self.checkpoint_interval.unwrap_or(Checkpoint::INTERVAL),
            sharding: self.split.map(Sharding::Split).or(self.merge.then_some(Sharding::Merge)),
            keeps_minimum: true,
        })
    }
}

impl AnswerArgs {
    /// The options, with the time since `began` taken off the limit.
    pub fn options(&self, terms: Terms, began: Instant) -> SolveOptions {
        let time_limit = self.search.time_limit.map(|limit| limit.saturating_sub(began.elapsed()));
        let mut options = SolveOptions {
            cost_bound: self.bound,
            proof: self.proof.clone(),
            checkpoint: self.saving.checkpoint(),
            time_limit,
            stats: self.stats,
            recorder: if self.stats { Recorder::since(began) } else { Recorder::default() },
            ..self.search.options(terms)
        };
        options.recorder.end_phase("read");
        options.on_warning(warn);
        options
    }

    /// For a summary with these rows on its input.
    pub fn style(&self, read: Vec<(&'static str, String)>) -> Style {
        let usual = Style { read, bound: self.bound, ..Style::default() };
        if self.list { Style { shown: usize::MAX, ..usual } } else { usual }
    }
}

pub(super) fn cost(text: &str) -> std::result::Result<Cost, String> {
    text.parse().map_err(|error: crate::Error| format!("{}; {}", error.problem(), error.fix()))
}

/// Passes on the solution's warnings, and picks the exit code.
pub(super) fn conclude(status: Status, solution: &Solution) -> Result<Exit> {
    solution.warnings.iter().for_each(warn);
    if let Some(error) = &solution.proof_error {
        return Err(error.clone());
    }
    Ok(match status {
        Status::ExceedsBound => Exit::No,
        Status::Feasible | Status::Optimal if solution.stopped => Exit::Stopped,
        Status::Feasible | Status::Optimal => Exit::Done,
    })
}
