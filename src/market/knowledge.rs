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
}
