//! Whether one policy can hold only the minimum of interviews in each of a few profiles.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::judge::Judge;
use super::layout::{Interviews, State};

/// A profile and its minimum certificates.
pub(super) struct Demand {
    /// The state after all interviews.
    pub profile: State,
    /// The sets of interviews that end in a minimum certificate.
    pub cheapest: Vec<Interviews>,
}

impl Demand {
    pub fn new(judge: &mut Judge, profile: State) -> Self {
        let (mut minimum, mut cheapest) = (u32::MAX, Vec::new());
        // Every superset of a certificate is one, so dropping interviews in order reaches them all.
        let mut open = vec![(profile, 0)];
        while let Some((state, first)) = open.pop() {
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
        Self { profile, cheapest }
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
    pub fn new<'d>(judge: &mut Judge, demands: impl IntoIterator<Item = &'d Demand>) -> Option<Self> {
        let (mut plan, demands) = (Self::default(), demands.into_iter().collect_vec());
        (demands.is_empty() || plan.serves(judge, State::default(), &demands)).then_some(plan)
    }

    /// The interview to hold, in a state that the plan leads one of its profiles to.
    pub fn interview(&self, state: State) -> Option<usize> {
        *self.choices.get(&state.ranks)?
    }

    /// `demands` are those that fit `state`, and each allows its interviews.
    fn serves(&mut self, judge: &mut Judge, state: State, demands: &[&Demand]) -> bool {
        if let Some(choice) = self.choices.get(&state.ranks) {
            return choice.is_some();
        }
        if judge.remaining(state).is_some() {
            return true;
        }
        let layout = judge.layout;
        let choice = layout.choices(state).find(|&interview| {
            let held = state.held | 1 << interview;
            if !demands.iter().all(|demand| demand.allows(held)) {
                return false;
            }
            let outcome = |demand: &&Demand| layout.restricted(demand.profile, held).ranks;
            let groups = demands.iter().copied().sorted_by_cached_key(outcome).chunk_by(outcome);
            groups
                .into_iter()
                .all(|(ranks, group)| self.serves(judge, State { ranks, held }, &group.collect_vec()))
        });
        self.choices.insert(state.ranks, choice);
        choice.is_some()
    }
}
