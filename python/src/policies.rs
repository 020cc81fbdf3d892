//! Policies, which do not know the truth: Lazy Gale-Shapley and optimal policies.

use std::collections::HashMap;
use std::sync::Arc;

use matchcert::summary::{self, Style};
use matchcert::{Distribution, PolicyOptions, PolicyProgress};
use pyo3::prelude::*;

use crate::errors::Outcome;
use crate::market::GivenMarket;
use crate::options::Keywords;
use crate::task::{Task, finished};
use crate::values::{class, fraction, json, optional, pair, pairs, plain, record};

#[pyfunction]
pub fn lazy_gale_shapley(market: GivenMarket, options: Keywords) -> Outcome<Task> {
    let goal = options.terms()?.goal;
    let run = if options.flag("trace")? {
        matchcert::lazy_gale_shapley_traced
    } else {
        matchcert::lazy_gale_shapley
    };
    Task::start(move |_| {
        let mut run = run(&market.market, goal)?;
        let trace = run.trace.take().map(|trace| trace.to_string());
        finished(Vec::new(), move |py| {
            record!(
                py,
                LazyRun {
                    market: market.object,
                    goal: goal.to_string(),
                    diligent: run.terms.diligent,
                    size: run.size,
                    uninformative: run.uninformative,
                    trimmed_size: run.trimmed_size,
                    possible: run.possible,
                    guaranteed_minimum: run.guaranteed_minimum,
                    departures: Vec::from_iter(run.departures.iter().map(ToString::to_string)),
                    matching: pairs(py, &run.matching)?,
                    interviews: pairs(py, &run.interviews)?,
                    trace: trace,
                    _json: json(&run),
                    _summary: summary::lazy_run(&run, &Style::default()),
                }
            )
        })
    })
}

#[pyfunction]
pub fn optimal_policy(market: GivenMarket, options: Keywords) -> Outcome<Task> {
    let (market, mut policy) = (market.market, PolicyOptions::default());
    let distribution = options.input("distribution")?;
    policy.terms = options.terms()?;
    policy.objective = options.choice("objective")?.unwrap_or_default();
    policy.max_states = options.whole("max_states")?;
    policy.max_tree_steps = if options.flag("tree")? { options.whole("max_tree_steps")? } else { None };
    policy.time_limit = options.seconds("time_limit")?;
    Task::start(move |link| {
        policy.on_progress(link.teller(|py, now: PolicyProgress| {
            class(py, "PolicyProgress")?.call1((now.states, now.estimated_states, now.testing_dominance))
        }));
        policy.interrupt = Some(Arc::clone(&link.interrupt));
        policy.distribution = distribution.map(|input| Distribution::read(&input, &market)).transpose()?;
        let policy = matchcert::optimal_policy(&market, &policy)?;
        finished(Vec::new(), move |py| {
            record!(
                py,
                Policy {
                    goal: policy.terms.goal.to_string(),
                    diligent: policy.terms.diligent,
                    objective: plain(py, &policy.objective)?,
                    guarantee: optional(py, policy.guarantee.as_ref(), fraction)?,
                    expected_interviews: fraction(py, &policy.expected_interviews)?,
                    worst_interviews: policy.worst_interviews,
                    first_interview: optional(py, policy.first_interview.as_ref(), pair)?,
                    full_support: policy.full_support,
                    pareto_optimal: policy.pareto_optimal,
                    dominant_exists: policy.dominant_exists,
                    conflict: plain(py, &policy.conflict)?,
                    tree: plain(py, &policy.tree)?,
                    dot: policy.tree.as_ref().map(|tree| tree.to_dot()),
                    _texts: HashMap::from([("json", json(&policy))]),
                    _summary: summary::policy(&market, &policy, &Style::default()),
                }
            )
        })
    })
}
