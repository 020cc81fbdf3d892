//! Rules that shrink the graph, after Levy and Low (1988). None of them changes the set of solutions.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use crate::problem::{Edge, Gate, Problem, topological_places};

pub(super) fn simplify(problem: &mut Problem) {
    problem.keep_cyclic_arcs();
    contract_hard_arcs(problem, |arc| arc.head);
    contract_hard_arcs(problem, |arc| arc.tail);
    bypass_chains(problem);
    merge_parallel_arcs(problem);
    settle_along_hard_paths(problem);
    problem.keep_cyclic_arcs();
}

/// A hard arc that is the only way into its head (or out of its tail, as `end` says) is on every
/// cycle through that node, so its two ends can be one node.
pub(super) fn contract_hard_arcs(problem: &mut Problem, end: fn(&Edge) -> usize) {
    let mut degree = vec![0_usize; problem.nodes];
    problem.arcs.iter().for_each(|arc| degree[end(arc)] += 1);
    let (mut merged, mut is_absorbed) = (UnionFind::<usize>::new(problem.nodes), vec![false; problem.nodes]);
    problem.arcs.retain(|arc| {
        let is_contracted = arc.is_hard() && degree[end(arc)] == 1 && merged.union(arc.tail, arc.head);
        is_absorbed[end(arc)] |= is_contracted;
        !is_contracted
    });
    // The one node of each set that was not absorbed stands for it, so that every arc is still a path.
    let mut survivors = vec![0; problem.nodes];
    for node in (0..problem.nodes).filter(|&node| !is_absorbed[node]) {
        survivors[merged.find_mut(node)] = node;
    }
    for arc in &mut problem.arcs {
        (arc.tail, arc.head) = (survivors[merged.find_mut(arc.tail)], survivors[merged.find_mut(arc.head)]);
    }
}

/// A path through nodes with one way in and one way out is one arc, dead when any of its arcs is.
pub(super) fn bypass_chains(problem: &mut Problem) {
    let (out, into) = (problem.arcs_by_tail(), problem.arcs_by_head());
    let is_link = |node: usize| out[node].len() == 1 && into[node].len() == 1;
    let arcs = std::mem::take(&mut problem.arcs);
    let mut taken = vec![false; arcs.len()];
    // What is left for the second group are whole cycles of links.
    let (starts, inner): (Vec<usize>, Vec<usize>) =
        (0..arcs.len()).partition(|&index| !is_link(arcs[index].tail));
    for first in starts.into_iter().chain(inner) {
        let (mut kills, mut next, mut head) = (Vec::new(), Some(first), 0);
        while let Some(index) = next.filter(|&index| !taken[index]) {
            taken[index] = true;
            kills.push(arcs[index].kill);
            head = arcs[index].head;
            next = is_link(head).then(|| out[head][0]);
        }
        if !kills.is_empty() {
            let kill = problem.circuit.any(kills);
            problem.arcs.push(Edge { tail: arcs[first].tail, head, kill });
        }
    }
}

/// Parallel arcs are one arc, dead when all of them are. A loop must be dead.
pub(super) fn merge_parallel_arcs(problem: &mut Problem) {
    let mut arcs = std::mem::take(&mut problem.arcs);
    arcs.sort_unstable();
    for parallel in arcs.chunk_by(|x, y| (x.tail, x.head) == (y.tail, y.head)) {
        let kill = problem.circuit.all(parallel.iter().map(|arc| arc.kill).collect());
        if parallel[0].tail == parallel[0].head {
            problem.required.push(kill);
        } else {
            problem.arcs.push(Edge { kill, ..parallel[0] });
        }
    }
}

/// An arc against a path of hard arcs must be dead. One along such a path adds nothing, since the
/// path closes every cycle that the arc would.
pub(super) fn settle_along_hard_paths(problem: &mut Problem) {
    // The table of who reaches whom takes the square of this in bits.
    const MOST_NODES: usize = 16_384;
    let hard = problem.arcs.iter().filter(|arc| arc.is_hard()).map(|arc| (arc.tail, arc.head)).collect_vec();
    if hard.is_empty() || problem.nodes > MOST_NODES {
        return;
    }
    let Some(places) = topological_places(problem.nodes, hard.iter().copied()) else { return };
    let mut reaches = vec![FixedBitSet::new(); problem.nodes];
    for &(tail, head) in hard.iter().sorted_by_key(|&&(tail, _)| places[tail]).rev() {
        let mut reached = std::mem::take(&mut reaches[tail]);
        reached.grow_and_insert(head);
        reached.union_with(&reaches[head]);
        reaches[tail] = reached;
    }
    problem.arcs.retain(|arc| {
        let against = reaches[arc.head].contains(arc.tail);
        if against {
            problem.required.push(arc.kill);
        }
        arc.kill == Gate::FALSE || !(against || reaches[arc.tail].contains(arc.head))
    });
}
