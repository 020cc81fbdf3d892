//! Whether a very weakly dominant policy exists, and the profiles that show it when none does.
//!
//! By Theorem 4.2 such a policy ends in a minimum certificate in every profile. If there is one, then
//! any policy that is best under the uniform distribution is one. So it is enough to look for a
//! profile in which that policy *overruns* some certificate.
//!
//! If there is such a profile, the policy is changed to serve it, and the search goes on, until no
//! policy serves all the profiles found. Those that are not needed for this are then dropped.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::certificates::SmallCertificates;
use super::induction::{Decision, Induction};
use super::judge::Judge;
use super::layout::{Interviews, State};
use super::serving::{Demand, Plan};
use super::symmetry::Symmetry;
use super::weights::Uniform;
use crate::{Error, Pair, Rankings, Result};

/// The number of certificates among which the next profile is chosen.
const BATCH: usize = 50_000;

/// One of some profiles that no policy can all serve at their minimum.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ConflictingProfile {
    /// Every agent's true order.
    pub profile: Rankings,
    /// The size of its minimum certificate.
    pub minimum: usize,
    /// One certificate of that size.
    pub interviews: Vec<Pair>,
}

/// Profiles that cannot all be served, though any fewer can; none if a dominant policy exists.
pub(super) fn conflict<'a>(
    uniform: &mut Induction<'a, Uniform<'a>>,
    symmetry: &Symmetry,
) -> Result<Vec<ConflictingProfile>> {
    let (limit, worst) = (uniform.limit, uniform.cost(State::default())?.worst);
    let mut certificates = SmallCertificates::new(symmetry, limit, worst);
    let mut trial = Trial { uniform, plan: Plan::default(), decisions: FxHashMap::default() };
    let (mut demands, mut batch): (Vec<Demand>, _) = (Vec::new(), Vec::new());
    let mut may_restart = false;
    loop {
        if let Some(profile) = trial.overrun_among(&batch)? {
            let judge = &mut trial.uniform.judge;
            demands.push(Demand::new(judge, profile));
            match Plan::new(judge, &demands) {
                Some(plan) => (trial.plan, may_restart) = (plan, true),
                None => return needed(judge, demands).iter().map(|demand| named(judge, demand)).collect(),
            }
            continue;
        }
        batch = certificates.batch(&mut trial.uniform.judge, BATCH)?;
        if batch.is_empty() {
            if demands.is_empty() {
                return Ok(Vec::new());
            } else if !std::mem::take(&mut may_restart) {
                return Err(Error::internal("a dominant policy is not the best in expectation"));
            }
            // The changed policy may overrun a certificate that the first one kept up with.
            certificates = SmallCertificates::new(symmetry, limit, worst + 1);
        }
    }
}

/// A policy under test: it follows the plan where that has a say, and elsewhere is best on average.
struct Trial<'i, 'a> {
    uniform: &'i mut Induction<'a, Uniform<'a>>,
    plan: Plan,
    decisions: FxHashMap<u128, Decision>,
}

impl Trial<'_, '_> {
    fn decide(&mut self, state: State) -> Result<Decision> {
        if let Some(interview) = self.plan.interview(state) {
            return Ok(Decision { interview: Some(interview), worst: u32::MAX });
        }
        if let Some(&decision) = self.decisions.get(&state.ranks) {
            return Ok(decision);
        }
        let decision = self.uniform.decide(state)?;
        self.uniform.limit.check(self.decisions.len())?;
        self.decisions.insert(state.ranks, decision);
        Ok(decision)
    }

    /// A profile in which the policy overruns one of these certificates. The most telling is one
    /// that the policy strays from early, while it still follows the plan.
    fn overrun_among(&mut self, certificates: &[(State, u32)]) -> Result<Option<State>> {
        let layout = self.uniform.layout;
        let mut best: Option<((bool, u32), State)> = None;
        for &(certificate, size) in certificates {
            let mut state = State::default();
            while let Some(next) =
                self.decide(state)?.interview.filter(|next| certificate.held >> next & 1 == 1)
            {
                state = layout.restricted(certificate, state.held | 1 << next);
            }
            let merit = (self.plan.interview(state).is_none(), state.held.count_ones());
            if best.is_none_or(|(best, _)| merit < best)
                && let Some(known) = self.overrun(certificate, state.held, size)?
            {
                best = Some((merit, layout.completed(known)));
            }
        }
        Ok(best.map(|(_, profile)| profile))
    }

    /// A state that adds to `known`, and in whose profiles the policy holds more than `size` interviews
    /// once it has held those in `held`.
    fn overrun(&mut self, known: State, held: Interviews, size: u32) -> Result<Option<State>> {
        let layout = self.uniform.layout;
        let decision = self.decide(layout.restricted(known, held))?;
        if decision.worst.saturating_add(held.count_ones()) <= size {
            return Ok(None);
        }
        let Some(next) = decision.interview.filter(|_| held.count_ones() < size) else {
            return Ok(Some(known));
        };
        if known.held >> next & 1 == 1 {
            return self.overrun(known, held | 1 << next, size);
        }
        let mut found =
            layout.outcomes(known, next).map(|outcome| self.overrun(outcome, held | 1 << next, size));
        found.find_map(Result::transpose).transpose()
    }
}

/// Drops each demand without which the others still cannot be served.
fn needed(judge: &mut Judge, mut demands: Vec<Demand>) -> Vec<Demand> {
    for index in (0..demands.len()).rev() {
        if Plan::new(judge, demands[..index].iter().chain(&demands[index + 1..])).is_none() {
            demands.remove(index);
        }
    }
    demands
}

fn named(judge: &mut Judge, demand: &Demand) -> Result<ConflictingProfile> {
    let state = judge.layout.restricted(demand.profile, demand.cheapest.first().copied().unwrap_or_default());
    let mut interviews = judge.checked_ending(state)?.remaining;
    interviews.extend(judge.layout.pairs(state.held));
    interviews.sort_unstable();
    Ok(ConflictingProfile {
        profile: Rankings::named(judge.market, &judge.orders(demand.profile)),
        minimum: interviews.len(),
        interviews: judge.market.all_named(interviews),
    })
}
