//! Two questions about a digraph on the nodes `0..nodes`, answered without recursion.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::Groups;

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

/// Each node's place in an order that every arc follows, or `None` if there is a cycle (Kahn, 1962).
/// Every solution that is offered comes through here, so it builds no graph.
pub(crate) fn topological_places(
    nodes: usize,
    arcs: impl Iterator<Item = (usize, usize)>,
) -> Option<Vec<usize>> {
    let arcs: Vec<_> = arcs.map(|(tail, head)| (tail, head as u32)).collect();
    let (heads, mut ways_in) = (Groups::by_key(nodes, arcs.iter().copied()), vec![0_u32; nodes]);
    for &(_, head) in &arcs {
        ways_in[head as usize] += 1;
    }
    let mut ready: Vec<usize> = (0..nodes).filter(|&node| ways_in[node] == 0).collect();
    let mut places = vec![0; nodes];
    for place in 0..nodes {
        let node = ready.pop()?;
        places[node] = place;
        for &head in &heads[node] {
            ways_in[head as usize] -= 1;
            if ways_in[head as usize] == 0 {
                ready.push(head as usize);
            }
        }
    }
    Some(places)
}
