//! Linear inequalities that every solution satisfies, found when a point violates them.
//!
//! They mention variables only, never gates, so the relaxation is a plain covering problem.

mod cycles;
mod separator;
mod zero_half;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

pub(super) use separator::Separator;
pub(super) use zero_half::zero_half_cuts;

use crate::problem::Var;

/// `Σ coefficient · variable ≥ least`.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Row {
    /// Sorted by variable.
    terms: Box<[(u32, i32)]>,
    pub least: i32,
    /// For spotting repeats. A collision only loses a row.
    pub hash: u64,
}

impl Row {
    pub fn new(terms: impl IntoIterator<Item = (Var, i32)>, least: i32) -> Self {
        let mut terms: Box<[_]> =
            terms.into_iter().map(|(var, coefficient)| (var as u32, coefficient)).collect();
        terms.sort_unstable();
        Self { hash: FxBuildHasher.hash_one((&terms, least)), terms, least }
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Var, i32)> + Clone {
        self.terms.iter().map(|&(var, coefficient)| (var as Var, coefficient))
    }

    /// Negative when the point violates the row.
    pub fn slack(&self, point: &[f32]) -> f32 {
        self.terms().map(|(var, coefficient)| coefficient as f32 * point[var]).sum::<f32>()
            - self.least as f32
    }
}

/// A choice of variables as a point.
pub(super) fn corner(chosen: &[bool]) -> Vec<f32> {
    chosen.iter().map(|&chosen| f32::from(chosen)).collect()
}
