//! JSON: markets, certificates and rankings.
//!
//! Each is read in one pass, with no tree in between, by a [`Shape`] for every kind of value.

mod certificate;
mod keys;
mod market;
mod rankings;
mod shape;
mod write;

use serde::de::{DeserializeSeed, MapAccess};
use serde_json::error::Category;

use crate::{Error, Result};
use keys::Keys;
use shape::{Count, FIX, Optional, Read, Shape, refuse};
pub(crate) use write::write_json;

/// The newest version of the format.
const VERSION: usize = 1;

/// Reads a whole document. `agent` is asked afterwards for the agent in which a fault lies.
fn read<S: Shape>(text: &str, shape: S, agent: impl FnOnce() -> Option<String>) -> Result<S::Value> {
    let text = text.trim_start_matches('\u{feff}');
    parse(text, shape).map_err(|fault| match parse(text, StatedVersion) {
        // A newer format explains any other fault, wherever in the file its version stands.
        Ok(Some(version)) if version > VERSION => Error::input(
            format!("the file has format version {version}, which is newer than version {VERSION}"),
            "install a newer matchcert",
        ),
        _ => explained(&fault, text, agent()),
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
    agent.into_iter().fold(error, Error::at).at(format!("line {line}, column {}", column.max(1)))
}

/// Takes the value of the key `version`.
fn check_version<'de, A: MapAccess<'de>>(object: &mut A) -> std::result::Result<(), A::Error> {
    match object.next_value_seed(Optional(Count))? {
        None | Some(VERSION) => Ok(()),
        Some(other) => {
            Err(refuse(format_args!("there is no version {other}"), format_args!("write {VERSION}")))
        }
    }
}

/// The version of a document, whatever else it holds.
struct StatedVersion;

impl Shape for StatedVersion {
    type Value = Option<usize>;
    const EXPECTED: &'static str = "an object";

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> std::result::Result<Self::Value, A::Error> {
        let (mut keys, mut version) = (Keys::new(&[("version", ())]), None);
        while keys.next_known(&mut object)?.is_some() {
            version = object.next_value_seed(Optional(Count))?;
        }
        Ok(version)
    }
}
