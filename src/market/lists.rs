//! Reading an agent's lists back out of a market.

use super::{Market, Side, Slot};
use crate::Result;

/// What one agent of a [`Market`] accepts, knows beforehand and truly prefers, by name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lists<'a> {
    /// The acceptable candidates, best tier first.
    pub tiers: Vec<Vec<&'a str>>,
    /// `(better, worse)` comparisons within a tier. The prior is their transitive closure.
    pub above: Vec<(&'a str, &'a str)>,
    /// The true order, best first, unless the market leaves it open.
    pub truth: Option<Vec<&'a str>>,
    /// The seats; 1 for an applicant.
    pub capacity: usize,
}

impl Market {
    /// An employer's lists.
    ///
    /// ```
    /// let market = matchcert::Market::from_json(r#"{
    ///     "employers": {"lab": {"capacity": 2, "truth": ["bo", "ann"]}},
    ///     "applicants": {"ann": ["lab"], "bo": []}
    /// }"#)?;
    /// let lab = market.employer("lab")?;
    /// assert_eq!((lab.tiers, lab.truth), (vec![vec!["ann", "bo"]], Some(vec!["bo", "ann"])));
    /// assert_eq!((lab.capacity, market.applicant("bo")?.tiers.len()), (2, 0));
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no employer has this name.
    pub fn employer(&self, name: &str) -> Result<Lists<'_>> {
        self.lists(Side::Employer, name)
    }

    /// An applicant's lists.
    ///
    /// # Errors
    /// If no applicant has this name.
    pub fn applicant(&self, name: &str) -> Result<Lists<'_>> {
        self.lists(Side::Applicant, name)
    }

    fn lists(&self, side: Side, name: &str) -> Result<Lists<'_>> {
        let agent = self.agent(side, self.find(side, name)?);
        let name = |slot: Slot| self.agent(side.other(), agent.list[slot].agent).name.as_str();
        Ok(Lists {
            tiers: agent.prior.tiers().map(|tier| tier.map(name).collect()).collect(),
            above: agent.prior.comparisons().iter().map(|&(x, y)| (name(x), name(y))).collect(),
            truth: agent.truth.as_ref().map(|truth| truth.iter().copied().map(name).collect()),
            capacity: agent.capacity,
        })
    }
}
