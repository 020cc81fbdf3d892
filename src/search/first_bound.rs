//! A lower bound in one pass, for a problem so large that presolve has used up the time.
//!
//! Each requirement and each short cycle names some variables of which one must be chosen. The least cost that
//! is left among them is added to the bound and taken off all of them, which is the local ratio method.

use super::tuning::first_bound::*;
use crate::problem::{Cost, Gate, Kind, Problem, Var};
use crate::stop::Stop;

/// No solution costs less, without the constant. A stop only weakens it.
pub(super) fn first_bound(problem: &Problem, stop: &Stop) -> Cost {
    let mut charges = Charges { problem, left: problem.costs.clone(), gates: Vec::new(), vars: Vec::new() };
    let required = problem.required.iter().enumerate().take_while(|&(index, _)| !stop.is_due_at(index));
    let mut bound: Cost = required.map(|(_, &gate)| charges.charge([gate])).sum();
    let (out, mut paths) = (problem.arcs_by_tail(), Vec::new());
    for start in (0..problem.nodes).take_while(|&node| !stop.is_due_at(node)) {
        // Breadth first. Each entry is an arc, and the entry before it on its path.
        paths.clear();
        paths.extend(out[start].iter().map(|&arc| (arc, None)));
        let mut at = 0;
        while let Some(&(arc, _)) = paths.get(at) {
            let arc = &problem.arcs[arc];
            if arc.head == start {
                let cycle = std::iter::successors(Some(at), |&entry| paths[entry].1);
                bound += charges.charge(cycle.map(|entry| problem.arcs[paths[entry].0].kill));
            } else if charges.least_left([arc.kill]) > 0 {
                let room = MOST_PATHS.saturating_sub(paths.len());
                paths.extend(out[arc.head].iter().take(room).map(|&next| (next, Some(at))));
            }
            at += 1;
        }
    }
    bound
}

struct Charges<'a> {
    problem: &'a Problem,
    /// What has not been taken off each cost.
    left: Vec<Cost>,
    gates: Vec<Gate>,
    vars: Vec<Var>,
}

impl Charges<'_> {
    /// Gathers `vars` without which all these gates are false, and returns the least that is left among them.
    fn least_left(&mut self, gates: impl IntoIterator<Item = Gate>) -> Cost {
        let circuit = &self.problem.circuit;
        self.vars.clear();
        self.gates.clear();
        self.gates.extend(gates);
        let mut at = 0;
        while let Some(&gate) = self.gates.get(at) {
            match (circuit.kind(gate), circuit.inputs(gate)) {
                (Kind::Var(var), _) => self.vars.push(var as Var),
                (Kind::Or, inputs) if self.gates.len() + inputs.len() <= MOST_GATES => {
                    self.gates.extend(inputs)
                }
                (Kind::And, [first, ..]) => self.gates.push(*first),
                _ => return 0,
            }
            at += 1;
        }
        self.vars.iter().map(|&var| self.left[var]).min().unwrap_or(Cost::MAX)
    }

    /// One of these gates must be true.
    fn charge(&mut self, gates: impl IntoIterator<Item = Gate>) -> Cost {
        let least = self.least_left(gates);
        if least == 0 || self.vars.is_empty() {
            return 0;
        }
        self.vars.sort_unstable();
        self.vars.dedup();
        self.vars.iter().for_each(|&var| self.left[var] -= least);
        least
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::samples::{feedback_vertices, mixed, optimum, priced_cover, tiers};

    #[test]
    fn it_is_never_above_the_optimum_and_on_average_above_a_third() {
        for sample in [mixed, priced_cover, tiers, |seed| feedback_vertices(seed, 9, 30)] {
            let (mut bounds, mut optima) = (0, 0);
            for problem in (0..200).map(sample) {
                let (bound, least) = (first_bound(&problem, &Stop::default()), optimum(&problem));
                assert!(bound <= least, "{problem:?}");
                (bounds, optima) = (bounds + bound, optima + least);
            }
            assert!(3 * bounds > optima, "{bounds} of {optima}");
        }
    }
}
