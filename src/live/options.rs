//! What the organiser of a live market may choose.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use serde::Serialize;

use super::OwnPolicy;
use crate::Goal;
use crate::formats::Caps;
use crate::market::{BySide, Side};

/// How the interviews of a live market are chosen. Each policy ends with a diligent certificate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LivePolicy {
    /// Lazy Gale-Shapley: quick, and optimal where the applicants share their tiers.
    #[default]
    Lazy,
    /// Asks the solver about sampled truths: fewer interviews, in far fewer rounds.
    Lookahead,
}

/// A number of interviews for each agent of a side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PerSide {
    /// For each employer.
    pub employers: Option<usize>,
    /// For each applicant.
    pub applicants: Option<usize>,
}

impl PerSide {
    /// These numbers, and where one is missing that of `others`.
    #[must_use]
    pub fn or(self, others: Self) -> Self {
        Self {
            employers: self.employers.or(others.employers),
            applicants: self.applicants.or(others.applicants),
        }
    }

    pub(super) fn of(self, side: Side) -> Option<usize> {
        BySide([self.employers, self.applicants])[side]
    }
}

/// Options for [`next_round`](crate::next_round). Start from the default, or from [`Self::remembered_by`] the
/// rankings, and set the fields you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LiveOptions {
    /// What the interviews must prove about the matching.
    pub goal: Goal,
    /// Who chooses them.
    pub policy: LivePolicy,
    /// Chooses them in place of the `policy`. It sizes its own rounds, so limits and a `reliability` are refused.
    pub own_policy: Option<OwnPolicy>,
    /// Aim to finish within this many rounds, the next one included. Where Lazy Gale-Shapley would be
    /// late, the round is chosen by looking ahead, whatever the `policy`.
    pub rounds: Option<NonZeroUsize>,
    /// The most interviews that one agent has in a round. This goes before `rounds`.
    pub per_round: Option<NonZeroUsize>,
    /// The same for one side, in place of `per_round`.
    pub per_round_by_side: PerSide,
    /// Where a ranking contradicts the prior, believe the ranking instead of failing.
    pub revise: bool,
    /// The correlation of first impressions with true opinions, as a guess from 0 to 1. Below 1, the default,
    /// the priors are only first impressions, and the rankings teach how good they are.
    pub reliability: f64,
    /// The most interviews in the whole season.
    pub budget: Option<usize>,
    /// The most that one agent has in the whole season.
    pub cap: PerSide,
    /// The fewest that one agent has in the whole season.
    pub at_least: PerSide,
    /// The caps and floors of single agents.
    pub caps: Caps,
    /// Let the goal and the rules differ from those that the forms remember.
    pub change_rules: bool,
    /// Ask for no more interviews, and match only those who have met.
    pub close: bool,
    /// The agents to [explain](crate::Round::explanations). A name may follow `employer=` or `applicant=`.
    pub why: Vec<String>,
    /// Whether to work out [`Round::forecast`](crate::Round::forecast). On by default.
    pub forecast: bool,
    /// Seeds the sampled truths. A seed gives the same rounds on any number of threads.
    pub seed: u64,
    /// The most threads to sample on; by default, one for each core.
    pub threads: Option<usize>,
    /// Set this flag from any thread to end the call with an error.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for LiveOptions {
    fn default() -> Self {
        Self {
            goal: Goal::default(),
            policy: LivePolicy::default(),
            own_policy: None,
            rounds: None,
            per_round: None,
            per_round_by_side: PerSide::default(),
            revise: false,
            reliability: 1.0,
            budget: None,
            cap: PerSide::default(),
            at_least: PerSide::default(),
            caps: Caps::default(),
            change_rules: false,
            close: false,
            why: Vec::new(),
            forecast: true,
            seed: 0,
            threads: None,
            interrupt: None,
        }
    }
}

impl LiveOptions {
    pub(crate) fn doubts_priors(&self) -> bool {
        self.reliability < 1.0
    }

    /// Whether the season may end without a certificate.
    pub(super) fn may_ration(&self) -> bool {
        let has_limits = [self.cap, self.at_least] != [PerSide::default(); 2] || self.caps != Caps::default();
        self.doubts_priors() || self.budget.is_some() || has_limits
    }

    pub(super) fn most_in_a_round(&self, side: Side) -> Option<usize> {
        self.per_round_by_side.of(side).or(self.per_round.map(usize::from))
    }

    pub(super) fn limits_rounds(&self) -> bool {
        Side::BOTH.into_iter().any(|side| self.most_in_a_round(side).is_some())
    }

    /// The most interviews that an agent can have before the deadline.
    pub(super) fn most_in_time(&self, side: Side) -> Option<usize> {
        Some(self.most_in_a_round(side)?.saturating_mul(self.rounds?.get()))
    }

    /// The side that makes the offers. If any stable matching will do, the employers.
    pub(super) fn proposing(&self) -> Side {
        self.goal.favoured().unwrap_or(Side::Employer)
    }
}
