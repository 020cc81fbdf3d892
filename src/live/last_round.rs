//! A last round: few interviews that are enough under nearly every truth.
//!
//! Fresh truths are tried against the round so far, until some have been missed. The solver says what each
//! of those lacks, its *repair*. The cheaper repairs join the round, where an interview that several
//! repairs share costs each only its part. So likely mishaps are covered first, and a rare and dear one
//! never. It ends when misses have become rare.

use itertools::Itertools;

use super::belief::{Belief, WAVE};
use super::sampler::Purpose;
use super::votes::Votes;
use crate::market::{PairId, PairSet, Profile};
use crate::{Result, Terms};

/// Misses are rare once they are under this share of the truths. The last repairs take it lower still.
const RISK: f64 = 0.03;
/// An interview that this share of the votes wants would join anyway, so the round starts with it.
const LIKELY: f64 = 0.25;
/// The misses that a stage collects. More choose better repairs and measure the risk more closely.
const MOST_MISSES: usize = 40;
const LEAST_MISSES: usize = 8;
/// Between those, a stage collects as many as draws can be made in these steps.
const STEPS_FOR_MISSES: usize = 4_000_000;
/// The share of a stage's repairs that join.
const SHARE_TAKEN: f64 = 0.35;
/// While more than this share of the truths are missed, all join: there is no rare mishap to tell apart yet.
const COMMON: f64 = 0.7;
/// A market of very many independent mishaps is left with more risk, rather than sampled without end.
const MOST_STAGES: usize = 100;

/// The new interviews, the most wanted first.
pub(super) fn last_round(belief: &Belief, votes: &Votes) -> Result<Vec<PairId>> {
    let misses = (STEPS_FOR_MISSES / belief.steps_in_a_draw()).clamp(LEAST_MISSES, MOST_MISSES);
    let most_tries = (misses as f64 / RISK) as usize;
    let mut booked = belief.held.clone();
    for pair in belief.pair_ids().filter(|&pair| votes.chance_wanted(pair) >= LIKELY) {
        booked.set(pair, true);
    }
    let mut tried = 0;
    for _ in 0..MOST_STAGES {
        let (mut repairs, first) = (Vec::new(), tried);
        while repairs.len() < misses && tried < first + most_tries {
            let repair = |truth| repair(belief, votes, &truth, &booked);
            repairs.extend(
                belief.examine(Purpose::LastRound, tried..tried + WAVE, repair)?.into_iter().flatten(),
            );
            tried += WAVE;
        }
        let (missed, are_rare) = (repairs.len() as f64, repairs.len() < misses);
        if missed <= COMMON * (tried - first) as f64 {
            keep_cheapest(belief, votes, &mut repairs, (missed * SHARE_TAKEN).ceil() as usize);
        }
        for &pair in repairs.iter().flatten() {
            booked.set(pair, true);
        }
        if are_rare {
            break;
        }
    }
    let mut round = booked.iter().filter(|&pair| !belief.held.contains(pair)).collect_vec();
    round.sort_by(|&x, &y| votes.chance_wanted(y).total_cmp(&votes.chance_wanted(x)));
    Ok(round)
}

fn keep_cheapest(belief: &Belief, votes: &Votes, repairs: &mut Vec<Vec<PairId>>, count: usize) {
    let sharers = repairs.iter().flatten().copied().counts();
    let cost = |repair: &[PairId]| -> f64 {
        repair.iter().map(|pair| votes.cost(belief, *pair) / sharers[pair] as f64).sum()
    };
    repairs.sort_by(|x, y| cost(x).total_cmp(&cost(y)));
    repairs.truncate(count);
}

/// What the `booked` interviews lack under this truth, if anything.
fn repair(belief: &Belief, votes: &Votes, truth: &Profile, booked: &PairSet) -> Result<Option<Vec<PairId>>> {
    let terms = Terms::diligent(belief.options.goal);
    if belief.extremes(truth).any(|matching| belief.proves(truth, &matching, booked, terms)) {
        return Ok(None);
    }
    let (_, interviews) = belief.certificate(truth, booked, &|pair| votes.price(belief, pair))?;
    let lacking = interviews.iter().filter(|&pair| !booked.contains(pair)).collect_vec();
    Ok(Some(lacking).filter(|lacking| !lacking.is_empty()))
}
