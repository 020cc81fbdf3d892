//! The `batch` command, run as users run it.

mod inputs;
#[cfg(target_os = "linux")]
mod processes;
mod resuming;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use itertools::{Itertools, iproduct};
use serde_json::Value;

const RESULTS: &str = "results.jsonl";

/// The employer must meet both applicants to know that it prefers the first.
const MARKET: &str = r#"{"employers": {"e": {"truth": ["a", "b"]}},
"applicants": {"a": {"truth": ["e"]}, "b": {"truth": ["e"]}}}"#;
const TRIANGLE: &str = "1 2\n2 3\n3 1\n";

/// A de Bruijn graph that is hard to finish, the more so the larger it is.
fn hard_graph(size: usize) -> String {
    iproduct!(0..size, 0..6).map(|(tail, step)| format!("{tail} {}\n", (6 * tail + step) % size)).join("")
}

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_matchcert"));
        command.current_dir(&self.0).arg("batch").args(line.split_whitespace());
        command
    }

    /// The exit code, standard output and standard error.
    fn run(&self, line: &str) -> (i32, String, String) {
        let output = self.command(line).output().unwrap();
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
