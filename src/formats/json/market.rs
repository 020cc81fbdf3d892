//! Reading a market. Names go straight from the text into the symbols of a [`Draft`].

use std::cell::Cell;

use serde::de::{MapAccess, SeqAccess};

use super::agent::Agent;
use super::dictionaries::{Lists, Seats, Synonyms};
use super::keys::Keys;
use super::shape::{Optional, Read, Shape, Text, refuse};
use crate::Market;
use crate::formats::roster::{self, assign_seats};
use crate::market::{AgentDraft, Draft, MAX_AGENTS, Side, described};

impl Market {
    /// Reads a market from JSON.
    ///
    /// ```
    /// let market = matchcert::Market::from_json(r#"{
    ///     "employers": {"lab": {"tiers": [["ann", "bo"]], "truth": ["bo", "ann"]}},
    ///     "applicants": {"ann": ["lab"], "bo": ["lab"]}
    /// }"#)?;
    /// assert_eq!(market.possible_interviews(), 2);
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the JSON is broken or of a newer version, a key or a name is unknown or repeated, a prior
    /// is cyclic, or a truth does not extend its prior.
    pub fn from_json(text: &str) -> crate::Result<Self> {
        let culprit = Cell::new(None);
        let (mut draft, seats) = super::read(text, Document { culprit: &culprit }, || culprit.take())?;
        if let Some(seats) = seats {
            assign_seats(&seats, &mut draft).map_err(|error| error.at("\"capacities\""))?;
        }
        draft.finish()
    }
}

struct Document<'a> {
    /// The agent in which reading failed.
    culprit: &'a Cell<Option<String>>,
}

#[derive(Clone, Copy, PartialEq)]
enum DocumentKey {
    Version,
    Name,
    Comment,
    Agents(Side),
    Capacities,
}

impl Shape for Document<'_> {
    type Value = (Draft, Option<roster::Seats>);
    const EXPECTED: &'static str = r#"a market: {"employers": {...}, "applicants": {...}}"#;

    /// The three dictionaries of `matching`, in the order of its arguments.
    fn list<'de, A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let misplaced = || refuse("a list does not belong here", format_args!("write {}", Self::EXPECTED));
        let mut draft = Draft::default();
        for side in [Side::Applicant, Side::Employer] {
            list.next_element_seed(Read(Lists(side, &mut draft))).ok().flatten().ok_or_else(misplaced)?;
        }
        let seats = list.next_element_seed(Read(Seats))?.ok_or_else(misplaced)?;
        Ok((draft, Some(seats)))
    }

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut keys = Keys::new(&[
            ("employers", DocumentKey::Agents(Side::Employer)),
            ("applicants", DocumentKey::Agents(Side::Applicant)),
            ("capacities", DocumentKey::Capacities),
            ("version", DocumentKey::Version),
            ("name", DocumentKey::Name),
            ("comment", DocumentKey::Comment),
        ]);
        let (mut draft, mut synonyms, mut seats) = (Draft::default(), Synonyms::default(), None);
        while let Some(key) = keys.next_or_synonym(&mut object, |written| synonyms.key(written))? {
            match key {
                DocumentKey::Version => super::take_version(&mut object)?,
                DocumentKey::Name => draft.name = object.next_value_seed(Optional(Text))?,
                DocumentKey::Comment => draft.comment = object.next_value_seed(Optional(Text))?,
                DocumentKey::Capacities => seats = object.next_value_seed(Optional(Seats))?,
                DocumentKey::Agents(side) => {
                    object.next_value_seed(Read(Agents {
                        draft: &mut draft,
                        side,
                        culprit: self.culprit,
                    }))?;
                }
            }
        }
        match Side::BOTH.into_iter().find(|&side| !keys.has(DocumentKey::Agents(side))).map(Side::noun) {
            Some(noun) => Err(refuse(
                format_args!("the key \"{noun}s\" is missing"),
                format_args!("write {}", Self::EXPECTED),
            )),
            None => Ok((draft, seats)),
        }
    }
}

struct Agents<'a> {
    draft: &'a mut Draft,
    side: Side,
    culprit: &'a Cell<Option<String>>,
}

impl Shape for Agents<'_> {
    type Value = ();
    const EXPECTED: &'static str = r#"an object with a key for each agent: {"e1": {...}, "e2": {...}}"#;

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
        while let Some(name) = object.next_key::<String>()? {
            if self.draft.agents[self.side].len() == MAX_AGENTS {
                return Err(refuse(
                    format_args!("this agent is past the limit of {MAX_AGENTS} on a side"),
                    "split the market",
                ));
            }
            let agent = object
                .next_value_seed(Read(Agent(self.draft)))
                .inspect_err(|_| self.culprit.set(Some(described(self.side, &name))))?;
            self.draft.agents[self.side].push(AgentDraft { name, ..agent });
        }
        Ok(())
    }
}
