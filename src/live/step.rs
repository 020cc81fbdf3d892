//! One step of a live market: rankings by name in, a round by name out.

use itertools::Itertools;

use super::allowance::Allowance;
use super::belief::Belief;
use super::deadline::Overload;
use super::explanation::{Explainer, agents_named};
use super::plan::Plan;
use super::sheets::form;
use super::situation::Situation;
use super::{AwaitedReport, Forecast, LiveOptions, Round};
use crate::market::{Market, Matching, Side};
use crate::text::counted;
use crate::{Goal, Rankings, Result, Unacceptable};

/// Says whom to interview now, given each agent's ranking of the listed candidates it has met.
///
/// This is the policy of [`lazy_gale_shapley`](crate::lazy_gale_shapley), a round at a time. It
/// never reads the market's truth, and it accepts interviews that it did not ask for.
/// [`next_round`] has more options, and a forecast.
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
    next_round(market, rankings, &LiveOptions { goal, forecast: false, ..LiveOptions::default() })
}

/// Says whom to interview now under any policy, and what to expect of the end.
///
/// It keeps nothing between calls and never reads the market's truth. The round is `done` only when
/// the checker accepts the interviews that have been reported.
///
/// ```
/// use matchcert::{LiveOptions, LivePolicy, Market, Rankings, next_round};
///
/// let market = Market::read("instances/figure-8.json")?;
/// let mut options = LiveOptions::default();
/// options.policy = LivePolicy::Lookahead;
/// let round = next_round(&market, &Rankings::default(), &options)?;
/// assert!(!round.interviews.is_empty());
/// assert!(round.forecast.unwrap().confidence < 1.0);
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If a name is unknown, unlisted or repeated, the goal is not supported for this market, or the call is
/// interrupted. If the rules cannot all hold, or differ from those of the forms. Unless `revise` or a
/// `reliability` is set, also if rankings contradict priors; the error lists them all.
pub fn next_round(market: &Market, rankings: &Rankings, options: &LiveOptions) -> Result<Round> {
    let mut warnings = options.check(rankings)?;
    let explained: Vec<_> =
        options.why.iter().map(|name| agents_named(market, name)).flatten_ok().try_collect()?;
    let situation =
        Situation::new(market, rankings, options).map_err(|error| rankings.carried.blame(error))?;
    let revised = situation.revisions.iter().filter(|_| !options.doubts_priors());
    warnings.extend(revised.map(|revision| format!("revised a prior: {revision}")));
    let market = &*situation.market;
    let belief = Belief::new(&situation, options)?;
    let allowance = Allowance::left(&situation, &belief.held, options, &mut warnings)?;
    let plan = match &options.own_policy {
        Some(policy) => Plan::own(&belief, &situation, policy)?,
        None => Plan::new(&belief, &allowance)?,
    };
    let is_spent = plan.rationed.as_ref().is_some_and(Vec::is_empty) && belief.reports.partial.is_empty();
    let close = (options.close || is_spent)
        .then(|| belief.closing(&belief.reports.profile, &belief.reports.complete));
    let closed = plan.done || close.is_some();
    warnings.extend(shortcomings(&belief, &allowance, &plan, closed));
    let needs_forecast = options.forecast || close.is_some() || !explained.is_empty();
    let forecast = needs_forecast.then(|| Forecast::new(&situation, &belief, &plan, close)).transpose()?;
    let (forecast, provisional) = forecast.unzip();
    let likeliest = plan.certain.as_ref().or(provisional.as_ref());
    let mut explanations = Vec::new();
    if let Some(matching) = likeliest.filter(|_| !explained.is_empty()) {
        let explainer = Explainer::new(
            &situation,
            &belief,
            &plan,
            &allowance,
            matching,
            !closed && plan.certain.is_none(),
        )?;
        explanations.extend(explained.into_iter().map(|(side, id)| explainer.explain(side, id)));
    }
    let unacceptable = situation.withdrawn.unacceptable.iter();
    let vacancies =
        |side| likeliest.map(|matching| vacancies(&situation, matching, side)).unwrap_or_default();
    let awaited = belief.reports.partial.iter().map(|&(pair, side)| AwaitedReport {
        interview: market.named(pair),
        side: side.noun(),
        agent: market.name_at(pair, side).to_owned(),
    });
    Ok(Round {
        done: plan.done,
        closed,
        held: belief.reports.complete.len() + situation.withdrawn.unacceptable_pairs(),
        interviews: market.all_named(plan.interviews.iter().copied()),
        awaited: awaited.collect(),
        matching: plan.certain.as_ref().map(|matching| market.all_named(matching.pairs().iter())),
        guaranteed_minimum: plan.guaranteed_minimum,
        forecast,
        unmatched: vacancies(Side::Applicant).into_iter().map(|(name, _)| name).collect(),
        empty_seats: vacancies(Side::Employer),
        revisions: situation.revisions.clone(),
        withdrawn: situation.withdrawn.names.clone(),
        unacceptable: unacceptable
            .map(|&(pair, by)| Unacceptable::new(situation.given.named(pair), by))
            .collect(),
        explanations,
        warnings,
        form: form(&situation, &belief.reports.partial, &plan.interviews, &rankings.carried, options),
    })
}

/// Warnings of a deadline or floors that will not be kept, and of reports that a close goes without.
fn shortcomings(belief: &Belief, allowance: &Allowance, plan: &Plan, closed: bool) -> Vec<String> {
    let mut warnings = Vec::new();
    if let Some(Overload { agent, needed, room }) = plan.overload {
        let (who, needed) = (allowance.names(&[agent]), counted(needed, "more interview"));
        warnings.push(format!("the deadline cannot be met: {who} needs about {needed}, and --rounds with --per-round leave room for {room}"));
    }
    let short = if closed { allowance.short() } else { allowance.out_of_reach(belief.unmet()) };
    if !short.is_empty() {
        warnings.push(format!("the season will end below the --at-least of {}", allowance.names(&short)));
    }
    let unreported = belief.held.len() - belief.reports.complete.len();
    if closed && !plan.done && unreported > 0 {
        warnings
            .push(format!("the close leaves out {} for want of a report", counted(unreported, "interview")));
    }
    warnings
}

/// The agents of one side who are still in the market and have room, and for how many.
fn vacancies(situation: &Situation, matching: &Matching, side: Side) -> Vec<(String, usize)> {
    let mut found = Vec::new();
    for (id, agent) in situation.market.ids(side).zip(situation.market.side(side)) {
        let room = agent.capacity - matching.partners(side, id).len();
        if room > 0 && !situation.withdrawn.agents[(side, id)] {
            found.push((agent.name.clone(), room));
        }
    }
    found
}
