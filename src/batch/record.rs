//! One line of a results file. Saved files must open in every later release, so a field may be
//! added with a default, but never renamed or removed.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::Kind;

/// The version of the format.
pub(super) const VERSION: u64 = 1;

/// A question: this content, under these options.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Instance {
    pub input: String,
    /// Nothing if the file could not be read.
    pub hash: Option<String>,
    pub kind: Kind,
    pub options: Map<String, Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Outcome {
    Optimal,
    Feasible,
    ExceedsBound,
    Error,
}

impl Outcome {
    pub const ALL: [Self; 4] = [Self::Optimal, Self::Feasible, Self::ExceedsBound, Self::Error];

    pub fn word(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::ExceedsBound => "exceeds-bound",
            Self::Error => "error",
        }
    }
}

/// Whose fault an error is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Failure {
    Input,
    /// It crashed, hung or reported a fault.
    Solver,
}

/// What is known about an instance. The first two fields mark where a record starts.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    version: u64,
    pub matchcert: String,
    #[serde(flatten)]
    pub instance: Instance,
    pub status: Outcome,
    pub size: Option<u64>,
    pub lower_bound: Option<u64>,
    /// Of all the runs that led to this record.
    pub seconds: f64,
    pub time_limit: Option<f64>,
    /// Whether a signal ended the run before its time limit.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub interrupted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<Value>,
}

impl Record {
    /// The record of an instance that has no answer yet.
    pub fn new(instance: Instance) -> Self {
        Self {
            version: VERSION,
            matchcert: env!("CARGO_PKG_VERSION").to_owned(),
            instance,
            status: Outcome::Error,
            size: None,
            lower_bound: None,
            seconds: 0.0,
            time_limit: None,
            interrupted: false,
            error: None,
            failure: None,
            warnings: Vec::new(),
            result: None,
        }
    }

    /// The record to build on for another run, with all that earlier runs found.
    pub fn continued(self) -> Self {
        let Self { instance, size, lower_bound, seconds, result, .. } = self;
        Self { size, lower_bound, seconds, result, ..Self::new(instance) }
    }

    /// Takes in a run's answer. A lower bound from an earlier run still holds, and may settle it.
    pub fn answer(&mut self, size: u64, lower_bound: u64, result: Value) {
        let lower_bound = lower_bound.max(self.lower_bound.filter(|&earlier| earlier <= size).unwrap_or(0));
        self.status = match self.bound() {
            Some(bound) if lower_bound > bound => Outcome::ExceedsBound,
            _ if lower_bound == size => Outcome::Optimal,
            _ => Outcome::Feasible,
        };
        (self.size, self.lower_bound, self.result) = (Some(size), Some(lower_bound), Some(result));
    }

    /// Notes a failure. The answer of an earlier run stays, for the next one to start from.
    pub fn fail(&mut self, failure: Failure, message: String) {
        (self.status, self.failure, self.error) = (Outcome::Error, Some(failure), Some(message));
    }

    fn bound(&self) -> Option<u64> {
        self.instance.options.get("bound")?.as_u64()
    }

    /// Whether there is an answer, but the question is still open.
    pub fn is_unfinished(&self) -> bool {
        self.status == Outcome::Feasible && self.bound().is_none_or(|bound| self.size > Some(bound))
    }

    /// Whether this got further than another record of the same instance.
    pub fn improves_on(&self, other: &Self) -> bool {
        let progress = |record: &Self| {
            let gap = record.size.zip(record.lower_bound).map(|(size, lower)| size.saturating_sub(lower));
            let is_settled = record.status != Outcome::Error && !record.is_unfinished();
            (is_settled, gap.map(Reverse), record.seconds)
        };
        progress(self) > progress(other)
    }

    /// Whether a run with this time limit may get further than the one that is recorded.
    pub fn deserves(&self, time_limit: Option<f64>) -> bool {
        // Reading a number back from JSON may change its last digit.
        let is_longer = |tried: f64| time_limit.is_none_or(|limit| limit > tried * (1.0 + 1e-12));
        (self.is_unfinished() || self.failure == Some(Failure::Solver))
            && (self.interrupted || self.time_limit.is_some_and(is_longer))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(bound: Option<u64>, runs: &[(u64, u64)]) -> Record {
        let options = bound.into_iter().map(|bound| ("bound".to_owned(), bound.into())).collect();
        let mut record = Record::new(Instance { input: "g".into(), hash: None, kind: Kind::Graph, options });
        for &(size, lower_bound) in runs {
            record = record.continued();
            record.answer(size, lower_bound, Value::Null);
        }
        record
    }

    #[test]
    fn the_better_lower_bound_is_kept_and_may_prove_the_optimum() {
        let open = after(None, &[(12, 9), (10, 7)]);
        assert_eq!((open.status, open.size, open.lower_bound), (Outcome::Feasible, Some(10), Some(9)));
        assert_eq!(after(None, &[(12, 9), (9, 7)]).status, Outcome::Optimal);
    }

    #[test]
    fn an_answer_within_the_bound_is_finished() {
        assert!(!after(Some(12), &[(12, 9)]).is_unfinished());
        assert!(after(Some(11), &[(12, 9)]).is_unfinished());
        assert_eq!(after(Some(8), &[(12, 9)]).status, Outcome::ExceedsBound);
    }

    #[test]
    fn only_more_time_is_worth_another_run() {
        let record = Record { time_limit: Some(2.0), ..after(None, &[(12, 9)]) };
        let limits = [Some(1.0), Some(2.0), Some(3.0), None];
        assert_eq!(limits.map(|limit| record.deserves(limit)), [false, false, true, true]);
    }
}
