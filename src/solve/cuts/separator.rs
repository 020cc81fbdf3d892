//! Clauses from required gates and from cycles.
//!
//! If a gate is true then so is one of the variables reached by taking every input of each OR and
//! any one input of each AND. The same holds for "one of these arcs is dead". Taking the weakest
//! input of each AND gives the clause that a point comes closest to violating.

use rand::SeedableRng;
use rand::rngs::SmallRng;
use rustc_hash::FxHashSet;

use super::Row;
use super::cycles::light_cycles;
use crate::problem::{Gate, Kind, Problem};
use crate::solve::method::Ticks;

/// Rows that are violated by less are not worth having.
const LEAST_VIOLATION: f32 = 0.01;

/// Some short cycles, each as the gates of its arcs.
pub(crate) fn short_cycles(problem: &Problem) -> Vec<Vec<Gate>> {
    let free: Vec<bool> = problem.costs.iter().map(|&cost| cost == 0).collect();
    Separator::new(problem).live_cycles(&problem.circuit.evaluate(&free), &mut SmallRng::seed_from_u64(0))
}

pub(in crate::solve) struct Separator<'a> {
    problem: &'a Problem,
    /// The clause in which each gate was last seen.
    seen: Vec<u64>,
    clauses: u64,
    pending: Vec<Gate>,
    vars: Vec<usize>,
    pub ticks: Ticks,
}

impl<'a> Separator<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            seen: vec![0; problem.circuit.len()],
            clauses: 0,
            pending: Vec::new(),
            vars: Vec::new(),
            ticks: 0,
        }
    }

    /// Different rows that `point` violates. For a corner, there is one unless it is a solution.
    pub fn violated(&mut self, point: &[f32], rng: &mut SmallRng) -> Vec<Row> {
        let problem = self.problem;
        let values = problem.circuit.fold(|var| point[var], (f32::INFINITY, f32::min), (0.0, |x, y| x + y));
        self.ticks += 3 * problem.circuit.size() as Ticks;
        let exclusions = problem.rivals.iter().map(|&(no, yes)| Row::new([(no, -1), (yes, -1)], -1));
        let mut rows: Vec<Row> = exclusions.filter(|row| row.slack(point) < -LEAST_VIOLATION).collect();
        // The sums count a variable each time it is reached, so a value above 1 may still hide a violation.
        for &gate in problem.required.iter().filter(|gate| values[gate.index()] < 1.5) {
            rows.extend(self.clause([gate].into_iter(), &values, point));
        }
        let weight = |arc: usize| values[problem.arcs[arc].kill.index()];
        self.ticks += light_cycles(problem, weight, 1.0, self.budget(), rng, |cycle| {
            let row = self.clause(cycle.iter().map(|&arc| problem.arcs[arc].kill), &values, point);
            row.map(|row| rows.push(row)).is_some()
        });
        let mut different = FxHashSet::default();
        rows.retain(|row| different.insert(row.hash));
        rows
    }

    /// Cycles that stay alive under these values of the gates, each as the gates of its arcs.
    pub fn live_cycles(&mut self, values: &[bool], rng: &mut SmallRng) -> Vec<Vec<Gate>> {
        let (problem, mut cycles) = (self.problem, Vec::new());
        let weight = |arc: usize| f32::from(values[problem.arcs[arc].kill.index()]);
        self.ticks += light_cycles(problem, weight, 1.0, self.budget(), rng, |cycle| {
            cycles.push(cycle.iter().map(|&arc| problem.arcs[arc].kill).collect());
            true
        });
        cycles
    }

    fn budget(&self) -> Ticks {
        (5000 * self.problem.arcs.len() as Ticks).min(100_000_000)
    }

    /// The clause for "one of `gates` is true", if the point violates it.
    fn clause(&mut self, gates: impl Iterator<Item = Gate>, values: &[f32], point: &[f32]) -> Option<Row> {
        let circuit = &self.problem.circuit;
        self.clauses += 1;
        self.pending.extend(gates);
        self.vars.clear();
        while let Some(gate) = self.pending.pop() {
            if std::mem::replace(&mut self.seen[gate.index()], self.clauses) == self.clauses {
                continue;
            }
            self.ticks += 10;
            let inputs = circuit.inputs(gate).iter().copied();
            match circuit.kind(gate) {
                Kind::Var(var) => self.vars.push(var as usize),
                Kind::Or => self.pending.extend(inputs),
                Kind::And => {
                    self.pending.extend(inputs.min_by(|x, y| values[x.index()].total_cmp(&values[y.index()])))
                }
            }
        }
        let sum: f32 = self.vars.iter().map(|&var| point[var]).sum();
        (sum < 1.0 - LEAST_VIOLATION).then(|| Row::new(self.vars.iter().map(|&var| (var, 1)), 1))
    }
}
