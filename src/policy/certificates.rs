//! The states in which some profile could stop early: those a dominant policy must keep up with.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::judge::Judge;
use super::layout::{State, each};
use super::size::Limit;
use super::symmetry::Symmetry;
use crate::Result;

/// Enough certificates to pick a telling profile from, and few enough to try again after each change of plan.
const BATCH: usize = 50_000;

/// A final state, and the size of the certificate that it ends in.
pub(super) type Ending = (State, u32);

/// A walk over final states. For every profile whose minimum is under the bound, it comes to a state
/// of that size which the profile fits, or to a renaming of one.
pub(super) struct SmallCertificates<'a> {
    symmetry: &'a Symmetry,
    limit: Limit<'a>,
    bound: u32,
    /// States to look at, which stand for all their renamings.
    open: Vec<State>,
    expanded: FxHashSet<u128>,
    found: FxHashSet<u128>,
    /// States that were handed out, and whose renamings may not have been.
    to_rename: VecDeque<Ending>,
}

impl<'a> SmallCertificates<'a> {
    pub fn new(symmetry: &'a Symmetry, limit: Limit<'a>, bound: u32) -> Self {
        let (expanded, found, to_rename) = Default::default();
        Self { symmetry, limit, bound, open: vec![State::default()], expanded, found, to_rename }
    }

    /// The next state of the walk.
    pub fn next(&mut self, judge: &mut Judge) -> Result<Option<Ending>> {
        while let Some(state) = self.open.pop() {
            self.limit.check(self.found.len() + self.expanded.len())?;
            if let Some(found) = self.visit(judge, self.symmetry.representative(state)) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Some more states of the walk and some more of their renamings; empty once all were handed out.
    pub fn batch(&mut self, judge: &mut Judge) -> Result<Vec<Ending>> {
        let walk = std::iter::from_fn(|| self.next(judge).transpose());
        let mut batch: Vec<Ending> = walk.take(BATCH / 2).collect::<Result<_>>()?;
        self.to_rename.extend(&batch);
        while batch.len() < BATCH
            && let Some((state, size)) = self.to_rename.pop_front()
        {
            for renamed in self.symmetry.swapped(state).filter(|renamed| self.found.insert(renamed.ranks)) {
                batch.push((renamed, size));
                self.to_rename.push_back((renamed, size));
            }
        }
        self.limit.check(self.found.len()).map(|()| batch)
    }

    fn visit(&mut self, judge: &mut Judge, state: State) -> Option<Ending> {
        let layout = judge.layout;
        let is_small = |held: u32| (held | layout.forced).count_ones() < self.bound;
        let mut choices = layout.choices(state).filter(|&next| is_small(state.held | 1 << next)).peekable();
        if choices.peek().is_some() && !self.expanded.insert(state.ranks) {
            return None;
        }
        let Some(size) = judge.certificate_size(state) else {
            self.open.extend(choices.flat_map(|interview| layout.outcomes(state, interview)));
            return None;
        };
        let is_spare = |interview: usize| {
            let without = judge.certificate_size(layout.restricted(state, !(1 << interview)));
            without.is_some_and(|smaller| smaller < size)
        };
        let is_new = size < self.bound && !self.found.contains(&state.ranks);
        (is_new && !each(state.held).any(is_spare) && self.found.insert(state.ranks)).then_some((state, size))
    }
}
