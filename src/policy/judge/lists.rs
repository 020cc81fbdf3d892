//! Every agent's list and what it knows of it, in flat arrays that follow the state being tested.

use std::ops::Range;

use crate::market::{AgentId, BySide, Market, PairId, Side};
use crate::policy::layout::{Layout, Tier};

/// One candidate in one agent's list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    /// The agent whose list this is.
    pub owner: u32,
    /// The same pair in the candidate's list, if it is there.
    pub back: Option<u32>,
    pub pair: PairId,
    /// `x` is known to be above `y` when `x.at_worst < y.at_best`.
    pub at_best: u32,
    pub at_worst: u32,
    /// Bit `d` is set if the prior puts the entry `d` before this one, in the same tier, above it.
    prior: u32,
    /// The index of this entry in [`Lists::order`].
    pub place: u32,
}

/// Agents are numbered through both sides, and entries through all lists.
#[derive(Debug)]
pub(super) struct Lists {
    pub entries: Vec<Entry>,
    /// Each agent's entries, best first, in one profile that fits the state.
    pub order: Vec<u32>,
    pub spans: Vec<Range<usize>>,
    pub capacities: Vec<usize>,
    pub sides: BySide<Range<usize>>,
    loaded: u128,
}

impl Lists {
    pub fn new(market: &Market, layout: &Layout) -> Self {
        let employers = market.side(Side::Employer).len();
        let sides = BySide([0..employers, employers..employers + market.side(Side::Applicant).len()]);
        let agents =
            || Side::BOTH.into_iter().flat_map(|side| market.side(side).iter().map(move |a| (side, a)));
        let mut spans: Vec<Range<usize>> = Vec::new();
        for (_, agent) in agents() {
            let start = spans.last().map_or(0, |span| span.end);
            spans.push(start..start + agent.list.len());
        }
        let mut entries = Vec::new();
        for ((side, agent), owner) in agents().zip(0..) {
            for candidate in &agent.list {
                let theirs = spans[sides[side.other()].start + candidate.agent.index()].start;
                let back = market.ends(candidate.pair).slot(side.other()).map(|slot| (theirs + slot) as u32);
                let (pair, place) = (candidate.pair, entries.len() as u32);
                entries.push(Entry { owner, back, pair, at_best: place, at_worst: place, prior: 0, place });
            }
        }
        let order = (0..entries.len() as u32).collect();
        let capacities = agents().map(|(_, agent)| agent.capacity).collect();
        let mut lists = Self { entries, order, spans, capacities, sides, loaded: 0 };
        for tier in &layout.tiers {
            let start = lists.span(tier.side, tier.agent).start + tier.slots.start;
            for &(better, worse) in &tier.comparisons {
                lists.entries[start + worse].prior |= 1 << (worse - better);
            }
            lists.load_tier(tier, 0);
        }
        lists
    }

    pub fn span(&self, side: Side, agent: AgentId) -> Range<usize> {
        self.spans[self.sides[side].start + agent.index()].clone()
    }

    /// An agent's entries, best first.
    pub fn ranking(&self, agent: usize) -> impl Iterator<Item = usize> {
        self.order[self.spans[agent].clone()].iter().map(|&entry| entry as usize)
    }

    pub fn owner(&self, entry: usize) -> usize {
        self.entries[entry].owner as usize
    }

    pub fn back(&self, entry: usize) -> Option<usize> {
        self.entries[entry].back.map(|back| back as usize)
    }

    /// Whether the owner of both entries knows `x` to be above `y`.
    pub fn knows(&self, x: usize, y: usize) -> bool {
        let by_prior = || self.entries[y].prior.unbounded_shr(y.wrapping_sub(x) as u32) & 1 == 1;
        self.entries[x].at_worst < self.entries[y].at_best || by_prior()
    }

    pub fn load(&mut self, layout: &Layout, ranks: u128) {
        let changed = std::mem::replace(&mut self.loaded, ranks) ^ ranks;
        for tier in layout.tiers.iter().filter(|tier| tier.bits & changed != 0) {
            self.load_tier(tier, ranks);
        }
    }

    fn load_tier(&mut self, tier: &Tier, ranks: u128) {
        let start = self.span(tier.side, tier.agent).start + tier.slots.start;
        let span = start..start + tier.slots.len();
        let (first, last) = (span.start as u32, span.end as u32 - 1);
        let members = &mut self.entries[span.clone()];
        for (entry, field) in members.iter_mut().zip(&tier.fields) {
            (entry.at_best, entry.at_worst) = match field.get(ranks) {
                0 => (first, last),
                rank => (first + rank - 1, first + rank - 1),
            };
        }
        for &(better, worse) in &tier.comparisons {
            members[worse].at_best = members[worse].at_best.max(members[better].at_best);
            members[better].at_worst = members[better].at_worst.min(members[worse].at_worst);
        }
        // Slots extend the prior, so breaking ties by slot gives an order that fits all that is known.
        for member in 0..members.len() {
            let own = members[member].at_worst;
            let ahead = members[..member].iter().filter(|other| other.at_worst <= own).count()
                + members[member..].iter().filter(|other| other.at_worst < own).count();
            members[member].place = (start + ahead) as u32;
            self.order[start + ahead] = (start + member) as u32;
        }
    }
}
