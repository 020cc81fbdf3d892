//! Every agent's order of some candidates, by name.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::market::{ByAgent, Market, Side, Slot};

/// Each agent's candidates, best first: a whole profile, or what interviews have revealed so far.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rankings {
    /// The applicants, in each employer's order.
    pub employers: BTreeMap<String, Vec<String>>,
    /// The employers, in each applicant's order.
    pub applicants: BTreeMap<String, Vec<String>>,
}

impl Rankings {
    pub(crate) fn named(market: &Market, orders: &ByAgent<Vec<Slot>>) -> Self {
        let [employers, applicants] = Side::BOTH.map(|side| {
            let ranking = |id| {
                let agent = market.agent(side, id);
                let name = |&slot: &Slot| market.name_at(agent.list[slot].pair, side.other()).to_owned();
                (agent.name.clone(), orders[(side, id)].iter().map(name).collect())
            };
            market.ids(side).map(ranking).collect()
        });
        Self { employers, applicants }
    }

    pub(crate) fn side(&self, side: Side) -> &BTreeMap<String, Vec<String>> {
        match side {
            Side::Employer => &self.employers,
            Side::Applicant => &self.applicants,
        }
    }
}
