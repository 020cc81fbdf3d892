//! The releases' promise: their commands, on the files that they saved, still give their answers.
//!
//! `commands.jsonl`, `api.txt` and `python.txt` record the releases, and only ever grow. `.ci/api.py` checks
//! the last two.

#[path = "../harness/mod.rs"]
mod harness;
mod saved;

use std::collections::BTreeMap;

use harness::Folder;
use serde::Deserialize;
use serde_json::{Map, Value};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    files: BTreeMap<String, Content>,
    args: Vec<String>,
    #[serde(default)]
    code: i32,
    /// Fields of the JSON, and the values that they must have.
    want: Map<String, Value>,
    /// Fields that must be there, whatever their values.
    fields: Vec<String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Content {
    Text(String),
    Binary { base64: String },
}

impl Content {
    fn bytes(&self) -> Vec<u8> {
        const DIGITS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        match self {
            Self::Text(text) => text.clone().into_bytes(),
            Self::Binary { base64 } => {
                let digits: Vec<usize> = base64.chars().filter_map(|digit| DIGITS.find(digit)).collect();
                let bits =
                    digits.iter().flat_map(|digit| (0..6).rev().map(move |at| (digit >> at & 1) as u8));
                let bits: Vec<u8> = bits.collect();
                bits.chunks_exact(8).map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit)).collect()
            }
        }
    }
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
    assert_eq!(lines.len(), 56);
    for line in lines {
        let Case { name, files, args, code, want, fields } = serde_json::from_str(line).unwrap();
        let folder = Folder::new();
        for (file, content) in &files {
            folder.write(file, content.bytes());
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
            assert!(std::fs::read(folder.path(file)).unwrap() == content.bytes(), "{name} changed {file}");
        }
    }
}
