//! Reading a market. Names go straight from the text into the symbols of a [`Draft`].

use std::cell::Cell;

use serde::de::{self, MapAccess, SeqAccess};

use super::dictionaries::{Seats, Synonyms};
use super::keys::Keys;
use super::shape::{Count, Optional, Read, Shape, Text, items, refuse, two};
use crate::Market;
use crate::formats::capacities;
use crate::market::{AgentDraft, Draft, MAX_AGENTS, Side, Symbol, described};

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
            capacities::assign(seats, &mut draft).map_err(|error| error.at("\"capacities\""))?;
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
    type Value = (Draft, Option<Vec<(String, usize)>>);
    const EXPECTED: &'static str = r#"a market: {"employers": {...}, "applicants": {...}}"#;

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

struct Agent<'a>(&'a mut Draft);

#[derive(Clone, Copy, PartialEq)]
enum AgentKey {
    Tiers,
    Above,
    Truth,
    Capacity,
}

impl Shape for Agent<'_> {
    type Value = AgentDraft;
    const EXPECTED: &'static str = r#"a list of candidates, or an object such as {"tiers": [...]}"#;

    fn list<'de, A: SeqAccess<'de>>(self, list: A) -> Result<AgentDraft, A::Error> {
        Ok(AgentDraft { tiers: Some(Tiers(self.0).list(list)?), ..AgentDraft::default() })
    }

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<AgentDraft, A::Error> {
        let mut keys = Keys::new(&[
            ("tiers", AgentKey::Tiers),
            ("above", AgentKey::Above),
            ("truth", AgentKey::Truth),
            ("capacity", AgentKey::Capacity),
            ("preferences", AgentKey::Tiers),
        ]);
        let mut agent = AgentDraft::default();
        while let Some(key) = keys.next(&mut object)? {
            match key {
                AgentKey::Tiers => agent.tiers = object.next_value_seed(Optional(Tiers(self.0)))?,
                AgentKey::Above => {
                    agent.above = object.next_value_seed(Optional(Above(self.0)))?.unwrap_or_default()
                }
                AgentKey::Truth => agent.truth = object.next_value_seed(Optional(Names(self.0)))?,
                AgentKey::Capacity => agent.capacity = object.next_value_seed(Optional(Count))?,
            }
        }
        Ok(agent)
    }
}

pub(super) struct Tiers<'a>(pub &'a mut Draft);

impl Shape for Tiers<'_> {
    type Value = Vec<Vec<Symbol>>;
    const EXPECTED: &'static str = r#"a list of tiers, best first: [["a1", "a2"], "a3"]"#;

    fn list<'de, A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        items(|| list.next_element_seed(Read(Tier(self.0))))
    }
}

struct Tier<'a>(&'a mut Draft);

impl Shape for Tier<'_> {
    type Value = Vec<Symbol>;
    const EXPECTED: &'static str = "a name in double quotes, or a list of tied names";

    fn text<E: de::Error>(self, name: &str) -> Result<Self::Value, E> {
        Ok(vec![self.0.symbol(name)])
    }

    fn list<'de, A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        Names(self.0).list(list)
    }
}

struct Above<'a>(&'a mut Draft);

impl Shape for Above<'_> {
    type Value = Vec<(Symbol, Symbol)>;
    const EXPECTED: &'static str = "a list of comparisons: [[better, worse], ...]";

    fn list<'de, A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        items(|| list.next_element_seed(Read(Comparison(self.0))))
    }
}

struct Comparison<'a>(&'a mut Draft);

impl Shape for Comparison<'_> {
    type Value = (Symbol, Symbol);
    const EXPECTED: &'static str = "each comparison in \"above\" as a list of two: [better, worse]";

    fn list<'de, A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        two::<Self, _, _>(|| list.next_element_seed(Read(Name(self.0))))
    }
}

struct Names<'a>(&'a mut Draft);

impl Shape for Names<'_> {
    type Value = Vec<Symbol>;
    const EXPECTED: &'static str = "a list of names, best first";

    fn list<'de, A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        items(|| list.next_element_seed(Read(Name(self.0))))
    }
}

struct Name<'a>(&'a mut Draft);

impl Shape for Name<'_> {
    type Value = Symbol;
    const EXPECTED: &'static str = "one name, in double quotes or as a whole number";

    fn text<E: de::Error>(self, name: &str) -> Result<Symbol, E> {
        Ok(self.0.symbol(name))
    }
}
