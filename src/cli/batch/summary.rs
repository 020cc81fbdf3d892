//! What a batch prints at its end, and its exit code.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use itertools::Itertools;

use crate::Proof;
use crate::batch::{Failure, Outcome, Record, Summary};
use crate::cli::Exit;
use crate::text::{printable, table};

/// What most needs attention comes first; 3 thus means that more time is all that is wanted.
pub(super) fn exit(summary: &Summary, wants_proofs: bool) -> Exit {
    let any = |holds: fn(&Record) -> bool| summary.results.iter().any(holds);
    if any(|record| record.failure == Some(Failure::Solver)) {
        Exit::Fault
    } else if summary.count(Outcome::Error) > 0 {
        Exit::BadInput
    } else if summary.pending > 0
        || any(Record::is_unfinished)
        || wants_proofs && any(Record::has_partial_proof)
    {
        Exit::Stopped
    } else if summary.count(Outcome::ExceedsBound) > 0 {
        Exit::No
    } else {
        Exit::Done
    }
}

pub(super) fn for_people(summary: &Summary) -> String {
    let records = &summary.results;
    let errors = records.iter().filter_map(|record| record.error.as_deref());
    let errors = errors.map(|error| format!("error: {}\n", error.lines().map(printable).join("\n")));
    let parts = [
        results_table(records),
        records.iter().filter_map(notes).collect(),
        errors.collect(),
        totals(summary),
    ];
    parts.iter().filter(|part| !part.is_empty()).join("\n")
}

/// A title, and how to get a cell.
type Column = (&'static str, fn(&Record) -> String);

fn results_table(records: &[Record]) -> String {
    fn or_dash(value: Option<impl ToString>) -> String {
        value.map_or("-".to_owned(), |value| value.to_string())
    }
    let mut columns: Vec<Column> = vec![
        ("input", |record| record.instance.input.clone()),
        ("kind", |record| record.instance.kind.noun().to_owned()),
        ("status", |record| record.status.to_string()),
        ("size", |record| or_dash(record.size)),
        ("lower_bound", |record| or_dash(record.lower_bound)),
    ];
    if records.iter().any(|record| record.cost.is_some()) {
        columns.push(("cost", |record| or_dash(record.cost)));
        columns.push(("cost_lower_bound", |record| or_dash(record.cost_lower_bound)));
    }
    columns.push(("seconds", |record| format!("{:.3}", record.seconds)));
    // Only the options tell two rows for one input apart.
    if !records.iter().map(|record| &record.instance.input).all_unique() {
        columns.push(("options", |record| record.instance.options()));
    }
    let rows = records.iter().map(|record| columns.iter().map(|(_, cell)| cell(record)).collect());
    table(&columns.iter().map(|&(title, _)| title).collect_vec(), &rows.collect_vec())
}

/// What was read, and where the proof is.
fn notes(record: &Record) -> Option<String> {
    let mut text =
        format!("read {}: {}\n", printable(&record.instance.input), printable(record.read.as_ref()?));
    if let Some(proof) = &record.proof {
        let title = if proof.partial { "partial proof" } else { "proof" };
        text += &format!("  {title}: {}\n", printable(&Proof::at(Path::new(&proof.stem)).command()));
    }
    Some(text)
}

fn totals(summary: &Summary) -> String {
    let (Summary { results, pending, .. }, mut text) = (summary, crate::summary::batch(summary));
    if *pending > 0 || results.iter().any(|record| record.interrupted) {
        text += "\nRunning the batch again continues it.";
    } else if results.iter().any(|record| record.is_unfinished() || record.has_partial_proof()) {
        text += "\nA longer --time-limit continues the unfinished ones.";
    }
    text
}

/// A result as it comes in.
pub(super) fn one_line(record: &Record) -> String {
    let bounds = record.bounds().map(|bounds| [bounds.lower, bounds.upper].iter().dedup().join(".."));
    let unit = if record.cost.is_some() { "at a cost of " } else { "" };
    let line = format!(
        "{}: {} {unit}{}",
        printable(&record.instance.input),
        record.status,
        bounds.unwrap_or_default()
    );
    line.trim_end().to_owned()
}

/// Whether the file is empty or starts as a summary does, in any of its three forms.
pub(super) fn is_saved_in(path: &Path) -> bool {
    // A table's first column is as wide as a path.
    const HEAD_BYTES: u64 = 8192;
    let mut head = Vec::new();
    if File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head)).is_err() {
        return false;
    }
    let head = String::from_utf8_lossy(&head);
    let words =
        head.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(3).collect_vec();
    head.is_empty() || matches!(words[..], ["input", "kind", "status"] | ["version", _, "instances"])
}
