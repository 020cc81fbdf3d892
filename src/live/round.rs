//! The answer of one step of a live market.

use serde::Serialize;

use super::sheets::FormRow;
use super::{Forecast, Revision};
use crate::{Pair, Withdrawals};

/// What a live market should do now; see [`next_round`](crate::next_round).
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
    /// The priors that were weakened to fit the rankings.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub revisions: Vec<Revision>,
    /// Who has left, spelled as in the market.
    #[serde(skip_serializing_if = "Withdrawals::is_empty")]
    pub withdrawn: Withdrawals,
    #[serde(skip)]
    pub(super) form: Vec<FormRow>,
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
