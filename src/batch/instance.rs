//! What makes two runs answers to the same question.

use std::path::Path;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use sha2::{Digest, Sha256};

use crate::formats::{MarketOptions, read_bytes};
use crate::{Cost, Result};

/// A question: this content, under these options.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Instance {
    /// The file's path.
    pub input: String,
    /// The SHA-256 of the file and its side files, unless one could not be read.
    pub hash: Option<String>,
    /// How the file is solved.
    pub kind: Kind,
    pub(crate) options: Map<String, Value>,
}

/// The two things that a batch solves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// A market, for its minimum certificate.
    Market,
    /// A graph, for its minimum feedback arc set.
    Graph,
}

impl Kind {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Kind::Market => "market",
            Kind::Graph => "graph",
        }
    }
}

impl Instance {
    /// The options that bear on the answer, as in `goal=stable diligent seed=0`.
    pub fn options(&self) -> String {
        let shown = |(name, value): (&String, &Value)| match value {
            Value::Bool(true) => name.clone(),
            Value::String(text) => format!("{name}={text}"),
            _ => format!("{name}={value}"),
        };
        self.options.iter().map(shown).join(" ")
    }

    pub(super) fn bound(&self) -> Option<Cost> {
        Cost::deserialize(self.options.get("bound")?).ok()
    }

    /// The input and its options, however these were ordered or spelled.
    pub(super) fn key(&self) -> (String, String) {
        let mut options = self.options.clone();
        // One scale can be typed in several ways, and release 0.1.0 saved it as it was typed.
        if let Ok(reading) = MarketOptions::deserialize(json!(options)) {
            options.extend(set_fields(json!(reading)));
        }
        (self.input.clone(), options.iter().map(|(name, value)| format!("{name}={value}")).sorted().join(" "))
    }
}

/// Leaves out the unset fields of an object, so that an option added later keeps old results valid.
pub(super) fn set_fields(object: Value) -> Map<String, Value> {
    let Value::Object(mut fields) = object else { return Map::new() };
    let unset = [Value::Null, json!(false), json!([])];
    fields.retain(|_, value| !unset.contains(value));
    fields
}

/// The path as text. Bytes that are not UTF-8 are escaped, so that two files never share a name.
pub(super) fn name_of(path: &Path) -> String {
    let escaped = || path.as_os_str().as_encoded_bytes().escape_ascii().to_string();
    path.to_str().map_or_else(escaped, str::to_owned)
}

/// The SHA-256 of a file. With side files, that of all their hashes, one on each line.
pub(super) fn fingerprint(path: &Path, side_files: &[&Path]) -> Result<String> {
    let mut lines = sha256(&read_bytes(path)?);
    if side_files.is_empty() {
        return Ok(lines);
    }
    for file in side_files {
        lines = format!("{lines}\n{}", sha256(&read_bytes(file)?));
    }
    Ok(sha256(format!("{lines}\n").as_bytes()))
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    format!("{:02x}", Sha256::digest(bytes).iter().format(""))
}
