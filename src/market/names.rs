//! Looking agents up by name.

use std::collections::hash_map::Entry;
use std::sync::OnceLock;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{AgentId, Side, described};
use crate::text::{folded, nearest};
use crate::{Error, Result};

/// The names of one side.
#[derive(Clone, Debug, Default)]
pub(super) struct Directory {
    exact: FxHashMap<String, AgentId>,
    /// Built at the first inexact name; `None` marks a spelling that several agents share.
    loose: OnceLock<FxHashMap<String, Option<AgentId>>>,
}

impl Directory {
    /// Gives `name` the next id, or returns false if it is taken.
    pub fn define(&mut self, name: &str) -> bool {
        let id = AgentId(self.exact.len() as u32);
        match self.exact.entry(name.to_owned()) {
            Entry::Occupied(_) => false,
            Entry::Vacant(entry) => {
                entry.insert(id);
                true
            }
        }
    }

    pub fn find(&self, side: Side, name: &str) -> Result<AgentId> {
        if let Some(&id) = self.exact.get(name) {
            return Ok(id);
        }
        match self.loose().get(&folded(name)) {
            Some(&Some(id)) => Ok(id),
            Some(None) => {
                let alike = self.names().filter(|other| folded(other) == folded(name));
                Err(Error::input(
                    format!("{} could be \"{}\"", described(side, name), alike.format("\" or \"")),
                    "write the name exactly as it is defined",
                ))
            }
            None => Err(Error::input(
                format!("there is no {}", described(side, name)),
                match nearest(name, self.names()) {
                    Some(near) => format!("did you mean \"{near}\"?"),
                    None => format!("define it among the {}s, or remove it", side.noun()),
                },
            )),
        }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.exact.iter().sorted_by_key(|&(_, id)| id).map(|(name, _)| name.as_str())
    }

    fn loose(&self) -> &FxHashMap<String, Option<AgentId>> {
        self.loose.get_or_init(|| {
            let mut loose = FxHashMap::default();
            for (name, &id) in &self.exact {
                loose.entry(folded(name)).and_modify(|found| *found = None).or_insert(Some(id));
            }
            loose
        })
    }
}
