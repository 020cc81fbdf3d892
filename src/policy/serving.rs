//! Whether one policy can hold only the minimum of interviews in each of a few profiles.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::judge::Judge;
use super::layout::{Interviews, State};
use super::watch::Watch;
use crate::Result;

/// A profile and its minimum certificates.
pub(super) struct Demand {
    /// The state after all interviews.
    pub profile: State,
    /// The sets of interviews that end in a minimum certificate.
    pub cheapest: Vec<Interviews>,
}

impl Demand {
    pub fn new(judge: &mut Judge, profile: State, watch: &Watch) -> Result<Self> {
        let (mut minimum, mut cheapest) = (u32::MAX, Vec::new());
        // Every superset of a certificate is one, so dropping interviews in order reaches them all.
        let mut open = vec![(profile, 0)];
        while let Some((state, first)) = open.pop() {
            watch.step()?;
            let Some(size) = judge.certificate_size(state) else { continue };
            if size < minimum {
                minimum = size;
                cheapest.clear();
            }
            cheapest.extend((size == minimum).then_some(state.held));
            let without = |interview: usize| judge.layout.restricted(state, !(1 << interview));
            open.extend(
                (first..judge.layout.interviews.len()).map(|dropped| (without(dropped), dropped + 1)),
            );
        }
        Ok(Self { profile, cheapest })
    }

    fn allows(&self, held: Interviews) -> bool {
        self.cheapest.iter().any(|certificate| held & !certificate == 0)
    }
}

/// For each state that the demands may lead to, the interview that keeps them all at their minimum.
#[derive(Default)]
pub(super) struct Plan {
    /// `None` where no interview does. Final states are left out.
    choices: FxHashMap<u128, Option<usize>>,
}

impl Plan {
    /// A plan that serves all the demands at their minimum, if there is one.
    pub fn new<'d>(
        judge: &mut Judge,
        demands: impl IntoIterator<Item = &'d Demand>,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        let (mut plan, demands) = (Self::default(), demands.into_iter().collect_vec());
        Ok((demands.is_empty() || plan.serves(judge, State::default(), &demands, watch)?).then_some(plan))
    }

    /// The interview to hold, in a state that the plan leads one of its profiles to.
    pub fn interview(&self, state: State) -> Option<usize> {
        *self.choices.get(&state.ranks)?
    }

    /// `demands` are those that fit `state`, and each allows its interviews.
    fn serves(
        &mut self,
        judge: &mut Judge,
        state: State,
        demands: &[&Demand],
        watch: &Watch,
    ) -> Result<bool> {
        if let Some(choice) = self.choices.get(&state.ranks) {
            return Ok(choice.is_some());
        }
        if judge.remaining(state).is_some() {
            return Ok(true);
        }
        watch.step()?;
        let (layout, mut choice) = (judge.layout, None);
        for interview in layout.choices(state) {
            if self.serves_after(judge, state.held | 1 << interview, demands, watch)? {
                choice = Some(interview);
                break;
            }
        }
        self.choices.insert(state.ranks, choice);
        Ok(choice.is_some())
    }

    /// Whether the demands are served once these interviews are held, in each outcome that they give.
    fn serves_after(
        &mut self,
        judge: &mut Judge,
        held: Interviews,
        demands: &[&Demand],
        watch: &Watch,
    ) -> Result<bool> {
        if !demands.iter().all(|demand| demand.allows(held)) {
            return Ok(false);
        }
        let mut by_outcome: BTreeMap<u128, Vec<&Demand>> = BTreeMap::new();
        for &demand in demands {
            by_outcome.entry(judge.layout.restricted(demand.profile, held).ranks).or_default().push(demand);
        }
        for (ranks, group) in by_outcome {
            if !self.serves(judge, State { ranks, held }, &group, watch)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
