//! The setting of Theorem 5.2, and who is outside it.
//!
//! Only pairs that could be matched count. In the setting, each interview of the run is either a
//! match or a pair that neither side refuses beforehand and that only its own interview can settle.

use std::fmt::{self, Display};

use itertools::Itertools;
use serde::Serialize;

use super::common_list::Claims;
use super::priors::{Priors, comparisons_from};
use crate::Goal;
use crate::market::{AgentId, Market, Side};
use crate::text::abridged;

/// A way in which a market departs from the setting of Theorem 5.2. Displays as a clause.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Departure {
    /// What is different.
    pub kind: DepartureKind,
    /// The employers it concerns.
    pub employers: Vec<String>,
    /// The applicants it concerns.
    pub applicants: Vec<String>,
}

/// The kinds of [`Departure`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DepartureKind {
    /// These agents' tiers do not fit a list that the rest of their side has in common.
    OtherTiers,
    /// These agents' priors are not tiers.
    PartialOrder,
    /// These employers have several seats.
    Capacity,
    /// Any stable matching will do, and another may need fewer interviews.
    StableGoal,
}

impl Display for Departure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NAMES_SHOWN: usize = 8;
        let what = match self.kind {
            DepartureKind::OtherTiers => "tiers that do not fit a common list",
            DepartureKind::PartialOrder => "a prior that is not tiers",
            DepartureKind::Capacity => "several seats",
            DepartureKind::StableGoal => {
                return f.write_str("another stable matching may need fewer interviews");
            }
        };
        let sides = Side::BOTH.into_iter().zip([&self.employers, &self.applicants]);
        let who = sides.filter(|(_, names)| !names.is_empty()).map(|(side, names)| {
            format!(
                "{}{} {}",
                side.noun(),
                if names.len() == 1 { "" } else { "s" },
                abridged(names, NAMES_SHOWN)
            )
        });
        write!(f, "{what}: {}", who.format("; "))
    }
}

/// Empty exactly when the run is sure to give a minimum diligent certificate.
pub(super) fn departures(market: &Market, priors: Priors, goal: Goal) -> Vec<Departure> {
    let partial = market.by_agent(|side, id| !is_tiers_where_it_counts(priors, side, id));
    let tiered = priors.ids(priors.receiving).filter(|&id| !partial[(priors.receiving, id)]);
    let dissenters = Claims::of(priors, tiered).dissenters();
    let departure = |kind, applies: &dyn Fn(Side, AgentId) -> bool| {
        let [employers, applicants] = Side::BOTH.map(|side| {
            let concerned = market.ids(side).filter(|&id| applies(side, id));
            concerned.map(|id| market.agent(side, id).name.clone()).collect_vec()
        });
        Departure { kind, employers, applicants }
    };
    let mut found = vec![
        departure(DepartureKind::OtherTiers, &|side, id| {
            side == priors.receiving && dissenters.binary_search(&id).is_ok()
        }),
        departure(DepartureKind::PartialOrder, &|side, id| partial[(side, id)]),
        departure(DepartureKind::Capacity, &|side, id| {
            priors.capacity(side, id) > 1 && priors.viable_slots(side, id).next().is_some()
        }),
    ];
    found.retain(|departure| !departure.employers.is_empty() || !departure.applicants.is_empty());
    if goal.favoured().is_none() {
        found.push(departure(DepartureKind::StableGoal, &|_, _| false));
    }
    found
}

/// Comparisons inside a tier are harmless if they leave nothing to learn about its viable
/// candidates. Otherwise even one who does not list the agent in return can bridge several of them.
fn is_tiers_where_it_counts(priors: Priors, side: Side, id: AgentId) -> bool {
    let prior = priors.prior(side, id);
    prior.tiers().all(|tier| {
        comparisons_from(prior, tier.clone()).is_empty()
            || priors.viable_among(side, id, tier).tuple_windows().all(|(x, y)| prior.is_above(x, y))
    })
}
