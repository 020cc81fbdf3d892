//! Every agent's order of some candidates, by name.

use std::collections::BTreeMap;

use serde::Serialize;

use super::carried::Carried;
use crate::market::{ByAgent, Market, Pair, Side, Slot};

/// Each agent's candidates, best first: a whole profile, or what interviews have revealed so far.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rankings {
    /// The applicants, in each employer's order.
    pub employers: BTreeMap<String, Vec<String>>,
    /// The employers, in each applicant's order.
    pub applicants: BTreeMap<String, Vec<String>>,
    /// Who has left a live market.
    #[serde(skip_serializing_if = "Withdrawals::is_empty")]
    pub withdrawn: Withdrawals,
    /// Pairs who have met and will not match. Their interviews count as held.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unacceptable: Vec<Unacceptable>,
    #[serde(skip)]
    pub(crate) carried: Carried,
}

/// Two who have met, of whom one will not be matched with the other.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Unacceptable {
    /// The employer's name.
    pub employer: String,
    /// The applicant's name.
    pub applicant: String,
    /// The side that says so: `"employer"` or `"applicant"`.
    pub by: &'static str,
}

impl Unacceptable {
    /// The employer turns the applicant down.
    pub fn by_employer(pair: Pair) -> Self {
        Self::new(pair, Side::Employer)
    }

    /// The applicant turns the employer down.
    pub fn by_applicant(pair: Pair) -> Self {
        Self::new(pair, Side::Applicant)
    }

    pub(crate) fn new(Pair { employer, applicant }: Pair, by: Side) -> Self {
        Self { employer, applicant, by: by.noun() }
    }

    pub(crate) fn pair(&self) -> Pair {
        Pair::new(&self.employer, &self.applicant)
    }

    pub(crate) fn side(&self) -> Side {
        if self.by == Side::Applicant.noun() { Side::Applicant } else { Side::Employer }
    }
}

/// Those who have left a live market. It goes on as if they had never been listed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Withdrawals {
    /// Employers who have left, with all their seats.
    pub employers: Vec<String>,
    /// Applicants who have left.
    pub applicants: Vec<String>,
    /// Pairs who no longer list each other, as after a no-show.
    pub pairs: Vec<Pair>,
}

impl Withdrawals {
    pub(crate) fn len(&self) -> usize {
        self.employers.len() + self.applicants.len() + self.pairs.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn side(&self, side: Side) -> &[String] {
        match side {
            Side::Employer => &self.employers,
            Side::Applicant => &self.applicants,
        }
    }

    pub(crate) fn side_mut(&mut self, side: Side) -> &mut Vec<String> {
        match side {
            Side::Employer => &mut self.employers,
            Side::Applicant => &mut self.applicants,
        }
    }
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
        Self { employers, applicants, ..Self::default() }
    }

    pub(crate) fn side(&self, side: Side) -> &BTreeMap<String, Vec<String>> {
        match side {
            Side::Employer => &self.employers,
            Side::Applicant => &self.applicants,
        }
    }

    pub(crate) fn side_mut(&mut self, side: Side) -> &mut BTreeMap<String, Vec<String>> {
        match side {
            Side::Employer => &mut self.employers,
            Side::Applicant => &mut self.applicants,
        }
    }
}
