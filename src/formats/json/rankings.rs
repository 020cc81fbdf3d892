//! Reading rankings: what each agent has reported of those it met.

use std::collections::BTreeMap;

use serde::de::MapAccess;

use super::certificate::OnePair;
use super::keys::Keys;
use super::shape::{ListOf, Optional, Shape, Text, refuse};
use crate::market::{Side, described};
use crate::{Rankings, Withdrawals};

impl Rankings {
    /// Reads `{"employers": {name: [best, ...]}, "applicants": {...}}`. A side may be left out, and
    /// `"withdrawn": {"employers": [...], "applicants": [...], "pairs": [...]}` may be added.
    ///
    /// ```
    /// let rankings = matchcert::Rankings::from_json(r#"{"employers": {"lab": ["bo", "ann"]}}"#)?;
    /// assert_eq!(rankings.employers["lab"], ["bo", "ann"]);
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the JSON is broken or of a newer version, a key is unknown, or an agent is given twice.
    pub fn from_json(text: &str) -> crate::Result<Self> {
        super::read(text, Document, || None)
    }
}

struct Document;

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Version,
    Comment,
    Withdrawn,
    Agents(Side),
}

impl Shape for Document {
    type Value = Rankings;
    const EXPECTED: &'static str = r#"rankings: {"employers": {...}, "applicants": {...}}"#;

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Rankings, A::Error> {
        let mut keys = Keys::new(&[
            ("employers", Key::Agents(Side::Employer)),
            ("applicants", Key::Agents(Side::Applicant)),
            ("withdrawn", Key::Withdrawn),
            ("version", Key::Version),
            ("comment", Key::Comment),
        ]);
        let mut rankings = Rankings::default();
        while let Some(key) = keys.next(&mut object)? {
            match key {
                Key::Version => super::take_version(&mut object)?,
                Key::Comment => drop(object.next_value_seed(Optional(Text))?),
                Key::Withdrawn => {
                    rankings.withdrawn = object.next_value_seed(Optional(Withdrawn))?.unwrap_or_default();
                }
                Key::Agents(side) => {
                    *rankings.side_mut(side) =
                        object.next_value_seed(Optional(Agents(side)))?.unwrap_or_default();
                }
            }
        }
        Ok(rankings)
    }
}

struct Agents(Side);

impl Shape for Agents {
    type Value = BTreeMap<String, Vec<String>>;
    const EXPECTED: &'static str = r#"an object with a ranking for each agent: {"e1": ["a2", "a1"]}"#;

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut agents = BTreeMap::new();
        while let Some(name) = object.next_key::<String>()? {
            if agents.contains_key(&name) {
                let cause = format!("{} is given twice", described(self.0, &name));
                return Err(refuse(cause, "merge the two rankings"));
            }
            agents.insert(name, object.next_value_seed(Optional(ListOf(Text)))?.unwrap_or_default());
        }
        Ok(agents)
    }
}

struct Withdrawn;

impl Shape for Withdrawn {
    type Value = Withdrawals;
    const EXPECTED: &'static str =
        r#"{"employers": [...], "applicants": [...], "pairs": [[employer, applicant], ...]}"#;

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Withdrawals, A::Error> {
        let mut keys = Keys::new(&[
            ("employers", Some(Side::Employer)),
            ("applicants", Some(Side::Applicant)),
            ("pairs", None),
        ]);
        let mut withdrawn = Withdrawals::default();
        while let Some(key) = keys.next(&mut object)? {
            match key {
                Some(side) => {
                    *withdrawn.side_mut(side) =
                        object.next_value_seed(Optional(ListOf(Text)))?.unwrap_or_default();
                }
                None => {
                    withdrawn.pairs = object.next_value_seed(Optional(ListOf(OnePair)))?.unwrap_or_default()
                }
            }
        }
        Ok(withdrawn)
    }
}
