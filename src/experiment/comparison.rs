//! The policies beside the exact minima, on many markets.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{Markets, Mean, Row};
use crate::formats::json::{VERSION, check_version};
use crate::formats::write_csv_rows;
use crate::stop::Stop;
use crate::{Error, ErrorKind, Goal, Result, SolveOptions};

/// Options for [`compare`]. Start from the default and set the fields you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompareOptions {
    /// For the searches. Of its terms only the goal counts, and the time limit is for each search. Its
    /// seed, threads and interrupt serve the live runs too.
    pub search: SolveOptions,
    /// Also run each market live, with the policy that looks ahead and with Lazy Gale-Shapley.
    pub lookahead: bool,
    /// And once more for each of these numbers of rounds to finish within. Any implies `lookahead`.
    pub deadlines: Vec<NonZeroUsize>,
}

/// What [`compare`] found. It serialises to what `matchcert compare --json` prints.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    version: u64,
    /// What the interviews prove.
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
/// `on_progress` is told how many markets are done, and how many there are.
///
/// ```
/// use matchcert::experiment::{CompareOptions, FamilySweep, Markets, compare};
/// use matchcert::generate::Family;
///
/// let markets = Markets::Family(Box::new(FamilySweep::new(Family::IdenticalTiers)));
/// let comparison = compare(&markets, &CompareOptions::default(), |_done, _all| {})?;
/// assert!(comparison.markets.iter().all(|row| row.diligent_minimum == Some(row.lazy)));
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If a folder has no markets or a sweep is not valid. A market that fails is put among the
/// [`errors`](Comparison::errors), and the others go on.
pub fn compare(
    markets: &Markets,
    options: &CompareOptions,
    mut on_progress: impl FnMut(usize, usize),
) -> Result<Comparison> {
    let (mut rows, mut errors, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    let sources = markets.sources(&mut warnings)?;
    let interrupt = Stop::new(None, options.search.interrupt.clone());
    for (done, source) in sources.iter().enumerate().take_while(|_| !interrupt.is_due()) {
        on_progress(done, sources.len());
        match Row::measure(source, options, &mut warnings) {
            Ok(row) => rows.push(row),
            // A live run that is cut short has nothing to show.
            Err(error) if error.kind() == ErrorKind::Stopped && interrupt.is_due() => break,
            Err(error) => errors.push(error.in_file(source.name())),
        }
    }
    Ok(Comparison {
        version: VERSION,
        goal: options.search.terms.goal,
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
            fields.shift_remove("deadlines");
            for run in row.live.iter().flat_map(|live| &live.deadlines) {
                let counts =
                    [("interviews", run.interviews), ("rounds", run.rounds), ("on_time", run.on_time)];
                fields.extend(
                    counts.map(|(name, count)| (format!("within_{}_{name}", run.within), count.into())),
                );
            }
            if lines.is_empty() {
                lines.push(fields.keys().cloned().collect());
            }
            lines.push(fields.values().map(cell).collect());
        }
        write_csv_rows(out, lines)
    }
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
