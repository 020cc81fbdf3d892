//! Dropping variables from a solution, one at a time, for as long as it stays one.

use itertools::Itertools;

use super::order::LiveOrder;
use crate::problem::{Gate, Groups, Kind, Problem, Var};
use crate::search::incumbent::Job;
use crate::search::worker::Ticks;
use crate::stop::Stop;

/// The solution without those of `vars` that nothing needs, however long it takes to tell.
pub(crate) fn without_needless(problem: &Problem, chosen: Vec<bool>, vars: &[Var], stop: &Stop) -> Vec<bool> {
    let mut trimmer = Trimmer::new(problem);
    trimmer.order.most_visits = usize::MAX;
    let candidates = vars.iter().copied().filter(|&var| chosen[var]);
    trimmer.drop_in_turn(chosen.clone(), candidates, stop).unwrap_or(chosen)
}

pub(in crate::search) struct Trimmer<'a> {
    problem: &'a Problem,
    outputs: Groups<Gate>,
    arcs_by_kill: Groups<usize>,
    is_required: Vec<bool>,
    order: LiveOrder<'a>,
    /// How many more of its inputs must turn false for each gate to do so.
    support: Vec<i32>,
    /// The gates whose support the current attempt has lowered, and the arcs it has revived.
    weakened: Vec<Gate>,
    revived: Vec<usize>,
}

impl<'a> Trimmer<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let gates = problem.circuit.len();
        let mut is_required = vec![false; gates];
        problem.required.iter().for_each(|gate| is_required[gate.index()] = true);
        let (outputs, arcs_by_kill) = (problem.circuit.outputs(), problem.arcs_by_kill());
        let (support, weakened, revived) = Default::default();
        Self {
            problem,
            outputs,
            arcs_by_kill,
            is_required,
            order: LiveOrder::new(problem),
            support,
            weakened,
            revived,
        }
    }

    pub fn take_ticks(&mut self) -> Ticks {
        std::mem::take(&mut self.order.ticks)
    }

    /// Offers a solution that keeps, where it can, the variables that are high at `point`.
    pub fn round(&mut self, job: Job, point: &[f32]) -> bool {
        let mut chosen = self.problem.fullest();
        for &(no, yes) in self.problem.complements.iter().filter(|&&(no, yes)| point[yes] > point[no]) {
            (chosen[no], chosen[yes]) = (false, true);
        }
        self.trim(chosen, |var| point[var], job.stop).is_some_and(|chosen| job.offer(&chosen))
    }

    /// Drops what it can, least `worth` first. `None` if `chosen` is no solution to begin with.
    pub fn trim(&mut self, chosen: Vec<bool>, worth: impl Fn(Var) -> f32, stop: &Stop) -> Option<Vec<bool>> {
        let problem = self.problem;
        // Among equals, first those that do the least for their cost.
        let key = |var: Var| {
            let gate = problem.circuit.gate_of(var).index();
            let uses = self.outputs[gate].len() + self.arcs_by_kill[gate].len();
            (worth(var), uses as f32 / problem.costs[var] as f32, var)
        };
        let candidates = (0..problem.vars()).filter(|&var| chosen[var] && problem.costs[var] > 0).map(key);
        let candidates = candidates.sorted_by(|x, y| x.0.total_cmp(&y.0).then(x.1.total_cmp(&y.1)));
        self.drop_in_turn(chosen, candidates.map(|(.., var)| var), stop)
    }

    /// Tries to drop each of `candidates`, which are chosen.
    fn drop_in_turn(
        &mut self,
        mut chosen: Vec<bool>,
        candidates: impl Iterator<Item = Var>,
        stop: &Stop,
    ) -> Option<Vec<bool>> {
        let (problem, circuit) = (self.problem, &self.problem.circuit);
        self.order.ticks += 30 * problem.size() as Ticks;
        let values = circuit.evaluate(&chosen);
        if !problem.required.iter().all(|gate| values[gate.index()]) {
            return None;
        }
        self.order.reset(&values, problem.live_order(&values)?);
        let support = |gate: Gate| match circuit.kind(gate) {
            Kind::Or => circuit.inputs(gate).iter().filter(|input| values[input.index()]).count() as i32,
            Kind::And | Kind::Var(_) => i32::from(values[gate.index()]),
        };
        self.support = circuit.gates().map(support).collect();
        for (step, var) in candidates.enumerate() {
            if stop.is_due_at(step) {
                break;
            }
            chosen[var] = !self.try_to_drop(var);
        }
        Some(chosen)
    }

    fn try_to_drop(&mut self, var: Var) -> bool {
        self.weakened.clear();
        self.revived.clear();
        let holds = self.propagate(self.problem.circuit.gate_of(var));
        if !holds {
            self.weakened.iter().for_each(|gate| self.support[gate.index()] += 1);
            self.revived.iter().for_each(|&arc| self.order.kill(arc));
        }
        self.order.ticks += 10 * self.weakened.len() as Ticks;
        holds
    }

    fn propagate(&mut self, from: Gate) -> bool {
        let mut pending = vec![from];
        while let Some(gate) = pending.pop() {
            self.weakened.push(gate);
            self.support[gate.index()] -= 1;
            if self.support[gate.index()] != 0 {
                continue;
            }
            if self.is_required[gate.index()] {
                return false;
            }
            for &arc in &self.arcs_by_kill[gate.index()] {
                if !self.order.revive(arc) {
                    return false;
                }
                self.revived.push(arc);
            }
            pending.extend_from_slice(&self.outputs[gate.index()]);
        }
        true
    }
}
