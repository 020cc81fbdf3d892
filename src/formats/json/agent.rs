//! Reading one agent of a market.

use serde::de::{self, MapAccess, SeqAccess};

use super::keys::Keys;
use super::shape::{Count, Optional, Read, Shape, items, two};
use crate::market::{AgentDraft, Draft, Symbol};

pub(super) struct Agent<'a>(pub &'a mut Draft);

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
