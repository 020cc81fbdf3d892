//! Variables that are of use only together.
//!
//! When two variables feed the same AND gates and nothing else, choosing one without the other
//! makes no gate true. They become one variable with the sum of their costs. A proof can follow
//! this where those gates only kill arcs.

use rustc_hash::FxHashMap;

use super::{Cases, Fate};
use crate::problem::{Gate, Kind, Problem, Var};

pub(super) fn twins(problem: &Problem, cases: Cases) -> Vec<(Var, Fate)> {
    if !problem.circuit.has_and_gates() {
        return Vec::new();
    }
    let (circuit, outputs, uses) = (&problem.circuit, problem.circuit.outputs(), problem.uses());
    let arcs_by_kill = problem.arcs_by_kill();
    let only_kills = |gate: &Gate| arcs_by_kill[gate.index()].len() == uses[gate.index()] as usize;
    let joins = |gate: &Gate| circuit.kind(*gate) == Kind::And && (cases == Cases::All || only_kills(gate));
    let mut first_feeding = FxHashMap::default();
    let mut fates = Vec::new();
    for var in 0..problem.vars() {
        let gate = circuit.gate_of(var).index();
        let fed = &outputs[gate];
        if fed.len() == uses[gate] as usize && fed.iter().all(joins) {
            let first = *first_feeding.entry(fed).or_insert(var);
            if first != var {
                fates.push((var, Fate::JoinedTo(first)));
            }
        }
    }
    fates
}
