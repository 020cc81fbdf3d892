//! Building a market in code.

use super::{AgentDraft, Draft, Market, Side, Symbol};
use crate::Result;

/// What one agent accepts, knows beforehand and truly prefers.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Preferences {
    tiers: Option<Vec<Vec<String>>>,
    above: Vec<(String, String)>,
    truth: Option<Vec<String>>,
    capacity: Option<usize>,
}

impl Preferences {
    /// Preferences that accept nobody yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a tier of candidates, below those already added.
    pub fn tier(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.tiers.get_or_insert_default().push(names.into_iter().map(Into::into).collect());
        self
    }

    /// Adds one comparison that is known beforehand. Comparisons are closed transitively.
    pub fn above(mut self, better: impl Into<String>, worse: impl Into<String>) -> Self {
        self.above.push((better.into(), worse.into()));
        self
    }

    /// Sets the true order, best first. Without tiers, these candidates form one tier.
    pub fn truth(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.truth = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Sets an employer's seats. The default is 1.
    pub fn capacity(mut self, seats: usize) -> Self {
        self.capacity = Some(seats);
        self
    }
}

/// Collects agents for a [`Market`]; see [`Market::builder`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct MarketBuilder {
    draft: Draft,
}

impl Market {
    /// Starts a market with no agents.
    ///
    /// ```
    /// use matchcert::{Market, Preferences};
    ///
    /// let market = Market::builder()
    ///     .employer("lab", Preferences::new().tier(["ann", "bo"]).truth(["bo", "ann"]))
    ///     .applicant("ann", Preferences::new().tier(["lab"]))
    ///     .applicant("bo", Preferences::new().tier(["lab"]))
    ///     .build()?;
    /// assert_eq!(market.possible_interviews(), 2);
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    pub fn builder() -> MarketBuilder {
        MarketBuilder::default()
    }
}

impl MarketBuilder {
    /// Adds an employer.
    pub fn employer(self, name: impl Into<String>, preferences: Preferences) -> Self {
        self.agent(Side::Employer, name.into(), preferences)
    }

    /// Adds an applicant.
    pub fn applicant(self, name: impl Into<String>, preferences: Preferences) -> Self {
        self.agent(Side::Applicant, name.into(), preferences)
    }

    /// Checks the agents and makes the market.
    ///
    /// # Errors
    /// If a name is unknown or repeated, a prior is cyclic, or a truth does not extend its prior.
    pub fn build(self) -> Result<Market> {
        self.draft.finish()
    }

    fn agent(mut self, side: Side, name: String, preferences: Preferences) -> Self {
        let draft = &mut self.draft;
        let above = preferences.above.iter().map(|(x, y)| (draft.symbol(x), draft.symbol(y))).collect();
        let mut symbols =
            |names: Vec<String>| -> Vec<Symbol> { names.iter().map(|name| draft.symbol(name)).collect() };
        let tiers = preferences.tiers.map(|tiers| tiers.into_iter().map(&mut symbols).collect());
        let truth = preferences.truth.map(symbols);
        draft.agents[side].push(AgentDraft {
            name,
            capacity: preferences.capacity,
            tiers,
            above,
            truth,
            line: None,
        });
        self
    }
}
