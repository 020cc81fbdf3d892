//! Two questions about a digraph on the nodes `0..nodes`, answered by petgraph without recursion.

use petgraph::algo::{kosaraju_scc, toposort};
use petgraph::graph::{DiGraph, NodeIndex};

fn graph(nodes: usize, arcs: impl Iterator<Item = (usize, usize)>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::with_capacity(nodes, 0);
    for _ in 0..nodes {
        graph.add_node(());
    }
    for (tail, head) in arcs {
        graph.add_edge(NodeIndex::new(tail), NodeIndex::new(head), ());
    }
    graph
}

/// The number of each node's strong component. No arc leads to a higher number.
pub(crate) fn strong_components(nodes: usize, arcs: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let mut component = vec![0; nodes];
    for (number, members) in kosaraju_scc(&graph(nodes, arcs)).into_iter().enumerate() {
        members.into_iter().for_each(|node| component[node.index()] = number);
    }
    component
}

/// Each node's place in an order that every arc follows, or `None` if there is a cycle.
pub(crate) fn topological_places(
    nodes: usize,
    arcs: impl Iterator<Item = (usize, usize)>,
) -> Option<Vec<usize>> {
    let mut places = vec![0; nodes];
    for (place, node) in toposort(&graph(nodes, arcs), None).ok()?.into_iter().enumerate() {
        places[node.index()] = place;
    }
    Some(places)
}
