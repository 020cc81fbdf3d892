//! Agents, what they know beforehand, and what is true.
//!
//! Each agent lists the candidates it accepts. Its *prior* is a strict partial order of that list,
//! and its *truth* a strict order that extends the prior. Names appear only at the edges: inside,
//! an agent is an [`AgentId`], a candidate is a [`Slot`] of a list, and an interview is a [`PairId`].

mod builder;
mod coarsening;
mod draft;
mod ids;
mod knowledge;
mod lists;
mod matching;
mod names;
mod pricing;
mod prior;
mod profile;
mod resolver;

use std::fmt::{self, Display};
use std::sync::OnceLock;

use fixedbitset::FixedBitSet;
use serde::Serialize;

pub use builder::{MarketBuilder, Preferences};
pub(crate) use draft::{AgentDraft, Draft, MAX_AGENTS, MAX_LISTED, Symbol, check_size};
pub(crate) use ids::{AgentId, ByAgent, BySide, PairId, Side, Slot};
pub(crate) use knowledge::Knowledge;
pub use lists::Lists;
pub(crate) use matching::Matching;
pub(crate) use names::Directory;
pub(crate) use prior::Prior;
pub(crate) use profile::Profile;

use crate::text::{nearest, printable};
use crate::{Error, Result};

/// A two-sided market: who accepts whom, what each knows beforehand, and perhaps the truth.
#[derive(Clone, Debug)]
pub struct Market {
    pub(crate) name: Option<String>,
    pub(crate) comment: Option<String>,
    agents: ByAgent<Agent>,
    /// Gathered when the first name is looked up.
    directories: OnceLock<BySide<Directory>>,
    /// Sorted by employer, then applicant.
    pairs: Vec<Ends>,
    pricing: pricing::Pricing,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Agent {
    pub name: String,
    pub capacity: usize,
    /// The candidates, in an order that extends the prior and owes nothing to the truth.
    pub list: Vec<Candidate>,
    pub prior: Prior,
    /// The slots from best to worst, if given or if the prior is strict.
    pub truth: Option<Vec<Slot>>,
}

impl Agent {
    /// An agent with one seat, whose truth is the order in which its tiers are listed.
    pub fn ranking(name: String, tiers: &[&[AgentId]]) -> Self {
        let len = tiers.iter().map(|tier| tier.len()).sum();
        let (mut list, mut numbers) = (Vec::with_capacity(len), Vec::with_capacity(len));
        for (tier, number) in tiers.iter().filter(|tier| !tier.is_empty()).zip(0..) {
            list.extend(tier.iter().map(|&agent| Candidate { agent, pair: PairId(0) }));
            numbers.resize(list.len(), number);
        }
        Self { name, capacity: 1, list, prior: Prior::of_tiers(numbers), truth: Some((0..len).collect()) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Candidate {
    pub agent: AgentId,
    pub pair: PairId,
}

/// The two agents of a pair, and where each lists the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ends {
    agents: BySide<AgentId>,
    slots: BySide<u32>,
}

impl Ends {
    const UNLISTED: u32 = u32::MAX;

    pub fn agent(&self, side: Side) -> AgentId {
        self.agents[side]
    }

    /// Where the agent on `side` lists the other, if it does.
    pub fn slot(&self, side: Side) -> Option<Slot> {
        (self.slots[side] != Self::UNLISTED).then_some(self.slots[side] as Slot)
    }

    /// Both slots, if the two list each other.
    pub fn mutual(&self) -> Option<BySide<Slot>> {
        Some(BySide([self.slot(Side::Employer)?, self.slot(Side::Applicant)?]))
    }
}

/// An employer and an applicant, by name: an interview or a match. In JSON, `[employer, applicant]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    /// The employer's name.
    pub employer: String,
    /// The applicant's name.
    pub applicant: String,
}

impl Pair {
    /// The pair of these two names.
    pub fn new(employer: impl Into<String>, applicant: impl Into<String>) -> Self {
        Self { employer: employer.into(), applicant: applicant.into() }
    }

    /// The pair of an agent on `side` and one of its candidates.
    pub(crate) fn of(side: Side, agent: &str, candidate: &str) -> Self {
        match side {
            Side::Employer => Self::new(agent, candidate),
            Side::Applicant => Self::new(candidate, agent),
        }
    }

    pub(crate) fn name(&self, side: Side) -> &str {
        BySide([&self.employer, &self.applicant])[side]
    }
}

impl Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", printable(&self.employer), printable(&self.applicant))
    }
}

impl Serialize for Pair {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        [&self.employer, &self.applicant].serialize(serializer)
    }
}

/// A set of interviews of one market.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PairSet(FixedBitSet);

impl PairSet {
    pub fn of(market: &Market, pairs: impl IntoIterator<Item = PairId>) -> Self {
        let mut set = FixedBitSet::with_capacity(market.possible_interviews());
        set.extend(pairs.into_iter().map(PairId::index));
        Self(set)
    }

    pub fn contains(&self, pair: PairId) -> bool {
        self.0.contains(pair.index())
    }

    pub fn set(&mut self, pair: PairId, held: bool) {
        self.0.set(pair.index(), held);
    }

    pub fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    pub fn iter(&self) -> impl Iterator<Item = PairId> {
        self.0.ones().map(|index| PairId(index as u32))
    }
}

impl Market {
    /// The employers' names, in the order they were defined.
    pub fn employers(&self) -> impl ExactSizeIterator<Item = &str> {
        self.side(Side::Employer).iter().map(|agent| agent.name.as_str())
    }

    /// The applicants' names, in the order they were defined.
    pub fn applicants(&self) -> impl ExactSizeIterator<Item = &str> {
        self.side(Side::Applicant).iter().map(|agent| agent.name.as_str())
    }

    /// The number of pairs in which at least one lists the other.
    pub fn possible_interviews(&self) -> usize {
        self.pairs.len()
    }

    pub(crate) fn side(&self, side: Side) -> &[Agent] {
        &self.agents.0[side]
    }

    pub(crate) fn ids(&self, side: Side) -> impl DoubleEndedIterator<Item = AgentId> + use<> {
        (0..self.side(side).len() as u32).map(AgentId)
    }

    pub(crate) fn agent(&self, side: Side, id: AgentId) -> &Agent {
        &self.agents[(side, id)]
    }

    pub(crate) fn by_agent<T>(&self, mut value: impl FnMut(Side, AgentId) -> T) -> ByAgent<T> {
        ByAgent(BySide::from_fn(|side| self.ids(side).map(|id| value(side, id)).collect()))
    }

    pub(crate) fn pair_ids(&self) -> impl Iterator<Item = PairId> + use<> {
        (0..self.pairs.len() as u32).map(PairId)
    }

    pub(crate) fn ends(&self, pair: PairId) -> &Ends {
        &self.pairs[pair.index()]
    }

    pub(crate) fn pair_of(&self, employer: AgentId, applicant: AgentId) -> Option<PairId> {
        let found = self.pairs.binary_search_by_key(&[employer, applicant], |ends| ends.agents.0);
        found.ok().map(|index| PairId(index as u32))
    }

    pub(crate) fn directories(&self) -> &BySide<Directory> {
        let of = |side| self.side(side).iter().map(|agent| &agent.name).collect();
        self.directories.get_or_init(|| BySide::from_fn(of))
    }

    /// The same lists, slots and pairs, where nobody knows anything of its own order.
    pub(crate) fn without_priors(&self) -> Self {
        let blank = |side, id| {
            let Agent { name, capacity, list, .. } = self.agent(side, id);
            let prior = Prior::of_tiers(vec![0; list.len()]);
            Agent { name: name.clone(), capacity: *capacity, list: list.clone(), prior, truth: None }
        };
        let (pairs, pricing) = (self.pairs.clone(), self.pricing.clone());
        Self {
            name: None,
            comment: None,
            agents: self.by_agent(blank),
            directories: OnceLock::new(),
            pairs,
            pricing,
        }
    }

    pub(crate) fn agents_of(&self, pair: PairId) -> [(Side, AgentId); 2] {
        Side::BOTH.map(|side| (side, self.ends(pair).agent(side)))
    }

    /// The employers, and then the applicants.
    pub(crate) fn all_ids(&self) -> impl Iterator<Item = (Side, AgentId)> + use<> {
        Side::BOTH.map(|side| self.ids(side).map(move |id| (side, id))).into_iter().flatten()
    }

    /// The agent of this name: an exact match, or else the only one apart from case and outer spaces.
    pub(crate) fn find(&self, side: Side, name: &str) -> Result<AgentId> {
        self.directories()[side].find(side, name)
    }

    /// The error for a name that neither side has.
    pub(crate) fn unknown_agent(&self, name: &str) -> Error {
        let near = nearest(name, self.employers().chain(self.applicants()));
        let fix =
            near.map_or("write it as the market does".to_owned(), |near| format!("did you mean \"{near}\"?"));
        Error::input(format!("the market has no agent \"{name:.60}\""), fix)
    }

    /// The pair of these names, or `None` if both exist but neither lists the other.
    pub(crate) fn find_pair(&self, pair: &Pair) -> Result<Option<PairId>> {
        let employer = self.find(Side::Employer, &pair.employer)?;
        Ok(self.pair_of(employer, self.find(Side::Applicant, &pair.applicant)?))
    }

    /// The name of the agent at one end of a pair.
    pub(crate) fn name_at(&self, pair: PairId, side: Side) -> &str {
        &self.agent(side, self.ends(pair).agent(side)).name
    }

    pub(crate) fn named(&self, pair: PairId) -> Pair {
        Pair::new(self.name_at(pair, Side::Employer), self.name_at(pair, Side::Applicant))
    }

    pub(crate) fn all_named(&self, pairs: impl IntoIterator<Item = PairId>) -> Vec<Pair> {
        pairs.into_iter().map(|pair| self.named(pair)).collect()
    }
}

/// An agent as errors name it: `employer "e1"`.
pub(crate) fn described(side: Side, name: &str) -> String {
    format!("{} \"{name}\"", side.noun())
}
