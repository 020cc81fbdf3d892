//! Condition 1: of every pair outside the matching, one is sure to refuse the other.
//!
//! Where the matching is itself to be chosen, each rotation is a choice, and a pair is matched from
//! the rotation that forms it until the one that parts it. That some choices make a matching which
//! is not stable needs no constraint of its own, since no interviews satisfy this condition there.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Compiler, Lattice};
use crate::market::{AgentId, ByAgent, PairId, Side, Slot};
use crate::problem::Gate;
use crate::stop::Stop;

/// Everyone an agent may be matched with, worst first, each with the gate for "they are apart".
/// `None` if the agent has a free seat, as it then has in every stable matching.
type Partners = Option<Vec<(Slot, Gate)>>;

pub(super) fn require(compiler: &mut Compiler, lattice: &Lattice, diligent: bool, stop: &Stop) -> Option<()> {
    let market = compiler.market;
    let apart = choose_matching(compiler, lattice);
    if diligent {
        for &(pair, apart) in &apart {
            let met = compiler.interview(pair);
            let gate = compiler.problem.circuit.or(apart, met);
            compiler.require(gate);
        }
    }
    let partners = partners(compiler, lattice, &apart);
    for pair in market.pair_ids() {
        if pair.index() % 256 == 255 && stop.is_due() {
            return None;
        }
        let ends = market.ends(pair);
        let Some(slots) = ends.mutual() else { continue };
        let refuses_anyway = |side: Side| {
            let (id, slot) = (ends.agent(side), slots[side]);
            let prior = &market.agent(side, id).prior;
            let outranks = |&(partner, _): &(Slot, Gate)| partner == slot || prior.is_above(partner, slot);
            partners[(side, id)].as_ref().is_some_and(|partners| partners.iter().all(outranks))
        };
        if !Side::BOTH.into_iter().any(refuses_anyway) {
            let [left, right] =
                Side::BOTH.map(|side| refuses(compiler, &partners, side, ends.agent(side), slots[side]));
            let gate = compiler.problem.circuit.or(left, right);
            compiler.require(gate);
        }
    }
    Some(())
}

/// The agent is full and knows each of its partners, other than the candidate, to be better. An
/// applicant thus "refuses" her own partner, which is what exempts the matched pairs.
fn refuses(
    compiler: &mut Compiler,
    partners: &ByAgent<Partners>,
    side: Side,
    id: AgentId,
    candidate: Slot,
) -> Gate {
    let Some(partners) = &partners[(side, id)] else { return Gate::FALSE };
    let mut terms = Vec::new();
    for &(partner, apart) in partners.iter().filter(|&&(partner, _)| partner != candidate) {
        let known = compiler.knows(side, id, partner, candidate);
        match compiler.problem.circuit.or(apart, known) {
            Gate::FALSE => return Gate::FALSE,
            term => terms.push(term),
        }
    }
    compiler.problem.circuit.all(terms)
}

/// Makes a choice of each rotation, and returns the pairs that may be matched with their "apart" gates.
fn choose_matching(compiler: &mut Compiler, lattice: &Lattice) -> Vec<(PairId, Gate)> {
    let mut apart: FxHashMap<PairId, Gate> =
        lattice.first.pairs().iter().map(|pair| (pair, Gate::FALSE)).collect();
    let mut last_applied: FxHashMap<AgentId, Gate> = FxHashMap::default();
    let problem = &mut compiler.problem;
    for rotation in &lattice.rotations {
        let (no, yes) = problem.new_choice();
        for &pair in &rotation.formed {
            apart.insert(pair, no);
            // An employer goes through its rotations in order; so, therefore, does each applicant.
            if let Some(earlier) = last_applied.insert(compiler.market.ends(pair).agent(Side::Employer), yes)
            {
                let in_order = problem.circuit.or(no, earlier);
                problem.required.push(in_order);
            }
        }
        for &pair in &rotation.parted {
            apart.entry(pair).and_modify(|gate| *gate = problem.circuit.or(*gate, yes));
        }
    }
    let mut apart: Vec<_> = apart.into_iter().collect();
    apart.sort_unstable();
    apart
}

fn partners(compiler: &Compiler, lattice: &Lattice, apart: &[(PairId, Gate)]) -> ByAgent<Partners> {
    let market = compiler.market;
    let mut partners = market.by_agent(|side, id| lattice.first.is_full(market, side, id).then(Vec::new));
    for &(pair, gate) in apart {
        for side in Side::BOTH {
            if let Some(list) = &mut partners[(side, market.ends(pair).agent(side))] {
                list.extend(market.ends(pair).slot(side).map(|slot| (slot, gate)));
            }
        }
    }
    for side in Side::BOTH {
        for id in market.ids(side) {
            let ranks = compiler.truth.ranks(side, id);
            partners[(side, id)]
                .iter_mut()
                .for_each(|list| list.sort_by_key(|&(slot, _)| Reverse(ranks[slot])));
        }
    }
    partners
}
