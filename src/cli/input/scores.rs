//! The flags that make a market from two matrices of scores.

use std::path::PathBuf;

use serde::Serialize;

use crate::formats::{Precision, ScoreOptions};
use crate::market::{BySide, Side};
use crate::text::folded;
use crate::{Error, Result};

const HEADING: &str = "Score matrices (SIDE is employers or applicants; without it, both)";

#[derive(Clone, Debug, Default, Serialize, clap::Args)]
pub(super) struct ScoreFlags {
    /// The employers' matrix of scores; MARKET is then the applicants' matrix
    #[arg(long, value_name = "FILE", conflicts_with = "market_format", help_heading = HEADING)]
    employer_scores: Option<PathBuf>,
    /// A row for each employer, with its name and its seats [default: 1 each]
    #[arg(long, value_name = "FILE", requires = "employer_scores", help_heading = HEADING)]
    capacities: Option<PathBuf>,
    /// A score of X or less is unacceptable, as an empty cell is
    #[arg(long, value_name = "[SIDE=]X", value_parser = sided, allow_negative_numbers = true)]
    #[arg(requires = "employer_scores", help_heading = HEADING)]
    unacceptable: Vec<Sided>,
    /// Scores are known in steps of X, which gives tiers
    #[arg(long, value_name = "[SIDE=]X", value_parser = positive)]
    #[arg(requires = "employer_scores", help_heading = HEADING)]
    score_step: Vec<Sided>,
    /// Only scores more than X apart can be told apart, which gives a partial order
    #[arg(long, value_name = "[SIDE=]X", value_parser = positive)]
    #[arg(requires = "employer_scores", help_heading = HEADING)]
    score_margin: Vec<Sided>,
    /// List a pair only if each accepts the other
    #[arg(long, requires = "employer_scores", help_heading = HEADING)]
    mutual_only: bool,
}

/// A number for one side or for both.
#[derive(Clone, Copy, Debug, Serialize)]
struct Sided {
    employers: bool,
    applicants: bool,
    value: f64,
}

fn sided(text: &str) -> std::result::Result<Sided, &'static str> {
    let (side, number) = text.split_once('=').unwrap_or(("both", text));
    let (employers, applicants) = match folded(side).trim_end_matches('s') {
        "employer" => (true, false),
        "applicant" => (false, true),
        "both" => (true, true),
        _ => return Err("the side is employers or applicants"),
    };
    let value = number.trim().parse().ok().filter(|value: &f64| value.is_finite());
    Ok(Sided { employers, applicants, value: value.ok_or("write a number such as 0.5, or employers=0.5")? })
}

fn positive(text: &str) -> std::result::Result<Sided, &'static str> {
    Some(sided(text)?).filter(|sided| sided.value > 0.0).ok_or("the number must be above 0")
}

/// The value for a side. One that names the side overrides one for both.
fn value_for(side: Side, given: &[Sided]) -> Option<f64> {
    let applying = given.iter().filter(|sided| BySide([sided.employers, sided.applicants])[side]);
    applying.max_by_key(|sided| sided.employers != sided.applicants).map(|sided| sided.value)
}

impl ScoreFlags {
    /// The options, if the market is to be read from scores.
    pub fn options(&self, truth_seed: Option<u64>) -> Result<Option<ScoreOptions>> {
        let Some(employer_scores) = self.employer_scores.clone() else { return Ok(None) };
        Ok(Some(ScoreOptions {
            employer_scores,
            capacities: self.capacities.clone(),
            unacceptable: BySide::from_fn(|side| value_for(side, &self.unacceptable)),
            precision: BySide::try_from_fn(|side| self.precision(side))?,
            mutual_only: self.mutual_only,
            truth_seed,
        }))
    }

    fn precision(&self, side: Side) -> Result<Precision> {
        match (value_for(side, &self.score_step), value_for(side, &self.score_margin)) {
            (None, None) => Ok(Precision::Exact),
            (Some(step), None) => Ok(Precision::Step(step)),
            (None, Some(margin)) => Ok(Precision::Margin(margin)),
            (Some(_), Some(_)) => Err(Error::input(
                format!("the {}s have both a step and a margin", side.noun()),
                "give each side one of them, as in --score-step employers=0.1 --score-margin applicants=0.5",
            )),
        }
    }
}
