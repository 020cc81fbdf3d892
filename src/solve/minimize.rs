//! From a [`Problem`] to its best solution and a lower bound.

use std::time::Instant;

use super::board::Board;
use super::local::Trimmer;
use super::method::Method;
use super::{GRACE, Progress, SolveOptions, Status, portfolio};
use crate::problem::{Cost, Part, Presolved, Problem};
use crate::stop::Stop;
use crate::{Error, Result};

/// What a search has shown, apart from its solution.
#[derive(Debug, Default)]
pub(crate) struct Bounds {
    pub lower: usize,
    pub forced: usize,
    pub proved_by: Vec<String>,
    pub warnings: Vec<String>,
    pub history: Vec<Progress>,
}

impl Bounds {
    /// The status of a checked solution of this size, and whether the question is still open.
    pub fn verdict(&self, size: usize, bound: Option<usize>) -> Result<(Status, bool)> {
        if size < self.lower {
            return Err(Error::internal(format!(
                "a lower bound of {} was claimed, but {size} suffice",
                self.lower
            )));
        }
        Ok(match bound {
            Some(bound) if self.lower > bound => (Status::ExceedsBound, false),
            _ if size == self.lower => (Status::Optimal, false),
            _ => (Status::Feasible, bound.is_none_or(|bound| size > bound)),
        })
    }
}

/// Solves a problem that does not come from a market.
pub(crate) fn minimize(problem: Problem, options: &SolveOptions) -> Result<(Vec<bool>, Bounds)> {
    Run::begin(options)?.minimize(problem, 0, None)
}

/// One search, whose clock is running.
pub(super) struct Run<'a> {
    pub options: &'a SolveOptions,
    pub methods: Vec<Method>,
    pub began: Instant,
    pub stop: Stop,
}

impl<'a> Run<'a> {
    pub fn begin(options: &'a SolveOptions) -> Result<Self> {
        let stop = Stop::new(options.time_limit, options.interrupt.clone());
        Ok(Self { options, methods: Method::of_engine(options.engine)?, began: Instant::now(), stop })
    }

    /// `fixed` is added to every size that is reported. `start` must be a solution.
    pub fn minimize(
        &self,
        problem: Problem,
        fixed: usize,
        start: Option<Vec<bool>>,
    ) -> Result<(Vec<bool>, Bounds)> {
        let preparing = self.stop.with_grace(GRACE);
        let presolved = Presolved::new(problem, self.options.presolve, &preparing);
        let start = start.map(|start| presolved.project(start));
        let parts = presolved.problem.split();
        let first = parts.iter().map(|part| first_solution(part, start.as_deref(), &preparing));
        let board = Board::new(
            self,
            parts.iter().map(|part| &part.problem).zip(first),
            fixed as Cost + presolved.offset,
        );
        let warnings = portfolio::race(self, &board)?;
        let mut chosen = vec![false; presolved.problem.vars()];
        for (part, job) in parts.iter().zip(board.jobs()) {
            part.origins.iter().zip(job.best()).for_each(|(&origin, is_chosen)| chosen[origin] = is_chosen);
        }
        let bounds = Bounds { forced: fixed + presolved.forced as usize, warnings, ..board.into_bounds() };
        Ok((presolved.lift(chosen), bounds))
    }
}

fn first_solution(Part { problem, origins }: &Part, start: Option<&[bool]>, stop: &Stop) -> Vec<bool> {
    let start = start.map(|start| origins.iter().map(|&origin| start[origin]).collect());
    let mut trimmer = Trimmer::new(problem);
    let trimmed =
        start.into_iter().chain([problem.fullest()]).filter_map(|chosen| trimmer.trim(chosen, |_| 0.0, stop));
    trimmed.min_by_key(|chosen| problem.cost(chosen)).unwrap_or_else(|| problem.fullest())
}
