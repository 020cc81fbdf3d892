//! Reading a results file, which a kill may have cut anywhere and `cat` may have joined to another.

use std::collections::BTreeMap;
use std::io::BufRead;
use std::iter::once;

use itertools::Itertools;
use serde_json::{Deserializer, Value};

use super::{Instance, Outcome, Record};
use crate::formats::json::{VERSION, check_version};
use crate::{Error, Result};

/// A record opens with these two around its version. In a JSON string the quotes would be escaped.
const OPENING: [&[u8]; 2] = [b"{\"version\":", b",\"matchcert\":"];

/// A record as it is in the file.
#[derive(Clone, Debug)]
pub(crate) struct Saved {
    /// Without its result, which takes far less memory as text.
    pub record: Record,
    pub line: Vec<u8>,
}

impl Saved {
    pub(super) fn new(mut record: Record) -> Result<Self> {
        let line = serde_json::to_vec(&record).map_err(Error::internal)?;
        record.result = None;
        Ok(Self { record, line })
    }

    /// The record with its result.
    pub(super) fn whole(&self) -> Result<Record> {
        serde_json::from_slice::<Record>(&self.line).map_err(Error::internal)?.checked()
    }
}

/// The best record for each input and set of options. Of records for different contents, the last counts.
#[derive(Debug, Default)]
pub(crate) struct Results(BTreeMap<(String, String), Saved>);

impl Results {
    pub(super) fn get(&self, instance: &Instance) -> Option<&Saved> {
        self.0.get(&instance.key()).filter(|saved| has_same_content(&saved.record.instance, instance))
    }

    /// The result that is here for another version of this instance's file.
    pub(super) fn of_other_content(&self, instance: &Instance) -> Option<&Record> {
        let present = &self.0.get(&instance.key())?.record;
        (present.instance.hash.as_ref()? != instance.hash.as_ref()?).then_some(present)
    }

    pub(super) fn replace(&mut self, saved: Saved) {
        self.0.insert(saved.record.instance.key(), saved);
    }

    pub(super) fn insert(&mut self, saved: Saved) -> Result<()> {
        if let Some(better) = self.improved_by(&saved)? {
            self.replace(better);
        }
        Ok(())
    }

    /// The record to keep for the instance of `new`, unless that is the present one as it stands.
    pub(super) fn improved_by(&self, new: &Saved) -> Result<Option<Saved>> {
        let Some(present) = self.0.get(&new.record.instance.key()) else { return Ok(Some(new.clone())) };
        if !has_same_content(&present.record.instance, &new.record.instance) {
            // That one machine could not read a file says nothing against the result of another.
            return Ok(new.record.instance.hash.is_some().then(|| new.clone()));
        }
        let is_better = new.record.rank() > present.record.rank();
        let (best, other) = if is_better { (new, present) } else { (present, new) };
        let mut joined = best.whole()?;
        if joined.raise_bound(&other.record)? {
            return Saved::new(joined).map(Some);
        }
        Ok(is_better.then(|| new.clone()))
    }

    /// In the order of their inputs.
    pub fn iter(&self) -> impl Iterator<Item = &Saved> {
        self.0.values()
    }

    /// Takes in a file, passing over torn records, and returns where its last whole record ends.
    pub fn read(&mut self, file: impl BufRead) -> Result<u64> {
        let (mut offset, mut end) = (0, 0);
        for (line, number) in file.split(b'\n').zip(1u64..) {
            let line = line.map_err(|error| {
                Error::input(format!("cannot read: {error}"), "name a results file that is readable")
            })?;
            let starts = (1..line.len()).filter(|&at| opening_version(&line[at..]).is_some());
            for (from, to) in once(0).chain(starts).chain([line.len()]).tuple_windows() {
                let on_this_line = |error: Error| error.at(format!("line {number}"));
                if let Some(saved) = parse(&line[from..to]).map_err(on_this_line)? {
                    end = offset + (from + saved.line.len()) as u64;
                    self.insert(saved).map_err(on_this_line)?;
                }
            }
            offset += line.len() as u64 + 1;
        }
        Ok(end)
    }
}

fn has_same_content(one: &Instance, other: &Instance) -> bool {
    one.hash == other.hash && one.kind == other.kind
}

/// The version of the record that starts here, if one does.
fn opening_version(bytes: &[u8]) -> Option<u64> {
    let rest = bytes.strip_prefix(OPENING[0])?;
    let (digits, rest) = rest.split_at(rest.iter().position(|byte| !byte.is_ascii_digit())?);
    rest.starts_with(OPENING[1]).then(|| str::from_utf8(digits).ok()?.parse().ok())?
}

/// Whether this is what is left of records that were cut before their opening was complete.
fn is_stub(bytes: &[u8]) -> bool {
    let opening = [OPENING[0], VERSION.to_string().as_bytes(), OPENING[1]].concat();
    // After a power cut, some file systems fill what was not written with zeros.
    let written = bytes.iter().copied().filter(|&byte| byte != 0).collect_vec();
    written.trim_ascii().chunk_by(|_, &next| next != b'{').all(|stub| opening.starts_with(stub))
}

/// The record at the start of `bytes`, or nothing if it is torn.
fn parse(bytes: &[u8]) -> Result<Option<Saved>> {
    let mut values = Deserializer::from_slice(bytes).into_iter::<Value>();
    let Some(Ok(mut value)) = values.next() else {
        return match opening_version(bytes) {
            Some(version) => check_version(version).and(Ok(None)),
            None if is_stub(bytes) => Ok(None),
            None => Err(not_a_result("it is not JSON")),
        };
    };
    let (line, rest) = bytes.split_at(values.byte_offset());
    let version = value.get("matchcert").and(value["version"].as_u64());
    check_version(version.ok_or_else(|| not_a_result("it lacks \"version\" or \"matchcert\""))?)?;
    if !is_stub(rest) {
        return Err(not_a_result("there is text after the record"));
    }
    value["result"] = Value::Null;
    let record: Record = serde_json::from_value(value).map_err(not_a_result)?;
    if record.status != Outcome::Error && record.bounds().is_none() {
        return Err(not_a_result("it has an answer but no bounds"));
    }
    Ok(Some(Saved { record: record.checked()?, line: line.to_vec() }))
}

fn not_a_result(reason: impl std::fmt::Display) -> Error {
    Error::input(
        format!("this is not a result of matchcert batch: {reason}"),
        "name a results file that batch wrote, or remove this line if it got there by mistake",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_torn_at_any_byte_does_not_hide_the_one_joined_to_it() {
        let mut lines = include_str!("../../tests/saved/batch-v1.jsonl").lines().map(str::as_bytes);
        let (torn, next) = (lines.next().unwrap(), lines.next().unwrap());
        for cut in 0..=torn.len() {
            let joined = [&torn[..cut], &torn[..cut], next, &torn[..cut.min(5)]].concat();
            let mut results = Results::default();
            assert_eq!(results.read(&joined[..]).unwrap(), (2 * cut + next.len()) as u64);
            assert_eq!(results.iter().count(), 1 + usize::from(cut == torn.len()));
            assert!(results.iter().any(|saved| saved.line == next));
        }
    }
}
