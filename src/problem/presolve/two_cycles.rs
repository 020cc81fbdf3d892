//! Opposite arcs, each killed by a variable that does nothing else.
//!
//! Every solution pays for one of the two, so taking the smaller cost off both lowers every
//! solution by at least that much. And it need pay for only one: in an order that the other live
//! arcs follow, exactly one of the two points backward. So the optimum falls by exactly that cost.

use rustc_hash::FxHashMap;

use crate::problem::{Cost, Problem, Var};

#[derive(Debug)]
pub(super) struct Cancellation {
    /// The problem as it was, to find the order in.
    before: Problem,
    /// The arcs concerned, each with its variable.
    arcs: Vec<(usize, Var)>,
}

impl Cancellation {
    /// Lowers the costs, if there are such arcs.
    pub fn apply(problem: &mut Problem) -> Option<Self> {
        let mut unpaired = FxHashMap::default();
        let mut arcs = Vec::new();
        for (index, arc) in problem.lone_arcs() {
            let Some(var) = problem.circuit.var_of(arc.kill) else { continue };
            match unpaired.remove(&(arc.head, arc.tail)) {
                Some(opposite) => arcs.extend([opposite, (index, var)]),
                None => _ = unpaired.insert((arc.tail, arc.head), (index, var)),
            }
        }
        if arcs.is_empty() {
            return None;
        }
        let cancellation = Self { before: problem.clone(), arcs };
        for (opposite, saved) in cancellation.savings() {
            for var in opposite {
                problem.costs[var] -= saved;
            }
        }
        Some(cancellation)
    }

    /// The variables of each two-cycle, and what is taken off both.
    pub fn savings(&self) -> impl Iterator<Item = ([Var; 2], Cost)> {
        let costs = &self.before.costs;
        self.arcs.as_chunks().0.iter().map(|&[(_, x), (_, y)]| ([x, y], costs[x].min(costs[y])))
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.arcs.iter().map(|&(_, var)| var)
    }

    /// Keeps only the backward arc of each pair killed.
    pub fn lift(&self, mut chosen: Vec<bool>) -> Vec<bool> {
        if let Some(places) = self.before.live_order(&self.before.circuit.evaluate(&chosen)) {
            for &(index, var) in &self.arcs {
                let arc = &self.before.arcs[index];
                chosen[var] = places[arc.tail] > places[arc.head];
            }
        }
        chosen
    }
}
