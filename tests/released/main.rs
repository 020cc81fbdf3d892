//! The first release's promise: its commands, on the files that it saved, still give its answers.
//!
//! `commands.jsonl` and `api.txt` record that release, and must never be edited. `.ci/api.py` checks the latter.

#[path = "../harness/mod.rs"]
mod harness;

use std::collections::BTreeMap;

use harness::Folder;
use serde::Deserialize;
use serde_json::{Map, Value};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    files: BTreeMap<String, String>,
    args: Vec<String>,
    code: i32,
    /// Fields of the JSON, and the values that they must have.
    want: Map<String, Value>,
    /// Fields that must be there, whatever their values.
    fields: Vec<String>,
}

/// A matching is a set, so its order is not promised.
fn comparable(field: &str, value: &Value) -> Value {
    let mut value = value.clone();
    if let ("matching", Value::Array(pairs)) = (field, &mut value) {
        pairs.sort_by_key(Value::to_string);
    }
    value
}

#[test]
fn released_commands_keep_their_answers_fields_and_exit_codes() {
    let lines: Vec<&str> = include_str!("commands.jsonl").lines().collect();
    assert_eq!(lines.len(), 40);
    for line in lines {
        let Case { name, files, args, code, want, fields } = serde_json::from_str(line).unwrap();
        let folder = Folder::new();
        for (file, content) in &files {
            folder.write(file, content);
        }
        let output = folder.command("").args(args).arg("--json").output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        let found: Map<String, Value> = serde_json::from_slice(&output.stdout).expect(&name);
        for field in fields.iter().chain(want.keys()) {
            assert!(found.contains_key(field), "{name} lost the field {field}");
        }
        for (field, value) in &want {
            assert_eq!(comparable(field, &found[field]), comparable(field, value), "{name}: {field}");
        }
        for (file, content) in &files {
            assert_eq!(&folder.read(file), content, "{name} changed {file}");
        }
    }
}
