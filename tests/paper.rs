//! The paper's examples and theorems, by computation. `docs/paper.md` gives a command for each.

mod harness;

use itertools::{Itertools, iproduct};
use matchcert::{
    Certificate, DecisionTree, Flaw, Goal, Market, Pair, Policy, PolicyOptions, Solution, SolveOptions,
    Terms, lazy_gale_shapley, optimal_policy, solve, verify,
};
use serde_json::{Value, json};

const STRAIGHT: &str = "e1:a1 e2:a2";
const CROSSED: &str = "e1:a2 e2:a1";

fn plain() -> Terms {
    Terms::plain(Goal::EmployerOptimal)
}

fn diligent() -> Terms {
    Terms::diligent(Goal::EmployerOptimal)
}

fn document(figure: &str) -> Value {
    serde_json::from_str(&std::fs::read_to_string(format!("instances/figure-{figure}.json")).unwrap())
        .unwrap()
}

fn market(document: &Value) -> Market {
    Market::from_json(&document.to_string()).unwrap()
}

fn figure(name: &str) -> Market {
    market(&document(name))
}

/// The figure's priors with every truth that extends them.
fn every_profile(figure: &str) -> Vec<Value> {
    let original = document(figure);
    let mut profiles = vec![original.clone()];
    for side in ["employers", "applicants"] {
        for (name, agent) in original[side].as_object().unwrap() {
            let listed = agent["truth"].as_array().unwrap();
            let changed =
                iproduct!(profiles, listed.iter().permutations(listed.len())).map(|(mut profile, order)| {
                    profile[side][name]["truth"] = json!(order);
                    profile
                });
            profiles = changed.filter(|profile| Market::from_json(&profile.to_string()).is_ok()).collect();
        }
    }
    profiles
}

fn pairs(text: &str) -> Vec<Pair> {
    text.split(' ').filter_map(|pair| pair.split_once(':')).map(|(e, a)| Pair::new(e, a)).collect()
}

fn sorted(pairs: &[Pair]) -> String {
    pairs.iter().sorted().join(" ")
}

fn everyone(market: &Market) -> Vec<Pair> {
    iproduct!(market.employers(), market.applicants().collect_vec()).map(|(e, a)| Pair::new(e, a)).collect()
}

fn minimum(market: &Market, terms: Terms) -> Solution {
    let mut options = SolveOptions::default();
    (options.terms, options.threads) = (terms, Some(1));
    solve(market, &options).unwrap()
}

/// Every certificate of the minimum size.
fn minimum_certificates(market: &Market, terms: Terms) -> Vec<String> {
    let sets = everyone(market).into_iter().combinations(minimum(market, terms).size);
    let valid = sets.filter(|set| verify(market, &Certificate::new(set.clone()), terms).unwrap().valid);
    valid.map(|set| sorted(&set)).collect()
}

fn policy(market: &Market, terms: Terms) -> Policy {
    let mut options = PolicyOptions::default();
    (options.terms, options.max_tree_steps) = (terms, Some(10_000));
    optimal_policy(market, &options).unwrap()
}

/// The interviews that a policy holds, given the truth in `profile`.
fn held(tree: &DecisionTree, profile: &Value) -> Vec<Pair> {
    let agrees = |met: &[String], agent: &Value| {
        let truth = agent["truth"].as_array().unwrap().iter();
        truth.filter(|&name| met.iter().any(|other| other == name)).eq(met)
    };
    match tree {
        DecisionTree::Match { interviews, .. } => interviews.clone(),
        DecisionTree::Interview { interview, outcomes, .. } => {
            let outcome = outcomes.iter().find(|outcome| {
                agrees(&outcome.employer_order, &profile["employers"][&interview.employer])
                    && agrees(&outcome.applicant_order, &profile["applicants"][&interview.applicant])
            });
            [vec![interview.clone()], held(&outcome.unwrap().next, profile)].concat()
        }
        other => panic!("a new kind of step: {other:?}"),
    }
}

fn run(args: &[&str], input: &str) -> Value {
    serde_json::from_str(&harness::text(args, input)).unwrap()
}

#[test]
fn example_2_4_the_crossed_matching_is_stable_only_in_c() {
    for (name, blocker) in [("2a", "e1:a1"), ("2b", "e1:a1"), ("2c", ""), ("2d", "e2:a2")] {
        let market = figure(name);
        let blocked_by = |matching| {
            let certificate = Certificate::new(everyone(&market)).with_matching(pairs(matching));
            match verify(&market, &certificate, Terms::plain(Goal::Stable)).unwrap().flaw {
                Some(Flaw::BlockingPair { pair, .. }) => pair.to_string(),
                other => other.iter().join(""),
            }
        };
        assert_eq!([blocked_by(STRAIGHT), blocked_by(CROSSED)], ["", blocker], "{name}");
    }
}

#[test]
fn example_2_6_the_crossed_matching_is_employer_optimal_only_in_c() {
    let optimal = ["2a", "2b", "2c", "2d"].map(|name| sorted(&minimum(&figure(name), plain()).matching));
    assert_eq!(optimal, [STRAIGHT, STRAIGHT, CROSSED, STRAIGHT]);
}

#[test]
fn theorem_2_14_no_policy_is_dominant_in_figure_1() {
    assert_eq!(minimum_certificates(&figure("2a"), plain()), ["e1:a1 e1:a2"]);
    assert_eq!(minimum_certificates(&figure("2d"), plain()), ["e2:a1 e2:a2"]);
    let best = policy(&figure("2a"), plain());
    assert!(!best.dominant_exists);
    let shown = best.conflict.iter().map(|conflicting| sorted(&conflicting.interviews)).sorted();
    assert_eq!(shown.collect_vec(), ["e1:a1 e1:a2", "e2:a1 e2:a2"]);
}

#[test]
fn theorem_2_19_no_diligent_policy_is_dominant_in_figure_1() {
    assert_eq!(minimum_certificates(&figure("2a"), diligent()), ["e1:a1 e1:a2 e2:a2"]);
    assert_eq!(minimum_certificates(&figure("2d"), diligent()), ["e1:a1 e2:a1 e2:a2"]);
    assert!(!policy(&figure("2a"), diligent()).dominant_exists);
}

#[test]
fn theorem_4_2_a_policy_is_dominant_just_when_it_always_ends_at_the_minimum() {
    let mut verdicts = Vec::new();
    for (name, terms) in iproduct!(["2a", "4", "6-1", "8"], [plain(), diligent()]) {
        let best = policy(&figure(name), terms);
        let mut always_minimum = true;
        for profile in every_profile(name) {
            let (market, interviews) = (market(&profile), held(best.tree.as_ref().unwrap(), &profile));
            let verdict = verify(&market, &Certificate::new(interviews), terms).unwrap();
            assert!(verdict.valid);
            always_minimum &= verdict.size == minimum(&market, terms).size;
        }
        assert_eq!(best.dominant_exists, always_minimum, "{name} {terms:?}");
        verdicts.push(always_minimum);
    }
    assert_eq!(verdicts, [false, false, true, true, false, true, false, false]);
}

#[test]
fn theorem_4_4_a_certificate_is_a_feedback_arc_set_and_two_interviews_a_vertex() {
    // A triangle, a triangle with every arc in both directions, and a path.
    for (arcs, removed) in [("a b\nb c\nc a", 1), ("a b\nb c\nc a\nb a\nc b\na c", 3), ("a b\nb c", 0)] {
        let reduced = market(&run(&["reduce", "-"], arcs));
        assert_eq!(minimum(&reduced, plain()).size, removed + 2 * 3);
        assert_eq!(minimum(&reduced, diligent()).size, removed + 3 * 3);
    }
    let sweep = run(&["sweep", "--vertices", "3", "--json"], "");
    assert_eq!((&sweep["graphs"], &sweep["disagreements"]), (&json!(1 + 4 + 64), &json!([])));
}

#[test]
fn example_5_1_lazy_gale_shapley_holds_five_interviews() {
    for (name, last, matching) in [("4", "e3:a2", "e1:a1 e2:a3 e3:a2"), ("5", "e3:a3", "e1:a2 e2:a1 e3:a3")] {
        let lazy = lazy_gale_shapley(&figure(name), Goal::EmployerOptimal).unwrap();
        assert_eq!(lazy.interviews, pairs(&format!("e1:a1 e1:a2 e2:a1 e2:a3 {last}")));
        assert_eq!(sorted(&lazy.matching), matching);
    }
}

#[test]
fn theorem_5_2_lazy_gale_shapley_is_dominant_when_applicants_share_their_tiers() {
    for (name, count) in [("4", 64), ("6-1", 16)] {
        let profiles = every_profile(name);
        assert_eq!(profiles.len(), count);
        for market in profiles.iter().map(market) {
            let lazy = lazy_gale_shapley(&market, Goal::EmployerOptimal).unwrap();
            assert!(lazy.guaranteed_minimum);
            assert_eq!(minimum_certificates(&market, diligent()), [sorted(&lazy.interviews)]);
        }
        assert!(policy(&figure(name), diligent()).dominant_exists);
    }
}

#[test]
fn theorem_5_3_no_plain_policy_is_dominant_though_applicants_share_their_tiers() {
    for (name, spared) in [("6-1", "e2:a2"), ("6-2", "e1:a1"), ("6-3", "e1:a2"), ("6-4", "e2:a1")] {
        let market = figure(name);
        let others = everyone(&market).into_iter().filter(|pair| pair.to_string() != spared).collect_vec();
        assert_eq!(minimum_certificates(&market, plain()), [sorted(&others)]);
    }
    let best = policy(&figure("6-1"), plain());
    assert_eq!((best.dominant_exists, best.conflict.len()), (false, 2));
}

#[test]
fn theorem_5_4_it_does_not_help_that_employers_share_their_tiers() {
    let setting = document("2a");
    assert_eq!(setting["employers"]["e1"]["tiers"], setting["employers"]["e2"]["tiers"]);
    assert!(!policy(&market(&setting), diligent()).dominant_exists);
    // Shared tiers help when they belong to the side that is not favoured.
    assert!(policy(&market(&setting), Terms::diligent(Goal::ApplicantOptimal)).dominant_exists);
}

#[test]
fn theorem_5_5_it_does_not_help_that_applicants_share_a_partial_order() {
    assert_eq!(minimum_certificates(&figure("8"), diligent()), ["e1:a1 e1:a2 e2:a2"]);
    assert_eq!(minimum_certificates(&figure("9"), diligent()), ["e1:a1 e2:a2 e3:a2 e4:a2"]);
    let profiles = every_profile("8");
    assert_eq!(profiles.len(), 64);
    for certificate in profiles.iter().flat_map(|profile| minimum_certificates(&market(profile), diligent()))
    {
        assert!(certificate.contains("e1:a1") && certificate.contains("e2:a2"), "{certificate}");
    }
    assert!(!policy(&figure("8"), diligent()).dominant_exists);
}
