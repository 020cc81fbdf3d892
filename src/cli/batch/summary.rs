//! What a batch prints at its end: a table, CSV or JSON.

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::Result;
use crate::batch::{Failure, Outcome, Record, Saved};
use crate::cli::Exit;
use crate::cli::output::OutputArgs;
use crate::cli::table::table;
use crate::formats::csv_text;
use crate::text::{counted, printable};

const COLUMNS: [&str; 6] = ["input", "kind", "status", "size", "lower_bound", "seconds"];

#[derive(Debug, clap::Args)]
pub(super) struct SummaryArgs {
    /// Print the summary as CSV; so does -o with a name that ends in .csv
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    pub output: OutputArgs,
}

impl SummaryArgs {
    pub fn print(&self, summary: &Summary) -> Result<()> {
        let extension = self.output.file().and_then(|file| file.extension());
        if self.csv || !self.output.json && extension.is_some_and(|end| end.eq_ignore_ascii_case("csv")) {
            self.output.write(|out| summary.write_csv(out))
        } else {
            self.output.print(summary, || summary.for_people())
        }
    }
}

#[derive(Serialize)]
pub(super) struct Summary<'a> {
    version: u32,
    instances: usize,
    /// How many records this run added.
    solved_now: usize,
    /// How many instances have no record.
    pending: usize,
    /// How many records have each status.
    counts: Map<String, Value>,
    results: Vec<&'a Record>,
}

impl<'a> Summary<'a> {
    pub fn new(saved: impl Iterator<Item = &'a Saved>, instances: usize, solved_now: usize) -> Self {
        let results = saved.map(|saved| &saved.record).collect_vec();
        let count = |status| results.iter().filter(|record| record.status == status).count();
        let counts = Outcome::ALL.map(|status| (status.word().to_owned(), count(status).into()));
        let pending = instances - results.len();
        Self { version: 1, instances, solved_now, pending, counts: counts.into_iter().collect(), results }
    }

    /// What most needs attention comes first; 3 thus means that more time is all that is wanted.
    pub fn exit(&self) -> Exit {
        let any = |holds: fn(&Record) -> bool| self.results.iter().any(|record| holds(record));
        if any(|record| record.failure == Some(Failure::Solver)) {
            Exit::Fault
        } else if any(|record| record.status == Outcome::Error) {
            Exit::BadInput
        } else if self.pending > 0 || any(Record::is_unfinished) {
            Exit::Stopped
        } else if any(|record| record.status == Outcome::ExceedsBound) {
            Exit::No
        } else {
            Exit::Done
        }
    }

    fn for_people(&self) -> String {
        let mut header = COLUMNS.to_vec();
        let mut rows = self.results.iter().map(|record| cells(record, "-")).collect_vec();
        // Only the options tell two rows for one input apart.
        if !self.results.iter().map(|record| &record.instance.input).all_unique() {
            header.push("options");
            rows.iter_mut().zip(&self.results).for_each(|(row, record)| row.push(options(record)));
        }
        let errors = self.results.iter().filter_map(|record| record.error.as_deref());
        let errors = errors.map(|error| format!("error: {}\n", error.lines().map(printable).join("\n")));
        let parts = [table(&header, &rows), errors.collect(), self.totals()];
        parts.iter().filter(|part| !part.is_empty()).join("\n")
    }

    fn totals(&self) -> String {
        let counts = self.counts.iter().filter(|(_, count)| **count != 0);
        let counts = counts.map(|(status, count)| format!(", {count} {status}")).join("");
        let pending = if self.pending > 0 { format!(", {} pending", self.pending) } else { String::new() };
        let all = format!("{}{counts}{pending}", counted(self.instances, "instance")).replacen(',', ":", 1);
        let advice = if self.pending > 0 || self.results.iter().any(|record| record.interrupted) {
            "\nRunning the batch again continues it."
        } else if self.results.iter().any(|record| record.is_unfinished()) {
            "\nA longer --time-limit continues the unfinished ones."
        } else {
            ""
        };
        match self.solved_now {
            0 => format!("{all}{advice}"),
            new => format!("{all}; {new} from this run{advice}"),
        }
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        // Written to memory first, since the csv crate would hide that a pipe was closed.
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(COLUMNS.iter().chain(&["options", "hash", "error"]))?;
        for record in &self.results {
            let mut row = cells(record, "");
            let error = record.error.iter().flat_map(|error| error.lines()).map(str::trim).join("; ");
            row.extend([options(record), record.instance.hash.clone().unwrap_or_default(), error]);
            writer.write_record(row.iter().map(|cell| csv_text(&printable(cell)).into_owned()))?;
        }
        out.write_all(&writer.into_inner().map_err(csv::IntoInnerError::into_error)?)
    }
}

/// The values for [`COLUMNS`].
fn cells(record: &Record, missing: &str) -> Vec<String> {
    let number = |value: Option<u64>| value.map_or(missing.to_owned(), |value| value.to_string());
    vec![
        record.instance.input.clone(),
        record.instance.kind.noun().to_owned(),
        record.status.word().to_owned(),
        number(record.size),
        number(record.lower_bound),
        format!("{:.3}", record.seconds),
    ]
}

fn options(record: &Record) -> String {
    let shown = |(name, value): (&String, &Value)| match value {
        Value::Bool(true) => name.clone(),
        Value::String(text) => format!("{name}={text}"),
        _ => format!("{name}={value}"),
    };
    record.instance.options.iter().map(shown).join(" ")
}

/// A result as it comes in.
pub(super) fn one_line(record: &Record) -> String {
    let bounds = [record.lower_bound, record.size].into_iter().flatten().dedup().join("..");
    format!("{}: {} {bounds}", printable(&record.instance.input), record.status.word()).trim_end().to_owned()
}
