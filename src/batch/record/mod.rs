//! One line of a results file. Saved files must open in every later release, so a field may be
//! added with a default, but never renamed or removed.

mod bounds;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(super) use bounds::Figures;

use super::Instance;
use crate::Cost;
use crate::bounds::{Bounds, RELEASE, Source};
use crate::formats::json::VERSION;

/// How far an instance got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// The answer is proved to be a minimum.
    Optimal,
    /// The answer is checked, but a better one may exist.
    Feasible,
    /// No answer is within the bound.
    ExceedsBound,
    /// The last run failed.
    Error,
}

impl Outcome {
    pub(crate) const ALL: [Self; 4] = [Self::Optimal, Self::Feasible, Self::ExceedsBound, Self::Error];
}

impl Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// Whose fault an error is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Failure {
    /// A file or an option is wrong.
    Input,
    /// The solver crashed, hung or reported a fault.
    Solver,
}

/// The two files that an outside checker takes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SavedProof {
    /// The path of both, without `.opb` and `.pbp`.
    pub stem: String,
    /// Whether they prove less than the record says, because another run got further.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub partial: bool,
}

/// What is known about an instance.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    // These two mark where a record starts, so they come first.
    version: u64,
    matchcert: String,
    /// The question.
    #[serde(flatten)]
    pub instance: Instance,
    /// With costs, held interviews or weights, this speaks of the cost.
    pub status: Outcome,
    /// The interviews or arcs of the best answer, if there is any.
    pub size: Option<u64>,
    /// No answer has fewer.
    pub lower_bound: Option<u64>,
    /// With costs, held interviews or weights: the cost of the best answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<Cost>,
    /// No answer costs less.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost_lower_bound: Option<Cost>,
    /// What the lower bound rests on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    bound_sources: Vec<Source>,
    /// The time of all the runs that led to this record.
    pub seconds: f64,
    /// When the last of them ended, in milliseconds since 1970.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) ended_at: Option<u64>,
    /// The last run's limit, in seconds.
    pub time_limit: Option<f64>,
    /// Whether an interrupt ended that run before its limit.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub interrupted: bool,
    /// Whether an earlier answer proved not to be valid, so that its bounds count for nothing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) restarted: bool,
    /// The line that says what was read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub read: Option<String>,
    /// The proof of the bounds, if one was written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<SavedProof>,
    /// Why the last run failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// Whose fault that was.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
    /// The warnings of the last run.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) result: Option<Value>,
}

impl Record {
    /// The record of an instance that has no answer yet.
    pub(super) fn new(instance: Instance) -> Self {
        Self {
            version: VERSION,
            matchcert: RELEASE.to_owned(),
            instance,
            status: Outcome::Error,
            size: None,
            lower_bound: None,
            cost: None,
            cost_lower_bound: None,
            bound_sources: Vec::new(),
            seconds: 0.0,
            ended_at: None,
            time_limit: None,
            interrupted: false,
            restarted: false,
            read: None,
            proof: None,
            error: None,
            failure: None,
            warnings: Vec::new(),
            result: None,
        }
    }

    /// The record to build on for another run, with all that earlier runs found.
    pub(super) fn continued(self) -> Self {
        let matchcert = RELEASE.to_owned();
        Self { matchcert, interrupted: false, error: None, failure: None, warnings: Vec::new(), ..self }
    }

    /// Notes a failure. The answer of an earlier run stays, for the next one to start from.
    pub(super) fn fail(&mut self, failure: Failure, message: String) {
        (self.status, self.failure, self.error) = (Outcome::Error, Some(failure), Some(message));
    }

    pub(crate) fn has_partial_proof(&self) -> bool {
        self.proof.as_ref().is_some_and(|proof| proof.partial)
    }

    /// Greater for the record of an instance that got further. A continued run ranks above the run that it
    /// continues, if only by its time.
    pub(super) fn rank(&self) -> impl PartialOrd + use<> {
        let is_settled = self.status != Outcome::Error && !self.is_unfinished();
        let bounds = self.bounds().map(|Bounds { lower, upper }| (Reverse(upper), lower));
        (is_settled, self.restarted, bounds, self.proof.is_some(), self.seconds)
    }

    /// Whether a run with this time limit may get further than the one that is recorded.
    pub(super) fn had_less_time_than(&self, time_limit: Option<f64>) -> bool {
        // Reading a number back from JSON may change its last digit.
        const LAST_DIGIT: f64 = 1e-12;
        let is_longer = |tried: f64| time_limit.is_none_or(|limit| limit > tried * (1.0 + LAST_DIGIT));
        self.interrupted || self.time_limit.is_some_and(is_longer)
    }
}
