//! [`MarketOptions`] under the names of the flags: as they are typed, and as a batch saves them.

use std::path::PathBuf;

use serde::{Deserialize, Serialize, Serializer, ser};

use super::{EmployerSheet, MarketFormat, MarketOptions, Precision, Scale};
use crate::formats::{Column, Input};
use crate::market::{BySide, Side};
use crate::{Error, Result};

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct FlatOptions {
    pub market_format: Option<MarketFormat>,
    pub truth_seed: Option<u64>,
    pub ignore_lower_quotas: bool,
    pub employer_scores: Option<PathBuf>,
    pub capacities: Option<PathBuf>,
    pub unacceptable: Vec<Sided>,
    pub score_step: Vec<Sided>,
    pub score_margin: Vec<Sided>,
    pub mutual_only: bool,
    pub employer_ranks: Option<PathBuf>,
    pub employer_choices: Option<PathBuf>,
    pub coarsen: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub column: Vec<Column>,
}

/// A number for one side or for both.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Sided {
    pub employers: bool,
    pub applicants: bool,
    pub value: f64,
}

impl Sided {
    /// The value for a side. One that names the side overrides one for both.
    fn value_for(side: Side, given: &[Self]) -> Option<f64> {
        let applying = given.iter().filter(|sided| BySide([sided.employers, sided.applicants])[side]);
        applying.max_by_key(|sided| sided.employers != sided.applicants).map(|sided| sided.value)
    }

    /// The shortest list that gives each side its value.
    fn list(value: impl FnMut(Side) -> Option<f64>) -> Vec<Self> {
        let BySide([employers, applicants]) = BySide::from_fn(value);
        let sided = |employers, applicants| move |value| Self { employers, applicants, value };
        if employers == applicants {
            return Vec::from_iter(employers.map(sided(true, true)));
        }
        employers.map(sided(true, false)).into_iter().chain(applicants.map(sided(false, true))).collect()
    }
}

impl FlatOptions {
    fn employers(&self) -> Result<Option<EmployerSheet>> {
        match (&self.employer_scores, &self.employer_ranks, &self.employer_choices) {
            (None, None, None) => Ok(None),
            (Some(path), None, None) => Ok(Some(EmployerSheet::Scores(Input::path(path)))),
            (None, Some(path), None) => Ok(Some(EmployerSheet::Ranks(Input::path(path)))),
            (None, None, Some(path)) => Ok(Some(EmployerSheet::Choices(Input::path(path)))),
            _ => Err(Error::input("the employers have several sheets", "give scores, ranks or choices")),
        }
    }

    fn scale(&self, side: Side) -> Result<Scale> {
        let value = |given| Sided::value_for(side, given);
        let precision = match (value(&self.score_step), value(&self.score_margin)) {
            (None, None) => Precision::Exact,
            (Some(step), None) => Precision::Step(step),
            (None, Some(margin)) => Precision::Margin(margin),
            (Some(_), Some(_)) => {
                return Err(Error::input(
                    format!("the {}s have both a step and a margin", side.noun()),
                    "give each side one of them, as in --score-step employers=0.1 --score-margin applicants=0.5",
                ));
            }
        };
        Ok(Scale { unacceptable: value(&self.unacceptable), precision })
    }
}

impl TryFrom<FlatOptions> for MarketOptions {
    type Error = Error;

    fn try_from(flat: FlatOptions) -> Result<Self> {
        Ok(Self {
            format: flat.market_format,
            truth_seed: flat.truth_seed,
            ignore_lower_quotas: flat.ignore_lower_quotas,
            coarsen: flat.coarsen,
            employers: flat.employers()?,
            employer_scale: flat.scale(Side::Employer)?,
            applicant_scale: flat.scale(Side::Applicant)?,
            capacities: flat.capacities.map(Input::path),
            mutual_only: flat.mutual_only,
            columns: flat.column,
        })
    }
}

impl From<&MarketOptions> for FlatOptions {
    fn from(options: &MarketOptions) -> Self {
        let path = |input: &Input| input.name().to_owned();
        let mut flat = Self {
            market_format: options.format,
            truth_seed: options.truth_seed,
            ignore_lower_quotas: options.ignore_lower_quotas,
            capacities: options.capacities.as_ref().map(path),
            unacceptable: Sided::list(|side| options.scale(side).unacceptable),
            score_step: Sided::list(|side| match options.scale(side).precision {
                Precision::Step(step) => Some(step),
                _ => None,
            }),
            score_margin: Sided::list(|side| match options.scale(side).precision {
                Precision::Margin(margin) => Some(margin),
                _ => None,
            }),
            mutual_only: options.mutual_only,
            coarsen: options.coarsen,
            column: options.columns.clone(),
            ..Self::default()
        };
        match &options.employers {
            Some(EmployerSheet::Scores(input)) => flat.employer_scores = Some(path(input)),
            Some(EmployerSheet::Ranks(input)) => flat.employer_ranks = Some(path(input)),
            Some(EmployerSheet::Choices(input)) => flat.employer_choices = Some(path(input)),
            None => {}
        }
        flat
    }
}

impl Serialize for MarketOptions {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        if self.side_inputs().any(Input::is_in_memory) {
            return Err(ser::Error::custom("a sheet in memory has no path to save"));
        }
        FlatOptions::from(self).serialize(serializer)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn options_keep_the_form_that_batches_have_saved() {
        let saved = json!({
            "employer_scores": "e.csv",
            "unacceptable": [{"employers": true, "applicants": true, "value": 0.0}],
            "score_step": [{"employers": true, "applicants": false, "value": 0.1}],
        });
        let options: MarketOptions = serde_json::from_value(saved.clone()).unwrap();
        assert_eq!(
            options.employer_scale,
            Scale { unacceptable: Some(0.0), precision: Precision::Step(0.1) }
        );
        assert_eq!(options.applicant_scale.precision, Precision::Exact);
        let again = json!(options);
        for (key, value) in saved.as_object().unwrap() {
            assert_eq!(&again[key], value);
        }
    }
}
