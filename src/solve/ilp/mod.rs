//! Integer programming through `good_lp`, with cycles separated on the LP solution.
//!
//! Solving the integer program again after each round of cycles is slow, so the rows are collected
//! first: by the cheap first-order relaxation, then from the solver's own LP solutions. Only then
//! does it branch, and it starts over only if an integer solution still has a cycle. Every lower
//! bound that this method reports is the solver's.

#[cfg(feature = "highs")]
mod highs;
mod microlp;
mod model;

use std::sync::Arc;

use rand::rngs::SmallRng;

#[cfg(feature = "highs")]
pub(super) use self::highs::Highs;
pub(super) use self::microlp::Microlp;
use model::Model;

use super::board::Job;
use super::cuts::{Row, Separator};
use super::local::Trimmer;
use super::method::{Method, Ticks, Turn, Worker};
use super::tree::root_rows;
use crate::problem::Cost;

/// Where a solver stands on its model.
#[derive(Default)]
pub(super) struct Report {
    /// No solution of the model is better; infinite if it has none.
    bound: f64,
    /// The best solution so far; the problem's variables come first.
    values: Option<Vec<f64>>,
    is_final: bool,
    ticks: Ticks,
}

/// A solver at work on one model, a slice at a time.
pub(super) trait IlpSolver: Sized {
    fn load(model: &Model) -> Result<Self, String>;
    fn advance(&mut self, job: Job) -> Result<Report, String>;
}

pub(super) struct CuttingPlanes<'a, S> {
    job: Job<'a>,
    method: Method,
    rng: SmallRng,
    separator: Separator<'a>,
    trimmer: Trimmer<'a>,
    rows: Vec<Arc<Row>>,
    /// `None` while the model is an LP; then the cost that the integer program must beat.
    cutoff: Option<Cost>,
    solver: Option<S>,
}

impl<'a, S: IlpSolver> CuttingPlanes<'a, S> {
    pub fn new(job: Job<'a>, method: Method, mut rng: SmallRng) -> Self {
        let (separator, trimmer) = (Separator::new(job.problem), Trimmer::new(job.problem));
        Self {
            job,
            method,
            rows: root_rows(job, &mut rng),
            rng,
            separator,
            trimmer,
            cutoff: None,
            solver: None,
        }
    }

    /// Takes a solution of the model, and says whether it led to new rows.
    fn examine(&mut self, values: &[f64]) -> bool {
        let values = values[..self.job.problem.vars()].iter();
        let point: Vec<f32> =
            values.map(|&value| if self.cutoff.is_some() { value.round() } else { value } as f32).collect();
        self.trimmer.round(self.job, &point);
        let violated = self.separator.violated(&point, &mut self.rng);
        let found = !violated.is_empty();
        self.rows.extend(violated.into_iter().map(Arc::new));
        found
    }
}

impl<S: IlpSolver> Worker for CuttingPlanes<'_, S> {
    fn take_turn(&mut self) -> Result<Turn, String> {
        let model = Model { problem: self.job.problem, rows: &self.rows, cutoff: self.cutoff };
        let mut solver = self.solver.take().map_or_else(|| S::load(&model), Ok)?;
        let report = solver.advance(self.job)?;
        if report.bound == f64::INFINITY && self.cutoff.is_none() {
            return Err("it found a feasible LP infeasible".to_owned());
        }
        self.job.raise(proved_by(report.bound).min(self.cutoff.unwrap_or(Cost::MAX)), self.method);
        let found_rows = report.values.is_some_and(|values| self.examine(&values));
        if found_rows || report.is_final {
            if !found_rows && self.cutoff == Some(self.job.cutoff()) && !self.job.stop.is_due() {
                return Err("its optimum does not meet its bound".to_owned());
            }
            self.cutoff = (self.cutoff.is_some() || !found_rows).then(|| self.job.cutoff());
        } else if self.cutoff.is_some_and(|cutoff| cutoff > self.job.cutoff()) {
            self.cutoff = Some(self.job.cutoff());
        } else {
            self.solver = Some(solver);
        }
        let ticks = report.ticks + std::mem::take(&mut self.separator.ticks) + self.trimmer.take_ticks();
        Ok(Turn::Worked { ticks, share: 0.03 })
    }
}

/// The least integer cost that a solver's bound allows, with room for its rounding errors.
fn proved_by(bound: f64) -> Cost {
    (bound * (1.0 - 1e-8) - 1e-3).ceil() as Cost
}
