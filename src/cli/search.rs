//! The flags that commands which search have in common.

use std::time::Duration;

use super::signals::interrupt_flag;
use crate::{Engine, Goal, SolveOptions, Terms};

#[derive(Clone, Copy, Debug, clap::Args)]
pub(super) struct TermsArgs {
    /// What the interviews must prove about the matching
    #[arg(long, value_enum, default_value_t)]
    pub goal: Goal,
    /// Require an interview for every matched pair
    #[arg(long)]
    pub diligent: bool,
}

impl TermsArgs {
    pub fn terms(self) -> Terms {
        Terms { goal: self.goal, diligent: self.diligent }
    }
}

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchArgs {
    /// Who decides what presolve leaves
    #[arg(long, value_enum, default_value_t)]
    pub engine: Engine,
    /// Settle for the best answer after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// The most threads to search on [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
    /// Seed the local search; with --threads 1, a seed always gives the same output
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Give the engine the whole problem, unsimplified
    #[arg(long)]
    pub no_presolve: bool,
}

impl SearchArgs {
    /// Options that a signal interrupts.
    pub fn options(&self, terms: Terms) -> SolveOptions {
        SolveOptions {
            terms,
            engine: self.engine,
            time_limit: self.time_limit,
            threads: self.threads.map(usize::from),
            seed: self.seed,
            presolve: !self.no_presolve,
            interrupt: Some(interrupt_flag()),
            ..SolveOptions::default()
        }
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let parsed = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    parsed.ok_or("expected a number of seconds, such as 30 or 0.5")
}
