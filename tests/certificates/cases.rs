//! Markets with known answers.

use matchcert::{Certificate, Flaw, Pair, Preferences, Status, explain, solve, verify};

use super::*;

#[test]
fn every_engine_finds_the_known_minima() {
    let mut checked = 0;
    for case in known_cases() {
        let market = Market::from_json(&case["market"].to_string()).unwrap();
        for terms in all_terms() {
            let Some(minimum) = case["minimum"][terms.goal.to_string()][usize::from(terms.diligent)].as_u64()
            else {
                continue;
            };
            for solution in every_solution(&market, terms) {
                assert_eq!(
                    (solution.status, solution.size as u64),
                    (Status::Optimal, minimum),
                    "{} {terms:?}",
                    case["name"]
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 1000);
}

#[test]
fn a_minimum_certificate_fails_without_any_one_interview() {
    for case in known_cases().step_by(3) {
        let market = Market::from_json(&case["market"].to_string()).unwrap();
        for terms in all_terms() {
            let whole = solve(&market, &options(terms)).unwrap().certificate();
            for reason in explain(&market, &whole, terms).unwrap() {
                let mut damaged = whole.clone();
                damaged.interviews.retain(|pair| *pair != reason.interview);
                assert!(reason.flaw.is_some() && !verify(&market, &damaged, terms).unwrap().valid);
            }
        }
    }
}

#[test]
fn a_wrong_matching_is_rejected() {
    let market = Market::read("instances/figure-2a.json").unwrap();
    let everyone = [("e1", "a1"), ("e1", "a2"), ("e2", "a1"), ("e2", "a2")].map(|(e, a)| Pair::new(e, a));
    let flaw = |pairs: &[usize], goal| {
        let certificate =
            Certificate::new(everyone.clone()).with_matching(pairs.iter().map(|&at| everyone[at].clone()));
        verify(&market, &certificate, Terms::plain(goal)).unwrap().flaw
    };
    assert_eq!(flaw(&[0, 3], Goal::Stable), None);
    assert!(matches!(flaw(&[1, 2], Goal::EmployerOptimal), Some(Flaw::WrongMatching { .. })));
    assert!(matches!(flaw(&[0, 1], Goal::Stable), Some(Flaw::WrongMatching { .. })));
    assert!(matches!(flaw(&[1, 2], Goal::Stable), Some(Flaw::BlockingPair { .. })));
    assert!(matches!(flaw(&[0], Goal::Stable), Some(Flaw::BlockingPair { .. })));
}

#[test]
fn several_seats_with_a_partial_order_are_refused_by_name() {
    let market = Market::from_json(
        r#"{"employers": {"h": {"capacity": 2, "truth": ["b", "b2", "a", "a2"], "above": [["b2", "a"], ["b", "a2"]]},
                          "g": ["b2", "a"], "g2": ["b", "a2"]},
            "applicants": {"a": ["g", "h"], "a2": ["g2", "h"], "b": ["h", "g2"], "b2": ["h", "g"]}}"#,
    )
    .unwrap();
    assert!(
        solve(&market, &SolveOptions::default())
            .unwrap_err()
            .to_string()
            .starts_with("employer \"h\": a capacity above 1")
    );
    assert_eq!(solve(&market, &options(Terms::plain(Goal::Stable))).unwrap().size, 0);
}

/// Each block has two stable matchings, and which one is free to certify alternates.
#[test]
fn the_goal_stable_chooses_among_exponentially_many_matchings() {
    let mut builder = Market::builder();
    for block in 0..200 {
        let names =
            |prefix: &str, first: usize| [first, 1 - first].map(|index| format!("{prefix}{block}-{index}"));
        let preferences = |[best, worst]: [String; 2], is_sure: bool| match is_sure {
            true => Preferences::new().tier([best]).tier([worst]),
            false => Preferences::new().truth([best, worst]),
        };
        for index in 0..2 {
            builder = builder
                .employer(&names("e", 0)[index], preferences(names("a", index), block % 2 == 0))
                .applicant(&names("a", 0)[index], preferences(names("e", 1 - index), block % 2 == 1));
        }
    }
    let market = builder.build().unwrap();
    assert_eq!(solve(&market, &options(Terms::plain(Goal::Stable))).unwrap().size, 0);
    assert_eq!(solve(&market, &options(Terms::plain(Goal::EmployerOptimal))).unwrap().size, 400);
}

#[test]
fn a_certificate_of_the_first_release_still_opens() {
    let certificate = Certificate::from_json(include_str!("../saved/certificate-v1.json")).unwrap();
    let market = Market::from_json(include_str!("../saved/market-v1.json")).unwrap();
    let verdict = verify(&market, &certificate, Terms::default()).unwrap();
    assert!(verdict.valid && verdict.size == solve(&market, &SolveOptions::default()).unwrap().size);
}
