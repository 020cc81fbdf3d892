//! The names of a market ahead of its lists, so that a wrong name is reported at its own line.

use super::numbers::without_zero_fraction;
use crate::market::{AgentDraft, Draft, MAX_AGENTS, Market, Side};
use crate::{Error, Result};

pub(super) struct Roster(Market);

impl Roster {
    pub fn of(draft: &Draft) -> Result<Self> {
        let mut names = Draft::default();
        for side in Side::BOTH {
            let bare = |agent: &AgentDraft| AgentDraft {
                name: agent.name.clone(),
                line: agent.line,
                ..Default::default()
            };
            names.agents[side] = draft.agents[side].iter().map(bare).collect();
        }
        names.finish().map(Self)
    }

    /// Where the agent stands on its side. If no agent is named `1.0`, that means `1`.
    pub fn find(&self, side: Side, name: &str) -> Result<usize> {
        let found = self.0.find(side, name);
        found
            .or_else(|error| self.0.find(side, without_zero_fraction(name)).or(Err(error)))
            .map(|id| id.index())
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
