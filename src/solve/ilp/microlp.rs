//! microlp. `good_lp` builds its model but would solve it in one piece and hide the bound, so the
//! slices are run on the inner problem.

use std::time::Duration;

use ::microlp::{Error, SolveOptions, SolveOutcome};
use good_lp::solvers::microlp::{MicroLpProblem, microlp};

use super::{IlpSolver, Model, Report};
use crate::solve::board::Job;
use crate::solve::method::Ticks;

/// A slice normally ends by its nodes, which is repeatable; the clock only keeps a long LP stoppable.
const NODES_IN_A_SLICE: u64 = 4;
const LONGEST_SLICE: Duration = Duration::from_millis(400);

pub(in crate::solve) struct Microlp {
    problem: MicroLpProblem,
    outcome: Option<SolveOutcome>,
    ticks_per_pivot: Ticks,
}

impl IlpSolver for Microlp {
    fn load(model: &Model) -> Result<Self, String> {
        let ticks_per_pivot = 100 * (model.rows.len() + model.problem.vars()) as Ticks;
        Ok(Self { problem: model.formulate(microlp), outcome: None, ticks_per_pivot })
    }

    fn advance(&mut self, _: Job) -> Result<Report, String> {
        let pivots_before = self.outcome.as_ref().map_or(0, |outcome| outcome.stats().lp_iterations);
        let mut options = SolveOptions::default();
        (options.node_limit, options.time_limit) = (Some(NODES_IN_A_SLICE), Some(LONGEST_SLICE));
        let outcome = match self
            .outcome
            .take()
            .map_or_else(|| self.problem.as_inner().solve_with(options), SolveOutcome::resume)
        {
            Ok(outcome) => self.outcome.insert(outcome),
            Err(Error::Infeasible) => {
                return Ok(Report { bound: f64::INFINITY, is_final: true, ..Report::default() });
            }
            Err(error) => return Err(error.to_string()),
        };
        let optimum =
            outcome.solution().filter(|_| outcome.is_optimal()).map(|solution| solution.objective());
        Ok(Report {
            bound: optimum.or(outcome.stats().best_bound).unwrap_or(0.0),
            values: outcome.solution().map(|solution| solution.iter().map(|(_, value)| value).collect()),
            is_final: optimum.is_some(),
            ticks: (1 + outcome.stats().lp_iterations.saturating_sub(pivots_before)) * self.ticks_per_pivot,
        })
    }
}
