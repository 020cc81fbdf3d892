//! A policy under test: does it *overrun* some certificate, holding more interviews in a profile that
//! fits it?

use rustc_hash::{FxHashMap, FxHashSet};

use super::certificates::Stop;
use super::induction::Induction;
use super::layout::{Interviews, State, each};
use super::serving::Plan;
use super::symmetry::Symmetry;
use super::weights::Uniform;
use crate::Result;

/// Follows the plan where that has a say, and elsewhere is best under the uniform distribution.
pub(super) struct Trial<'i, 'a> {
    pub uniform: &'i mut Induction<'a, Uniform<'a>>,
    pub plan: Plan,
    symmetry: &'i Symmetry,
    decisions: FxHashMap<u128, Decision>,
    /// The forks already explored for the current certificate.
    explored: FxHashSet<(u128, Interviews)>,
}

#[derive(Clone, Copy)]
struct Decision {
    /// The policy holds the first of these, and its renamings may hold any. Empty in a final state.
    interviews: Interviews,
    /// It holds at most this many more.
    worst: u32,
}

impl<'i, 'a> Trial<'i, 'a> {
    pub fn new(uniform: &'i mut Induction<'a, Uniform<'a>>, symmetry: &'i Symmetry) -> Self {
        let (plan, decisions, explored) = Default::default();
        Self { uniform, plan, symmetry, decisions, explored }
    }

    /// With no plan: true if the policy overruns any renaming of the certificate, and otherwise only if
    /// an equally good policy overruns the certificate itself.
    pub fn may_overrun(&mut self, (certificate, size): Stop) -> Result<bool> {
        self.explored.clear();
        Ok(self.overrun(certificate, 0, size, usize::MAX)?.is_some())
    }

    /// A profile in which the policy overruns one of these certificates. The most telling is one that
    /// the policy strays from early, while it still follows the plan.
    pub fn overrun_among(&mut self, certificates: &[Stop]) -> Result<Option<State>> {
        let layout = self.uniform.layout;
        let mut best: Option<((bool, u32), State)> = None;
        for &(certificate, size) in certificates {
            let mut state = State::default();
            while let Some(next) = each(self.decide(state)?.interviews).next()
                && certificate.held >> next & 1 == 1
            {
                state = layout.restricted(certificate, state.held | 1 << next);
            }
            let merit = (self.plan.interview(state).is_none(), state.held.count_ones());
            if best.is_none_or(|(best, _)| merit < best)
                && let Some(known) = self.overrun(certificate, state.held, size, 1)?
            {
                best = Some((merit, layout.completed(known)));
            }
        }
        Ok(best.map(|(_, profile)| profile))
    }

    fn decide(&mut self, state: State) -> Result<Decision> {
        if let Some(interview) = self.plan.interview(state) {
            return Ok(Decision { interviews: 1 << interview, worst: u32::MAX });
        }
        if let Some(&decision) = self.decisions.get(&state.ranks) {
            return Ok(decision);
        }
        let interviews = self.symmetry.narrowed(state, self.uniform.equally_good(state)?);
        let decision = Decision { interviews, worst: self.uniform.cost(state)?.worst };
        self.uniform.limit.check(self.decisions.len() + self.explored.len())?;
        self.decisions.insert(state.ranks, decision);
        Ok(decision)
    }

    /// A state that adds to `known`, and in whose profiles the policy goes on from the interviews `held`
    /// to more than `size`. Tries the first `ties` interviews of each decision.
    fn overrun(&mut self, known: State, held: Interviews, size: u32, ties: usize) -> Result<Option<State>> {
        let layout = self.uniform.layout;
        let Decision { interviews, worst } = self.decide(layout.restricted(known, held))?;
        if worst.saturating_add(held.count_ones()) <= size {
            return Ok(None);
        } else if interviews == 0 || held.count_ones() >= size {
            return Ok(Some(known));
        } else if ties > 1 && interviews.count_ones() > 1 && !self.explored.insert((known.ranks, held)) {
            return Ok(None);
        }
        for next in each(interviews).take(ties) {
            let is_known = known.held >> next & 1 == 1;
            let unknown = (!is_known).then(|| layout.outcomes(known, next));
            for outcome in unknown.into_iter().flatten().chain(is_known.then_some(known)) {
                if let Some(found) = self.overrun(outcome, held | 1 << next, size, ties)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }
}
