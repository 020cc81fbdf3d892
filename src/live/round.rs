//! The answer of one step of a live market.

use serde::Serialize;

use super::{Explanation, Forecast, Revision};
use crate::formats::Worksheet;
use crate::{Pair, Unacceptable, Withdrawals};

/// What a live market should do now; see [`next_round`](crate::next_round).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Round {
    /// Whether the interviews reported are a diligent certificate, so that no more are needed. Where the priors
    /// are in doubt, it must be one without them.
    pub done: bool,
    /// Whether the season is over: it is done, it was told to close, or nothing that is allowed is worth holding.
    pub closed: bool,
    /// The number of interviews that are fully reported, those of unacceptable pairs included.
    pub held: usize,
    /// The interviews to hold now, in any order. If there are none and the season is not closed, it
    /// is waiting for the `awaited` reports.
    pub interviews: Vec<Pair>,
    /// The reports that are missing. An interview counts once both sides have reported.
    pub awaited: Vec<AwaitedReport>,
    /// The matching, once it is certain. Some of its pairs may still have to meet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub matching: Option<Vec<Pair>>,
    /// Whether the round is Lazy Gale-Shapley's in the setting of Theorem 5.2, so that every diligent
    /// certificate has its interviews.
    pub guaranteed_minimum: bool,
    /// The provisional matching, how sure it is, and what remains; unless the options turn it off.
    #[serde(flatten)]
    pub forecast: Option<Forecast>,
    /// The applicants whom the certain matching leaves out, or else the provisional one.
    pub unmatched: Vec<String>,
    /// The employers whom it leaves with empty seats, and how many.
    pub empty_seats: Vec<(String, usize)>,
    /// The priors that rankings have contradicted.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub revisions: Vec<Revision>,
    /// Who has left, spelled as in the market.
    #[serde(skip_serializing_if = "Withdrawals::is_empty")]
    pub withdrawn: Withdrawals,
    /// The pairs who have met and will not match.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unacceptable: Vec<Unacceptable>,
    /// One for each agent that [`why`](crate::LiveOptions::why) names.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub explanations: Vec<Explanation>,
    /// What the organiser should know of: revised priors, changed rules, and limits that cannot be kept.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(super) form: Worksheet,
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
