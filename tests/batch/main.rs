//! The `batch` command, run as users run it.

mod checkpoints;
mod costs;
#[path = "../harness/mod.rs"]
mod harness;
mod inputs;
mod merging;
#[cfg(target_os = "linux")]
mod processes;
mod proofs;
mod resuming;

use harness::{Folder, hard_graph};
use itertools::Itertools;
use serde_json::Value;

/// Written by release 0.1.0 with `--time-limit 0.5`. It must never be edited or made anew.
const SAVED: &str = include_str!("../saved/batch-v1.jsonl");
const RESULTS: &str = "results.jsonl";

/// The employer must meet both applicants to know that it prefers the first.
const MARKET: &str = r#"{"employers": {"e": {"truth": ["a", "b"]}},
"applicants": {"a": {"truth": ["e"]}, "b": {"truth": ["e"]}}}"#;
const TRIANGLE: &str = "1 2\n2 3\n3 1\n";

impl Folder {
    /// The exit code, standard output and standard error.
    fn run(&self, line: &str) -> (i32, String, String) {
        let output = self.output(&format!("batch {line}"));
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }

    /// Solves the whole folder, and returns the exit code and how many records were added.
    fn solve(&self, flags: &str) -> (i32, u64) {
        let (code, summary, messages) = self.run(&format!(". --results {RESULTS} --json {flags}"));
        let summary: Value = serde_json::from_str(&summary).expect(&messages);
        (code, summary["solved_now"].as_u64().unwrap())
    }

    fn records(&self) -> Vec<Value> {
        self.read(RESULTS).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// These fields of each record.
    fn rows(&self, fields: &[&str]) -> Vec<String> {
        let row = |record: &Value| fields.iter().map(|&field| &record[field]).join(" ").replace('"', "");
        self.records().iter().map(row).collect()
    }
}
