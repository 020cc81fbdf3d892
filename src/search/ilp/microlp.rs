//! microlp. `good_lp` builds its model but would solve it in one piece and hide the bound, so the
//! slices are run on the inner problem.

use std::time::Duration;

use ::microlp::{Error, OptimizationDirection, ResumeOptions, SolveOptions, SolveOutcome, Variable};
use good_lp::solvers::microlp::{MicroLpProblem, microlp};

use super::{FOUND_INFEASIBLE, IlpSolver, Model, Report};
use crate::search::incumbent::Job;
use crate::search::worker::Ticks;

/// A slice normally ends by its nodes, which is repeatable; the clock only keeps a long LP stoppable.
const NODES_IN_A_SLICE: u64 = 4;
const FIRST_SLICE: Duration = Duration::from_millis(400);

pub(in crate::search) struct Microlp {
    problem: MicroLpProblem,
    start: Option<Vec<f64>>,
    outcome: Option<SolveOutcome>,
    /// microlp throws away the LP of a node that it has to leave, so this doubles until a node fits.
    slice: Duration,
    ticks_per_pivot: Ticks,
}

impl IlpSolver for Microlp {
    fn load(model: &Model) -> Result<Self, String> {
        Ok(Self {
            problem: model.formulate(microlp),
            start: model.start_columns(),
            outcome: None,
            slice: FIRST_SLICE,
            ticks_per_pivot: 100 * (model.rows.len() + model.problem.vars()) as Ticks,
        })
    }

    fn advance(&mut self, job: Job) -> Result<Report, String> {
        let before = self.outcome.as_ref().map(|outcome| outcome.stats()).unwrap_or_default();
        let outcome = match self.run_slice(self.slice.min(job.stop.time_left().unwrap_or(Duration::MAX))) {
            Ok(outcome) => self.outcome.insert(outcome),
            Err(Error::Infeasible) => return Err(FOUND_INFEASIBLE.to_owned()),
            Err(error) => return Err(error.to_string()),
        };
        let stats = outcome.stats();
        // The root's LP is kept between slices, and has no bound until it is solved.
        if before.best_bound.is_some() && stats.nodes_solved == before.nodes_solved {
            self.slice = self.slice.saturating_mul(2);
        }
        let optimum =
            outcome.solution().filter(|_| outcome.is_optimal()).map(|solution| solution.objective());
        Ok(Report {
            bound: optimum.or(stats.best_bound).unwrap_or(0.0),
            values: outcome.solution().map(|solution| solution.iter().map(|(_, value)| value).collect()),
            is_final: optimum.is_some(),
            ticks: (1 + stats.lp_iterations.saturating_sub(before.lp_iterations)) * self.ticks_per_pivot,
        })
    }
}

impl Microlp {
    fn run_slice(&mut self, time_limit: Duration) -> Result<SolveOutcome, Error> {
        let limits = (Some(NODES_IN_A_SLICE), Some(time_limit));
        if let Some(outcome) = self.outcome.take() {
            let mut options = ResumeOptions::default();
            (options.node_limit, options.time_limit) = limits;
            return outcome.resume_with(options);
        }
        let mut options = SolveOptions::default();
        (options.node_limit, options.time_limit) = limits;
        options.warm_start = self.start.take().map(by_column);
        self.problem.as_inner().solve_with(options)
    }
}

/// `good_lp` hides microlp's variables, but they are only numbers, which any problem hands out in order.
fn by_column(values: Vec<f64>) -> Vec<(Variable, f64)> {
    let mut numbering = ::microlp::Problem::new(OptimizationDirection::Minimize);
    values.into_iter().map(|value| (numbering.add_var(0.0, (0.0, 1.0)), value)).collect()
}
