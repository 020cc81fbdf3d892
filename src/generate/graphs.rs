//! Families of simple digraphs on the vertices `0..n`.

use itertools::Itertools;
use rand::Rng;
use rustc_hash::FxHashSet;

use super::{seeded, within_limit};
use crate::market::MAX_AGENTS;
use crate::{Digraph, Error, Result};

/// The reduction makes two agents a side for each vertex.
const MAX_VERTICES: usize = MAX_AGENTS / 2;
const MAX_ARCS: usize = 10_000_000;

/// Distinct arcs between distinct vertices, drawn uniformly.
pub(crate) fn random_digraph(vertices: usize, arcs: usize, seed: u64) -> Result<Digraph> {
    check_arcs(vertices, arcs, vertices.saturating_mul(vertices.saturating_sub(1)))?;
    Ok(digraph(vertices, distinct_pairs(vertices, arcs, seed, |u, v| (u, v))))
}

/// Distinct undirected edges, drawn uniformly, each with its smaller end first.
pub(super) fn random_edges(vertices: usize, edges: usize, seed: u64) -> Result<Vec<(usize, usize)>> {
    check_arcs(vertices, edges, unordered_pairs(vertices))?;
    Ok(distinct_pairs(vertices, edges, seed, |u, v| (u.min(v), u.max(v))))
}

pub(super) fn tournament(vertices: usize, seed: u64) -> Result<Digraph> {
    check_size(vertices, unordered_pairs(vertices))?;
    let mut rng = seeded(seed);
    let games = (0..vertices).flat_map(|u| (0..u).map(move |v| (u, v)));
    Ok(digraph(vertices, games.map(|(u, v)| if rng.random() { (u, v) } else { (v, u) })))
}

/// The arcs `u → du + k (mod n)` for `k` in `0..d`.
pub(super) fn de_bruijn(vertices: usize, degree: usize) -> Result<Digraph> {
    congruential(vertices, degree, |residue| residue)
}

/// The arcs `u → -du - k (mod n)` for `k` in `1..=d`.
pub(super) fn imase_itoh(vertices: usize, degree: usize) -> Result<Digraph> {
    congruential(vertices, degree, |residue| vertices - 1 - residue)
}

fn congruential(vertices: usize, degree: usize, head: impl Fn(usize) -> usize) -> Result<Digraph> {
    if degree > vertices {
        let cause = format!("a degree of {degree} needs at least as many vertices, not {vertices}");
        return Err(Error::input(cause, "lower --degree or raise --size"));
    }
    check_size(vertices, vertices.saturating_mul(degree))?;
    let arcs =
        (0..vertices).cartesian_product(0..degree).map(|(u, k)| (u, head((degree * u + k) % vertices)));
    Ok(digraph(vertices, arcs.filter(|(u, v)| u != v).sorted_unstable()))
}

pub(super) fn unordered_pairs(vertices: usize) -> usize {
    vertices.saturating_mul(vertices.saturating_sub(1)) / 2
}

pub(super) fn check_arcs(vertices: usize, arcs: usize, possible: usize) -> Result<()> {
    if arcs > possible {
        let cause = format!("a simple graph of size {vertices} has room for {possible} arcs, not {arcs}");
        return Err(Error::input(cause, "ask for fewer arcs or more vertices"));
    }
    check_size(vertices, arcs)
}

fn check_size(vertices: usize, arcs: usize) -> Result<()> {
    within_limit(vertices, MAX_VERTICES, "vertices", "ask for fewer")?;
    within_limit(arcs, MAX_ARCS, "arcs", "ask for a smaller or sparser graph")
}

fn distinct_pairs(
    vertices: usize,
    count: usize,
    seed: u64,
    pair: impl Fn(usize, usize) -> (usize, usize),
) -> Vec<(usize, usize)> {
    let (mut rng, mut pairs) = (seeded(seed), FxHashSet::default());
    while pairs.len() < count {
        let (u, v) = (rng.random_range(0..vertices), rng.random_range(0..vertices));
        if u != v {
            pairs.insert(pair(u, v));
        }
    }
    pairs.into_iter().sorted_unstable().collect()
}

fn digraph(vertices: usize, arcs: impl IntoIterator<Item = (usize, usize)>) -> Digraph {
    let mut graph = Digraph::new();
    for vertex in 0..vertices {
        graph.add_vertex(&vertex.to_string());
    }
    graph.arcs.extend(arcs);
    graph
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_congruential_families_follow_their_formulas() {
        assert_eq!(de_bruijn(4, 2).unwrap().arcs, [(0, 1), (1, 2), (1, 3), (2, 0), (2, 1), (3, 2)]);
        assert_eq!(imase_itoh(4, 2).unwrap().arcs, [(0, 2), (0, 3), (1, 0), (2, 3), (3, 0), (3, 1)]);
    }

    #[test]
    fn a_random_graph_can_be_complete_and_no_more() {
        assert_eq!(random_digraph(3, 6, 1).unwrap().arcs, [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)]);
        assert!(random_digraph(3, 7, 1).is_err());
    }

    #[test]
    fn a_tournament_joins_every_two_vertices_once() {
        let arcs = tournament(6, 1).unwrap().arcs;
        let games = arcs.iter().map(|&(u, v)| (u.min(v), u.max(v))).unique();
        assert_eq!((arcs.len(), games.count()), (15, 15));
    }
}
