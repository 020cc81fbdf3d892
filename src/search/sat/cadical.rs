//! CaDiCaL, which has a conflict limit and asks a callback whether to stop.

use super::{Answer, Literal, SatSolver};
use crate::stop::Stop;

pub(in crate::search) struct Cadical(::cadical::Solver<Watcher>);

struct Watcher {
    stop: Stop,
    conflicts: u64,
}

impl ::cadical::Callbacks for Watcher {
    fn terminate(&mut self) -> bool {
        self.stop.is_due()
    }

    fn max_length(&self) -> i32 {
        i32::MAX
    }

    fn learn(&mut self, _: &[i32]) {
        self.conflicts += 1;
    }
}

impl SatSolver for Cadical {
    fn new(stop: Stop) -> Self {
        let mut solver = ::cadical::Solver::new();
        solver.set_callbacks(Some(Watcher { stop, conflicts: 0 }));
        Self(solver)
    }

    fn add_clause(&mut self, clause: &[Literal]) {
        self.0.add_clause(clause.iter().copied());
    }

    fn solve(&mut self, assumptions: &[Literal], conflicts: u32) -> Result<Answer, String> {
        self.0.set_limit("conflicts", conflicts as i32).map_err(|error| error.msg)?;
        Ok(match self.0.solve_with(assumptions.iter().copied()) {
            Some(true) => Answer::Satisfiable,
            Some(false) => {
                Answer::Core(assumptions.iter().copied().filter(|&literal| self.0.failed(literal)).collect())
            }
            None => Answer::Unknown,
        })
    }

    fn is_true(&self, variable: Literal) -> bool {
        variable <= self.0.max_variable() && self.0.value(variable) == Some(true)
    }

    fn take_conflicts(&mut self) -> u64 {
        self.0.get_callbacks().map_or(0, |watcher| std::mem::take(&mut watcher.conflicts))
    }
}
