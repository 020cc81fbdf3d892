//! Costs, held interviews and alternatives, against brute force.

use std::collections::BTreeMap;

use itertools::Itertools;
use matchcert::{Certificate, Cost, Pair, Status, solve, verify};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::definition::{Pairs, Tiny, named, numbered};
use super::*;

fn in_quarters(quarters: u64) -> Cost {
    format!("{}e-2", 25 * quarters).parse().unwrap()
}

#[test]
fn every_engine_finds_the_cheapest_certificate_and_its_alternatives() {
    let (mut with_free, mut with_choice) = (0, 0);
    for (seed, terms) in (0..240).zip(all_terms().collect_vec().into_iter().cycle()) {
        let (tiny, mut rng) = (Tiny::new(20_000 + seed), ChaCha8Rng::seed_from_u64(seed));
        let choices: &[u64] =
            [&[4][..], &[0, 1, 4, 4, 6, 40], &[4, 7, 39_999, 40_000]][rng.random_range(0..3)];
        let quarters: BTreeMap<_, _> = tiny
            .possible()
            .into_iter()
            .map(|pair| (pair, choices[rng.random_range(0..choices.len())]))
            .collect();
        let held: Pairs = tiny.possible().into_iter().filter(|_| rng.random_bool(0.15)).collect();
        let price = |interviews: &Pairs| interviews.difference(&held).map(|pair| quarters[pair]).sum::<u64>();

        let (plain, all) = (tiny.market(), tiny.matchings());
        let right =
            all.iter().filter(|matching| tiny.meets(terms.goal, &tiny.truth(), matching, &all)).collect_vec();
        let proves = |interviews: &Pairs, matching: &Pairs| {
            verify(&plain, &Certificate::new(named(interviews)).with_matching(named(matching)), terms)
                .unwrap()
                .valid
        };
        let sets =
            (&tiny.possible() - &held).into_iter().powerset().map(|new| &Pairs::from_iter(new) | &held);
        let valid =
            sets.filter(|interviews| right.iter().any(|matching| proves(interviews, matching))).collect_vec();
        let cheapest = valid.iter().min_set_by_key(|interviews| price(interviews));

        let costs =
            named(&tiny.possible()).into_iter().zip(quarters.values().map(|&quarters| in_quarters(quarters)));
        let market = plain.clone().with_costs(costs).unwrap().with_held(named(&held)).unwrap();
        for solution in every_solution(&market, terms) {
            let (interviews, minimum) =
                (numbered(&solution.interviews), Some(in_quarters(price(cheapest[0]))));
            assert_eq!(
                (solution.status, solution.cost, solution.cost_lower_bound),
                (Status::Optimal, minimum, minimum),
                "seed {seed}"
            );
            assert!(cheapest.contains(&&interviews), "seed {seed}");
            assert!(valid.iter().all(|other| other.len() >= solution.lower_bound), "seed {seed}");
            assert_eq!(numbered(solution.new_interviews.as_ref().unwrap()), &interviews - &held);
            assert_eq!(verify(&market, &solution.certificate(), terms).unwrap().cost, minimum);
            for pair in interviews.difference(&held) {
                with_free += usize::from(quarters[pair] == 0);
                let without = &interviews - &Pairs::from([*pair]);
                assert!(
                    !proves(&without, &numbered(&solution.matching)),
                    "seed {seed}: {pair:?} is not needed"
                );
            }
        }

        let mut options = options(terms);
        options.alternatives = true;
        let found = solve(&market, &options).unwrap().alternatives.unwrap();
        let in_every = cheapest.iter().fold(tiny.possible(), |common, interviews| &common & interviews);
        let in_some = cheapest.iter().fold(Pairs::new(), |any, interviews| &any | interviews);
        assert_eq!(
            (numbered(&found.in_every_minimum), numbered(&found.in_some_minimum)),
            (in_every, in_some),
            "seed {seed}"
        );
        assert_eq!((found.unique, found.undecided.len()), (Some(cheapest.len() == 1), 0), "seed {seed}");
        with_choice += usize::from(cheapest.len() > 1);
    }
    assert!(with_free > 50 && with_choice > 20, "{with_free} {with_choice}");
}

fn figure_2a(cost: &str) -> Market {
    let market = Market::read("instances/figure-2a.json").unwrap();
    market.with_costs([(Pair::new("e1", "a1"), cost.parse().unwrap())]).unwrap()
}

#[test]
fn a_bound_speaks_of_the_cost() {
    for (bound, is_exceeded) in [("1.25", false), ("1.249", true), ("1", true), ("2", false)] {
        let mut options = options(Terms::default());
        options.cost_bound = Some(bound.parse().unwrap());
        let status = solve(&figure_2a("0.25"), &options).unwrap().status;
        assert_eq!(status == Status::ExceedsBound, is_exceeded, "{bound}");
    }
}

#[test]
fn the_largest_total_is_exact_with_the_branch_and_cut() {
    let solution = solve(&figure_2a("999999999997"), &options(Terms::default())).unwrap();
    assert_eq!((solution.status, solution.cost), (Status::Optimal, Some(999_999_999_998.into())));
}

#[test]
fn a_stop_lists_the_undecided_interviews() {
    let whole = json("solve instances/tiers-100.json --forced", "", 0);
    let stopped = json("solve instances/tiers-100.json --alternatives --time-limit 0", "", 3);
    let count = |list: &Value| list.as_array().unwrap().len();
    assert_eq!(count(&whole["forced_interviews"]), 578);
    assert!(stopped["unique"].is_null() && count(&stopped["in_every_minimum"]) <= 578);
    assert_eq!(count(&stopped["in_every_minimum"]) + count(&stopped["undecided"]), 10_000);
}
