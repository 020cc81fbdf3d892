//! varisat, which has neither a limit nor an interrupt.
//!
//! It does write a proof as it goes, and gives up when the writer fails. So the proof goes to a
//! writer that keeps nothing and fails on cue. That ruins the solver, which is then rebuilt from its
//! clauses; what it had learnt is lost, so each rebuild doubles the allowance.

use std::cell::Cell;
use std::io::{self, Write};
use std::rc::Rc;

use ::varisat::solver::SolverError;
use ::varisat::{ExtendFormula, Lit, ProofFormat, Solver};

use super::{Answer, Literal, SatSolver};
use crate::problem::Groups;
use crate::stop::Stop;

/// Roughly what one conflict adds to the proof.
const BYTES_PER_CONFLICT: u64 = 200;

pub(in crate::solve) struct Varisat {
    solver: Solver<'static>,
    clauses: Groups<Lit>,
    meter: Meter,
    patience: u64,
    counted: u64,
    model: Vec<bool>,
}

#[derive(Clone)]
struct Meter {
    stop: Stop,
    written: Rc<Cell<u64>>,
    /// Set only during a search, since a failure at any other time would go unnoticed.
    allowed: Rc<Cell<Option<u64>>>,
}

impl Write for Meter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.written.set(self.written.get() + bytes.len() as u64);
        match self.allowed.get() {
            Some(allowed) if self.written.get() > allowed || self.stop.is_due() => {
                Err(io::Error::other("stopped"))
            }
            _ => Ok(bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Meter {
    fn solver(&self) -> Solver<'static> {
        let mut solver = Solver::new();
        // The DRAT formats panic under assumptions.
        solver.write_proof(self.clone(), ProofFormat::Varisat);
        solver
    }
}

fn lits(literals: &[Literal]) -> impl Iterator<Item = Lit> {
    literals.iter().map(|&literal| Lit::from_dimacs(literal as isize))
}

impl SatSolver for Varisat {
    fn new(stop: Stop) -> Self {
        let meter = Meter { stop, written: Rc::default(), allowed: Rc::default() };
        Self {
            solver: meter.solver(),
            clauses: Groups::default(),
            meter,
            patience: 8,
            counted: 0,
            model: Vec::new(),
        }
    }

    fn add_clause(&mut self, clause: &[Literal]) {
        self.clauses.push(lits(clause));
        self.solver.add_clause(&self.clauses[self.clauses.len() - 1]);
    }

    fn solve(&mut self, assumptions: &[Literal], conflicts: u32) -> Result<Answer, String> {
        self.solver.assume(&lits(assumptions).collect::<Vec<_>>());
        let allowance = (u64::from(conflicts) * BYTES_PER_CONFLICT).saturating_mul(self.patience);
        self.meter.allowed.set(Some(self.meter.written.get().saturating_add(allowance)));
        let outcome = self.solver.solve();
        self.meter.allowed.set(None);
        match outcome {
            Ok(true) => {
                self.model.clear();
                for lit in self.solver.model().into_iter().flatten().filter(|lit| lit.is_positive()) {
                    self.model.resize(self.model.len().max(lit.index() + 1), false);
                    self.model[lit.index()] = true;
                }
                Ok(Answer::Satisfiable)
            }
            Ok(false) => {
                let failed = self.solver.failed_core().ok_or("it gave no core")?;
                let mut core: Vec<Literal> = failed.iter().map(|lit| lit.to_dimacs() as Literal).collect();
                core.sort_unstable();
                core.dedup();
                Ok(Answer::Core(core))
            }
            Err(SolverError::ProofIoError { .. }) => {
                (self.solver, self.patience) = (self.meter.solver(), self.patience.saturating_mul(2));
                (0..self.clauses.len()).for_each(|index| self.solver.add_clause(&self.clauses[index]));
                Ok(Answer::Unknown)
            }
            Err(error) => Err(error.to_string()),
        }
    }

    fn is_true(&self, variable: Literal) -> bool {
        self.model.get(variable as usize - 1) == Some(&true)
    }

    fn take_conflicts(&mut self) -> u64 {
        let total = self.meter.written.get() / BYTES_PER_CONFLICT;
        total - std::mem::replace(&mut self.counted, total)
    }
}
