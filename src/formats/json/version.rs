//! The version that every saved file states.

use serde::de::MapAccess;

use super::{Count, Keys, Optional, Shape, refuse};
use crate::{Error, Result};

/// The version that this release writes, and the newest that it reads.
pub(crate) const VERSION: u64 = 1;

/// Refuses a file of a version that this release does not know.
pub(crate) fn check_version(version: u64) -> Result<()> {
    match version {
        0 => Err(Error::input("there is no version 0", format!("write {VERSION}"))),
        1..=VERSION => Ok(()),
        _ => Err(Error::input(
            format!("the file has format version {version}, which is newer than version {VERSION}"),
            "install a newer matchcert",
        )),
    }
}

/// Takes and checks the value of the key `version`.
pub(crate) fn take_version<'de, A: MapAccess<'de>>(object: &mut A) -> std::result::Result<(), A::Error> {
    let Some(version) = object.next_value_seed(Optional(Count))? else { return Ok(()) };
    check_version(version as u64).map_err(|error| refuse(error.problem(), error.fix()))
}

/// The version of a document, whatever else it holds.
pub(super) struct StatedVersion;

impl Shape for StatedVersion {
    type Value = Option<u64>;
    const EXPECTED: &'static str = "an object";

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> std::result::Result<Self::Value, A::Error> {
        let (mut keys, mut version) = (Keys::new(&[("version", ())]), None);
        while keys.next_known(&mut object)?.is_some() {
            version = object.next_value_seed(Optional(Count))?;
        }
        Ok(version.map(|version| version as u64))
    }
}
