use serde_json::json;

use super::*;
use crate::batch::Kind;

/// The record after runs with these results. One with a `proof` wrote it there.
fn after(options: Value, results: &[Value]) -> Record {
    let options = options.as_object().unwrap().clone();
    let mut record = Record::new(Instance { input: "g".into(), hash: None, kind: Kind::Graph, options });
    for result in results {
        let proof = result["proof"].as_str().map(str::to_owned);
        record =
            record.continued().answered(Figures::deserialize(result).unwrap(), Value::Null, proof).unwrap();
    }
    record
}

fn sizes(lower_bound: u64, size: u64) -> Value {
    json!({"lower_bound": lower_bound, "size": size})
}

#[test]
fn the_better_lower_bound_is_kept_and_may_prove_the_optimum() {
    let open = after(json!({}), &[sizes(9, 12), sizes(7, 10)]);
    assert_eq!((open.status, open.size, open.lower_bound), (Outcome::Feasible, Some(10), Some(9)));
    assert_eq!(after(json!({}), &[sizes(9, 12), sizes(7, 9)]).status, Outcome::Optimal);
}

#[test]
fn a_bound_keeps_its_source_and_an_answer_below_it_is_a_fault() {
    let by = |method: &str, lower_bound: u64, size: u64| json!({"lower_bound": lower_bound, "size": size, "proved_by": [method]});
    let record = after(json!({}), &[by("varisat", 9, 12), by("microlp", 7, 10)]);
    assert_eq!(record.bound_sources, [Source::own("varisat")]);
    let fault = record.answered(Figures::deserialize(sizes(7, 8)).unwrap(), Value::Null, None).unwrap_err();
    assert_eq!(
        fault.problem(),
        format!("varisat of release {RELEASE} claimed a lower bound of 9, but 8 suffice")
    );
}

#[test]
fn an_answer_within_the_bound_is_finished() {
    let with_bound = |bound: u64| after(json!({"bound": bound}), &[sizes(9, 12)]);
    assert!(!with_bound(12).is_unfinished());
    assert!(with_bound(11).is_unfinished());
    assert_eq!(with_bound(8).status, Outcome::ExceedsBound);
}

#[test]
fn with_costs_the_status_and_the_bound_speak_of_the_cost() {
    let costs =
        |lower: f64, cost: f64| json!({"lower_bound": 4, "size": 4, "cost_lower_bound": lower, "cost": cost});
    assert_eq!(after(json!({}), &[costs(1.5, 2.5)]).status, Outcome::Feasible);
    assert_eq!(after(json!({}), &[costs(1.5, 2.5), costs(0.5, 1.5)]).status, Outcome::Optimal);
    assert!(!after(json!({"bound": 2.5}), &[costs(1.5, 2.5)]).is_unfinished());
    assert_eq!(after(json!({"bound": 1.25}), &[costs(1.5, 2.5)]).status, Outcome::ExceedsBound);
}

#[test]
fn a_proof_is_partial_when_another_run_got_further() {
    let proved =
        |lower_bound: u64, size: u64| json!({"lower_bound": lower_bound, "size": size, "proof": "p"});
    let is_partial = |results: &[Value]| after(json!({}), results).proof.unwrap().partial;
    assert!(!is_partial(&[sizes(9, 9), proved(9, 9)]));
    assert!(is_partial(&[sizes(9, 9), proved(7, 9)]));
    assert!(is_partial(&[proved(7, 9), sizes(8, 9)]));
    assert!(!is_partial(&[proved(7, 9), sizes(6, 9)]));
}

#[test]
fn only_more_time_is_worth_another_run() {
    let record = Record { time_limit: Some(2.0), ..after(json!({}), &[sizes(9, 12)]) };
    let limits = [Some(1.0), Some(2.0), Some(3.0), None];
    assert_eq!(limits.map(|limit| record.had_less_time_than(limit)), [false, false, true, true]);
}
