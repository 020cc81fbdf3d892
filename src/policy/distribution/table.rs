//! A distribution checked against a market, with slots for names and integers for weights.

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;
use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::{One, Zero};

use super::{Distribution, Form, Named, Order, Weighted, row_name};
use crate::market::{AgentId, BySide, Market, Side, Slot, described};
use crate::{Error, Result};

/// The largest common denominator of one table, in bits.
const MOST_BITS: u64 = 4096;

/// The joint distribution of some agents, who are independent of all others.
pub(in crate::policy) struct Table {
    pub agents: Vec<(Side, AgentId)>,
    /// An order for each of the agents, and its weight. No two rows are alike, and not all are zero.
    pub rows: Vec<(Vec<Vec<Slot>>, BigUint)>,
}

impl Distribution {
    /// Fails as [`optimal_policy`](crate::optimal_policy) would if this does not fit the market.
    pub(crate) fn check(&self, market: &Market) -> Result<()> {
        self.tables(market).map(drop)
    }

    pub(in crate::policy) fn tables(&self, market: &Market) -> Result<Vec<Table>> {
        match &self.0 {
            Form::Agents(agents) => {
                let tables = resolved(market, agents, |agent, orders| {
                    table(vec![agent], orders, "order", |order| Ok(vec![slots(market, agent, order)?]))
                })?;
                Ok(tables.into_values().collect())
            }
            Form::Profiles(profiles) => {
                let everyone =
                    Side::BOTH.into_iter().flat_map(|side| market.ids(side).map(move |id| (side, id)));
                let unsure =
                    everyone.filter(|&(side, id)| !market.agent(side, id).prior.is_strict()).collect_vec();
                Ok(vec![table(unsure.clone(), profiles, "profile", |row| profile(market, &unsure, row))?])
            }
        }
    }
}

/// Looks up each agent, and reads what is said of it.
fn resolved<T, U>(
    market: &Market,
    agents: &[Named<T>],
    read: impl Fn((Side, AgentId), &T) -> Result<U>,
) -> Result<BTreeMap<(Side, AgentId), U>> {
    let mut found = BTreeMap::new();
    for Named { side, name, value } in agents {
        let agent = (*side, market.find(*side, name)?);
        let value = read(agent, value).map_err(|error| error.at(described(*side, name)))?;
        if found.insert(agent, value).is_some() {
            return Err(Error::input(
                format!("{} is named twice", described(*side, name)),
                "keep one of the two",
            ));
        }
    }
    Ok(found)
}

fn profile(market: &Market, unsure: &[(Side, AgentId)], row: &[Named<Order>]) -> Result<Vec<Vec<Slot>>> {
    let mut orders = resolved(market, row, |agent, order| slots(market, agent, order))?;
    let missing = |side, id| {
        let cause = format!("{} has no order", described(side, &market.agent(side, id).name));
        Error::input(cause, "a profile needs the order of every agent whose prior is not strict")
    };
    unsure.iter().map(|&(side, id)| orders.remove(&(side, id)).ok_or_else(|| missing(side, id))).collect()
}

/// An order of the agent's whole list that extends its prior.
fn slots(market: &Market, (side, id): (Side, AgentId), order: &Order) -> Result<Vec<Slot>> {
    let agent = market.agent(side, id);
    let name = |slot: Slot| market.name_at(agent.list[slot].pair, side.other());
    let faulty = |cause| Error::input(cause, "rank each candidate of the agent's list once, and no others");
    let (mut slots, mut ranked) = (Vec::new(), vec![false; agent.list.len()]);
    for written in order {
        let mut ends = BySide([id; 2]);
        ends[side.other()] = market.find(side.other(), written)?;
        let pair = market.pair_of(ends[Side::Employer], ends[Side::Applicant]);
        let slot = pair.and_then(|pair| market.ends(pair).slot(side));
        let slot = slot.ok_or_else(|| faulty(format!("\"{written}\" is not in the agent's list")))?;
        if std::mem::replace(&mut ranked[slot], true) {
            return Err(faulty(format!("\"{written}\" is ranked twice")));
        }
        slots.push(slot);
    }
    if let Some(slot) = ranked.iter().position(|&ranked| !ranked) {
        return Err(faulty(format!("the order omits \"{}\"", name(slot))));
    }
    match agent.prior.contradiction(&slots) {
        None => Ok(slots),
        Some((better, worse)) => Err(Error::input(
            format!(
                "the order contradicts the prior, which has \"{}\" above \"{}\"",
                name(better),
                name(worse)
            ),
            "correct the order or remove it",
        )),
    }
}

fn table<T>(
    agents: Vec<(Side, AgentId)>,
    written: &[Weighted<T>],
    noun: &str,
    read: impl Fn(&T) -> Result<Vec<Vec<Slot>>>,
) -> Result<Table> {
    let mut first_at = HashMap::new();
    let mut denominator = BigUint::one();
    for (index, (row, weight)) in written.iter().enumerate() {
        let orders = read(row).map_err(|error| error.at(row_name(noun, index)))?;
        if let Some(first) = first_at.insert(orders, index) {
            let cause = format!("{} repeats {}", row_name(noun, index), row_name(noun, first));
            return Err(Error::input(cause, "keep one of the two, with the sum of their weights"));
        }
        denominator *= (weight * &denominator).denom();
        if denominator.bits() > MOST_BITS {
            let cause = format!("the weights have no common denominator of up to {MOST_BITS} bits");
            return Err(Error::input(cause, "round them to decimals or whole numbers"));
        }
    }
    if written.iter().all(|(_, weight)| weight.is_zero()) {
        return Err(Error::input(
            format!("no {noun} has a positive weight"),
            "give at least one a weight above 0",
        ));
    }
    let scaled = |weight: &Ratio<BigUint>| (weight * &denominator).to_integer();
    let rows = first_at.into_iter().map(|(orders, index)| (orders, scaled(&written[index].1))).collect();
    Ok(Table { agents, rows })
}
