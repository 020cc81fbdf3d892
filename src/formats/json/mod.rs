//! JSON: markets, certificates and rankings.
//!
//! Each is read in one pass, with no tree in between, by a [`Shape`] for every kind of value.

mod agent;
mod certificate;
mod dictionaries;
mod keys;
mod market;
mod rankings;
mod shape;
mod version;
mod write;

use serde::de::DeserializeSeed;
use serde_json::error::Category;

use crate::{Error, Result};
pub(super) use dictionaries::{read_capacities, read_side, side_of_key};
pub(crate) use keys::{Keys, top_keys};
use shape::FIX;
pub(crate) use shape::{Count, Digits, ListOf, Optional, Read, Shape, Text, refuse};
use version::StatedVersion;
pub(crate) use version::{VERSION, check_version, take_version};
pub(crate) use write::write_json;

/// Reads a whole document. `agent` is asked afterwards for the agent in which a fault lies.
pub(crate) fn read<S: Shape>(
    text: &str,
    shape: S,
    agent: impl FnOnce() -> Option<String>,
) -> Result<S::Value> {
    let text = text.trim_start_matches('\u{feff}');
    parse(text, shape).or_else(|fault| {
        // A newer format explains any other fault, wherever in the file its version stands.
        if let Ok(Some(version)) = parse(text, StatedVersion) {
            check_version(version)?;
        }
        Err(explained(&fault, text, agent()))
    })
}

fn parse<S: Shape>(text: &str, shape: S) -> serde_json::Result<S::Value> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let value = Read(shape).deserialize(&mut deserializer)?;
    deserializer.end().map(|()| value)
}

fn explained(fault: &serde_json::Error, text: &str, agent: Option<String>) -> Error {
    if text.trim().is_empty() {
        return Error::input(
            "there is no JSON here, only empty text",
            "check the file or the command that made it",
        );
    }
    let (line, column) = (fault.line(), fault.column());
    let message = fault.to_string();
    let message = message.strip_suffix(&format!(" at line {line} column {column}")).unwrap_or(&message);
    let error = match message.rsplit_once(FIX) {
        Some((cause, fix)) => Error::input(cause, fix),
        None if fault.classify() == Category::Eof => {
            Error::input("the JSON ends too soon", "close every bracket and quote, or copy the file again")
        }
        None => Error::input(
            format!("the JSON is broken: {message}"),
            "check the commas and brackets here; JSON has double quotes only, and no comments",
        ),
    };
    let error = match agent {
        Some(agent) => error.at(agent),
        None => error,
    };
    error.at(format!("line {line}, column {}", column.max(1)))
}
