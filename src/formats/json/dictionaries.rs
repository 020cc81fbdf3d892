//! The dictionaries of the Python package `matching`: one for each side's lists, and one for the seats.

use serde::de::{self, MapAccess};

use super::agent::Tiers;
use super::shape::{Count, Read, Shape, refuse};
use crate::formats::roster::{self, check_agents};
use crate::formats::sides::{COUPLES, SUPERVISORS, side_named};
use crate::market::{AgentDraft, Draft, Side};
use crate::text::folded;

/// Reads a file that is only `{name: [best, ...]}`, for the agents of one side.
pub(in crate::formats) fn read_side(text: &str, side: Side, draft: &mut Draft) -> crate::Result<()> {
    super::read(text, Lists(side, draft), || None)
}

/// Reads a file that is only `{name: seats}`.
pub(in crate::formats) fn read_capacities(text: &str) -> crate::Result<roster::Seats> {
    super::read(text, Seats, || None)
}

/// Turns the keys that people give these dictionaries, such as `resident_prefs`, into those of a market.
#[derive(Default)]
pub(super) struct Synonyms {
    has_projects: bool,
    has_supervisors: bool,
}

impl Synonyms {
    pub fn key<E: de::Error>(&mut self, written: &str) -> Result<Option<&'static str>, E> {
        let key = folded(written);
        self.has_projects |= key.contains("project");
        self.has_supervisors |= key.contains("supervisor") || key.contains("lecturer");
        if self.has_projects && self.has_supervisors {
            return Err(refuse(SUPERVISORS.0, SUPERVISORS.1));
        } else if key.starts_with("couple") {
            return Err(refuse(COUPLES.0, COUPLES.1));
        }
        if let Some(whose) = without_ending(&key, &["capacities", "capacity", "caps", "seats", "quotas"]) {
            return Ok(
                (whose.is_empty() || side_named(whose) == Some(Side::Employer)).then_some("capacities")
            );
        }
        Ok(side_of_key(&key).map(|side| match side {
            Side::Employer => "employers",
            Side::Applicant => "applicants",
        }))
    }
}

/// The side whose lists a folded key holds.
pub(in crate::formats) fn side_of_key(key: &str) -> Option<Side> {
    side_named(without_ending(key, &["preferences", "prefs", "rankings"]).unwrap_or(key))
}

fn without_ending<'a>(key: &'a str, endings: &[&str]) -> Option<&'a str> {
    let rest = endings.iter().find_map(|ending| key.strip_suffix(ending))?;
    Some(rest.trim_end_matches(['_', ' ', '-']))
}

pub(super) struct Lists<'a>(pub Side, pub &'a mut Draft);

impl Shape for Lists<'_> {
    type Value = ();
    const EXPECTED: &'static str = r#"an object with a list for each agent: {"e1": ["a2", "a1"]}"#;

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
        let Self(side, draft) = self;
        while let Some(name) = object.next_key::<String>()? {
            check_agents(draft.agents[side].len() as u128 + 1)
                .map_err(|error| refuse(error.problem(), error.fix()))?;
            let tiers = Some(object.next_value_seed(Read(Tiers(draft)))?);
            draft.agents[side].push(AgentDraft { name, tiers, ..AgentDraft::default() });
        }
        Ok(())
    }
}

pub(super) struct Seats;

impl Shape for Seats {
    type Value = roster::Seats;
    const EXPECTED: &'static str = r#"an object with the seats of each employer: {"e1": 2}"#;

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut seats = Vec::new();
        while let Some(name) = object.next_key::<String>()? {
            seats.push((name, object.next_value_seed(Read(Count))?, None));
        }
        Ok(seats)
    }
}
