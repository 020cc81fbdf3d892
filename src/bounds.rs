//! Bounds on a minimum: who proved each, how several are merged, and what they decide.

use std::fmt::{self, Display};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// The version of this program.
pub(crate) const RELEASE: &str = env!("CARGO_PKG_VERSION");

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
        self.serialize(f)
    }
}

/// The optimum lies between these two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds<T = u64> {
    pub lower: T,
    pub upper: T,
}

impl<T: Copy + Ord> Bounds<T> {
    /// The `target` is the bound that was asked about, if any.
    pub fn status(self, target: Option<T>) -> Status {
        debug_assert!(self.lower <= self.upper, "bounds that cross decide nothing");
        match target {
            Some(target) if self.lower > target => Status::ExceedsBound,
            _ if self.lower == self.upper => Status::Optimal,
            _ => Status::Feasible,
        }
    }

    /// Whether the question still lacks its answer.
    pub fn is_open(self, target: Option<T>) -> bool {
        self.status(target) == Status::Feasible && target.is_none_or(|target| self.upper > target)
    }
}

/// What a lower bound rests on. Checkpoints and the results of a batch save it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Source {
    method: String,
    release: String,
    /// The checkpoint that it was read from.
    #[serde(skip)]
    checkpoint: Option<String>,
}

impl Source {
    /// A method of this release.
    pub fn own(method: &str) -> Self {
        Self { method: method.to_owned(), release: RELEASE.to_owned(), checkpoint: None }
    }

    /// For a file that says only which release wrote it.
    pub fn unnamed(release: &str) -> Self {
        Self { release: release.to_owned(), ..Self::own("a search") }
    }

    pub fn saved_in(self, checkpoint: Option<String>) -> Self {
        Self { checkpoint, ..self }
    }

    pub fn release(&self) -> &str {
        &self.release
    }

    /// As a result lists it.
    pub fn name(&self) -> &str {
        if self.checkpoint.is_some() { "checkpoint" } else { &self.method }
    }
}

impl Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of release {}", self.method, self.release)?;
        self.checkpoint.iter().try_for_each(|file| write!(f, " (saved in {file})"))
    }
}

/// No solution costs less than the value, if the sources are right.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LowerBound<T = u64> {
    pub value: T,
    pub sources: Vec<Source>,
}

impl<T> LowerBound<T> {
    /// One that a method of this release has proved.
    pub fn own(value: T, method: &str) -> Self {
        Self { value, sources: vec![Source::own(method)] }
    }

    /// The names of the sources, each once.
    pub fn proved_by(&self) -> Vec<String> {
        self.sources.iter().map(Source::name).unique().map(str::to_owned).collect()
    }
}

/// The first of the greatest `bounds`, all on one question. It is a fault if that is above `solved`, the
/// cost of a solution.
pub(crate) fn merge<T: Copy + Ord + Default + Display>(
    bounds: impl IntoIterator<Item = LowerBound<T>>,
    solved: T,
) -> Result<LowerBound<T>> {
    let greatest = bounds.into_iter().reduce(|best, next| if next.value > best.value { next } else { best });
    let LowerBound { value, sources } = greatest.unwrap_or_default();
    if value <= solved {
        return Ok(LowerBound { value, sources });
    }
    let claimants = sources.iter().join(" with ");
    let fault =
        Error::internal(format!("{claimants} claimed a lower bound of {value}, but {solved} suffice"));
    Err(if sources.iter().any(|source| source.checkpoint.is_some()) {
        fault.with_fix("remove the checkpoint to begin anew, and please report this with the input")
    } else {
        fault
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn the_greatest_bound_keeps_its_source_unless_a_solution_refutes_it() {
        let saved = Source::unnamed("0.0.9").saved_in(Some("old.checkpoint".to_owned()));
        let bounds = [
            LowerBound::own(3_u64, "varisat"),
            LowerBound { value: 5, sources: vec![saved] },
            LowerBound::own(5, "microlp"),
        ];
        let merged = merge(bounds.clone(), 5).unwrap();
        assert_eq!((merged.value, merged.proved_by()), (5, vec!["checkpoint".to_owned()]));
        let fault = merge(bounds, 4).unwrap_err();
        assert_eq!(fault.kind(), ErrorKind::Internal);
        assert_eq!(
            fault.problem(),
            "a search of release 0.0.9 (saved in old.checkpoint) claimed a lower bound of 5, but 4 suffice"
        );
    }

    #[test]
    fn a_target_is_decided_from_either_side() {
        let bounds = Bounds { lower: 3, upper: 5 };
        let decided = [2, 3, 4, 5].map(|target| (bounds.status(Some(target)), bounds.is_open(Some(target))));
        let (exceeds, feasible) = (Status::ExceedsBound, Status::Feasible);
        assert_eq!(decided, [(exceeds, false), (feasible, true), (feasible, true), (feasible, false)]);
        assert!(bounds.is_open(None) && !Bounds { lower: 5, upper: 5 }.is_open(None));
    }
}
