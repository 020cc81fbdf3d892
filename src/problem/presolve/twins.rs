//! Variables that are of use only together.
//!
//! When two variables feed the same AND gates and nothing else, choosing one without the other
//! makes no gate true. They become one variable with the sum of their costs.

use rustc_hash::FxHashMap;

use super::Fate;
use crate::problem::{Kind, Problem, Var};

pub(super) fn twins(problem: &Problem) -> Vec<(Var, Fate)> {
    let (circuit, outputs, uses) = (&problem.circuit, problem.circuit.outputs(), problem.uses());
    let mut first_feeding = FxHashMap::default();
    let mut fates = Vec::new();
    for var in 0..problem.vars() {
        let gate = circuit.gate_of(var).index();
        let fed = &outputs[gate];
        if fed.len() == uses[gate] as usize && fed.iter().all(|&output| circuit.kind(output) == Kind::And) {
            let first = *first_feeding.entry(fed).or_insert(var);
            if first != var {
                fates.push((var, Fate::JoinedTo(first)));
            }
        }
    }
    fates
}
