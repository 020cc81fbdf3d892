//! The interviews of one round, with no agent in more than the organiser allows.

use std::cmp::Reverse;

use super::belief::Belief;
use crate::market::{ByAgent, PairId};

pub(super) struct Timetable<'a> {
    belief: &'a Belief<'a>,
    booked: Vec<PairId>,
    /// How many more interviews each agent can have.
    room: ByAgent<usize>,
}

impl<'a> Timetable<'a> {
    pub fn new(belief: &'a Belief<'a>) -> Self {
        let room = belief.by_agent(|side, _| belief.options.most_in_a_round(side).unwrap_or(usize::MAX));
        Self { belief, booked: Vec::new(), room }
    }

    /// Adds the interview if both have room for it.
    pub fn book(&mut self, pair: PairId) -> bool {
        let agents = self.belief.agents(pair);
        if agents.iter().any(|&agent| self.room[agent] == 0) {
            return false;
        }
        for agent in agents {
            self.room[agent] -= 1;
        }
        self.booked.push(pair);
        true
    }

    /// Books what it can of interviews that are all needed. Those of the busiest agents go first, since
    /// they decide how many rounds it takes.
    pub fn book_all(&mut self, mut pairs: Vec<PairId>) {
        let belief = self.belief;
        if belief.options.limits_rounds() {
            let mut load = belief.by_agent(|_, _| 0_usize);
            for agent in pairs.iter().flat_map(|&pair| belief.agents(pair)) {
                load[agent] += 1;
            }
            pairs.sort_by_key(|&pair| {
                Reverse(belief.agents(pair).map(|agent| load[agent]).iter().sum::<usize>())
            });
        }
        for pair in pairs {
            self.book(pair);
        }
    }

    pub fn len(&self) -> usize {
        self.booked.len()
    }

    pub fn into_round(mut self) -> Vec<PairId> {
        self.booked.sort_unstable();
        self.booked
    }
}

/// As many of these interviews as one round can hold.
pub(super) fn within_limit(belief: &Belief, pairs: Vec<PairId>) -> Vec<PairId> {
    let mut timetable = Timetable::new(belief);
    timetable.book_all(pairs);
    timetable.into_round()
}
