//! The interviews of one round, with no agent in more than the organiser allows.

use std::cmp::Reverse;

use super::outlook::Outlook;
use crate::market::{ByAgent, PairId};

pub(super) struct Timetable<'a> {
    outlook: &'a Outlook<'a>,
    booked: Vec<PairId>,
    /// How many more interviews each agent can have.
    room: ByAgent<usize>,
}

impl<'a> Timetable<'a> {
    pub fn new(outlook: &'a Outlook<'a>) -> Self {
        let most = outlook.options.per_round.map_or(usize::MAX, usize::from);
        Self { outlook, booked: Vec::new(), room: outlook.by_agent(|_, _| most) }
    }

    /// Adds the interview if both have room for it.
    pub fn book(&mut self, pair: PairId) -> bool {
        let agents = self.outlook.agents(pair);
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
        let outlook = self.outlook;
        if outlook.options.per_round.is_some() {
            let mut load = outlook.by_agent(|_, _| 0_usize);
            for agent in pairs.iter().flat_map(|&pair| outlook.agents(pair)) {
                load[agent] += 1;
            }
            pairs.sort_by_key(|&pair| {
                Reverse(outlook.agents(pair).map(|agent| load[agent]).iter().sum::<usize>())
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
pub(super) fn within_limit(outlook: &Outlook, pairs: Vec<PairId>) -> Vec<PairId> {
    let mut timetable = Timetable::new(outlook);
    timetable.book_all(pairs);
    timetable.into_round()
}
