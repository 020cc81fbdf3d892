//! Running the command as a user does, in the repository or in a folder of its own.

// Each test binary uses a part of this.
#![allow(dead_code)]

#[cfg(target_os = "linux")]
pub mod process;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_matchcert");

pub fn run(args: &[&str], input: impl ToString) -> Output {
    assert_cmd::Command::new(PROGRAM).args(args).write_stdin(input.to_string()).output().unwrap()
}

/// The standard output of a command that must succeed.
pub fn text(args: &[&str], input: impl ToString) -> String {
    let output = run(args, input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The same with `--json`.
pub fn result(args: &[&str], input: impl ToString) -> Value {
    serde_json::from_str(&text(&[args, &["--json"]].concat(), input)).unwrap()
}

#[track_caller]
pub fn assert_tells(output: &Output, code: i32, words: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(code), "{message}");
    assert!(message.contains(words), "{words:?} in {message}");
}

/// A temporary folder, in which commands run.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self::new();
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Writes a file and returns its whole path.
    pub fn save(&self, name: &str, content: impl ToString) -> String {
        self.write(name, content.to_string());
        self.path(name).display().to_string()
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `matchcert` with the words of this line.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.current_dir(&self.0).args(line.split_whitespace());
        command
    }

    pub fn output(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }
}

/// A de Bruijn graph that is hard to finish, the more so the larger it is.
pub fn hard_graph(size: usize) -> String {
    itertools::iproduct!(0..size, 0..6)
        .map(|(tail, step)| format!("{tail} {}\n", (6 * tail + step) % size))
        .collect()
}

/// What VeriPB prints if it accepts `STEM.opb` and `STEM.pbp`, with no step assumed.
pub fn veripb(stem: impl AsRef<Path>) -> Option<String> {
    let files = ["opb", "pbp"].map(|end| format!("{}.{end}", stem.as_ref().display()));
    let run = Command::new("veripb").args(["-e", "/dev/null"]).args(files).output();
    let run = run.expect("veripb is on the path: cargo install veripb");
    run.status.success().then(|| String::from_utf8(run.stdout).unwrap())
}
