//! The provisional matching and its confidence, against chances that can be worked out by hand.

use matchcert::{Goal, LivePolicy};
use serde_json::{Value, json};

use crate::harness::text;
use crate::{lookahead, next, options, shown};

fn one_seat_for_three() -> Value {
    json!({"employers": {"x": [["a", "b", "c"]]}, "applicants": {"a": ["x"], "b": ["x"], "c": ["x"]}})
}

#[test]
fn the_better_of_two_is_the_best_of_three_two_times_in_three() {
    let met = json!({"employers": {"x": ["b", "a"]}, "applicants": {"a": ["x"], "b": ["x"]}});
    for (policy, goal) in [(LivePolicy::Lazy, Goal::EmployerOptimal), (LivePolicy::Lookahead, Goal::Stable)] {
        let round = next(&one_seat_for_three(), met.clone(), &options(policy, |o| o.goal = goal)).unwrap();
        let forecast = round.forecast.unwrap();
        assert_eq!(
            (shown(&forecast.provisional_matching), forecast.remaining_interviews),
            ("x:b".to_owned(), 1)
        );
        assert!((forecast.confidence - 2.0 / 3.0).abs() < 0.1, "{forecast:?}");
        assert!((forecast.pair_confidence - forecast.confidence).abs() < 1e-9, "{forecast:?}");
        assert_eq!((round.matching, round.unmatched), (None, vec!["a".to_owned(), "c".to_owned()]));
    }
}

#[test]
fn a_certain_matching_needs_no_samples() {
    let met =
        json!({"employers": {"x": ["b", "c", "a"]}, "applicants": {"a": ["x"], "b": ["x"], "c": ["x"]}});
    let round = next(&one_seat_for_three(), met, &lookahead()).unwrap();
    let forecast = round.forecast.unwrap();
    assert_eq!((forecast.confidence, forecast.samples, forecast.remaining_interviews), (1.0, 0, 0));
    assert_eq!(round.matching, Some(forecast.provisional_matching));
}

#[test]
fn only_outside_its_guarantee_does_the_default_point_to_the_other_policy() {
    let points = |file: &str| text(&["next", file], "").contains("--policy lookahead");
    assert!(points("instances/tiers-100.json") && !points("instances/figure-4.json"));
}
