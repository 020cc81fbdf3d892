//! Clauses from required gates and from cycles.
//!
//! If a gate is true then so is one of the variables reached by taking every input of each OR and
//! any one input of each AND. The same holds for "one of these arcs is dead". Taking the weakest
//! input of each AND gives the clause that a point comes closest to violating.

use std::marker::PhantomData;

use rand::SeedableRng;
use rand::rngs::SmallRng;
use rustc_hash::FxHashSet;

use super::cycles::{LightCycles, Weighted};
use super::{CycleStep, EverySolution, Minimal, Origin, Row};
use crate::problem::{Edge, Gate, Kind, Problem, Var};
use crate::search::tuning::separator::*;
use crate::search::worker::Ticks;
use crate::stop::Stop;

/// Some short cycles, each as the gates of its arcs.
pub(crate) fn short_cycles(problem: &Problem) -> Vec<Vec<Gate>> {
    let free: Vec<bool> = problem.costs.iter().map(|&cost| cost == 0).collect();
    Separator::new(problem).live_cycles(&problem.circuit.evaluate(&free), &mut SmallRng::seed_from_u64(0))
}

pub(in crate::search) struct Separator<'a, Scope> {
    problem: &'a Problem,
    /// The clause in which each gate was last seen.
    seen: Vec<u64>,
    clauses: u64,
    pending: Vec<Gate>,
    vars: Vec<usize>,
    /// The arcs that may be taken backward, by their variables.
    reversible: Vec<Option<usize>>,
    /// The variable that stands for each AND gate that has one; empty if none is used.
    proxies: Vec<Option<Var>>,
    cycles: LightCycles,
    /// Whether rows keep their origins, for a proof.
    is_traced: bool,
    stop: Stop,
    scope: PhantomData<Scope>,
    pub ticks: Ticks,
}

impl<'a> Separator<'a, EverySolution> {
    pub fn new(problem: &'a Problem) -> Self {
        Self::plain(problem)
    }
}

impl<'a> Separator<'a, Minimal> {
    /// In a minimal solution, a variable that does nothing but kill one arc is chosen only if live arcs lead from
    /// the arc's head back to its tail. So the reversed arc, alive when the variable is chosen, is on
    /// no live cycle either. This is what makes choosing a variable tell as much as refusing it.
    ///
    /// And a variable that feeds nothing but one AND gate is chosen only if the gate is true, so it is the
    /// gate's *proxy*. A cycle then has one clause, and not one for each choice among the inputs. A proof has
    /// no step for this.
    pub fn for_minimal_solutions(problem: &'a Problem, is_traced: bool) -> Self {
        let mut separator = Self { reversible: problem.private_arcs(), is_traced, ..Self::plain(problem) };
        if !is_traced {
            separator.proxies = problem.proxies();
            for (index, arc) in problem.lone_arcs() {
                if let Some(var) = separator.proxy(arc.kill) {
                    separator.reversible[var] = Some(index);
                }
            }
        }
        separator
    }
}

impl<'a, Scope> Separator<'a, Scope> {
    fn plain(problem: &'a Problem) -> Self {
        Self {
            problem,
            seen: vec![0; problem.circuit.len()],
            clauses: 0,
            pending: Vec::new(),
            vars: Vec::new(),
            reversible: Vec::new(),
            proxies: Vec::new(),
            cycles: LightCycles::new(problem.nodes),
            is_traced: false,
            stop: Stop::default(),
            scope: PhantomData,
            ticks: 0,
        }
    }

    /// Once the stop is due, a few rows will do. A clause can take a whole pass over the circuit.
    pub fn until(self, stop: &Stop) -> Self {
        Self { stop: stop.clone(), ..self }
    }

    fn has_enough(&self, rows: &[Row<Scope>]) -> bool {
        !rows.is_empty() && self.stop.is_due_at(self.clauses as usize)
    }

    /// How long to look for cycles, as a share of the usual.
    pub fn set_thoroughness(&mut self, share: f32) {
        self.cycles.thoroughness = share;
    }

    /// Different rows that `point` violates. For a corner, there is one unless it is a solution.
    pub fn violated(&mut self, point: &[f32], rng: &mut SmallRng) -> Vec<Row<Scope>> {
        let (problem, is_traced) = (self.problem, self.is_traced);
        let values = self.values(point);
        self.ticks += 3 * problem.circuit.size() as Ticks;
        let exclusions = problem.complements.iter().map(|&(no, yes)| Row::new([(no, -1), (yes, -1)], -1));
        let exclusions = exclusions.filter(|row| row.slack(point) < -LEAST_VIOLATION);
        let mut rows: Vec<Row<Scope>> =
            exclusions.map(|row| row.traced(is_traced, || Origin::Exclusion)).collect();
        for &gate in problem.required.iter().filter(|gate| values[gate.index()] < 1.0) {
            if self.has_enough(&rows) {
                return rows;
            }
            let row = self.clause([gate].into_iter(), [].into_iter(), &values, point);
            rows.extend(row.map(|row| row.traced(is_traced, || Origin::Requirement)));
        }
        for gate in problem.circuit.gates() {
            let Some(proxy) = self.proxy(gate) else { continue };
            for &input in
                problem.circuit.inputs(gate).iter().filter(|input| values[input.index()] < point[proxy])
            {
                if self.has_enough(&rows) {
                    return rows;
                }
                rows.extend(self.clause([input].into_iter(), [proxy].into_iter(), &values, point));
            }
        }
        // A reversed arc's id is its variable, after all the arcs.
        let mut arcs: Vec<Weighted> = weighted(problem, |gate| values[gate.index()]).collect();
        for (var, arc) in self.reversible.iter().enumerate().filter(|&(var, _)| point[var] > 0.5) {
            if let Some(Edge { tail, head, .. }) = arc.map(|arc| problem.arcs[arc]) {
                arcs.push(Weighted {
                    tail: head,
                    head: tail,
                    weight: 1.0 - point[var],
                    is_hard: false,
                    id: problem.arcs.len() + var,
                });
            }
        }
        let (mut cycles, stop) = (self.cycles, self.stop.clone());
        cycles.find(arcs.into_iter(), rng, &stop, |cycle| {
            let gates = cycle.iter().filter_map(|&id| Some(problem.arcs.get(id)?.kill));
            let negated = cycle.iter().filter_map(|id| id.checked_sub(problem.arcs.len()));
            let Some(row) = self.clause(gates, negated, &values, point) else { return false };
            rows.push(
                row.traced(is_traced, || Origin::Cycle(cycle.iter().map(|&id| self.step(id)).collect())),
            );
            true
        });
        self.ticks += std::mem::take(&mut cycles.ticks);
        self.cycles = cycles;
        let mut different = FxHashSet::default();
        rows.retain(|row| different.insert(row.hash));
        rows
    }

    /// Cycles that stay alive under these values of the gates, each as the gates of its arcs.
    pub fn live_cycles(&mut self, values: &[bool], rng: &mut SmallRng) -> Vec<Vec<Gate>> {
        let (problem, mut cycles) = (self.problem, Vec::new());
        let arcs = weighted(problem, |gate| f32::from(values[gate.index()]));
        self.cycles.find(arcs, rng, &self.stop, |cycle| {
            cycles.push(cycle.iter().map(|&arc| problem.arcs[arc].kill).collect());
            true
        });
        self.ticks += std::mem::take(&mut self.cycles.ticks);
        cycles
    }

    /// The value of each gate's weakest clause.
    fn values(&self, point: &[f32]) -> Vec<f32> {
        let circuit = &self.problem.circuit;
        let mut values: Vec<f32> = Vec::with_capacity(circuit.len());
        for gate in circuit.gates() {
            let inputs = circuit.inputs(gate).iter().map(|input| values[input.index()]);
            values.push(match (circuit.kind(gate), self.proxy(gate)) {
                (Kind::Var(var), _) => point[var as Var],
                (Kind::And, Some(proxy)) => point[proxy],
                (Kind::And, None) => inputs.fold(f32::INFINITY, f32::min),
                (Kind::Or, _) => inputs.sum(),
            });
        }
        values
    }

    fn proxy(&self, gate: Gate) -> Option<Var> {
        self.proxies.get(gate.index()).copied().flatten()
    }

    fn step(&self, id: usize) -> CycleStep {
        match id.checked_sub(self.problem.arcs.len()).and_then(|var| self.reversible[var]) {
            Some(arc) => CycleStep { arc, is_reversed: true },
            None => CycleStep { arc: id, is_reversed: false },
        }
    }

    /// The clause for "one of `gates` is true or one of `negated` is false", if the point violates it.
    fn clause(
        &mut self,
        gates: impl Iterator<Item = Gate>,
        negated: impl Iterator<Item = Var> + Clone,
        values: &[f32],
        point: &[f32],
    ) -> Option<Row<Scope>> {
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
                Kind::And if self.proxy(gate).is_some() => self.vars.extend(self.proxy(gate)),
                Kind::And => {
                    self.pending.extend(inputs.min_by(|x, y| values[x.index()].total_cmp(&values[y.index()])))
                }
            }
        }
        let rhs = 1 - negated.clone().count() as i32;
        let terms = self.vars.iter().map(|&var| (var, 1)).chain(negated.map(|var| (var, -1)));
        let sum: f32 = terms.clone().map(|(var, sign)| sign as f32 * point[var]).sum();
        (sum < rhs as f32 - LEAST_VIOLATION).then(|| Row::new(terms, rhs))
    }
}

/// The arcs, with their indices as ids.
fn weighted(problem: &Problem, weight: impl Fn(Gate) -> f32) -> impl Iterator<Item = Weighted> {
    problem.arcs.iter().enumerate().map(move |(id, &Edge { tail, head, kill })| Weighted {
        tail,
        head,
        weight: weight(kill),
        is_hard: kill == Gate::FALSE,
        id,
    })
}
