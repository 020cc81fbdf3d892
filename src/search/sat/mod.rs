//! Core-guided MaxSAT, with cycles added when a model has them. It is the OLL algorithm (Morgado,
//! Dodaro and Marques-Silva, 2014).
//!
//! Assume that no variable is chosen. Each unsatisfiable *core* of assumptions proves that one of
//! them must give, which raises the lower bound; the core is then replaced by the assumption that
//! only one gives, counted by a totalizer. A model of all assumptions costs exactly the bound.

#[cfg(feature = "cadical")]
mod cadical;
mod objective;
mod varisat;

use std::sync::Arc;

use rand::rngs::SmallRng;

#[cfg(feature = "cadical")]
pub(super) use self::cadical::Cadical;
pub(super) use self::varisat::Varisat;
use objective::Objective;

use super::cuts::{Row, Separator};
use super::incumbent::Job;
use super::local::Trimmer;
use super::worker::{TURN, Ticks, Turn, Worker};
use crate::problem::Gate;
use crate::stop::Stop;

/// After this long it keeps a full share only while it holds the best bound.
const TIME_TO_CATCH_UP: Ticks = 100 * TURN;
const TRAILING_SHARE: f64 = 0.05;

/// A variable from 1 up, or its negation, as in DIMACS.
type Literal = i32;

pub(super) enum Answer {
    Satisfiable,
    /// These assumptions cannot all hold.
    Core(Vec<Literal>),
    /// Out of conflicts, or stopped.
    Unknown,
}

/// An incremental SAT solver that can be stopped.
pub(super) trait SatSolver {
    fn new(stop: Stop) -> Self;
    fn add_clause(&mut self, clause: &[Literal]);
    /// Gives up after about this many conflicts.
    fn solve(&mut self, assumptions: &[Literal], conflicts: u32) -> Result<Answer, String>;
    /// The value in the model just found; false if the variable is in no clause.
    fn is_true(&self, variable: Literal) -> bool;
    /// The conflicts since this was last called.
    fn take_conflicts(&mut self) -> u64;
}

fn literal(gate: Gate) -> Literal {
    gate.index() as Literal + 1
}

pub(super) struct CoreGuided<'a, S> {
    job: Job<'a>,
    name: &'static str,
    rng: SmallRng,
    solver: S,
    objective: Objective,
    separator: Separator<'a>,
    trimmer: Trimmer<'a>,
    /// A core that is being made smaller: the literals still to try, and those found to be needed.
    shrinking: Option<(Vec<Literal>, Vec<Literal>)>,
    spent: Ticks,
}

impl<'a, S: SatSolver> CoreGuided<'a, S> {
    pub fn new(job: Job<'a>, name: &'static str, root_rows: &[Arc<Row>], rng: SmallRng) -> Self {
        let (problem, mut solver) = (job.problem, S::new(job.stop.clone()));
        let of_var = |var: usize| literal(problem.circuit.gate_of(var));
        for (gate, inputs) in problem.implications(&problem.circuit.reached_from(problem.roots())) {
            solver.add_clause(
                &inputs.iter().map(|&input| literal(input)).chain([-literal(gate)]).collect::<Vec<_>>(),
            );
        }
        problem.required.iter().for_each(|&gate| solver.add_clause(&[literal(gate)]));
        problem.complements.iter().for_each(|&(no, yes)| solver.add_clause(&[-of_var(no), -of_var(yes)]));
        // The clauses that the relaxation leans on give far better cores than the first cycles to turn up.
        // A row of right side 1 needs one of its positive terms.
        for row in root_rows.iter().filter(|row| row.least == 1) {
            solver.add_clause(
                &row.terms()
                    .filter(|&(_, factor)| factor > 0)
                    .map(|(var, _)| of_var(var))
                    .collect::<Vec<_>>(),
            );
        }
        let costs = problem.costs.iter().enumerate().map(|(var, &cost)| (of_var(var), cost));
        let objective = Objective::new(costs, problem.circuit.len());
        let (separator, trimmer) = (Separator::new(problem), Trimmer::new(problem));
        Self { job, name, rng, solver, objective, separator, trimmer, shrinking: None, spent: 0 }
    }

    /// One call of the solver; returns the number of assumptions.
    fn step(&mut self) -> Result<usize, String> {
        const SEARCH_CONFLICTS: u32 = 2000;
        if let Some((untried, needed)) = self.shrinking.take() {
            return self.shrink(untried, needed);
        }
        let assumptions = self.objective.assumptions();
        match self.solver.solve(&assumptions, SEARCH_CONFLICTS)? {
            Answer::Unknown => {}
            Answer::Core(core) if core.is_empty() => {
                return Err("it found a feasible problem infeasible".to_owned());
            }
            Answer::Core(core) => self.shrinking = Some((core, Vec::new())),
            Answer::Satisfiable => self.examine_model(),
        }
        Ok(assumptions.len())
    }

    /// Tries the core without one literal. Small cores give small totalizers and stronger bounds.
    fn shrink(&mut self, mut untried: Vec<Literal>, mut needed: Vec<Literal>) -> Result<usize, String> {
        const SHRINK_CONFLICTS: u32 = 200;
        let size = untried.len() + needed.len();
        let Some(suspect) = untried.pop_if(|_| size > 2) else {
            self.objective.charge(&[needed, untried].concat());
            self.job.raise(self.objective.lower, self.name);
            return Ok(0);
        };
        match self.solver.solve(&[&needed[..], &untried].concat(), SHRINK_CONFLICTS)? {
            Answer::Core(core) => untried.retain(|literal| core.contains(literal)),
            Answer::Satisfiable | Answer::Unknown => needed.push(suspect),
        }
        self.shrinking = Some((untried, needed));
        Ok(size)
    }

    fn examine_model(&mut self) {
        let problem = self.job.problem;
        let chosen: Vec<bool> = (0..problem.vars())
            .map(|var| self.solver.is_true(literal(problem.circuit.gate_of(var))))
            .collect();
        let cycles = self.separator.live_cycles(&problem.circuit.evaluate(&chosen), &mut self.rng);
        for cycle in &cycles {
            self.solver.add_clause(&cycle.iter().map(|&gate| literal(gate)).collect::<Vec<_>>());
        }
        if cycles.is_empty() {
            if let Some(trimmed) = self.trimmer.trim(chosen, |_| 0.0, self.job.stop) {
                self.job.offer(&trimmed);
            }
            // Cores are counted only now, so that as many disjoint ones as possible come first.
            self.objective.tighten(|clause| self.solver.add_clause(clause));
        }
    }
}

impl<S: SatSolver> Worker for CoreGuided<'_, S> {
    fn take_turn(&mut self) -> Result<Turn, String> {
        let mut ticks = 0;
        while ticks < TURN && !self.job.stop.is_due() {
            let assumptions = self.step()? as Ticks;
            ticks += 100 * assumptions
                + 10 * self.objective.variables() as Ticks
                + 20_000 * self.solver.take_conflicts();
            ticks += std::mem::take(&mut self.separator.ticks) + self.trimmer.take_ticks();
        }
        self.spent += ticks;
        let is_contending = self.objective.lower >= self.job.lower() || self.spent < TIME_TO_CATCH_UP;
        Ok(Turn::Worked { ticks, share: if is_contending { 1.0 } else { TRAILING_SHARE } })
    }
}
