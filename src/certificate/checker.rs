//! The polynomial test of `docs/model.md`. This is the trusted core: it shares no logic with the
//! compiler, and it does not trust deferred acceptance either, since a matching that passes both
//! conditions is thereby proved optimal.

use std::cmp::Reverse;

use itertools::Itertools;

use super::cycle::chordless_cycle;
use crate::Terms;
use crate::market::{AgentId, ByAgent, Knowledge, Market, Matching, PairId, PairSet, Profile, Side, Slot};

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

/// An arc's label: the pair that is taken and the pair that is let go, or one half of that [`Move`].
pub(super) type Label = (Option<PairId>, Option<PairId>);

/// The moves along a cycle of the digraph, if it has any cycle.
pub(super) fn moves_in_a_cycle(arcs: &[Vec<(usize, Label)>]) -> Option<Vec<Move>> {
    let mut labels = chordless_cycle(arcs)?;
    if labels[0].0.is_none() {
        labels.rotate_left(1);
    }
    let (taken, let_go) =
        (labels.iter().filter_map(|label| label.0), labels.iter().filter_map(|label| label.1));
    Some(taken.zip_eq(let_go).map(|(takes, lets_go)| Move { takes, lets_go }).collect())
}

/// A matching, and what everyone knows after some interviews.
pub(crate) struct Checker<'a> {
    pub(super) market: &'a Market,
    pub(super) profile: &'a Profile,
    pub(super) matching: &'a Matching,
    pub(super) terms: Terms,
    pub(super) knowledge: ByAgent<Knowledge<'a>>,
    /// The partners that each agent is not sure to like more than another partner, any that it has met first.
    /// Whatever it knows of all its partners, or of some, it knows of these.
    pub(super) worst_partners: ByAgent<Vec<Slot>>,
    pub(super) interviews: PairSet,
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
        Self { market, profile, matching, terms, knowledge, worst_partners, interviews }
    }

    /// The first reason why the interviews are no certificate, or `None` if they are one.
    pub fn failure(&self) -> Option<Failure> {
        if let Some(pair) = self.market.pair_ids().find(|&pair| self.may_block(pair)) {
            return Some(Failure::MayBlock(pair));
        }
        let cycle = self.terms.goal.favoured().and_then(|favoured| self.improving_cycle(favoured));
        let not_met = |&pair: &PairId| self.terms.diligent && !self.interviews.contains(pair);
        cycle
            .map(Failure::MayImprove)
            .or_else(|| self.matching.pairs().iter().find(not_met).map(Failure::NotMet))
    }

    /// Condition 1.
    pub(super) fn may_block(&self, pair: PairId) -> bool {
        !self.matching.pairs().contains(pair)
            && self.market.ends(pair).mutual().is_some()
            && !Side::BOTH.into_iter().any(|side| self.refuses(side, pair))
    }

    /// Whether the pair's agent on this side is full, and knows all its partners to be better.
    pub(super) fn refuses(&self, side: Side, pair: PairId) -> bool {
        let ends = self.market.ends(pair);
        let (id, Some(slot)) = (ends.agent(side), ends.slot(side)) else { return false };
        let (prior, worst) = (&self.market.agent(side, id).prior, &self.worst_partners[(side, id)]);
        let is_in_a_lower_tier =
            || worst.first().is_some_and(|&partner| prior.tier(partner) < prior.tier(slot));
        let is_known_worse = || worst.iter().all(|&partner| self.knowledge[(side, id)].knows(partner, slot));
        self.matching.is_full(self.market, side, id) && (is_in_a_lower_tier() || is_known_worse())
    }

    /// Condition 2.
    fn improving_cycle(&self, favoured: Side) -> Option<Vec<Move>> {
        moves_in_a_cycle(&(0..self.vertices()).map(|vertex| self.live_arcs(favoured, vertex)).collect_vec())
    }

    /// The agents of the side that is not favoured are numbered first, and then a *hub* for each of the others.
    pub(super) fn vertices(&self) -> usize {
        Side::BOTH.into_iter().map(|side| self.market.side(side).len()).sum()
    }

    /// The live arcs `r → b`: `r` moves to some `p`, which lets its partner `b` go.
    ///
    /// A `p` with several worst partners has tiers, and has met at most the first of them. So whoever may move
    /// to `p` has an arc to each of the rest. Those arcs go by way of `p`'s hub, which keeps them few.
    pub(super) fn live_arcs(&self, favoured: Side, vertex: usize) -> Vec<(usize, Label)> {
        let first_hub = self.market.side(favoured.other()).len();
        let Some(p) = vertex.checked_sub(first_hub).map(|p| AgentId(p as u32)) else {
            return self.moves_of(favoured, AgentId(vertex as u32), first_hub);
        };
        let rest = self.worst_partners[(favoured, p)].iter().skip(1);
        let rest = rest.map(|&partner| self.market.agent(favoured, p).list[partner]);
        rest.map(|b| (b.agent.index(), (None, Some(b.pair)))).collect()
    }

    fn moves_of(&self, favoured: Side, r: AgentId, first_hub: usize) -> Vec<(usize, Label)> {
        let other = favoured.other();
        let mut arcs = Vec::new();
        if !self.matching.is_full(self.market, other, r) {
            return arcs;
        }
        // Going from best to worst meets every suitor before those that r may know to be worse.
        let mut suitors = self.knowledge[(other, r)].group(&[]);
        for &slot in self.profile.order(other, r) {
            let p = self.market.agent(other, r).list[slot];
            if self.matching.pairs().contains(p.pair)
                || suitors.has_one_above(slot)
                || self.refuses(favoured, p.pair)
            {
                continue;
            }
            let Some(back) = self.market.ends(p.pair).slot(favoured) else { continue };
            let (knowledge, worst) =
                (&self.knowledge[(favoured, p.agent)], &self.worst_partners[(favoured, p.agent)]);
            let is_full = self.matching.is_full(self.market, favoured, p.agent);
            let Some(&partner) = worst.first().filter(|_| is_full) else {
                suitors.add(slot);
                continue;
            };
            if knowledge.knows(back, partner) {
                suitors.add(slot);
            }
            if !knowledge.knows(partner, back) {
                let b = self.market.agent(favoured, p.agent).list[partner];
                arcs.push((b.agent.index(), (Some(p.pair), Some(b.pair))));
            }
            if worst.len() > 1 {
                debug_assert!(self.market.agent(favoured, p.agent).prior.is_tiers());
                arcs.push((first_hub + p.agent.index(), (Some(p.pair), None)));
            }
        }
        arcs
    }
}

pub(super) fn worst_of(partners: &[Slot], ranks: &[usize], knowledge: &Knowledge) -> Vec<Slot> {
    let mut worst = partners.iter().copied().sorted_by_key(|&slot| Reverse(ranks[slot])).collect_vec();
    let mut worse = knowledge.group(&[]);
    worst.retain(|&partner| {
        let is_kept = !worse.has_one_below(partner);
        if is_kept {
            worse.add(partner);
        }
        is_kept
    });
    worst.sort_by_key(|&partner| !knowledge.has_met(partner));
    worst
}
