//! The keys of a JSON object.

use itertools::Itertools;
use serde::de::{self, IgnoredAny, MapAccess};

use super::shape::{Shape, refuse};
use crate::text::{folded, nearest};

/// Takes each key at most once, in any letter case and with any outer spaces.
pub(crate) struct Keys<K: 'static> {
    known: &'static [(&'static str, K)],
    seen: Vec<K>,
}

impl<K: Copy + PartialEq> Keys<K> {
    pub fn new(known: &'static [(&'static str, K)]) -> Self {
        Self { known, seen: Vec::new() }
    }

    /// The next key. An unknown one is an error.
    pub fn next<'de, A: MapAccess<'de>>(&mut self, object: &mut A) -> Result<Option<K>, A::Error> {
        self.next_or_synonym(object, |_| Ok(None))
    }

    /// As [`Self::next`], where `synonym` may give the known key that a written one stands for.
    pub fn next_or_synonym<'de, A: MapAccess<'de>>(
        &mut self,
        object: &mut A,
        synonym: impl FnOnce(&str) -> Result<Option<&'static str>, A::Error>,
    ) -> Result<Option<K>, A::Error> {
        let Some(written) = object.next_key::<String>()? else { return Ok(None) };
        let key = self.recognise(synonym(&written)?.unwrap_or(&written))?.ok_or_else(|| {
            let names = || self.known.iter().map(|&(name, _)| name);
            let fix = match nearest(&written, names()) {
                Some(near) => format!("did you mean \"{near}\"?"),
                None => format!("remove it; the keys here are {}", names().format(", ")),
            };
            refuse(format_args!("the key \"{written:.40}\" is unknown"), fix)
        });
        key.map(Some)
    }

    /// The next known key. Others are passed over with their values.
    pub fn next_known<'de, A: MapAccess<'de>>(&mut self, object: &mut A) -> Result<Option<K>, A::Error> {
        while let Some(written) = object.next_key::<String>()? {
            if let Some(key) = self.recognise(&written)? {
                return Ok(Some(key));
            }
            object.next_value::<IgnoredAny>()?;
        }
        Ok(None)
    }

    pub fn has(&self, key: K) -> bool {
        self.seen.contains(&key)
    }

    fn recognise<E: de::Error>(&mut self, written: &str) -> Result<Option<K>, E> {
        let written = folded(written);
        let Some(&(name, key)) = self.known.iter().find(|&&(name, _)| name == written) else {
            return Ok(None);
        };
        if self.has(key) {
            return Err(refuse(format_args!("the key \"{name}\" is given twice"), "keep one of the two"));
        }
        self.seen.push(key);
        Ok(Some(key))
    }
}

/// The folded keys of the first object in `text`, as far as its JSON is sound.
pub(crate) fn top_keys(text: &str) -> Vec<String> {
    let mut keys = Vec::new();
    // The keys before a fault still tell what the file was meant to be.
    let _ = super::parse(text, TopKeys(&mut keys));
    keys
}

struct TopKeys<'a>(&'a mut Vec<String>);

impl Shape for TopKeys<'_> {
    type Value = ();
    const EXPECTED: &'static str = "an object";

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
        while let Some(key) = object.next_key::<String>()? {
            self.0.push(folded(&key));
            object.next_value::<IgnoredAny>()?;
        }
        Ok(())
    }
}
