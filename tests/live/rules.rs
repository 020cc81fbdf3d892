//! Budgets, caps, floors, unacceptable pairs, deadlines and the close.

use itertools::Itertools;
use matchcert::formats::{Input, read_caps};
use matchcert::generate::Family;
use matchcert::{Goal, LivePolicy, Market, run_live};
use serde_json::{Value, json};

use crate::harness::{Folder, assert_tells};
use crate::{generated, lookahead, next, options, shown};

const FIGURE: &str = include_str!("../../instances/figure-4.json");

#[test]
fn every_limit_is_kept_and_only_those_who_met_are_matched() {
    let limits = [(14, 3, 1), (30, 2, 2), (18, 6, 3), (36, 4, 0)];
    for (seed, ((budget, cap, floor), reliability)) in
        (1..).zip(limits.into_iter().cartesian_product([1.0, 0.7]))
    {
        let market =
            generated([Family::IndependentTiers, Family::PartialOrders][seed / 2 % 2], 6, seed as u64);
        let options = options([LivePolicy::Lazy, LivePolicy::Lookahead][seed / 3 % 2], |o| {
            (o.budget, o.reliability, o.rounds) = (Some(budget), reliability, (seed % 3).try_into().ok());
            (o.cap.employers, o.cap.applicants, o.at_least.applicants) = (Some(cap), Some(cap), Some(floor));
        });
        let run = run_live(&market, &options).unwrap();
        let held = run.rounds.concat();
        assert!(
            held.len() <= budget
                && held.iter().all_unique()
                && run.matching.iter().all(|pair| held.contains(pair))
        );
        let loads = held.iter().flat_map(|pair| [&*pair.employer, &*pair.applicant]).counts();
        assert!(loads.values().all(|&load| load <= cap), "{seed} {loads:?}");
        assert!(
            market.applicants().all(|name| loads.get(name).copied().unwrap_or(0) >= floor),
            "{seed} {loads:?}"
        );
        assert!(run.blocking_pairs.unwrap().iter().all(|pair| !held.contains(pair)));
    }
}

#[test]
fn limits_that_do_not_bind_change_no_round() {
    let market = generated(Family::IndependentTiers, 8, 1);
    let generous = options(LivePolicy::Lookahead, |o| (o.budget, o.cap.applicants) = (Some(64), Some(8)));
    let (free, limited) = (run_live(&market, &lookahead()).unwrap(), run_live(&market, &generous).unwrap());
    assert_eq!((limited.done, limited.rounds), (true, free.rounds));
}

#[test]
fn rules_that_cannot_all_hold_are_refused_by_name() {
    let folder = Folder::with(&[("m.json", FIGURE), ("caps.csv", "agent,cap\ne1,0\ne2,1\ne3,1\n")]);
    for (flags, cause) in [
        ("--cap 1 --at-least applicants=2", r#"--at-least is above --cap for applicant "a1""#),
        ("--at-least employers=4", r#"more than the candidates who list them back for employer "e1""#),
        (
            "--at-least applicants=1 --caps caps.csv",
            r#"too few interviews are left for the --at-least of applicant "a3""#,
        ),
        ("--at-least 2 --budget 5", "--at-least takes 6 interviews, and the --budget is 5"),
        ("--cap students=2", "employers or applicants"),
        ("--cap 1.5", "whole number"),
        ("--per-round applicants=0", "1 or more"),
    ] {
        assert_tells(&folder.output(&format!("next m.json {flags}")), 2, cause);
    }
    assert_tells(&folder.output("next m.json --at-least 2 --budget 6"), 0, "");
}

#[test]
fn a_deadline_that_cannot_be_met_gets_a_warning() {
    let folder = Folder::with(&[("m.json", FIGURE)]);
    for flags in ["", "--policy lookahead", "--reliability 0.8", "--at-least 2"] {
        let late = folder.output(&format!("next m.json --rounds 1 --per-round 1 {flags}"));
        assert_tells(&late, 0, "warning: the deadline cannot be met");
        assert_eq!(folder.output(&format!("next m.json --rounds 3 --per-round 1 {flags}")).stderr, b"");
    }
}

fn three_for_one() -> Value {
    json!({"employers": {"x": [["a", "b", "c"]]}, "applicants": {"a": ["x"], "b": ["x"], "c": ["x"]}})
}

#[test]
fn an_unacceptable_pair_counts_as_held_and_is_never_matched() {
    let rankings = json!({
        "employers": {"x": ["a", "b"]}, "applicants": {"b": ["x"]},
        "unacceptable": [{"employer": "x", "applicant": "a", "by": "applicant"}]
    });
    let open = next(&three_for_one(), rankings.clone(), &lookahead()).unwrap();
    assert_eq!((open.held, open.awaited.len(), shown(&open.interviews)), (2, 0, "x:c".to_owned()));
    let capped =
        next(&three_for_one(), rankings, &options(LivePolicy::Lazy, |o| o.cap.employers = Some(2))).unwrap();
    let forecast = capped.forecast.unwrap();
    assert_eq!(
        (capped.closed, capped.done, shown(&forecast.provisional_matching)),
        (true, false, "x:b".to_owned())
    );
    // The third is better half the time, and of one more interview, two in three would be acceptable.
    assert!((forecast.expected_blocking_pairs.unwrap() - 1.0 / 3.0).abs() < 0.08, "{forecast:?}");
}

#[test]
fn an_interview_before_a_withdrawal_stays_spent() {
    let rankings = json!({"employers": {"x": ["a", "b"]}, "applicants": {"b": ["x"]}, "withdrawn": {"applicants": ["a"]}});
    let folder = Folder::with(&[("m.json", &three_for_one().to_string()), ("r.json", &rankings.to_string())]);
    assert_tells(&folder.output("next m.json r.json --budget 3 -o form.csv"), 0, "");
    assert!(folder.read("form.csv").contains("employer,x,a,,,lapsed"));
    let lowered = folder.output("next m.json form.csv --budget 2 --change-rules");
    assert_tells(&lowered, 0, "3 interviews have been held, which is over the budget of 2");
}

#[test]
fn the_close_is_the_goals_matching_among_those_who_met() {
    let document = json!({
        "employers": {"x": ["c", "a", "b"], "y": ["b", "a"]},
        "applicants": {"a": ["y", "x"], "b": ["x", "y"], "c": ["x"]}
    });
    let met = json!({"employers": {"x": ["a", "b"], "y": ["b", "a"]}, "applicants": {"a": ["y", "x"], "b": ["x", "y"], "c": ["x"]}});
    for (goal, matching) in [(Goal::EmployerOptimal, "x:a y:b"), (Goal::ApplicantOptimal, "x:b y:a")] {
        let round =
            next(&document, met.clone(), &options(LivePolicy::Lazy, |o| (o.goal, o.close) = (goal, true)))
                .unwrap();
        let forecast = round.forecast.unwrap();
        assert_eq!(
            (shown(&forecast.provisional_matching), forecast.expected_blocking_pairs),
            (matching.to_owned(), Some(1.0))
        );
        assert_eq!((round.matching, round.interviews, round.unmatched), (None, vec![], vec!["c".to_owned()]));
        assert_eq!(round.warnings, ["the close leaves out 1 interview for want of a report"]);
    }
}

#[test]
fn caps_of_single_agents_are_read_from_any_plain_sheet() {
    let market = Market::from_json(FIGURE).unwrap();
    let read = |text: &str| read_caps(&Input::bytes("caps", text), &market, &[]).map(|reading| reading.value);
    let wanted = read(include_str!("../saved/caps-v1.csv")).unwrap();
    assert_eq!((wanted.employers["e1"].cap, wanted.applicants["a2"].cap), (Some(2), Some(1)));
    for text in [
        "e1,2\na2,1\n",
        "Name;Max\nE1;2,0\na2;1\n",
        "employer,applicant,cap\ne1,,2\n,a2,1\n",
        r#"{"e1": 2, "a2": 1}"#,
        r#"{"employers": {"e1": 2}, "applicants": {"a2": {"cap": 1}}}"#,
    ] {
        assert_eq!(read(text).unwrap(), wanted, "{text}");
    }
    for (text, cause) in [
        ("agent,cap\ne11,2", "line 2: the market has no agent \"e11\""),
        ("agent,cap\ne1,2\ne1,3", "line 3: employer \"e1\" is given twice"),
        ("agent,cap\ne1,two", "not a number of interviews"),
        ("agent,seats\ne1,2", "\"cap\" is missing"),
    ] {
        assert!(read(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}
