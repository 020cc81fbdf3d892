//! The choice among minimum certificates.

use serde::Serialize;

use crate::Result;
use crate::compile::Legend;
use crate::market::{Market, Pair, PairId, PairSet};
use crate::problem::Problem;
use crate::search::{Membership, Outcome, Search};

/// Which interviews the minimum certificates have. An interview that costs nothing can be added to
/// any of them, so it is in some.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Alternatives {
    /// The interviews that no minimum certificate is without.
    pub in_every_minimum: Vec<Pair>,
    /// The interviews that at least one has, those in every one included.
    pub in_some_minimum: Vec<Pair>,
    /// Whether only one set of interviews is a minimum; `None` if a stop left that open.
    pub unique: Option<bool>,
    /// After a stop: the interviews that may be missing from either list.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub undecided: Vec<Pair>,
}

impl Alternatives {
    pub(super) fn find(
        market: &Market,
        search: &Search,
        problem: Problem,
        legend: &Legend,
        outcome: &Outcome,
    ) -> Result<Self> {
        let forced = legend.with_forced(&outcome.necessary);
        if problem.constant + problem.cost(&outcome.chosen) > outcome.lower.value {
            return Ok(Self::unknown(market, &forced));
        }
        let unused = |pair| Membership::unused(market.price(pair));
        let mut by_pair: Vec<Membership> = market.pair_ids().map(unused).collect();
        let by_var = search.memberships(problem, &outcome.chosen)?;
        for &(var, pair) in &legend.interviews {
            by_pair[pair.index()] = by_var[var];
        }
        for pair in forced.iter() {
            by_pair[pair.index()] = Membership::ALWAYS;
        }
        Ok(Self::named(market, |pair| by_pair[pair.index()]))
    }

    /// All that is known without a proved minimum.
    pub(super) fn unknown(market: &Market, forced: &PairSet) -> Self {
        Self::named(
            market,
            |pair| if forced.contains(pair) { Membership::ALWAYS } else { Membership::default() },
        )
    }

    fn named(market: &Market, membership: impl Fn(PairId) -> Membership) -> Self {
        let those = |holds: fn(Membership) -> bool| {
            market.all_named(market.pair_ids().filter(|&pair| holds(membership(pair))))
        };
        let undecided = those(|known| known.in_some.is_none() || known.in_every.is_none());
        let varies = market.pair_ids().any(|pair| membership(pair) == Membership::SOMETIMES);
        Self {
            in_every_minimum: those(|known| known.in_every == Some(true)),
            in_some_minimum: those(|known| known.in_some == Some(true)),
            unique: (varies || undecided.is_empty()).then_some(!varies),
            undecided,
        }
    }
}
