//! What an agent knows after some interviews.
//!
//! It knows `x > y` when the prior says so, or when it has met some `u` and `v` with `x ≥ u` and
//! `v ≥ y` in the prior and found `u` better. With `a > b` known beforehand, meeting `b` and `c`
//! and preferring `b` proves `a > c` (the paper's Theorem 5.5 depends on this).

use super::{Prior, Slot};

#[derive(Clone, Debug)]
pub(crate) struct Knowledge<'a> {
    prior: &'a Prior,
    /// For each slot, the best rank among those met at or below it in its tier.
    best_below: Vec<u32>,
    /// For each slot, the worst rank among those met at or above it in its tier.
    worst_above: Vec<u32>,
}

impl<'a> Knowledge<'a> {
    /// `revealed` lists the slots met, best first, and must not contradict the prior.
    pub fn new(prior: &'a Prior, revealed: &[Slot]) -> Self {
        let mut best_below = vec![u32::MAX; prior.len()];
        let mut worst_above = vec![0; prior.len()];
        for (&slot, rank) in revealed.iter().zip(0..) {
            (best_below[slot], worst_above[slot]) = (rank, rank);
        }
        for &(better, worse) in prior.comparisons() {
            worst_above[worse] = worst_above[worse].max(worst_above[better]);
        }
        for &(better, worse) in prior.comparisons().iter().rev() {
            best_below[better] = best_below[better].min(best_below[worse]);
        }
        Self { prior, best_below, worst_above }
    }

    /// Whether `x` is above `y` in every order that is still possible.
    pub fn knows(&self, x: Slot, y: Slot) -> bool {
        self.prior.is_above(x, y) || self.best_below[x] < self.worst_above[y]
    }

    /// Whether this slot has been met, or one below it in its tier.
    pub fn has_met(&self, slot: Slot) -> bool {
        self.best_below[slot] != u32::MAX
    }

    /// Takes back one meeting, and returns the rank for [`Self::recall`]. The prior must be tiers, under
    /// which nothing else follows from it.
    pub fn forget(&mut self, slot: Slot) -> u32 {
        debug_assert!(self.prior.is_tiers());
        self.worst_above[slot] = 0;
        std::mem::replace(&mut self.best_below[slot], u32::MAX)
    }

    pub fn recall(&mut self, slot: Slot, rank: u32) {
        (self.best_below[slot], self.worst_above[slot]) = (rank, rank);
    }

    pub fn group(&self, slots: &[Slot]) -> Group<'_> {
        let (tiers, ranks) = ((usize::MAX, 0), (u32::MAX, 0));
        let mut group = Group { knowledge: self, slots: Vec::new(), tiers, ranks };
        slots.iter().for_each(|&slot| group.add(slot));
        group
    }
}

/// Some slots, with which another is compared all at once. Under tiers that takes one step.
pub(crate) struct Group<'a> {
    knowledge: &'a Knowledge<'a>,
    /// Kept only where the prior has comparisons inside a tier.
    slots: Vec<Slot>,
    /// The best and the worst.
    tiers: (usize, usize),
    /// The least `best_below` and the greatest `worst_above`.
    ranks: (u32, u32),
}

impl Group<'_> {
    pub fn add(&mut self, slot: Slot) {
        let Knowledge { prior, best_below, worst_above } = self.knowledge;
        self.slots.extend((!prior.is_tiers()).then_some(slot));
        self.tiers = (self.tiers.0.min(prior.tier(slot)), self.tiers.1.max(prior.tier(slot)));
        self.ranks = (self.ranks.0.min(best_below[slot]), self.ranks.1.max(worst_above[slot]));
    }

    /// Whether one of them is known to be above `slot`.
    pub fn has_one_above(&self, slot: Slot) -> bool {
        let Knowledge { prior, worst_above, .. } = self.knowledge;
        self.tiers.0 < prior.tier(slot)
            || self.ranks.0 < worst_above[slot]
            || self.slots.iter().any(|&member| prior.is_above(member, slot))
    }

    /// Whether one of them is known to be below `slot`.
    pub fn has_one_below(&self, slot: Slot) -> bool {
        let Knowledge { prior, best_below, .. } = self.knowledge;
        prior.tier(slot) < self.tiers.1
            || best_below[slot] < self.ranks.1
            || self.slots.iter().any(|&member| prior.is_above(slot, member))
    }
}
