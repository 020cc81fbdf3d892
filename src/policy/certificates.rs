//! The states in which some profile could stop early: those a dominant policy must keep up with.

use rustc_hash::FxHashSet;

use super::judge::Judge;
use super::layout::{State, each};
use super::size::Limit;
use super::symmetry::Symmetry;
use crate::Result;

/// A walk over final states. For every profile whose minimum is under the bound, it comes to a state
/// of that size which the profile fits.
pub(super) struct SmallCertificates<'a> {
    symmetry: &'a Symmetry,
    limit: Limit,
    bound: u32,
    /// States to look at, which stand for all their renamings.
    open: Vec<State>,
    expanded: FxHashSet<u128>,
    /// Final states to hand out, with their sizes.
    ready: Vec<(State, u32)>,
    found: FxHashSet<u128>,
}

impl<'a> SmallCertificates<'a> {
    pub fn new(symmetry: &'a Symmetry, limit: Limit, bound: u32) -> Self {
        let (expanded, found) = Default::default();
        Self { symmetry, limit, bound, open: vec![State::default()], expanded, ready: Vec::new(), found }
    }

    /// The next `most` states with their sizes, or fewer at the end of the walk.
    pub fn batch(&mut self, judge: &mut Judge, most: usize) -> Result<Vec<(State, u32)>> {
        let mut batch = Vec::new();
        while batch.len() < most {
            if let Some((state, size)) = self.ready.pop() {
                let renamings = self.symmetry.swapped(state).filter(|other| self.found.insert(other.ranks));
                self.ready.extend(renamings.map(|other| (other, size)));
                batch.push((state, size));
            } else if let Some(state) = self.open.pop() {
                self.visit(judge, state);
            } else {
                break;
            }
            self.limit.check(self.found.len().max(self.expanded.len()))?;
        }
        Ok(batch)
    }

    fn visit(&mut self, judge: &mut Judge, state: State) {
        let layout = judge.layout;
        let is_small = |held: u32| (held | layout.forced).count_ones() < self.bound;
        let mut choices = layout.choices(state).filter(|&next| is_small(state.held | 1 << next)).peekable();
        if choices.peek().is_some() && !self.expanded.insert(self.symmetry.representative(state).ranks) {
            return;
        }
        let Some(size) = judge.certificate_size(state) else {
            return self.open.extend(choices.flat_map(|interview| layout.outcomes(state, interview)));
        };
        let is_spare = |interview: usize| {
            let without = judge.certificate_size(layout.restricted(state, !(1 << interview)));
            without.is_some_and(|smaller| smaller < size)
        };
        if size < self.bound && !self.found.contains(&state.ranks) && !each(state.held).any(is_spare) {
            self.found.insert(state.ranks);
            self.ready.push((state, size));
        }
    }
}
