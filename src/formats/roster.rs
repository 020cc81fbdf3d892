//! The names of a market ahead of its lists, so that a wrong name is reported at its own line.

use super::numbers::without_zero_fraction;
use super::table::is_formula_error;
use crate::market::{BySide, Directory, Draft, MAX_AGENTS, Side};
use crate::{Error, Result};

pub(super) struct Roster(BySide<Directory>);

impl Roster {
    pub fn of(draft: &Draft) -> Result<Self> {
        BySide::try_from_fn(|side| draft.directory(side)).map(Self)
    }

    /// Where the agent stands on its side. If no agent is named `1.0`, that means `1`.
    pub fn find(&self, side: Side, name: &str) -> Result<usize> {
        self.get(side, name).ok_or_else(|| self.0[side].not_found(side, name))
    }

    pub fn has(&self, side: Side, name: &str) -> bool {
        self.get(side, name).is_some()
    }

    fn get(&self, side: Side, name: &str) -> Option<usize> {
        let names = &self.0[side];
        names.get(name).or_else(|| names.get(without_zero_fraction(name))).map(|id| id.index())
    }
}

/// Refuses a cell that should define an agent, but is empty or holds a failed formula.
pub(super) fn check_name(name: &str) -> Result<()> {
    if name.is_empty() {
        Err(Error::input(
            "the name is missing",
            "name every agent, and remove rows and columns that belong to none",
        ))
    } else if is_formula_error(name) {
        Err(Error::input(format!("{name} is a spreadsheet's error, not a name"), "mend the formula"))
    } else {
        Ok(())
    }
}

/// Refuses a side past the limit before memory is spent on it.
pub(super) fn check_agents(count: u128) -> Result<usize> {
    usize::try_from(count).ok().filter(|&count| count <= MAX_AGENTS).ok_or_else(|| {
        Error::input(
            format!("a side has more than {MAX_AGENTS} agents"),
            "that is the limit; split the market",
        )
    })
}
