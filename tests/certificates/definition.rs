//! Tiny random markets, and the definition of a certificate by enumeration. None of this uses the
//! crate's own logic.

use std::collections::BTreeSet;

use itertools::Itertools;
use matchcert::{Goal, Market, Pair, Preferences, Rankings};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// `[employer, applicant]`; side 0 is the employers.
pub type Pairs = BTreeSet<[usize; 2]>;
pub type Profile = [Vec<Vec<usize>>; 2];

struct Agent {
    truth: Vec<usize>,
    above: Vec<(usize, usize)>,
    capacity: usize,
}

pub struct Tiny {
    agents: [Vec<Agent>; 2],
}

fn pair(side: usize, own: usize, other: usize) -> [usize; 2] {
    if side == 0 { [own, other] } else { [other, own] }
}

fn prefers(order: &[usize], x: usize, y: usize) -> bool {
    order.iter().find(|&&candidate| candidate == x || candidate == y) == Some(&x)
}

pub fn named(pairs: &Pairs) -> Vec<Pair> {
    pairs.iter().map(|[employer, applicant]| Pair::new(employer.to_string(), applicant.to_string())).collect()
}

pub fn numbered(pairs: &[Pair]) -> Pairs {
    pairs.iter().map(|pair| [&pair.employer, &pair.applicant].map(|name| name.parse().unwrap())).collect()
}

impl Tiny {
    /// Unequal sides, unreturned lists, tiers, partial orders and capacities. Both sides share their names.
    pub fn new(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let sizes = [[2, 3], [3, 3], [2, 4], [4, 2], [3, 3], [2, 5]][rng.random_range(0..6)];
        let has_seats = rng.random_bool(0.4);
        // Cycles matter most where one side knows much and the other little.
        let knowledge = [[0.3, 0.3], [0.15, 0.9], [0.9, 0.15]][rng.random_range(0..3)];
        let mut agent = |side: usize| {
            let known = knowledge[side];
            let mut truth = (0..sizes[1 - side]).filter(|_| rng.random_bool(0.92)).collect_vec();
            truth.shuffle(&mut rng);
            let capacity =
                if side == 0 && has_seats { [0, 1, 2, 2, 2, 3][rng.random_range(0..6)] } else { 1 };
            let in_order = (0..truth.len()).array_combinations();
            let above = if capacity > 1 || rng.random_bool(0.4) {
                let starts_tier = truth.iter().map(|_| rng.random_bool(known)).collect_vec();
                in_order.filter(|&[x, y]| starts_tier[x + 1..=y].contains(&true)).collect_vec()
            } else {
                in_order.filter(|_| rng.random_bool(known)).collect_vec()
            };
            Agent { above: above.into_iter().map(|[x, y]| (truth[x], truth[y])).collect(), truth, capacity }
        };
        Self { agents: [0, 1].map(|side| (0..sizes[side]).map(|_| agent(side)).collect()) }
    }

    pub fn market(&self) -> Market {
        let preferences = |agent: &Agent| {
            let listed =
                Preferences::new().truth(agent.truth.iter().map(usize::to_string)).capacity(agent.capacity);
            agent.above.iter().fold(listed, |known, (x, y)| known.above(x.to_string(), y.to_string()))
        };
        let [employers, applicants] =
            self.agents.each_ref().map(|side| side.iter().map(preferences).enumerate());
        let builder =
            employers.fold(Market::builder(), |builder, (id, agent)| builder.employer(id.to_string(), agent));
        applicants
            .fold(builder, |builder, (id, agent)| builder.applicant(id.to_string(), agent))
            .build()
            .unwrap()
    }

    pub fn truth(&self) -> Profile {
        self.agents.each_ref().map(|side| side.iter().map(|agent| agent.truth.clone()).collect())
    }

    fn listed_by(&self, side: usize) -> Pairs {
        let lists = self.agents[side].iter().enumerate();
        lists.flat_map(|(id, agent)| agent.truth.iter().map(move |&other| pair(side, id, other))).collect()
    }

    pub fn possible(&self) -> Pairs {
        &self.listed_by(0) | &self.listed_by(1)
    }

    /// An agent's orders that extend its prior and keep those it has met as they truly are.
    fn orders(&self, side: usize, id: usize, interviews: &Pairs) -> Vec<Vec<usize>> {
        let Agent { truth, above, .. } = &self.agents[side][id];
        let met = |order: &[usize]| {
            order.iter().copied().filter(|&other| interviews.contains(&pair(side, id, other))).collect_vec()
        };
        let orders = truth.iter().copied().permutations(truth.len());
        orders
            .filter(|order| met(order) == met(truth) && above.iter().all(|&(x, y)| prefers(order, x, y)))
            .collect()
    }

    pub fn profiles(&self, interviews: &Pairs) -> impl Iterator<Item = Profile> {
        let [employers, applicants] = [0, 1].map(|side| {
            (0..self.agents[side].len())
                .map(|id| self.orders(side, id, interviews))
                .multi_cartesian_product()
                .collect_vec()
        });
        employers.into_iter().cartesian_product(applicants).map(Profile::from)
    }

    /// The profile that these rankings state, if it is possible after the interviews.
    pub fn profile(&self, rankings: &Rankings, interviews: &Pairs) -> Option<Profile> {
        let profile: Profile = [&rankings.employers, &rankings.applicants].map(|side| {
            side.values().map(|order| order.iter().map(|name| name.parse().unwrap()).collect()).collect()
        });
        let fits = |side: usize| {
            (0..self.agents[side].len())
                .all(|id| self.orders(side, id, interviews).contains(&profile[side][id]))
        };
        (fits(0) && fits(1)).then_some(profile)
    }

    fn partners(matching: &Pairs, side: usize, id: usize) -> impl Iterator<Item = usize> {
        matching.iter().filter(move |pair| pair[side] == id).map(move |pair| pair[1 - side])
    }

    pub fn matchings(&self) -> Vec<Pairs> {
        let fits = |matching: &Pairs| {
            (0..2).all(|side| {
                self.agents[side]
                    .iter()
                    .enumerate()
                    .all(|(id, agent)| Self::partners(matching, side, id).count() <= agent.capacity)
            })
        };
        (&self.listed_by(0) & &self.listed_by(1))
            .into_iter()
            .powerset()
            .map(Pairs::from_iter)
            .filter(fits)
            .collect()
    }

    pub fn is_stable(&self, profile: &Profile, matching: &Pairs) -> bool {
        let wants = |side: usize, pair: [usize; 2]| {
            let (id, order) = (pair[side], &profile[side][pair[side]]);
            let has_room = Self::partners(matching, side, id).count() < self.agents[side][id].capacity;
            order.contains(&pair[1 - side])
                && (has_room
                    || Self::partners(matching, side, id)
                        .any(|partner| prefers(order, pair[1 - side], partner)))
        };
        let pairs = (0..profile[0].len()).cartesian_product(0..profile[1].len()).map(<[usize; 2]>::from);
        !pairs.filter(|pair| !matching.contains(pair)).any(|pair| wants(0, pair) && wants(1, pair))
    }

    /// Whether `matching` meets the goal; `all` is every matching. The stable matching that a side
    /// likes best is the one in which its partners' ranks add up to the least.
    pub fn meets(&self, goal: Goal, profile: &Profile, matching: &Pairs, all: &[Pairs]) -> bool {
        let side = usize::from(goal == Goal::ApplicantOptimal);
        let rank = |pair: &[usize; 2]| {
            profile[side][pair[side]].iter().position(|&other| other == pair[1 - side]).unwrap()
        };
        let regret = |matching: &Pairs| matching.iter().map(rank).sum::<usize>();
        let is_better = |other: &Pairs| {
            other.len() == matching.len()
                && regret(other) < regret(matching)
                && self.is_stable(profile, other)
        };
        self.is_stable(profile, matching) && (goal == Goal::Stable || !all.iter().any(is_better))
    }
}
