//! What [`solve`](crate::solve) returns.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use super::Progress;
use crate::{Certificate, Pair, Terms};

/// How far a search got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The answer is proved to be a minimum.
    Optimal,
    /// The answer is checked, but a smaller one may exist.
    Feasible,
    /// It is proved that no answer is within the bound that was asked about.
    ExceedsBound,
}

impl Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Status::Optimal => "optimal",
            Status::Feasible => "feasible",
            Status::ExceedsBound => "exceeds-bound",
        })
    }
}

/// A certificate that has passed the checker, and what is known about its size.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// Whether the size is proved to be the minimum.
    pub status: Status,
    /// The number of interviews.
    pub size: usize,
    /// No certificate is smaller.
    pub lower_bound: usize,
    /// The number of possible interviews.
    pub possible: usize,
    /// How many of the interviews are in every certificate; the rest were chosen.
    pub forced: usize,
    /// What the certificate proves.
    #[serde(flatten)]
    pub terms: Terms,
    /// Whether the time limit or an interrupt ended the search before the question was settled.
    pub stopped: bool,
    /// The methods that proved the lower bound.
    pub proved_by: Vec<String>,
    /// Engines that failed on the way, while the others went on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// The matching.
    pub matching: Vec<Pair>,
    /// The interviews.
    pub interviews: Vec<Pair>,
    /// Both bounds over time. Left out when serialised, so that equal runs give equal output.
    #[serde(skip)]
    pub history: Vec<Progress>,
}

impl Solution {
    /// The interviews and the matching, as [`verify`](crate::verify) takes them.
    pub fn certificate(&self) -> Certificate {
        Certificate::new(self.interviews.iter().cloned()).with_matching(self.matching.iter().cloned())
    }
}
