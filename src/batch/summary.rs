//! What a batch or a merge ends with.

use std::io::{self, Write};

use itertools::Itertools;
use serde::ser::{Serialize, SerializeStruct, Serializer};
use serde_json::{Map, Value};

use super::results::Saved;
use super::{Outcome, Record, Results};
use crate::formats::json::VERSION;
use crate::formats::write_csv_rows;
use crate::text::printable;

const CSV_COLUMNS: [&str; 13] = [
    "input",
    "kind",
    "status",
    "size",
    "lower_bound",
    "seconds",
    "options",
    "hash",
    "error",
    "cost",
    "cost_lower_bound",
    "proof",
    "read",
];

/// The state of every instance. It serialises to what `matchcert batch --json` prints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// How many records this run added.
    pub solved_now: usize,
    /// How many instances have no record.
    pub pending: usize,
    /// The record of each other instance, without its `result`, in the order of the inputs.
    pub results: Vec<Record>,
}

impl Summary {
    pub(super) fn new<'a>(
        saved: impl Iterator<Item = &'a Saved>,
        instances: usize,
        solved_now: usize,
    ) -> Self {
        let results = saved.map(|saved| saved.record.clone()).collect_vec();
        Self { solved_now, pending: instances - results.len(), results }
    }

    pub(super) fn of_all(results: &Results) -> Self {
        Self::new(results.iter(), results.iter().count(), 0)
    }

    /// How many records have this status.
    pub fn count(&self, status: Outcome) -> usize {
        self.results.iter().filter(|record| record.status == status).count()
    }

    /// Writes a row for each record.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let header = CSV_COLUMNS.map(str::to_owned);
        write_csv_rows(out, std::iter::once(header).chain(self.results.iter().map(csv_row)))
    }
}

fn csv_row(record: &Record) -> [String; CSV_COLUMNS.len()] {
    fn or_empty(value: Option<impl ToString>) -> String {
        value.map_or_else(String::new, |value| value.to_string())
    }
    let cells = [
        record.instance.input.clone(),
        record.instance.kind.noun().to_owned(),
        record.status.to_string(),
        or_empty(record.size),
        or_empty(record.lower_bound),
        format!("{:.3}", record.seconds),
        record.instance.options(),
        or_empty(record.instance.hash.as_ref()),
        or_empty(record.error.as_ref().map(|error| error.lines().map(str::trim).join("; "))),
        or_empty(record.cost),
        or_empty(record.cost_lower_bound),
        or_empty(record.proof.as_ref().map(|proof| &proof.stem)),
        or_empty(record.read.as_ref()),
    ];
    cells.map(|cell| printable(&cell).into_owned())
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let counts: Map<String, Value> =
            Outcome::ALL.into_iter().map(|status| (status.to_string(), self.count(status).into())).collect();
        let mut object = serializer.serialize_struct("Summary", 6)?;
        object.serialize_field("version", &VERSION)?;
        object.serialize_field("instances", &(self.results.len() + self.pending))?;
        object.serialize_field("solved_now", &self.solved_now)?;
        object.serialize_field("pending", &self.pending)?;
        object.serialize_field("counts", &counts)?;
        object.serialize_field("results", &self.results)?;
        object.end()
    }
}
