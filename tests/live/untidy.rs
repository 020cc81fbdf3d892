//! Contradictions, withdrawals, and interviewers who fail.

use matchcert::generate::Family;
use matchcert::{
    FallibleInterviewer, Interviewer, LivePolicy, Pair, UnfinishedCause, next_round, run_live_with,
};
use serde_json::{Value, json};

use crate::{generated, lookahead, market, next, options, shown};

fn two_by_three() -> Value {
    json!({
        "employers": {"x": [["a", "b"], ["c"]], "y": ["a", "b", "c"]},
        "applicants": {"a": ["x", "y"], "b": [["x", "y"]], "c": [["x", "y"]]}
    })
}

#[test]
fn all_contradictions_are_listed_at_once() {
    let rankings =
        json!({"employers": {"x": ["c", "a"], "y": ["c", "b", "a"]}, "applicants": {"a": ["y", "x"]}});
    let said = next(&two_by_three(), rankings, &lookahead()).unwrap_err().to_string();
    for part in [
        r#"employer "x" puts "c" before "a""#,
        r#"employer "y" puts "c" before "a", "b" before "a""#,
        r#"applicant "a" puts "y" before "x""#,
        "--revise",
    ] {
        assert!(said.contains(part), "{said}");
    }
}

#[test]
fn a_revision_believes_the_ranking_and_keeps_the_rest_of_the_prior() {
    let document = json!({"employers": {"x": [["a"], ["b"], ["c"]]}, "applicants": {"a": ["x"], "b": ["x"], "c": ["x"]}});
    let rankings = json!({"employers": {"x": ["b", "a"]}, "applicants": {"a": ["x"], "b": ["x"]}});
    let round = next(&document, rankings, &options(LivePolicy::Lazy, |o| o.revise = true)).unwrap();
    assert_eq!((round.done, shown(&round.matching.unwrap())), (true, "x:b".to_owned()));
    let [revision] = &round.revisions[..] else { panic!("{:?}", round.revisions) };
    assert_eq!((&*revision.agent, &revision.reversed[..]), ("x", &[("b".to_owned(), "a".to_owned())][..]));
}

/// Has opinions that owe nothing to anybody's prior.
struct Whimsical;

impl Interviewer for Whimsical {
    type Score = u32;

    fn interview(&mut self, employer: &str, applicant: &str) -> (u32, u32) {
        let mix = |x: &str, y: &str| {
            x.bytes().chain(y.bytes()).fold(1, |sum, byte| (sum * 31 + u32::from(byte)) % 101)
        };
        (mix(employer, applicant), mix(applicant, employer))
    }
}

#[test]
fn noisy_opinions_stop_a_market_unless_priors_are_revised() {
    for (family, size) in [(Family::IndependentTiers, 9), (Family::Capacities, 4), (Family::PartialOrders, 6)]
    {
        for policy in [LivePolicy::Lazy, LivePolicy::Lookahead] {
            let market = generated(family, size, 1);
            let stopped = run_live_with(&market, &options(policy, |_| {}), &mut Whimsical).unwrap_err();
            assert!(stopped.to_string().contains("contradicts the prior"), "{stopped}");
            let run = run_live_with(&market, &options(policy, |o| o.revise = true), &mut Whimsical).unwrap();
            assert!(!run.revisions.is_empty());
            assert_eq!(run.matching.len(), market.applicants().len());
        }
    }
}

#[test]
fn a_withdrawal_ends_the_wait_for_a_report() {
    let document = json!({"employers": {"x": [["a", "b"]]}, "applicants": {"a": ["x"], "b": ["x"]}});
    let mut rankings = json!({"employers": {"x": ["a", "b"]}, "applicants": {"b": ["x"]}});
    assert_eq!(next(&document, rankings.clone(), &lookahead()).unwrap().awaited.len(), 1);
    for (withdrawn, unmatched) in
        [(json!({"applicants": ["A"]}), vec![]), (json!({"pairs": [["x", "a"]]}), vec!["a"])]
    {
        rankings["withdrawn"] = withdrawn;
        let round = next(&document, rankings.clone(), &lookahead()).unwrap();
        assert_eq!((round.done, shown(&round.matching.unwrap())), (true, "x:b".to_owned()));
        assert_eq!(round.unmatched, unmatched);
    }
    rankings["withdrawn"] = json!({"employers": ["x"]});
    let round = next(&document, rankings, &lookahead()).unwrap();
    assert_eq!((round.done, round.unmatched.len(), round.empty_seats.len()), (true, 2, 0));
}

#[test]
fn a_comparison_outlasts_the_one_between() {
    let document = json!({
        "employers": {"x": {"tiers": [["a", "b", "c", "d"]], "above": [["a", "b"], ["b", "c"]]}},
        "applicants": {"a": ["x"], "b": ["x"], "c": ["x"], "d": ["x"]}
    });
    let round =
        next(&document, json!({"withdrawn": {"applicants": ["b"]}}), &options(LivePolicy::Lazy, |_| {}));
    assert_eq!(shown(&round.unwrap().interviews), "x:a x:d");
}

#[test]
fn a_withdrawal_with_a_wrong_name_is_refused() {
    let document = json!({"employers": {"x": ["a"]}, "applicants": {"a": ["x"], "b": []}});
    for (withdrawn, cause) in [
        (json!({"employers": ["a"]}), "withdrawn: there is no employer"),
        (json!({"pairs": [["x", "b"]]}), "neither of the pair x:b lists the other"),
        (json!({"pair": []}), "did you mean \"pairs\""),
    ] {
        let error = next(&document, json!({"withdrawn": withdrawn}), &lookahead()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

/// Agrees with every prior of `two_by_three`. Applicant a never comes to x, and the line drops in the end.
struct Telephone {
    calls_left: usize,
}

impl FallibleInterviewer for Telephone {
    type Score = std::cmp::Reverse<String>;
    type Error = &'static str;

    fn try_interview(
        &mut self,
        employer: &str,
        applicant: &str,
    ) -> Result<Option<(Self::Score, Self::Score)>, &'static str> {
        self.calls_left = self.calls_left.checked_sub(1).ok_or("the line is dead")?;
        let scores = [applicant, employer].map(|name| std::cmp::Reverse(name.to_owned()));
        Ok(((employer, applicant) != ("x", "a")).then(|| scores.into()))
    }
}

#[test]
fn a_no_show_is_withdrawn_and_a_failure_loses_nothing() {
    let market = market(&two_by_three());
    let run = run_live_with(&market, &lookahead(), &mut Telephone { calls_left: 9 }).unwrap();
    assert_eq!((shown(&run.matching), shown(&run.withdrawn.pairs)), ("x:b y:a".to_owned(), "x:a".to_owned()));

    let stopped = run_live_with(&market, &lookahead(), &mut Telephone { calls_left: 2 }).unwrap_err();
    assert!(matches!(stopped.cause, UnfinishedCause::Interviewer(_, "the line is dead")));
    assert_eq!(stopped.rankings.withdrawn.pairs, [Pair::new("x", "a")]);
    let round = next_round(&market, &stopped.rankings, &lookahead()).unwrap();
    assert_eq!((round.held, shown(&round.interviews)), (1, "y:a".to_owned()));
}
