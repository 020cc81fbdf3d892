//! Why an agent was not asked to an interview, or not matched higher.

use matchcert::LivePolicy;
use matchcert::OutcomeKind::*;
use serde_json::{Value, json};

use crate::{next, options};

fn document() -> Value {
    let everyone = json!([["ann", "bo"]]);
    json!({
        "employers": {"closed": everyone, "full": everyone, "picky": everyone, "shy": ["bo"], "early": ["bo", "ann"],
            "near": everyone, "far": everyone, "last": ["ann"]},
        "applicants": {"ann": [["closed", "full", "picky", "shy"], ["near", "far"], ["last"]], "bo": ["full", "early"]}
    })
}

#[test]
fn each_candidate_has_its_reason() {
    let rankings = json!({
        "employers": {"full": ["bo", "ann"], "near": ["ann"]}, "applicants": {"ann": ["full", "near"], "bo": ["full"]},
        "withdrawn": {"employers": ["closed"]}, "unacceptable": [{"employer": "picky", "applicant": "ann", "by": "employer"}]
    });
    for (cap, budget, of_far) in [(Some(3), None, Capped), (None, Some(4), OverBudget), (None, None, Asked)] {
        let options = options(LivePolicy::Lookahead, |o| {
            (o.cap.applicants, o.budget, o.why) = (cap, budget, vec!["Ann".to_owned()])
        });
        let round = next(&document(), rankings.clone(), &options).unwrap();
        let told = &round.explanations[0];
        let kind = |name: &str| told.candidates.iter().find(|it| it.candidate == name).unwrap().kind;
        assert_eq!(
            ["full", "closed", "picky", "shy", "far"].map(kind),
            [Outranked, Withdrawn, Unacceptable, NotListed, of_far]
        );
        let text = told.to_string();
        assert!(
            text.contains("full has filled every seat with an applicant whom it ranks above ann"),
            "{text}"
        );
        assert!(!text.contains(" bo"), "{text}");
        if round.closed {
            assert_eq!((["near", "last"].map(kind), told.provisional), ([Matched, PrefersMatch], false));
        }
    }
}

#[test]
fn a_name_may_have_its_side_and_must_be_known() {
    let why = |name: &str| {
        next(&document(), json!({}), &options(LivePolicy::Lazy, |o| o.why = vec![name.to_owned()]))
    };
    assert_eq!(why("employer=near").unwrap().explanations[0].agent, "near");
    assert!(why("applicant=near").is_err());
    assert_eq!(why("anne").unwrap_err().fix(), "did you mean \"ann\"?");
}
