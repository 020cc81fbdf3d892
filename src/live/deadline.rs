//! Whether a deadline will be met: by Lazy Gale-Shapley, which is played out on sampled truths, or at all.

use super::belief::{Belief, WAVE};
use super::sampler::Purpose;
use super::timetable::within_limit;
use crate::Result;
use crate::market::{AgentId, PairId, Side};

/// About how many rounds of Lazy Gale-Shapley are played out to see whether it is on time. The fewer rounds
/// are left, the more truths that covers, and the less a late start can be made up for.
const ROUNDS_PLAYED: usize = 128;

/// Whether Lazy Gale-Shapley ends within these rounds under every sampled truth.
pub(super) fn is_lazy_on_time(belief: &Belief, rounds: usize) -> Result<bool> {
    let ends_in_time = |truth| {
        let mut reports = belief.imagined(truth, belief.held.clone());
        for _ in 0..=rounds {
            let round = within_limit(belief, belief.lazy.round(&reports));
            if round.is_empty() {
                return Ok(true);
            }
            belief.check_not_stopped()?;
            for pair in round {
                reports.complete.set(pair, true);
            }
        }
        Ok(false)
    };
    for first in (0..ROUNDS_PLAYED.div_ceil(rounds)).step_by(WAVE) {
        if belief.examine(Purpose::LazyRounds, first..first + WAVE, ends_in_time)?.contains(&false) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// An agent who needs more interviews than the rounds before the deadline can hold.
#[derive(Clone, Copy)]
pub(super) struct Overload {
    pub agent: (Side, AgentId),
    pub needed: usize,
    pub room: usize,
}

/// The worst, given the chance that each interview is needed.
pub(super) fn overload(belief: &Belief, needed: impl IntoIterator<Item = (PairId, f64)>) -> Option<Overload> {
    belief.options.rounds?;
    let mut loads = belief.by_agent(|_, _| 0.0);
    for (pair, chance) in needed {
        belief.agents(pair).into_iter().for_each(|agent| loads[agent] += chance);
    }
    let load = |agent: (Side, AgentId)| {
        Some(Overload {
            agent,
            needed: f64::round(loads[agent]) as usize,
            room: belief.options.most_in_time(agent.0)?,
        })
    };
    belief.all_ids().filter_map(load).filter(|it| it.needed > it.room).max_by_key(|it| it.needed - it.room)
}

/// As [`overload`], of interviews that are all needed.
pub(super) fn overload_of(belief: &Belief, needed: &[PairId]) -> Option<Overload> {
    overload(belief, needed.iter().map(|&pair| (pair, 1.0)))
}
