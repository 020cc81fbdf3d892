//! Whether a very weakly dominant policy exists, and the profiles that show it when none does.
//!
//! By Theorem 4.2 such a policy ends in a minimum certificate in every profile. If there is one, then
//! any policy that is best under the uniform distribution is one. So it is enough to look for a
//! profile in which that policy overruns some certificate.
//!
//! If there is such a profile, the policy is changed to serve it, and the search goes on, until no
//! policy serves all the profiles found. Those that are not needed for this are then dropped.

use serde::Serialize;

use super::certificates::SmallCertificates;
use super::induction::Induction;
use super::judge::Judge;
use super::layout::State;
use super::serving::{Demand, Plan};
use super::symmetry::Symmetry;
use super::trial::Trial;
use super::watch::Watch;
use super::weights::Uniform;
use crate::{Error, Pair, Rankings, Result};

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
    let walk = |bound| SmallCertificates::new(symmetry, limit, bound);
    let (mut trial, mut certificates) = (Trial::new(uniform, symmetry), walk(worst));
    while let Some(certificate) = certificates.next(&mut trial.uniform.judge)? {
        if trial.may_overrun(certificate)? {
            drop(certificates);
            // A changed policy may also overrun a certificate as large as this one's worst case.
            let demands = unservable(&mut trial, walk(worst), || walk(worst + 1))?;
            let judge = &mut trial.uniform.judge;
            return needed(judge, demands, limit.watch)?.iter().map(|demand| named(judge, demand)).collect();
        }
    }
    Ok(Vec::new())
}

/// Gathers profiles until no plan serves them all.
fn unservable<'s>(
    trial: &mut Trial,
    mut certificates: SmallCertificates<'s>,
    all_certificates: impl Fn() -> SmallCertificates<'s>,
) -> Result<Vec<Demand>> {
    let (mut demands, mut batch, mut has_changed) = (Vec::new(), Vec::new(), false);
    let watch = trial.uniform.limit.watch;
    loop {
        while let Some(profile) = trial.overrun_among(&batch)? {
            demands.push(Demand::new(&mut trial.uniform.judge, profile, watch)?);
            let Some(plan) = Plan::new(&mut trial.uniform.judge, &demands, watch)? else {
                return Ok(demands);
            };
            (trial.plan, has_changed) = (plan, true);
        }
        batch = certificates.batch(&mut trial.uniform.judge)?;
        if batch.is_empty() {
            if !std::mem::take(&mut has_changed) {
                return Err(Error::internal("one policy is dominant, but an equally good one is not"));
            }
            certificates = all_certificates();
        }
    }
}

/// Drops each demand without which the others still cannot be served.
fn needed(judge: &mut Judge, mut demands: Vec<Demand>, watch: &Watch) -> Result<Vec<Demand>> {
    for index in (0..demands.len()).rev() {
        if Plan::new(judge, demands[..index].iter().chain(&demands[index + 1..]), watch)?.is_none() {
            demands.remove(index);
        }
    }
    Ok(demands)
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
