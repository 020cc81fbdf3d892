//! The polynomial test of `docs/model.md`. This is the trusted core: it shares no logic with the
//! compiler, and it does not trust deferred acceptance either, since a matching that passes both
//! conditions is thereby proved optimal.

use itertools::Itertools;

use super::cycle::chordless_cycle;
use crate::Terms;
use crate::market::{
    AgentId, ByAgent, BySide, Knowledge, Market, Matching, PairId, PairSet, Profile, Side, Slot,
};

/// Why a set of interviews is not a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// A matched pair has not met, and the terms are diligent.
    NotMet(PairId),
    /// Neither of this pair is sure to refuse the other.
    MayBlock(PairId),
    /// These moves together may leave the favoured side better off.
    MayImprove(Vec<Move>),
}

/// The agent of the favoured side in both pairs gives up one partner for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub takes: PairId,
    pub lets_go: PairId,
}

/// A matching, and what everyone knows after some interviews.
pub(crate) struct Checker<'a> {
    pub(super) market: &'a Market,
    pub(super) profile: &'a Profile,
    pub(super) matching: &'a Matching,
    pub(super) terms: Terms,
    pub(super) knowledge: ByAgent<Knowledge<'a>>,
    /// The partners that each agent is not sure to like more than another partner, worst first.
    /// Whatever it knows of all its partners, or of some, it knows of these.
    worst_partners: ByAgent<Vec<Slot>>,
    /// The pairs in which the agent on each side is full and knows all its partners to be better.
    refused: BySide<PairSet>,
    interviews: PairSet,
}

impl<'a> Checker<'a> {
    /// Of `profile`, only the order of those whom each agent has met affects the verdict.
    pub fn new(
        market: &'a Market,
        profile: &'a Profile,
        matching: &'a Matching,
        interviews: PairSet,
        terms: Terms,
    ) -> Self {
        let knowledge = market.by_agent(|side, id| {
            Knowledge::new(&market.agent(side, id).prior, &profile.revealed(market, side, id, &interviews))
        });
        let worst_partners = market.by_agent(|side, id| {
            worst_of(matching.partners(side, id), profile.ranks(side, id), &knowledge[(side, id)])
        });
        let refused = BySide::from_fn(|_| PairSet::of(market, []));
        let mut checker =
            Self { market, profile, matching, terms, knowledge, worst_partners, refused, interviews };
        for side in Side::BOTH {
            market.ids(side).for_each(|id| checker.note_refusals(side, id));
        }
        checker
    }

    /// The first reason why the interviews are no certificate, or `None` if they are one.
    pub fn failure(&self) -> Option<Failure> {
        self.failure_among(self.market.pair_ids())
    }

    /// Why a valid certificate would fail without this interview, or `None` if it is not needed.
    pub fn failure_without(&mut self, pair: PairId) -> Option<Failure> {
        self.set_held(pair, false);
        // Only these two know less than before, so only their pairs can newly block.
        let ends = self.market.ends(pair);
        let lists = Side::BOTH.into_iter().flat_map(|side| &self.market.agent(side, ends.agent(side)).list);
        let failure = self.failure_among(std::iter::once(pair).chain(lists.map(|candidate| candidate.pair)));
        self.set_held(pair, true);
        failure
    }

    fn set_held(&mut self, pair: PairId, held: bool) {
        self.interviews.set(pair, held);
        for side in Side::BOTH {
            let id = self.market.ends(pair).agent(side);
            let revealed = self.profile.revealed(self.market, side, id, &self.interviews);
            let knowledge = Knowledge::new(&self.market.agent(side, id).prior, &revealed);
            self.worst_partners[(side, id)] =
                worst_of(self.matching.partners(side, id), self.profile.ranks(side, id), &knowledge);
            self.knowledge[(side, id)] = knowledge;
            self.note_refusals(side, id);
        }
    }

    fn failure_among(&self, pairs: impl Iterator<Item = PairId>) -> Option<Failure> {
        let mut not_met = None;
        for pair in pairs {
            if !self.matching.pairs().contains(pair) {
                if self.may_block(pair) {
                    return Some(Failure::MayBlock(pair));
                }
            } else if self.terms.diligent && !self.interviews.contains(pair) {
                not_met.get_or_insert(Failure::NotMet(pair));
            }
        }
        let cycle = self.terms.goal.favoured().and_then(|favoured| self.improving_cycle(favoured));
        cycle.map(Failure::MayImprove).or(not_met)
    }

    /// Condition 1, for a pair that is not matched.
    fn may_block(&self, pair: PairId) -> bool {
        self.market.ends(pair).mutual().is_some()
            && !self.refused.0.iter().any(|refused| refused.contains(pair))
    }

    fn note_refusals(&mut self, side: Side, id: AgentId) {
        let (agent, worst) = (self.market.agent(side, id), &self.worst_partners[(side, id)]);
        let is_full = self.matching.is_full(self.market, side, id);
        for (slot, candidate) in agent.list.iter().enumerate() {
            let is_in_a_lower_tier =
                worst.first().is_some_and(|&partner| agent.prior.tier(partner) < agent.prior.tier(slot));
            let is_known_worse =
                || worst.iter().all(|&partner| self.knowledge[(side, id)].knows(partner, slot));
            self.refused[side].set(candidate.pair, is_full && (is_in_a_lower_tier || is_known_worse()));
        }
    }

    /// Condition 2.
    fn improving_cycle(&self, favoured: Side) -> Option<Vec<Move>> {
        let arcs: Vec<_> = self.market.ids(favoured.other()).map(|r| self.live_arcs(favoured, r)).collect();
        chordless_cycle(&arcs)
    }

    /// The live arcs `r → b`: `r` moves to some `p`, which lets its partner `b` go.
    fn live_arcs(&self, favoured: Side, r: AgentId) -> Vec<(usize, Move)> {
        let other = favoured.other();
        let mut arcs = Vec::new();
        if !self.matching.is_full(self.market, other, r) {
            return arcs;
        }
        // Going from best to worst meets every suitor before those that r may know to be worse.
        let mut suitors: Vec<Slot> = Vec::new();
        for &slot in self.profile.order(other, r) {
            let p = self.market.agent(other, r).list[slot];
            let outbid = || suitors.iter().any(|&suitor| self.knowledge[(other, r)].knows(suitor, slot));
            if self.matching.pairs().contains(p.pair) || self.refused[favoured].contains(p.pair) || outbid() {
                continue;
            }
            let Some(back) = self.market.ends(p.pair).slot(favoured) else { continue };
            let (knowledge, worst) =
                (&self.knowledge[(favoured, p.agent)], &self.worst_partners[(favoured, p.agent)]);
            let is_full = self.matching.is_full(self.market, favoured, p.agent);
            if !is_full || worst.iter().any(|&partner| knowledge.knows(back, partner)) {
                suitors.push(slot);
            }
            for &partner in
                worst.iter().take_while(|_| is_full).filter(|&&partner| !knowledge.knows(partner, back))
            {
                let b = self.market.agent(favoured, p.agent).list[partner];
                arcs.push((b.agent.index(), Move { takes: p.pair, lets_go: b.pair }));
            }
        }
        arcs
    }
}

fn worst_of(partners: &[Slot], ranks: &[usize], knowledge: &Knowledge) -> Vec<Slot> {
    let mut worst: Vec<Slot> = Vec::new();
    for &partner in partners.iter().sorted_by_key(|&&slot| ranks[slot]).rev() {
        if !worst.iter().rev().any(|&other| knowledge.knows(partner, other)) {
            worst.push(partner);
        }
    }
    worst
}
