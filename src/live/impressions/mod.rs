//! Truths that may cross the priors, for a season in which those are only first impressions.
//!
//! An agent has an *impression* and an *opinion* of each candidate, both standard normal. Its prior orders the
//! impressions, its rankings order the opinions of those it has met, and their correlation is the
//! reliability. Two things are shared by a whole side: a candidate's *reputation*, which shows in everyone's
//! impressions, and the *surprise* that it is to all who meet it. So one who ranks last with three employers
//! is expected to disappoint a fourth.
//!
//! A [`Chain`] for each side samples all of these given the priors and the rankings. A truth takes one of
//! its states, and adds each agent's own taste for those it has not met.

mod chain;
mod weights;

use rand::Rng;
use rand_distr::StandardNormal;

use super::sampler::{Purpose, put_in_order, seeded};
use crate::market::{AgentId, ByAgent, BySide, Market, Side, Slot};
use crate::parallel::map_in_parallel;
use crate::stop::Stop;
use chain::{Chain, State};

/// A chain updates about this many list entries, which takes some seconds.
const UPDATES: usize = 60_000_000;
/// In a market of 60 applicants, the reliability settles within a third of the most sweeps.
const SWEEPS: (usize, usize) = (24, 450);
/// The states that a side keeps hold at most this many opinions between them.
const OPINIONS_KEPT: usize = 8_000_000;
const MOST_STATES: usize = 150;

pub(super) struct Opinions<'a> {
    met: &'a ByAgent<Vec<Slot>>,
    guess: f64,
    /// Never empty.
    states: BySide<Vec<State>>,
}

impl<'a> Opinions<'a> {
    /// The market's priors are the impressions. `None` if it is stopped.
    pub fn learn(
        market: &Market,
        met: &'a ByAgent<Vec<Slot>>,
        guess: f64,
        seed: u64,
        threads: usize,
        stop: &Stop,
    ) -> Option<Self> {
        let entries = market.possible_interviews().max(1);
        let sweeps = (UPDATES / entries).clamp(SWEEPS.0, SWEEPS.1);
        let settled = sweeps - sweeps / 3;
        let apart = settled.div_ceil((OPINIONS_KEPT / entries).clamp(1, MOST_STATES));
        let sample = |number: usize| {
            let rng = seeded(seed, 0, Purpose::Opinions, number);
            let (mut chain, mut states) =
                (Chain::new(market, Side::BOTH[number], met, guess, rng), Vec::new());
            for left in (0..sweeps).rev().take_while(|_| !stop.is_due()) {
                chain.sweep();
                states.extend((left < settled && left % apart == 0).then(|| chain.state()));
            }
            states
        };
        let states = map_in_parallel(0..2, threads, stop, sample, |_| ()).try_into().ok()?;
        (!stop.is_due()).then_some(Self { met, guess, states: BySide(states) })
    }

    /// The mean over the states; or the guess, until some agent of the side has compared two.
    pub fn reliability(&self, side: Side) -> f64 {
        if self.met.0[side].iter().all(|ranking| ranking.len() < 2) {
            return self.guess;
        }
        self.states[side].iter().map(|state| state.reliability).sum::<f64>() / self.states[side].len() as f64
    }

    /// An agent's whole list in the truth of this number, best first.
    pub fn draw(&self, number: usize, side: Side, id: AgentId, rng: &mut impl Rng) -> Vec<Slot> {
        let (state, met) = (&self.states[side][number % self.states[side].len()], &self.met[(side, id)]);
        let known = &state.opinions[id.index()];
        let with_taste = |&opinion: &f32| opinion + state.taste * rng.sample::<f32, _>(StandardNormal);
        let mut opinions: Vec<(f32, u32)> = known.iter().map(with_taste).zip(0..).collect();
        let mut is_met = vec![false; known.len()];
        for &slot in met {
            (opinions[slot].0, is_met[slot]) = (known[slot], true);
        }
        opinions.sort_unstable_by(|x, y| y.0.total_cmp(&x.0).then(x.1.cmp(&y.1)));
        let mut order: Vec<Slot> = opinions.into_iter().map(|(_, slot)| slot as Slot).collect();
        // Rounding may have tied two who were met.
        put_in_order(&mut order, met, &is_met);
        order
    }
}
