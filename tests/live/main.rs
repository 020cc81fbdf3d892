//! Live markets: the policies, their forecasts, the sheets, and what goes wrong in practice.

mod doubt;
mod forecast;
mod forms;
#[path = "../harness/mod.rs"]
mod harness;
mod own;
mod policies;
mod rules;
mod sheets;
mod untidy;
mod why;

use itertools::Itertools;
use matchcert::generate::{Family, Instance, Recipe};
use matchcert::{LiveOptions, LivePolicy, Market, Pair, Rankings, Round, next_round};
use serde_json::Value;

fn market(document: &Value) -> Market {
    Market::from_json(&document.to_string()).unwrap()
}

fn generated(family: Family, size: usize, seed: u64) -> Market {
    let mut recipe = Recipe::new(family, size);
    recipe.seed = seed;
    let Instance::Market(market) = recipe.make().unwrap() else { panic!("{family} has no markets") };
    *market
}

/// The default options with this policy, after one change.
fn options(policy: LivePolicy, change: impl FnOnce(&mut LiveOptions)) -> LiveOptions {
    let mut options = LiveOptions::default();
    (options.policy, options.threads) = (policy, Some(1));
    change(&mut options);
    options
}

fn lookahead() -> LiveOptions {
    options(LivePolicy::Lookahead, |_| {})
}

fn next(document: &Value, rankings: Value, options: &LiveOptions) -> matchcert::Result<Round> {
    next_round(&market(document), &Rankings::from_json(&rankings.to_string())?, options)
}

fn shown(pairs: &[Pair]) -> String {
    pairs.iter().join(" ")
}
