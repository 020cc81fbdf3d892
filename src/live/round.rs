//! One step of a live market: the policy is replayed on what has been reported, until it needs more.

use serde::Serialize;

use crate::certificate::Checker;
use crate::lazy::{LazyPolicy, Reports};
use crate::market::{Market, Matching, Pair, PairId, PairSet, Side};
use crate::{Error, Goal, Rankings, Result, Terms};

/// What a live market should do now; see [`next_interviews`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Round {
    /// Whether the interviews reported are a diligent certificate, so that no more are needed.
    pub done: bool,
    /// The number of interviews that are fully reported.
    pub held: usize,
    /// The interviews to hold now, in any order. If there are none and the market is not done, it
    /// is waiting for the `awaited` reports.
    pub interviews: Vec<Pair>,
    /// Interviews that only one side has reported. They count once the other has too.
    pub awaited: Vec<AwaitedReport>,
    /// The matching, once it is certain. Some of its pairs may still have to meet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub matching: Option<Vec<Pair>>,
}

/// A report that is missing from an interview that has taken place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AwaitedReport {
    /// The interview.
    pub interview: Pair,
    /// The side that has yet to rank the other: `"employer"` or `"applicant"`.
    pub side: &'static str,
    /// That agent's name.
    pub agent: String,
}

/// Says whom to interview now, given each agent's ranking of the listed candidates it has met.
///
/// This is the policy of [`lazy_gale_shapley`](crate::lazy_gale_shapley), a round at a time. It
/// never reads the market's truth, and it accepts interviews that it did not ask for.
///
/// ```
/// use matchcert::{Goal, Market, Pair, Rankings, next_interviews};
///
/// let market = Market::from_json(r#"{
///     "employers": {"lab": [["ann", "bo"]]},
///     "applicants": {"ann": ["lab"], "bo": ["lab"]}
/// }"#)?;
/// let first = next_interviews(&market, &Rankings::default(), Goal::default())?;
/// assert_eq!(first.interviews, [Pair::new("lab", "ann"), Pair::new("lab", "bo")]);
///
/// let rankings = Rankings::from_json(r#"{
///     "employers": {"lab": ["bo", "ann"]},
///     "applicants": {"ann": ["lab"], "bo": ["lab"]}
/// }"#)?;
/// let second = next_interviews(&market, &rankings, Goal::default())?;
/// assert!(second.done);
/// assert_eq!(second.matching.unwrap(), [Pair::new("lab", "bo")]);
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If a ranking contradicts the prior, or has a name that is unknown, unlisted or repeated.
pub fn next_interviews(market: &Market, rankings: &Rankings, goal: Goal) -> Result<Round> {
    let policy = LazyPolicy::new(market, goal)?;
    let mut reports = Reports::of_rankings(market, rankings)?;
    let certain = certain_matching(market, &reports, goal);
    let mut needed = match &certain {
        Some(matching) => yet_to_meet(matching, &reports),
        None => policy.round(&mut reports),
    };
    let done = needed.is_empty();
    if done && certain.is_none() {
        return Err(Error::internal("the policy ended, but its interviews failed the check"));
    }
    let under_way = PairSet::of(market, reports.partial.iter().map(|&(pair, _)| pair));
    needed.retain(|&pair| !under_way.contains(pair));
    let awaited = reports.partial.iter().map(|&(pair, side)| AwaitedReport {
        interview: market.named(pair),
        side: side.noun(),
        agent: market.name_at(pair, side).to_owned(),
    });
    Ok(Round {
        done,
        held: reports.complete.len(),
        interviews: market.all_named(needed),
        awaited: awaited.collect(),
        matching: certain.map(|matching| market.all_named(matching.pairs().iter())),
    })
}

/// A matching that meets the goal in every profile that agrees with the reports. If any stable one
/// will do, the two extremes are tried.
fn certain_matching(market: &Market, reports: &Reports, goal: Goal) -> Option<Matching> {
    let is_certain = |matching: &Matching| {
        let interviews = reports.complete.clone();
        Checker::new(market, &reports.profile, matching, interviews, Terms::plain(goal)).failure().is_none()
    };
    Side::BOTH
        .into_iter()
        .filter(|&side| goal.favoured().is_none_or(|favoured| favoured == side))
        .map(|side| Matching::optimal(market, &reports.profile, side))
        .filter(is_certain)
        .min_by_key(|matching| yet_to_meet(matching, reports).len())
}

fn yet_to_meet(matching: &Matching, reports: &Reports) -> Vec<PairId> {
    matching.pairs().iter().filter(|&pair| !reports.complete.contains(pair)).collect()
}
