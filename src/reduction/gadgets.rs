//! The four agents of each vertex, and which interview stands for which arc.

use itertools::Itertools;

use super::Subdivision;
use super::subdivision::{Piece, subdivide};
use crate::market::{AgentDraft, AgentId, Draft, Market, PairId, PairSet, Side, Symbol};
use crate::stop::Stop;
use crate::{Cost, Digraph, Result};

#[derive(Clone, Debug)]
pub(super) struct Gadgets {
    pub market: Market,
    pub subdivision: Subdivision,
    pieces: Vec<Piece>,
}

/// Agents come in the order `e_i`, `e'_i` and `a_i`, `a'_i`.
fn main_agent(vertex: usize) -> AgentId {
    AgentId(2 * vertex as u32)
}

fn primed_agent(vertex: usize) -> AgentId {
    AgentId(2 * vertex as u32 + 1)
}

impl Gadgets {
    /// `None` if `stop` came before the agents were drafted.
    pub fn new(graph: &Digraph, stop: &Stop) -> Result<Option<Self>> {
        let (pieces, subdivision) = subdivide(graph);
        let Some(draft) = draft(graph, &pieces, subdivision.simple_vertices, stop) else { return Ok(None) };
        let mut gadgets = Self { market: draft.finish()?, subdivision, pieces };
        if let Some(weights) = graph.weights() {
            // The gadgets' own interviews are free, so that a certificate costs what its arcs weigh.
            let free = gadgets.market.pair_ids().map(|pair| (pair, Cost::default()));
            let paid = gadgets.pieces.iter().map(|piece| (gadgets.interview(piece), weights[piece.arc]));
            let costs = free.chain(paid).collect_vec();
            gadgets.market = gadgets.market.with_costs_by_id(costs)?;
        }
        Ok(Some(gadgets))
    }

    /// The interview that cuts a piece.
    fn interview(&self, piece: &Piece) -> PairId {
        self.pair(main_agent(piece.tail), main_agent(piece.head))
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
        let own = own.map(|(employer, applicant)| self.pair(employer, applicant));
        let first_piece = |&arc: &usize| &self.pieces[self.pieces.partition_point(|piece| piece.arc < arc)];
        let cut = arcs.iter().map(first_piece).map(|piece| self.interview(piece));
        PairSet::of(&self.market, own.chain(cut))
    }

    /// The original arcs of which some piece has its interview.
    pub fn arcs(&self, interviews: &PairSet) -> Vec<usize> {
        let cut = self.pieces.iter().filter(|piece| interviews.contains(self.interview(piece)));
        cut.map(|piece| piece.arc).dedup().collect()
    }
}

fn draft(graph: &Digraph, pieces: &[Piece], vertices: usize, stop: &Stop) -> Option<Draft> {
    // The prime stands before the separator, so that no vertex's name can imitate another's gadget.
    let name = |role: &str, vertex: usize| match graph.names.get(vertex) {
        Some(name) => format!("{role}_{name}"),
        None => format!("{role}#{}", vertex + 1 - graph.names.len()),
    };
    let mut draft = Draft::default();
    let mut symbols = |role| -> Option<Vec<Symbol>> {
        let symbol = |vertex| (!stop.is_due_at(vertex)).then(|| draft.symbol(&name(role, vertex)));
        (0..vertices).map(symbol).collect()
    };
    let (e, e_primed, a, a_primed) = (symbols("e")?, symbols("e'")?, symbols("a")?, symbols("a'")?);
    let mut wanted = a.iter().map(|&own| vec![own]).collect_vec();
    let mut wanted_by = vec![Vec::new(); vertices];
    for piece in pieces {
        wanted[piece.tail].push(a[piece.head]);
        wanted_by[piece.head].push(e[piece.tail]);
    }
    for (vertex, (wanted, wanted_by)) in wanted.into_iter().zip(wanted_by).enumerate() {
        if stop.is_due_at(vertex) {
            return None;
        }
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
    Some(draft)
}
