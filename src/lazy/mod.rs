//! Lazy Gale-Shapley: a policy that interviews only when deferred acceptance cannot go on.
//!
//! The policy is given `Priors`, which hides the truth, and learns through `Interviews` alone. The
//! same run serves a market with a truth, a caller's own interviews, and a live market.

mod algorithm;
mod common_list;
mod guarantee;
mod interviewer;
mod live;
mod priors;
mod reports;
mod round;
mod search;

use serde::Serialize;

pub(crate) use algorithm::Event;
pub use guarantee::{Departure, DepartureKind};
pub use interviewer::{Interviewer, lazy_gale_shapley_with};
pub use live::{AwaitedReport, Round, next_interviews};

use crate::certificate::check_own;
use crate::market::{Market, Matching, Pair, PairId, PairSet, Profile, Side};
use crate::{Certificate, Goal, Result, Terms};
use algorithm::State;
use common_list::Claims;
use priors::Priors;
use reports::Reports;

/// A finished run of Lazy Gale-Shapley: a diligent certificate that has passed the checker.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LazyRun {
    /// The number of interviews.
    pub size: usize,
    /// The number of possible interviews.
    pub possible: usize,
    /// What the certificate proves.
    #[serde(flatten)]
    pub terms: Terms,
    /// Whether the priors are in the setting of Theorem 5.2, where no diligent certificate is smaller.
    pub guaranteed_minimum: bool,
    /// Why not, if they are not.
    pub departures: Vec<Departure>,
    /// The matching.
    pub matching: Vec<Pair>,
    /// The interviews, in the order they were held.
    pub interviews: Vec<Pair>,
    #[serde(skip)]
    pub(crate) events: Vec<(Event, PairId)>,
}

/// Runs Lazy Gale-Shapley (the paper's Algorithm 1), answering its interviews from the market's truth.
///
/// The side that the goal favours makes the offers; for [`Goal::Stable`], the employers do.
///
/// ```
/// use matchcert::{Goal, Market, Pair, lazy_gale_shapley};
///
/// let market = Market::from_json(r#"{
///     "employers": {"lab": {"tiers": [["ann", "bo"], ["cy"]], "truth": ["bo", "ann", "cy"]}},
///     "applicants": {"ann": ["lab"], "bo": ["lab"], "cy": ["lab"]}
/// }"#)?;
/// let run = lazy_gale_shapley(&market, Goal::EmployerOptimal)?;
/// assert_eq!((run.size, run.guaranteed_minimum), (2, true));
/// assert_eq!(run.matching, [Pair::new("lab", "bo")]);
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If the market lacks a truth, or the goal is not supported for it.
pub fn lazy_gale_shapley(market: &Market, goal: Goal) -> Result<LazyRun> {
    let (priors, turns) = prepare(market, goal)?;
    let mut truth = Reports::of_profile(market, market.truth()?, PairSet::of(market, market.pair_ids()));
    let state = algorithm::run(priors, &turns, &mut truth);
    LazyRun::checked(market, priors, goal, &truth.profile, state)
}

/// The side that makes the offers.
pub(crate) fn proposing_side(goal: Goal) -> Side {
    goal.favoured().unwrap_or(Side::Employer)
}

/// What the policy may see, and each proposer's turn.
fn prepare(market: &Market, goal: Goal) -> Result<(Priors<'_>, Vec<usize>)> {
    goal.check_supported(market)?;
    let priors = Priors::new(market, proposing_side(goal));
    Ok((priors, Claims::of(priors, priors.ids(priors.receiving)).turns()))
}

impl LazyRun {
    /// The interviews and the matching, as [`verify`](crate::verify) takes them.
    pub fn certificate(&self) -> Certificate {
        Certificate::new(self.interviews.iter().cloned()).with_matching(self.matching.iter().cloned())
    }

    fn checked(market: &Market, priors: Priors, goal: Goal, profile: &Profile, state: State) -> Result<Self> {
        let held = state.events.iter().filter(|(event, _)| *event == Event::Interview).map(|&(_, pair)| pair);
        let (matching, terms) = (Matching::new(market, state.accepted), Terms::diligent(goal));
        check_own(market, profile, &matching, &PairSet::of(market, held.clone()), terms)?;
        let (interviews, departures) = (market.all_named(held), guarantee::departures(market, priors, goal));
        Ok(Self {
            size: interviews.len(),
            possible: market.possible_interviews(),
            terms,
            guaranteed_minimum: departures.is_empty(),
            departures,
            matching: market.all_named(matching.pairs().iter()),
            interviews,
            events: state.events,
        })
    }
}
