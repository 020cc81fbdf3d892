//! What a certificate's JSON says about itself, held against what it is checked for.

use std::collections::HashMap;

use clap::ValueEnum;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use crate::text::folded;
use crate::{Cost, Goal, Market, Terms, Verdict};

/// A key that is missing, or has a value of another kind, states nothing.
#[derive(Default)]
pub(super) struct Stated {
    goal: Option<Goal>,
    diligent: Option<bool>,
    size: Option<usize>,
    cost: Option<Cost>,
    has_held: bool,
    pub claims_minimum: bool,
}

impl Stated {
    pub fn from_json(text: &str) -> Self {
        let object: HashMap<String, &RawValue> = serde_json::from_str(text).unwrap_or_default();
        let object: HashMap<_, _> = object.into_iter().map(|(key, value)| (folded(&key), value)).collect();
        let word = |key| value::<String>(&object, key).map(|word| folded(&word));
        Self {
            goal: word("goal").and_then(|goal| Goal::from_str(&goal, true).ok()),
            diligent: value(&object, "diligent"),
            size: value(&object, "size"),
            cost: value(&object, "cost"),
            has_held: object.contains_key("new_interviews"),
            claims_minimum: word("status").is_some_and(|status| status == "optimal")
                || value(&object, "guaranteed_minimum") == Some(true),
        }
    }

    pub fn of_solver(claims_minimum: bool) -> Self {
        Self { claims_minimum, ..Self::default() }
    }

    /// A sentence for each of the terms that differs, with the flag that would make it agree.
    pub fn other_terms(&self, terms: Terms) -> Vec<String> {
        let mut differences = Vec::new();
        if let Some(goal) = self.goal.filter(|&goal| goal != terms.goal) {
            let checked = terms.goal;
            differences
                .push(format!("it states the goal {goal}, but is checked for {checked}; pass --goal {goal}"));
        }
        match (self.diligent, terms.diligent) {
            (Some(true), false) => {
                differences
                    .push("it states that it is diligent, but is checked as plain; pass --diligent".into());
            }
            (Some(false), true) => {
                differences.push(
                    "it states that it is plain, but is checked as diligent; leave out --diligent".into(),
                );
            }
            _ => {}
        }
        differences
    }

    /// A sentence if the stated cost or size is not the one that was found.
    pub fn other_amount(&self, market: &Market, verdict: &Verdict) -> Option<String> {
        let flags = if self.has_held { "--held, and any --costs," } else { "--costs" };
        match (self.cost, verdict.cost) {
            (Some(stated), None) => Some(format!(
                "it states a cost of {stated}, which is not checked; pass the {flags} that it was made with"
            )),
            (Some(stated), Some(cost)) if stated != cost => Some(format!(
                "it states a cost of {stated}, but costs {cost}; pass the --costs and --held that it was made with"
            )),
            _ if market.held().is_some() => None,
            _ => {
                let stated = self.size.filter(|&stated| stated != verdict.size)?;
                Some(format!("it states a size of {stated}, but has {}", verdict.size))
            }
        }
    }

    /// The same for the arcs of a graph.
    pub fn other_weight(&self, size: usize, weight: Option<Cost>) -> Option<String> {
        match (self.cost, weight) {
            (Some(stated), None) => {
                Some(format!("it states a weight of {stated}, which is not checked; pass --weighted"))
            }
            (Some(stated), Some(weight)) if stated != weight => {
                Some(format!("it states a weight of {stated}, but weighs {weight}"))
            }
            _ => {
                let stated = self.size.filter(|&stated| stated != size)?;
                Some(format!("it states a size of {stated}, but has {size}"))
            }
        }
    }
}

fn value<T: DeserializeOwned>(object: &HashMap<String, &RawValue>, key: &str) -> Option<T> {
    serde_json::from_str(object.get(key)?.get()).ok()
}
