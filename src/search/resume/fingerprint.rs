//! A name for a part that no other problem has.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

use crate::problem::{Edge, Kind, Problem};

pub(in crate::search) type Fingerprint = [u8; 32];

/// Equal parts get different names, by their order, since each has a tree of its own.
pub(in crate::search) fn fingerprints<'a>(parts: impl Iterator<Item = &'a Problem>) -> Vec<Fingerprint> {
    let mut latest = HashMap::new();
    let name = |part| {
        let own = fingerprint(part);
        *latest
            .entry(own)
            .and_modify(|name: &mut Fingerprint| *name = Sha256::digest(*name).into())
            .or_insert(own)
    };
    parts.map(name).collect()
}

fn fingerprint(problem: &Problem) -> Fingerprint {
    // Every field is named, so that a new one cannot be forgotten.
    let Problem { circuit, costs, required, nodes, arcs, complements, constant: _, original_nodes: _ } =
        problem;
    let mut hash = Sha256::new();
    let mut add = |numbers: &[usize]| {
        for &number in numbers {
            hash.update((number as u64).to_le_bytes());
        }
    };
    add(&[circuit.len(), costs.len(), required.len(), *nodes, arcs.len(), complements.len()]);
    for gate in circuit.gates() {
        match circuit.kind(gate) {
            Kind::Var(var) => add(&[0, var as usize]),
            Kind::And => add(&[1, circuit.inputs(gate).len()]),
            Kind::Or => add(&[2, circuit.inputs(gate).len()]),
        }
        for input in circuit.inputs(gate) {
            add(&[input.index()]);
        }
    }
    for gate in required {
        add(&[gate.index()]);
    }
    for &Edge { tail, head, kill } in arcs {
        add(&[tail, head, kill.index()]);
    }
    for &(no, yes) in complements {
        add(&[no, yes]);
    }
    for cost in costs {
        hash.update(cost.to_le_bytes());
    }
    hash.finalize().into()
}
