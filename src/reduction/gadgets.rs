//! The four agents of each vertex, and which interview stands for which arc.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Subdivision;
use crate::market::{AgentDraft, AgentId, Draft, Market, PairId, PairSet, Side, Symbol};
use crate::{Digraph, Result};

#[derive(Clone, Debug)]
pub(super) struct Gadgets {
    pub market: Market,
    pub subdivision: Subdivision,
    /// The arcs of the simple graph as `(original arc, tail, head)`, in the original order.
    pieces: Vec<(usize, usize, usize)>,
}

/// Agents come in the order `e_i`, `e'_i` and `a_i`, `a'_i`.
fn main_agent(vertex: usize) -> AgentId {
    AgentId(2 * vertex as u32)
}

fn primed_agent(vertex: usize) -> AgentId {
    AgentId(2 * vertex as u32 + 1)
}

impl Gadgets {
    pub fn new(graph: &Digraph) -> Result<Self> {
        let (pieces, subdivision) = subdivide(graph);
        let vertices = subdivision.simple_vertices;
        // The prime stands before the separator, so that no vertex's name can imitate another's gadget.
        let name = |role: &str, vertex: usize| match graph.names.get(vertex) {
            Some(name) => format!("{role}_{name}"),
            None => format!("{role}#{}", vertex + 1 - graph.names.len()),
        };
        let mut draft = Draft::default();
        let [e, e_primed, a, a_primed] = ["e", "e'", "a", "a'"]
            .map(|role| (0..vertices).map(|vertex| draft.symbol(&name(role, vertex))).collect_vec());
        let mut wanted = a.iter().map(|&own| vec![own]).collect_vec();
        let mut wanted_by = vec![Vec::new(); vertices];
        for &(_, tail, head) in &pieces {
            wanted[tail].push(a[head]);
            wanted_by[head].push(e[tail]);
        }
        for (vertex, (wanted, wanted_by)) in wanted.into_iter().zip(wanted_by).enumerate() {
            let agent = |role: &str, tiers: Vec<Vec<Symbol>>| AgentDraft {
                name: name(role, vertex),
                truth: Some(tiers.concat()),
                tiers: Some(tiers),
                ..AgentDraft::default()
            };
            draft.agents[Side::Employer]
                .extend([agent("e", vec![wanted]), agent("e'", vec![vec![a_primed[vertex], a[vertex]]])]);
            draft.agents[Side::Applicant].extend([
                agent("a", vec![vec![e[vertex], e_primed[vertex]], wanted_by]),
                agent("a'", vec![vec![e_primed[vertex]]]),
            ]);
        }
        Ok(Self { market: draft.finish()?, subdivision, pieces })
    }

    fn pair(&self, employer: AgentId, applicant: AgentId) -> PairId {
        self.market.pair_of(employer, applicant).expect("the gadgets list each other")
    }

    /// `e_i:a_i` and `e'_i:a_i` for each vertex, `e'_i:a'_i` too if diligent, and `e_i:a_j` for each arc.
    pub fn interviews(&self, arcs: &[usize], diligent: bool) -> PairSet {
        let own = (0..self.subdivision.simple_vertices).flat_map(|vertex| {
            let (main, primed) = (main_agent(vertex), primed_agent(vertex));
            [(main, main), (primed, main), (primed, primed)].into_iter().take(2 + usize::from(diligent))
        });
        let first_pieces =
            arcs.iter().map(|&arc| self.pieces[self.pieces.partition_point(|piece| piece.0 < arc)]);
        let cut = first_pieces.map(|(_, tail, head)| (main_agent(tail), main_agent(head)));
        PairSet::of(&self.market, own.chain(cut).map(|(employer, applicant)| self.pair(employer, applicant)))
    }

    /// The original arcs of which some piece has its interview.
    pub fn arcs(&self, interviews: &PairSet) -> Vec<usize> {
        let held = self
            .pieces
            .iter()
            .filter(|&&(_, tail, head)| interviews.contains(self.pair(main_agent(tail), main_agent(head))));
        held.map(|&(arc, ..)| arc).dedup().collect()
    }
}

/// Cutting any piece of a subdivided arc breaks the same cycles as cutting the arc did.
fn subdivide(graph: &Digraph) -> (Vec<(usize, usize, usize)>, Subdivision) {
    let mut counts = Subdivision { simple_vertices: graph.names.len(), ..Subdivision::default() };
    let (mut pieces, mut seen) = (Vec::new(), FxHashSet::default());
    for (arc, &(tail, head)) in graph.arcs.iter().enumerate() {
        let new_vertices = if tail == head {
            counts.self_loops += 1;
            2
        } else if seen.insert((tail, head)) {
            0
        } else {
            counts.parallel_arcs += 1;
            1
        };
        let inner = counts.simple_vertices..counts.simple_vertices + new_vertices;
        counts.simple_vertices = inner.end;
        let path = std::iter::once(tail).chain(inner).chain([head]);
        pieces.extend(path.tuple_windows().map(|(tail, head)| (arc, tail, head)));
    }
    (pieces, counts)
}
