//! Which of the interviews that a run awaits can be held at once.
//!
//! An interview is put off while its receiver may yet fill its seats with proposers whom it knows
//! to be better and who move at an earlier turn. Nobody moves before the first in the queue, so a
//! round is never empty. With a common list, better proposers always have earlier turns, so an
//! interview that is not put off is in every diligent certificate.

use std::collections::BinaryHeap;

use itertools::Itertools;

use super::algorithm::State;
use super::priors::{Priors, comparisons_from};
use crate::market::{AgentId, PairId};

const NEVER: usize = usize::MAX;

pub(super) fn round(priors: Priors, turns: &[usize], state: &State) -> Vec<PairId> {
    let moves_at = earliest_moves(priors, turns, state);
    let mut round = Vec::new();
    for receiver in priors.ids(priors.receiving) {
        let lost_at = earliest_losses(priors, receiver, state, &moves_at);
        for (candidate, lost_at) in priors.list(priors.receiving, receiver).iter().zip(lost_at) {
            if state.awaited.contains(candidate.pair) && lost_at > turns[candidate.agent.index()] {
                round.push(candidate.pair);
            }
        }
    }
    round.sort_unstable();
    round
}

/// Whether an offer may yet pass between the two.
fn is_open(priors: Priors, state: &State, pair: PairId) -> bool {
    priors.is_viable(pair) && !state.refused.contains(pair) && !state.accepted.contains(pair)
}

/// For each proposer, the first turn after which it may have made another offer: because it has a
/// vacancy now, or because a chain of offers may displace it.
fn earliest_moves(priors: Priors, turns: &[usize], state: &State) -> Vec<usize> {
    let (proposing, receiving) = (priors.proposing, priors.receiving);
    let mut moves_at = vec![NEVER; turns.len()];
    let mut approached = vec![false; priors.count(receiving)];
    let waiting = state.awaited.iter().map(|pair| priors.ends(pair).agent(proposing));
    for start in waiting.unique().sorted_unstable_by_key(|id| turns[id.index()]) {
        let mut moving = vec![start];
        while let Some(proposer) = moving.pop() {
            if moves_at[proposer.index()] != NEVER {
                continue;
            }
            moves_at[proposer.index()] = 1 + turns[start.index()].max(turns[proposer.index()]);
            for target in priors.list(proposing, proposer) {
                if is_open(priors, state, target.pair)
                    && !std::mem::replace(&mut approached[target.agent.index()], true)
                {
                    let rivals = priors.list(receiving, target.agent).iter();
                    moving.extend(
                        rivals.filter(|rival| state.accepted.contains(rival.pair)).map(|rival| rival.agent),
                    );
                }
            }
        }
    }
    moves_at
}

/// For each slot of a receiver, the first turn at which it may be refused without an interview.
fn earliest_losses(priors: Priors, receiver: AgentId, state: &State, moves_at: &[usize]) -> Vec<usize> {
    let (prior, list) = (priors.prior(priors.receiving, receiver), priors.list(priors.receiving, receiver));
    let seats = priors.capacity(priors.receiving, receiver);
    let offers_at = |slot: usize| match is_open(priors, state, list[slot].pair) {
        true => moves_at[list[slot].agent.index()],
        false => NEVER,
    };
    let mut lost_at = Vec::with_capacity(list.len());
    // When the earliest offers from better tiers may come, one for each seat.
    let mut earliest = BinaryHeap::new();
    for tier in prior.tiers() {
        let full_at = earliest.peek().filter(|_| earliest.len() == seats);
        lost_at.resize(tier.end, full_at.copied().unwrap_or(NEVER));
        for &(better, worse) in comparisons_from(prior, tier.clone()) {
            lost_at[worse] = lost_at[worse].min(lost_at[better]).min(offers_at(better));
        }
        for slot in tier {
            earliest.push(if state.accepted.contains(list[slot].pair) { 0 } else { offers_at(slot) });
            if earliest.len() > seats {
                earliest.pop();
            }
        }
    }
    lost_at
}
