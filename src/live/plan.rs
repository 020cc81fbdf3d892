//! One step of a live market, by ids: whether it is done, and if not, who chooses the round.

use super::allowance::Allowance;
use super::belief::Belief;
use super::deadline::{Overload, is_lazy_on_time, overload, overload_of};
use super::floors::Floors;
use super::forecast::remaining_interviews;
use super::last_round::last_round;
use super::rationing::{Stakes, first_round};
use super::selection::select;
use super::situation::Situation;
use super::timetable::{Timetable, within_limit};
use super::votes::Votes;
use super::{LivePolicy, OwnPolicy};
use crate::market::{Matching, PairId};
use crate::{Error, Goal, Result, Terms};

/// With reports outstanding, nothing new is asked for if they are at least this likely to be enough.
const WORTH_WAITING: f64 = 0.5;
/// Without a deadline, no allowance is spent while more than this share of the interviews lack a report.
const MOST_OUTSTANDING: f64 = 0.25;

#[derive(Default)]
pub(super) struct Plan {
    pub interviews: Vec<PairId>,
    /// A matching that the checker has accepted for every profile that agrees with the reports.
    pub certain: Option<Matching>,
    /// Whether all its pairs have met too.
    pub done: bool,
    /// Whether Lazy Gale-Shapley is followed in the setting of Theorem 5.2.
    pub guaranteed_minimum: bool,
    /// If the round looked ahead: the mean number of interviews that hindsight still needs.
    pub hindsight: Option<f64>,
    /// If the round is rationed: all the interviews that are planned for the rest of the season.
    pub rationed: Option<Vec<PairId>>,
    /// What stands in the way of the deadline.
    pub overload: Option<Overload>,
}

impl Plan {
    /// The policy goes for a certificate while the priors are facts and the allowance is enough.
    pub fn new(belief: &Belief, allowance: &Allowance) -> Result<Self> {
        belief.check_not_stopped()?;
        let options = belief.options;
        let closing = || Self::closing(belief, belief.extremes(&belief.reports.profile));
        if options.close {
            let guaranteed_minimum = !options.may_ration() && belief.is_lazy_optimal();
            let done = closing().filter(|plan| plan.done).map(|plan| Self { guaranteed_minimum, ..plan });
            return Ok(done.unwrap_or_else(|| Self { rationed: Some(Vec::new()), ..Self::default() }));
        } else if !options.may_ration() {
            return Self::certifying(belief);
        }
        let certifying = if options.doubts_priors() { closing() } else { Some(Self::certifying(belief)?) };
        let allowed = certifying.map(|plan| plan.within(belief, allowance)).transpose()?.flatten();
        allowed.map_or_else(|| Self::rationed(belief, allowance), Ok)
    }

    /// This plan with what the floors add to it, unless the allowance falls short.
    fn within(mut self, belief: &Belief, allowance: &Allowance) -> Result<Option<Self>> {
        let is_too_dear =
            belief.options.budget.is_some() && remaining_interviews(belief, &self)? > allowance.budget;
        // A certain matching is of no use unless all its pairs can meet.
        let own_pairs = self.certain.as_ref().map(|certain| unmet_pairs(belief, certain));
        let needed = own_pairs.unwrap_or_else(|| self.interviews.clone());
        let Some(left) = allowance.after(&needed).filter(|_| !is_too_dear) else { return Ok(None) };
        if left.short().is_empty() {
            return Ok(Some(self));
        }
        let taken = belief.held_with(needed.iter().copied());
        let offers = Stakes::first(belief)?.ranked(belief.unmet().filter(|&pair| !taken.contains(pair)));
        let floors = Floors::best(&left, &offers);
        // Withdrawals may have put a floor out of reach, whatever this plan takes.
        let unavoidable = allowance.out_of_reach(belief.unmet()).len();
        if floors.pairs.len() > left.budget || floors.short.len() > unavoidable {
            return Ok(None);
        }
        // Until the end is near, the policy's own interviews may yet reach the floors.
        if !floors.pairs.is_empty() && (self.certain.is_some() || belief.options.rounds.is_some()) {
            let needed = [needed, floors.pairs].concat();
            self.overload = overload_of(belief, &needed).or(self.overload);
            (self.interviews, self.done, self.guaranteed_minimum) =
                (within_limit(belief, needed), false, false);
        }
        Ok(Some(self))
    }

    fn rationed(belief: &Belief, allowance: &Allowance) -> Result<Self> {
        let in_time = allowance.in_time(belief.options);
        let stakes = Stakes::settled(belief, &in_time)?;
        let (plan, unhurried) = (stakes.plan(&in_time), stakes.plan(allowance));
        let outstanding = belief.held.len() - belief.reports.complete.len();
        let waits = belief.options.rounds.is_none()
            && outstanding as f64 > MOST_OUTSTANDING * belief.held.len() as f64;
        Ok(Self {
            interviews: if waits { Vec::new() } else { first_round(belief, &plan) },
            // Where the budget is spent in any case, the deadline only changes on whom.
            overload: overload_of(belief, if unhurried.len() > plan.len() { &unhurried } else { &plan }),
            rationed: Some(plan),
            ..Self::default()
        })
    }

    fn certifying(belief: &Belief) -> Result<Self> {
        let (options, is_lazy_optimal) = (belief.options, belief.is_lazy_optimal());
        let candidates = belief.extremes(&belief.reports.profile);
        let has_a_choice = options.goal == Goal::Stable && options.policy == LivePolicy::Lookahead;
        if let Some(plan) = Self::closing(belief, candidates).filter(|plan| plan.done || !has_a_choice) {
            return Ok(Self { guaranteed_minimum: is_lazy_optimal, ..plan });
        }
        let mut follows_lazy = options.policy == LivePolicy::Lazy || is_lazy_optimal;
        if let Some(rounds) = options.rounds {
            follows_lazy = follows_lazy && is_lazy_on_time(belief, rounds.get())?;
        }
        let plan = if follows_lazy { Self::lazy(belief, is_lazy_optimal) } else { Self::lookahead(belief)? };
        if !plan.done && plan.interviews.is_empty() && belief.reports.partial.is_empty() {
            return Err(Error::internal("the policy ended, but its interviews failed the check"));
        }
        Ok(plan)
    }

    /// The policy is asked unless the market is done, and may ask for nothing.
    pub fn own(belief: &Belief, situation: &Situation, policy: &OwnPolicy) -> Result<Self> {
        belief.check_not_stopped()?;
        let options = belief.options;
        if options.rounds.is_some() || options.limits_rounds() || options.may_ration() || options.close {
            let cause =
                "rounds and per_round are for the policies lazy and lookahead, and so are a season's rules";
            return Err(Error::input(cause, "leave them out, and let your policy size its own rounds"));
        }
        let closing = Self::closing(belief, belief.extremes(&belief.reports.profile));
        let mut plan = closing.unwrap_or_default();
        if !plan.done {
            plan.interviews = policy.ask(situation, belief, plan.certain.as_ref())?;
        }
        Ok(plan)
    }

    fn open(interviews: Vec<PairId>) -> Self {
        Self { interviews, ..Self::default() }
    }

    /// If one of the matchings is certain, only its own pairs have yet to meet.
    fn closing(belief: &Belief, candidates: impl Iterator<Item = Matching>) -> Option<Self> {
        let (reports, terms) = (&belief.reports, Terms::plain(belief.options.goal));
        let unreported = |matching: &Matching| {
            matching.pairs().iter().filter(|&pair| !reports.complete.contains(pair)).count()
        };
        let certain = candidates
            .filter(|matching| belief.proves(&reports.profile, matching, &reports.complete, terms))
            .min_by_key(unreported)?;
        let yet_to_meet = unmet_pairs(belief, &certain);
        let plan = Self {
            overload: overload_of(belief, &yet_to_meet),
            ..Self::open(within_limit(belief, yet_to_meet))
        };
        Some(Self { done: unreported(&certain) == 0, certain: Some(certain), ..plan })
    }

    fn lazy(belief: &Belief, guaranteed_minimum: bool) -> Self {
        let mut round = belief.lazy.round(&belief.reports);
        round.retain(|&pair| !belief.held.contains(pair));
        Self { guaranteed_minimum, ..Self::open(within_limit(belief, round)) }
    }

    fn lookahead(belief: &Belief) -> Result<Self> {
        let votes = Votes::gather(belief)?;
        // Where any stable matching will do, the solver may prove one that lies between the extremes.
        let candidates = belief.extremes(&belief.reports.profile).chain(votes.nearest_matching());
        if let Some(plan) = Self::closing(belief, candidates) {
            return Ok(plan);
        }
        let mut overload = overload(belief, belief.pair_ids().map(|pair| (pair, votes.chance_wanted(pair))));
        let interviews = if belief.options.rounds.is_some_and(|rounds| rounds.get() == 1) {
            let (mut timetable, needed) = (Timetable::new(belief), last_round(belief, &votes)?);
            overload = overload_of(belief, &needed);
            for pair in needed {
                timetable.book(pair);
            }
            timetable.into_round()
        } else if !belief.reports.partial.is_empty() && votes.chance_satisfied() >= WORTH_WAITING {
            Vec::new()
        } else {
            select(belief, &votes)
        };
        Ok(Self { hindsight: Some(votes.mean_wanted()), overload, ..Self::open(interviews) })
    }
}

fn unmet_pairs(belief: &Belief, matching: &Matching) -> Vec<PairId> {
    matching.pairs().iter().filter(|&pair| !belief.held.contains(pair)).collect()
}
