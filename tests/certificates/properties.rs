//! The checker against the definition, and the engines against brute force.

use itertools::Itertools;
use matchcert::{Certificate, Flaw, Status, solve, verify};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::definition::{Pairs, Tiny, named, numbered};
use super::*;

fn certificate(interviews: &Pairs, matching: &Pairs) -> Certificate {
    Certificate::new(named(interviews)).with_matching(named(matching))
}

/// Drops interviews in a random order for as long as the checker allows, which tries the sets on
/// both sides of the border.
#[test]
fn the_checker_agrees_with_the_definition() {
    let (mut valid, mut blocked, mut improved) = (0, 0, 0);
    for (seed, goal) in (0..1500).zip(GOALS.into_iter().cycle()) {
        let (tiny, mut rng) = (Tiny::new(seed), ChaCha8Rng::seed_from_u64(seed));
        let (market, all) = (tiny.market(), tiny.matchings());
        let matching = all.iter().rfind(|matching| tiny.meets(goal, &tiny.truth(), matching, &all)).unwrap();
        let (mut interviews, mut order) = (tiny.possible(), Vec::from_iter(tiny.possible()));
        order.shuffle(&mut rng);
        for pair in order {
            interviews.remove(&pair);
            let verdict = verify(&market, &certificate(&interviews, matching), Terms::plain(goal)).unwrap();
            if let Some(rankings) = &verdict.counterexample {
                let profile = tiny.profile(rankings, &interviews).expect("a possible profile");
                assert!(!verdict.valid && !tiny.meets(goal, &profile, matching, &all), "seed {seed}");
                interviews.insert(pair);
            }
            assert_eq!(verdict.valid, verdict.counterexample.is_none(), "seed {seed}");
            blocked += usize::from(matches!(verdict.flaw, Some(Flaw::BlockingPair { .. })));
            improved += usize::from(matches!(verdict.flaw, Some(Flaw::ImprovingCycle { .. })));
        }
        // The sets accepted on the way contain this one, and so allow no other profiles.
        if tiny.profiles(&interviews).nth(2000).is_none() {
            assert!(
                tiny.profiles(&interviews).all(|profile| tiny.meets(goal, &profile, matching, &all)),
                "seed {seed}"
            );
            valid += 1;
        }
    }
    assert!(valid > 1000 && blocked > 1000 && improved > 100, "{valid} {blocked} {improved}");
}

#[test]
fn every_engine_agrees_with_brute_force() {
    for (seed, terms) in (0..600).zip(all_terms().collect_vec().into_iter().cycle()) {
        let tiny = Tiny::new(10_000 + seed);
        let (market, all) = (tiny.market(), tiny.matchings());
        let right =
            all.iter().filter(|matching| tiny.meets(terms.goal, &tiny.truth(), matching, &all)).collect_vec();
        let suffices = |interviews: &Pairs| {
            right
                .iter()
                .any(|matching| verify(&market, &certificate(interviews, matching), terms).unwrap().valid)
        };
        let minimum =
            tiny.possible().into_iter().powerset().map(Pairs::from_iter).find(suffices).unwrap().len();
        let forced = tiny
            .possible()
            .into_iter()
            .filter(|pair| !suffices(&(&tiny.possible() - &Pairs::from([*pair]))))
            .count();
        for solution in every_solution(&market, terms) {
            assert_eq!(
                (solution.status, solution.size, solution.lower_bound),
                (Status::Optimal, minimum, minimum),
                "seed {seed}"
            );
            assert!(
                right.contains(&&numbered(&solution.matching)) && suffices(&numbered(&solution.interviews))
            );
            assert!(
                solution.forced == forced || (terms.goal == Goal::Stable && solution.forced < forced),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn engines_agree_on_larger_markets_and_never_lose_a_start() {
    let families = [
        "independent-tiers -n 14 --tier-size 7",
        "partial-orders -n 10",
        "intervals -n 12",
        "capacities -n 6 --tier-size 6",
    ];
    for (seed, family) in (0..12).zip(families.iter().cycle()) {
        let market = Market::from_json(&stdout(&format!("generate {family} --seed {seed}"), "", 0)).unwrap();
        for terms in all_terms() {
            let solutions = every_solution(&market, terms);
            assert!(
                solutions.iter().map(|solution| (solution.status, solution.size)).all_equal(),
                "{family} {seed} {terms:?}"
            );
            let mut resumed = options(terms);
            (resumed.start, resumed.bound) = (Some(solutions[0].certificate()), Some(usize::MAX));
            assert_eq!(
                solve(&market, &resumed).unwrap().size,
                solutions[0].size,
                "{family} {seed} {terms:?}"
            );
        }
    }
}
