//! What the policies hold, and when.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use itertools::Itertools;
use matchcert::generate::Family;
use matchcert::{
    Cost, ErrorKind, Goal, LiveOptions, LivePolicy, LiveRun, Market, Pair, Rankings, SolveOptions, Terms,
    next_round, run_live, solve, verify,
};
use serde_json::{Value, json};

use crate::{generated, lookahead, market, next, options, shown};

const POLICIES: [LivePolicy; 2] = [LivePolicy::Lazy, LivePolicy::Lookahead];

/// A run whose interviews are all different, and a diligent certificate.
fn checked_run(market: &Market, options: &LiveOptions) -> LiveRun {
    let run = run_live(market, options).unwrap();
    assert!(verify(market, &run.certificate(), Terms::diligent(options.goal)).unwrap().valid);
    assert!(run.rounds.iter().flatten().all_unique() && run.rounds.iter().all(|round| !round.is_empty()));
    run
}

fn held(run: &LiveRun) -> usize {
    run.rounds.concat().len()
}

fn diligent_minimum(market: &Market) -> usize {
    let mut options = SolveOptions::default();
    options.terms = Terms::diligent(Goal::default());
    solve(market, &options).unwrap().size
}

#[test]
fn looking_ahead_ends_with_a_certificate_for_every_goal() {
    let goals = [Goal::EmployerOptimal, Goal::ApplicantOptimal, Goal::Stable];
    for (line, goal) in include_str!("../cases/small.jsonl").lines().zip(goals.into_iter().cycle()).step_by(2)
    {
        let case: Value = serde_json::from_str(line).unwrap();
        let Some(minimum) = case["minimum"][goal.to_string()][1].as_u64() else { continue };
        let run = checked_run(&market(&case["market"]), &options(LivePolicy::Lookahead, |o| o.goal = goal));
        assert!(held(&run) >= minimum as usize, "{}", case["name"]);
    }
}

#[test]
fn looking_ahead_is_near_hindsight_in_fewer_rounds() {
    let markets = (1..=4).map(|seed| generated(Family::IndependentTiers, 14, seed)).collect_vec();
    let minimum: usize = markets.iter().map(diligent_minimum).sum();
    let [(lazy, lazy_rounds), (ahead, rounds)] = POLICIES.map(|policy| {
        let runs = markets.iter().map(|market| checked_run(market, &options(policy, |_| {})));
        runs.fold((0, 0), |(interviews, rounds), run| (interviews + held(&run), rounds + run.rounds.len()))
    });
    assert!(100 * ahead <= 115 * minimum && ahead < lazy, "{ahead} and {lazy} for {minimum}");
    assert!(rounds < lazy_rounds, "{rounds} against {lazy_rounds}");
}

#[test]
fn with_a_common_list_it_holds_exactly_the_minimum() {
    for (seed, rounds) in (1..=5).cartesian_product([0, 40]) {
        let market = generated(Family::IdenticalTiers, 12, seed);
        let run =
            checked_run(&market, &options(LivePolicy::Lookahead, |o| o.rounds = NonZeroUsize::new(rounds)));
        assert_eq!(held(&run), diligent_minimum(&market));
    }
}

#[test]
fn a_seed_gives_one_round_on_any_threads_and_under_any_truth() {
    let tiers = |names: [&str; 4]| json!([names[..3], names[3..]]);
    let blind = market(&json!({
        "employers": {"w": tiers(["a", "b", "c", "d"]), "x": tiers(["b", "c", "d", "a"]), "y": tiers(["a", "c", "d", "b"]),
            "z": {"tiers": [["a", "b", "c", "d"]], "above": [["a", "b"]]}},
        "applicants": {"a": tiers(["w", "x", "y", "z"]), "b": tiers(["x", "y", "z", "w"]), "c": tiers(["w", "y", "z", "x"]),
            "d": tiers(["w", "x", "z", "y"])}
    }));
    for rounds in [0, 1] {
        let round = |market: &Market, threads, seed| {
            let options = options(LivePolicy::Lookahead, |o| {
                (o.threads, o.seed, o.rounds) = (Some(threads), seed, NonZeroUsize::new(rounds));
            });
            serde_json::to_string(&next_round(market, &Rankings::default(), &options).unwrap()).unwrap()
        };
        let first = round(&blind, 1, 7);
        assert_eq!(round(&blind.clone().with_random_truth(1), 2, 7), first);
        assert_eq!(round(&blind.clone().with_random_truth(2), 5, 7), first);
        assert_ne!(round(&blind, 1, 8), first);
    }
}

#[test]
fn a_deadline_is_nearly_always_kept_under_either_policy() {
    let mut late = 0;
    for (seed, within) in (1..=4).cartesian_product(1..=3) {
        let options = options(POLICIES[seed as usize % 2], |o| o.rounds = NonZeroUsize::new(within));
        let market = generated(Family::IndependentTiers, 8, seed);
        let run = checked_run(&market, &options);
        assert!(held(&run) < market.possible_interviews());
        late += usize::from(run.rounds.len() > within);
    }
    assert!(late <= 1, "{late} of 12");
}

#[test]
fn nobody_has_more_interviews_in_a_round_than_allowed() {
    let market = generated(Family::Capacities, 4, 1);
    for (policy, (most, rounds)) in POLICIES.into_iter().cartesian_product([(1, 0), (2, 0), (2, 3)]) {
        let limits = |o: &mut LiveOptions| {
            (o.per_round, o.rounds) = (NonZeroUsize::new(most), NonZeroUsize::new(rounds))
        };
        let run = checked_run(&market, &options(policy, limits));
        let load = |round: &Vec<Pair>| {
            round.iter().flat_map(|pair| [&pair.employer, &pair.applicant]).counts().into_values().max()
        };
        assert_eq!(run.rounds.iter().filter_map(load).max(), Some(most));
    }
}

#[test]
fn a_limit_on_a_round_costs_lazy_gale_shapley_no_interview_under_its_guarantee() {
    let market = generated(Family::IdenticalTiers, 12, 1);
    let run = checked_run(&market, &options(LivePolicy::Lazy, |o| o.per_round = NonZeroUsize::new(1)));
    assert_eq!(held(&run), diligent_minimum(&market));
}

#[test]
fn dear_interviews_are_avoided_also_after_a_withdrawal() {
    let mut saved = 0_isize;
    for seed in 1..=3 {
        let market = generated(Family::IndependentTiers, 10, seed);
        let everyone = market.employers().cartesian_product(market.applicants().collect_vec());
        let pairs = everyone.map(|(employer, applicant)| Pair::new(employer, applicant)).collect_vec();
        let dear = pairs.iter().step_by(3).cloned().collect_vec();
        let priced =
            market.clone().with_costs(dear.iter().map(|pair| (pair.clone(), Cost::from(50)))).unwrap();
        let dear_ones = |market| {
            let run = checked_run(market, &lookahead());
            run.rounds.iter().flatten().filter(|pair| dear.contains(pair)).count() as isize
        };
        saved += dear_ones(&market) - dear_ones(&priced);

        let mut rankings = Rankings::default();
        rankings.withdrawn.applicants.push("a1".to_owned());
        let first = |market| next_round(market, &rankings, &lookahead()).unwrap().interviews;
        assert_ne!(first(&market), first(&priced));
    }
    assert!(saved > 0, "{saved}");
}

#[test]
fn it_waits_for_reports_that_will_be_enough() {
    let document = json!({"employers": {"x": {"capacity": 2, "tiers": [["a", "b", "c"]]}}, "applicants": {"a": ["x"], "b": ["x"], "c": ["x"]}});
    let waiting =
        next(&document, json!({"applicants": {"a": ["x"], "b": ["x"], "c": ["x"]}}), &lookahead()).unwrap();
    assert_eq!((waiting.done, waiting.awaited.len(), shown(&waiting.interviews)), (false, 3, String::new()));
    let going_on = next(&document, json!({"applicants": {"a": ["x"], "b": ["x"]}}), &lookahead()).unwrap();
    assert_eq!(shown(&going_on.interviews), "x:c");
}

#[test]
fn a_stable_matching_between_the_extremes_can_end_the_market() {
    // Three matchings are stable. Those who have met are each other's second choices.
    let document = json!({
        "employers": {"x": ["a", "b", "c"], "y": ["b", "c", "a"], "z": ["c", "a", "b"]},
        "applicants": {"a": ["y", "z", "x"], "b": ["z", "x", "y"], "c": ["x", "y", "z"]}
    });
    let met = json!({"employers": {"x": ["b"], "y": ["c"], "z": ["a"]}, "applicants": {"a": ["z"], "b": ["x"], "c": ["y"]}});
    let round = next(&document, met, &options(LivePolicy::Lookahead, |o| o.goal = Goal::Stable)).unwrap();
    assert_eq!((round.done, shown(&round.matching.unwrap())), (true, "x:b y:c z:a".to_owned()));
}

#[test]
fn an_interrupt_is_an_error_of_its_own_kind() {
    let stopped = options(LivePolicy::Lookahead, |o| o.interrupt = Some(Arc::new(AtomicBool::new(true))));
    let error = run_live(&generated(Family::Mallows, 6, 1), &stopped).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Stopped);
}
