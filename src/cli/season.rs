//! The flags for the rules of a live market's season.

use std::path::PathBuf;

use super::input::sided;
use crate::formats::Sided;
use crate::{LiveOptions, PerSide};

#[derive(Debug, clap::Args)]
#[command(
    next_help_heading = "The season's rules, which its forms remember (SIDE is employers or applicants; without it, both)"
)]
pub(super) struct SeasonFlags {
    /// How well first impressions correlate with true opinions, as a guess from 0 to 1 [default: 1]
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    reliability: Option<f64>,
    /// Hold at most N interviews in the whole season
    #[arg(long, value_name = "N")]
    budget: Option<usize>,
    /// Give no agent more than N interviews in the whole season
    #[arg(long, value_name = "[SIDE=]N", value_parser = per_side)]
    cap: Vec<PerSide>,
    /// Give every agent at least N
    #[arg(long, value_name = "[SIDE=]N", value_parser = per_side)]
    at_least: Vec<PerSide>,
    /// The same for single agents: a sheet with the columns agent, cap and at_least; pass it in every round
    #[arg(long, value_name = "FILE")]
    pub caps: Option<PathBuf>,
    /// Where a ranking contradicts the prior, believe the ranking
    #[arg(long)]
    revise: bool,
    /// Let the goal and these rules differ from those of the forms
    #[arg(long)]
    change_rules: bool,
}

impl SeasonFlags {
    /// These flags, and where one is left out what is `remembered`.
    pub fn over(&self, remembered: LiveOptions) -> LiveOptions {
        LiveOptions {
            reliability: self.reliability.unwrap_or(remembered.reliability),
            budget: self.budget.or(remembered.budget),
            cap: joined(&self.cap).or(remembered.cap),
            at_least: joined(&self.at_least).or(remembered.at_least),
            revise: self.revise || remembered.revise,
            change_rules: self.change_rules,
            ..remembered
        }
    }
}

pub(super) fn per_side(text: &str) -> Result<PerSide, &'static str> {
    const FIX: &str = "write a whole number such as 6, or applicants=6";
    let count = text.rsplit('=').next().and_then(|count| count.trim().parse().ok()).ok_or(FIX)?;
    let Sided { employers, applicants, .. } = sided(text)?;
    Ok(PerSide { employers: employers.then_some(count), applicants: applicants.then_some(count) })
}

/// A number for one side goes before one for both, and otherwise the later goes first.
pub(super) fn joined(given: &[PerSide]) -> PerSide {
    let (both, one): (Vec<PerSide>, _) =
        given.iter().partition(|it| it.employers.and(it.applicants).is_some());
    [both, one].concat().into_iter().fold(PerSide::default(), |earlier, later| later.or(earlier))
}
