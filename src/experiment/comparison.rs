//! Lazy Gale-Shapley beside the exact minima, on many markets.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{Markets, Mean, Row};
use crate::formats::json::{VERSION, check_version};
use crate::formats::write_csv_rows;
use crate::stop::Stop;
use crate::{Error, Goal, Result, SolveOptions};

/// What [`compare`] found. It serialises to what `matchcert compare --json` prints.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    version: u64,
    /// What the interviews prove.
    #[serde(deserialize_with = "goal_by_name")]
    pub goal: Goal,
    /// A row for each market that was compared.
    pub markets: Vec<Row>,
    /// For a sweep, the means at each point that has any market.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub means: Vec<Mean>,
    /// How many markets an interrupt left untried.
    #[serde(default)]
    pub pending: usize,
    /// Why the other markets have no row.
    #[serde(skip)]
    pub errors: Vec<Error>,
    /// Skipped files, and the warnings of the readers and the searches.
    #[serde(skip)]
    pub warnings: Vec<String>,
}

/// Runs Lazy Gale-Shapley on each market, solves it for the diligent and the plain minimum, and checks
/// Theorem 5.2 where that applies.
///
/// Of `options.terms` only the goal counts, and the time limit is for each search. `on_progress` is
/// told how many markets are done, and how many there are.
///
/// ```
/// use matchcert::SolveOptions;
/// use matchcert::experiment::{FamilySweep, Markets, compare};
/// use matchcert::generate::Family;
///
/// let markets = Markets::Family(Box::new(FamilySweep::new(Family::IdenticalTiers)));
/// let comparison = compare(&markets, &SolveOptions::default(), |_done, _all| {})?;
/// assert!(comparison.markets.iter().all(|row| row.diligent_minimum == Some(row.lazy)));
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If a folder has no markets or a sweep is not valid. A market that fails is put among the
/// [`errors`](Comparison::errors), and the others go on.
pub fn compare(
    markets: &Markets,
    options: &SolveOptions,
    mut on_progress: impl FnMut(usize, usize),
) -> Result<Comparison> {
    let (mut rows, mut errors, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    let sources = markets.sources(&mut warnings)?;
    let interrupt = Stop::new(None, options.interrupt.clone());
    for (done, source) in sources.iter().enumerate().take_while(|_| !interrupt.is_due()) {
        on_progress(done, sources.len());
        match Row::measure(source, options, &mut warnings) {
            Ok(row) => rows.push(row),
            Err(error) => errors.push(error.in_file(source.name())),
        }
    }
    Ok(Comparison {
        version: VERSION,
        goal: options.terms.goal,
        means: match markets {
            Markets::Family(sweep) => Mean::of_each_point(&rows, sweep.seeds),
            _ => Vec::new(),
        },
        pending: sources.len() - rows.len() - errors.len(),
        markets: rows,
        errors,
        warnings,
    })
}

impl Comparison {
    /// Reads a saved comparison.
    ///
    /// # Errors
    /// If the JSON is damaged or of a newer version.
    pub fn from_json(text: &str) -> Result<Self> {
        let damaged = |fault| {
            Error::input(format!("the comparison is damaged: {fault}"), "write it again with compare --json")
        };
        let value: Value = serde_json::from_str(text).map_err(damaged)?;
        check_version(value["version"].as_u64().unwrap_or(VERSION))?;
        serde_json::from_value(value).map_err(damaged)
    }

    /// Whether every market was tried, and every row has both minima proved.
    pub fn is_complete(&self) -> bool {
        self.pending == 0 && self.markets.iter().all(Row::is_proved)
    }

    /// Writes a row for each market: the fields of its JSON, with an empty cell for null.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut lines: Vec<Vec<String>> = Vec::new();
        for row in &self.markets {
            let mut fields: Map<String, Value> = serde_json::from_value(serde_json::to_value(row)?)?;
            fields.shift_remove("difference");
            if lines.is_empty() {
                lines.push(fields.keys().cloned().collect());
            }
            lines.push(fields.values().map(cell).collect());
        }
        write_csv_rows(out, lines)
    }
}

fn goal_by_name<'de, D: serde::Deserializer<'de>>(name: D) -> std::result::Result<Goal, D::Error> {
    clap::ValueEnum::from_str(&String::deserialize(name)?, false).map_err(serde::de::Error::custom)
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
