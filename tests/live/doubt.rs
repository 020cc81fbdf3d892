//! Seasons in which first impressions may be wrong.

use itertools::Itertools;
use matchcert::{LiveOptions, LivePolicy};
use serde_json::{Map, Value, json};

use crate::harness::{Folder, assert_tells};
use crate::{next, options, shown};

fn doubting(reliability: f64, change: impl FnOnce(&mut LiveOptions)) -> LiveOptions {
    options(LivePolicy::Lazy, |o| {
        o.reliability = reliability;
        change(o);
    })
}

/// Employers with two applicants each, of whom the prior puts `a` first.
fn duels(count: usize) -> Value {
    let employers: Map<_, _> =
        (0..count).map(|i| (format!("x{i}"), json!([format!("a{i}"), format!("b{i}")]))).collect();
    let own = |(name, i)| (format!("{name}{i}"), json!([format!("x{i}")]));
    let applicants: Map<_, _> = ["a", "b"].into_iter().cartesian_product(0..count).map(own).collect();
    json!({"employers": employers, "applicants": applicants})
}

/// Each of these employers has met the applicants of the given letters, and ranks them in that order.
fn met(orders: impl IntoIterator<Item = &'static str>) -> Value {
    let mut rankings = json!({"employers": {}, "applicants": {}});
    for (i, order) in orders.into_iter().enumerate() {
        let names = order.chars().map(|letter| format!("{letter}{i}")).collect_vec();
        names.iter().for_each(|name| rankings["applicants"][name] = json!([format!("x{i}")]));
        rankings["employers"][format!("x{i}")] = json!(names);
    }
    rankings
}

/// Two normal variables with the correlation r differ in sign with the chance acos(r) / π.
fn chance_of_a_crossing(reliability: f64) -> f64 {
    reliability.acos() / std::f64::consts::PI
}

#[test]
fn without_evidence_the_forecast_is_the_chance_that_the_guess_implies() {
    for reliability in [0.5, 0.8, 0.98] {
        let round = next(&duels(4), met(["a"; 4]), &doubting(reliability, |o| o.close = true)).unwrap();
        let (expected, exact) = (
            round.forecast.unwrap().expected_blocking_pairs.unwrap(),
            4.0 * chance_of_a_crossing(reliability),
        );
        assert!((expected / exact - 1.0).abs() < 0.3, "{expected} for {exact}");
        assert_eq!((round.done, round.closed, round.matching), (false, true, None));
    }
}

#[test]
fn the_rankings_correct_a_bad_guess() {
    for (guess, every) in [(0.95, 3), (0.5, 20)] {
        let orders = (0..200).map(|i| if i % every == 0 { "ba" } else { "ab" });
        let round = next(&duels(200), met(orders), &doubting(guess, |_| {})).unwrap();
        let learnt = round.forecast.unwrap().estimated_reliability.unwrap().employers;
        assert!((chance_of_a_crossing(learnt) - 1.0 / every as f64).abs() < 0.06, "{learnt} from {guess}");
        // Everyone has met, so no prior is needed.
        assert_eq!(
            (round.done, round.revisions.len(), round.warnings.len()),
            (true, 200_usize.div_ceil(every), 0)
        );
    }
}

#[test]
fn one_who_impresses_all_others_is_expected_to_impress_the_next() {
    let (applicants, others) = (["a", "b", "c", "d", "e"], (0..8).map(|i| format!("y{i}")).collect_vec());
    let mut document = json!({"employers": {"x": [applicants]}, "applicants": {}});
    others
        .iter()
        .for_each(|other| document["employers"][other] = json!({"capacity": 0, "tiers": [applicants]}));
    applicants.iter().for_each(|&name| document["applicants"][name] = json!([["x"], others]));
    for order in [["d", "b", "a", "e", "c"], ["c", "e", "a", "b", "d"]] {
        let mut rankings = json!({"employers": {}, "applicants": {}});
        others.iter().for_each(|other| rankings["employers"][other] = json!(order));
        applicants.iter().for_each(|&name| rankings["applicants"][name] = json!(others));
        let round = next(&document, rankings, &doubting(0.5, |o| o.budget = Some(41))).unwrap();
        assert_eq!(shown(&round.interviews), format!("x:{}", order[0]));
    }
}

#[test]
fn a_budget_goes_where_a_prior_is_likeliest_to_be_wrong() {
    let document = json!({
        "employers": {"x": ["a", "b", "c", "d", "e"]},
        "applicants": {"a": ["x"], "b": ["x"], "c": ["x"], "d": ["x"], "e": ["x"]}
    });
    let within = |budget, threads| {
        let options = doubting(0.8, |o| {
            (o.budget, o.rounds, o.threads) = (Some(budget), 1.try_into().ok(), Some(threads))
        });
        next(&document, json!({}), &options).unwrap()
    };
    assert_eq!([1, 3].map(|budget| shown(&within(budget, 1).interviews)), ["x:a", "x:a x:b x:c"]);
    assert_eq!(serde_json::to_value(within(3, 1)).unwrap(), serde_json::to_value(within(3, 3)).unwrap());
}

#[test]
fn a_contradiction_takes_the_word_certain_out_of_the_summary() {
    let folder =
        Folder::with(&[("m.json", &duels(2).to_string()), ("r.json", &met(["ba", "a"]).to_string())]);
    let said = String::from_utf8(folder.output("next m.json r.json --revise").stdout).unwrap();
    assert!(
        said.contains("only if the remaining priors are right") && said.contains("--reliability"),
        "{said}"
    );
    assert!(!said.contains("certain"), "{said}");
    let said = String::from_utf8(folder.output("next m.json r.json --reliability 0.8").stdout).unwrap();
    assert!(said.contains("Hold 1 interview now (employer:applicant):\n  x1:b1"), "{said}");
    for wrong in ["1.5", "-0.1", "NaN"] {
        assert_tells(&folder.output(&format!("next m.json --reliability {wrong}")), 2, "from 0 to 1");
    }
}
