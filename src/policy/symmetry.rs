//! States that differ only in the names of interchangeable agents.
//!
//! Two agents are interchangeable when they have the same seats and the same tiers, and everyone who
//! lists one has the other in the same tier. Under the uniform distribution, swapping them changes
//! neither the probability of a state nor what it costs to finish.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::layout::{Field, Interviews, Layout, MOST_INTERVIEWS, State, each};
use crate::market::{AgentId, BySide, Market, Side};

/// A new number for each agent of one side that takes part in an interview.
type Numbers = [u8; MOST_INTERVIEWS];

#[derive(Debug)]
pub(super) struct Symmetry {
    /// Each agent's class. Agents are numbered so that these ascend.
    classes: BySide<Vec<u8>>,
    /// Each interview's agents and field.
    interviews: Vec<(BySide<u8>, Field)>,
    /// The interview of each employer with each applicant.
    between: [[u8; MOST_INTERVIEWS]; MOST_INTERVIEWS],
    /// Neighbours in a class, by the side and the first of the two.
    swaps: Vec<(Side, usize)>,
}

impl Symmetry {
    pub fn new(market: &Market, layout: &Layout) -> Self {
        let agents = BySide::from_fn(|side| classified(market, layout, side));
        let classes = BySide::from_fn(|side| agents[side].iter().map(|&(class, _)| class).collect_vec());
        let (mut interviews, mut between) = (Vec::new(), [[0; _]; _]);
        for (interview, index) in layout.interviews.iter().zip(0..) {
            let id = |side| market.ends(interview.pair).agent(side);
            let ends =
                BySide::from_fn(|side| agents[side].iter().take_while(|a| a.1 != id(side)).count() as u8);
            between[usize::from(ends.0[0])][usize::from(ends.0[1])] = index;
            interviews.push((ends, interview.field));
        }
        let swaps = Side::BOTH.into_iter().flat_map(|side| {
            classes[side].windows(2).positions(|two| two[0] == two[1]).map(move |first| (side, first))
        });
        Self { swaps: swaps.collect(), classes, interviews, between }
    }

    /// The number of ways to rename the agents.
    pub fn renamings(&self) -> f64 {
        let classes = self.classes.0.iter().flat_map(|side| side.chunk_by(u8::eq));
        classes.flat_map(|class| 1..=class.len()).map(|factor| factor as f64).product()
    }

    /// A renaming of `state`, which most of its other renamings lead to as well.
    pub fn representative(&self, state: State) -> State {
        if self.swaps.is_empty() {
            return state;
        }
        // The smaller side is sorted first. Ranks within one tier differ, so that settles the other.
        let employers_are_fewer = self.classes[Side::Employer].len() <= self.classes[Side::Applicant].len();
        let few = if employers_are_fewer { Side::Employer } else { Side::Applicant };
        let many = few.other();
        let colours = self.colours(state, many, |other| self.classes[few][other].into());
        let mut numbers = BySide([[0; _]; 2]);
        numbers[few] = self.sorted(few, &self.colours(state, few, |other| colours[other]));
        numbers[many] = self.sorted(many, &self.colours(state, many, |other| numbers[few][other].into()));
        self.renamed(state, &numbers)
    }

    /// A few of `interviews`, chosen without regard to names: in a renamed state it takes the same ones,
    /// renamed. Where no agents are interchangeable it takes one.
    pub fn narrowed(&self, state: State, interviews: Interviews) -> Interviews {
        let class = |side, agent: usize| u32::from(self.classes[side][agent]);
        let colours = BySide::from_fn(|side| self.colours(state, side, |other| class(side.other(), other)));
        let kind = |&interview: &usize| {
            let ends = self.interviews[interview].0;
            Side::BOTH.map(|side| (class(side, ends[side].into()), colours[side][usize::from(ends[side])]))
        };
        each(interviews).min_set_by_key(kind).into_iter().map(|interview| 1 << interview).sum()
    }

    /// The states one swap away. Repeated swaps reach every renaming.
    pub fn swapped(&self, state: State) -> impl Iterator<Item = State> {
        self.swaps.iter().map(move |&(side, first)| {
            let mut numbers = BySide([std::array::from_fn(|agent| agent as u8); 2]);
            numbers[side].swap(first, first + 1);
            self.renamed(state, &numbers)
        })
    }

    /// For each agent of a side, a hash of its interviews' outcomes and of the colours of those it met.
    fn colours(&self, state: State, side: Side, colour: impl Fn(usize) -> u32) -> [u32; MOST_INTERVIEWS] {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let mut colours = [0_u32; _];
        for (ends, field) in each(state.held).map(|interview| self.interviews[interview]) {
            let seen = u64::from(colour(ends[side.other()].into())) << 16 | u64::from(field.get(state.ranks));
            let mixed = seen.wrapping_mul(ODD);
            let own = &mut colours[usize::from(ends[side])];
            *own = own.wrapping_add(((mixed ^ mixed >> 32).wrapping_mul(ODD) >> 32) as u32);
        }
        colours
    }

    /// Renumbers each class in the order of its colours.
    fn sorted(&self, side: Side, colours: &[u32; MOST_INTERVIEWS]) -> Numbers {
        let classes = &self.classes[side];
        let key =
            |agent: usize| u64::from(classes[agent]) << 40 | u64::from(colours[agent]) << 8 | agent as u64;
        let mut numbers = [0; _];
        for (agent, number) in numbers.iter_mut().enumerate().take(classes.len()) {
            *number = (0..classes.len()).filter(|&other| key(other) < key(agent)).count() as u8;
        }
        numbers
    }

    fn renamed(&self, state: State, numbers: &BySide<Numbers>) -> State {
        let mut renamed = State::default();
        for (ends, field) in each(state.held).map(|interview| self.interviews[interview]) {
            let number = |side| usize::from(numbers[side][usize::from(ends[side])]);
            let image = usize::from(self.between[number(Side::Employer)][number(Side::Applicant)]);
            renamed.ranks |= self.interviews[image].1.holding(field.get(state.ranks));
            renamed.held |= 1 << image;
        }
        renamed
    }
}

/// All that the market says of one agent, apart from its name.
#[derive(Default, PartialEq, Eq)]
struct Role {
    capacity: usize,
    /// Everyone it could meet, and the tier in which each of the two lists the other.
    neighbours: Vec<(AgentId, BySide<Option<usize>>)>,
    /// Set if it or a neighbour has a partial order; such an agent is taken to be like no other.
    unique: Option<AgentId>,
}

/// The agents of a side that take part in an interview, with their classes, sorted.
fn classified(market: &Market, layout: &Layout, side: Side) -> Vec<(u8, AgentId)> {
    let ids = layout.interviews.iter().map(|interview| market.ends(interview.pair).agent(side));
    let blank = |id| Role { capacity: market.agent(side, id).capacity, ..Role::default() };
    let mut roles: BTreeMap<AgentId, Role> = ids.map(|id| (id, blank(id))).collect();
    for ends in market.pair_ids().map(|pair| market.ends(pair)) {
        let Some(role) = roles.get_mut(&ends.agent(side)) else { continue };
        let prior = |side| &market.agent(side, ends.agent(side)).prior;
        let tiers = BySide::from_fn(|side| ends.slot(side).map(|slot| prior(side).tier(slot)));
        role.neighbours.push((ends.agent(side.other()), tiers));
        if !Side::BOTH.into_iter().all(|side| prior(side).is_tiers()) {
            role.unique = Some(ends.agent(side));
        }
    }
    let class = |role| roles.values().take_while(|&other| other != role).count() as u8;
    roles.iter().map(|(&id, role)| (class(role), id)).sorted().collect()
}
