//! Reading and writing markets.

use std::sync::Arc;

use matchcert::Pair;
use matchcert::formats::{self, EmployerSheet, MarketOptions, MarketWriter, Precision, Reading, Scale};
use pyo3::prelude::*;

use crate::errors::{Outcome, bad_input, unlocked};
use crate::files::{Source, TypedCell, written};
use crate::options::{Keywords, chosen};
use crate::values::{Object, optional, pairs, record};

#[pyclass(frozen, module = "matchcert._native")]
pub struct Market(pub Arc<matchcert::Market>);

impl From<matchcert::Market> for Market {
    fn from(market: matchcert::Market) -> Self {
        Self(Arc::new(market))
    }
}

/// The package's `Market`, which a result hands back, and the library's market in it.
pub struct GivenMarket {
    pub object: Py<PyAny>,
    pub market: Arc<matchcert::Market>,
}

impl FromPyObject<'_, '_> for GivenMarket {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let market = Arc::clone(&object.getattr("_native")?.cast::<Market>()?.get().0);
        Ok(Self { object: object.to_owned().unbind(), market })
    }
}

/// A market, the labelled rows that say how it was read, and the warnings.
type Read = (Market, Vec<(&'static str, String)>, Vec<String>);

fn read(reading: Reading<matchcert::Market>) -> Read {
    let summary = reading.summary();
    (reading.value.into(), summary, reading.warnings)
}

#[pyfunction]
pub fn read_market(py: Python, source: Source, options: Keywords) -> Outcome<Read> {
    let options = market_options(&options)?;
    unlocked(py, || Ok(read(formats::read_market(&source.0, &options)?)))
}

pub fn market_options(keywords: &Keywords) -> Outcome<MarketOptions> {
    let sheets = [
        keywords.input("employer_choices")?.map(EmployerSheet::Choices),
        keywords.input("employer_scores")?.map(EmployerSheet::Scores),
        keywords.input("employer_ranks")?.map(EmployerSheet::Ranks),
    ];
    let (mut sheets, mut options) = (sheets.into_iter().flatten(), MarketOptions::default());
    options.employers = sheets.next();
    if sheets.next().is_some() {
        return Err(bad_input(
            "the employers have several sheets".to_owned(),
            "give scores, ranks or choices",
        ));
    }
    options.format = keywords.choice("market_format")?;
    options.truth_seed = keywords.whole("truth_seed")?;
    options.ignore_lower_quotas = keywords.flag("ignore_lower_quotas")?;
    options.coarsen = keywords.whole("coarsen")?;
    options.capacities = keywords.input("capacities")?;
    options.employer_scale = scale(keywords, "employers")?;
    options.applicant_scale = scale(keywords, "applicants")?;
    options.mutual_only = keywords.flag("mutual_only")?;
    options.columns = keywords.columns()?;
    Ok(options)
}

fn scale(keywords: &Keywords, side: &str) -> Outcome<Scale> {
    let number = |name: &str| keywords.for_side(name, side);
    let mut scale = Scale::default();
    scale.unacceptable = number("unacceptable")?;
    scale.precision = match (number("score_step")?, number("score_margin")?) {
        (None, None) => Precision::Exact,
        (Some(step), None) => Precision::Step(step),
        (None, Some(margin)) => Precision::Margin(margin),
        _ => {
            return Err(bad_input(format!("the {side} have both a step and a margin"), "give each side one"));
        }
    };
    Ok(scale)
}

#[pymethods]
impl Market {
    fn employers(&self) -> Vec<&str> {
        self.0.employers().collect()
    }

    fn applicants(&self) -> Vec<&str> {
        self.0.applicants().collect()
    }

    fn possible_interviews(&self) -> usize {
        self.0.possible_interviews()
    }

    fn lists<'py>(&self, py: Python<'py>, name: &str, is_employer: bool) -> Object<'py> {
        let lists =
            unlocked(py, || Ok(if is_employer { self.0.employer(name) } else { self.0.applicant(name) }?))?;
        record!(
            py,
            Lists { tiers: lists.tiers, above: lists.above, truth: lists.truth, capacity: lists.capacity }
        )
    }

    /// Each cost is a text, which keeps it exact.
    fn costs(&self) -> Option<Vec<(String, String, String)>> {
        let costs = self.0.costs()?.into_iter();
        Some(costs.map(|(pair, cost)| (pair.employer, pair.applicant, cost.to_string())).collect())
    }

    fn held<'py>(&self, py: Python<'py>) -> Object<'py> {
        optional(py, self.0.held_interviews().as_ref(), pairs)
    }

    fn with_costs(
        &self,
        py: Python,
        costs: Vec<(String, String, TypedCell)>,
        options: Keywords,
    ) -> Outcome<Self> {
        let decimals = options.whole("decimals")?;
        let priced = |(employer, applicant, cost): (String, String, TypedCell)| {
            let pair = Pair::new(employer, applicant);
            let refused = |error: matchcert::Error| {
                bad_input(format!("the cost of {pair}: {}", error.problem()), error.fix())
            };
            cost.cost(decimals).map_err(refused).map(|cost| (pair, cost))
        };
        unlocked(py, || {
            let costs = costs.into_iter().map(priced).collect::<Outcome<Vec<_>>>()?;
            Ok(self.0.as_ref().clone().with_costs(costs)?.into())
        })
    }

    fn read_costs(&self, py: Python, source: Source, options: Keywords) -> Outcome<Read> {
        let (columns, decimals) = (options.columns()?, options.whole("decimals")?);
        unlocked(py, || {
            Ok(read(formats::read_costs_with(&source.0, self.0.as_ref().clone(), &columns, decimals)?))
        })
    }

    fn read_held(&self, py: Python, source: Source, options: Keywords) -> Outcome<Read> {
        let columns = options.columns()?;
        unlocked(py, || Ok(read(formats::read_held_with(&source.0, self.0.as_ref().clone(), &columns)?)))
    }

    /// The text, and the warnings.
    fn write(&self, py: Python, options: Keywords) -> Outcome<(String, Vec<String>)> {
        let format = options.required_choice("format")?;
        let losses: Vec<String> = options.get("drop", "a list of words")?.unwrap_or_default();
        let losses = losses.iter().map(|loss| chosen("drop", loss)).collect::<Outcome<Vec<_>>>()?;
        unlocked(py, || {
            let writer = MarketWriter::new(&self.0, format, &losses)?;
            Ok((written(|out| writer.write(out))?, writer.warnings()))
        })
    }
}
