//! Every method, alone, against brute force.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::method::Method;
use super::minimize::{Bounds, Run};
use super::*;
use crate::problem::samples::{cover, feedback, feedback_optimum, mixed, optimum};
use crate::problem::{Cost, Problem};

const EXACT: &[Method] = &[
    Method::BranchAndCut,
    Method::Microlp,
    Method::Varisat,
    #[cfg(feature = "cadical")]
    Method::Cadical,
    #[cfg(feature = "highs")]
    Method::Highs,
];

/// The usual seeds, or for a longer soak `MATCHCERT_SOAK` times as many.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("MATCHCERT_SOAK").map_or(1, |times| times.parse().unwrap())
}

fn on_threads(threads: usize) -> SolveOptions {
    SolveOptions { threads: Some(threads), ..SolveOptions::default() }
}

fn run(problem: &Problem, methods: &[Method], options: &SolveOptions) -> Result<(Cost, Bounds)> {
    let run = Run { methods: methods.to_vec(), ..Run::begin(options)? };
    let (chosen, bounds) = run.minimize(problem.clone(), 0, None)?;
    assert!(problem.is_solution(&chosen));
    Ok((problem.cost(&chosen), bounds))
}

/// With no local search to hand it the optimum, a method that prunes too much ends with a dearer solution.
fn assert_solved(problem: &Problem, methods: &[Method], best: Cost, seed: u64) {
    for (&method, presolve) in methods.iter().flat_map(|method| [(method, false), (method, true)]) {
        let (cost, bounds) = run(problem, &[method], &SolveOptions { presolve, ..on_threads(1) }).unwrap();
        assert_eq!(
            (cost, bounds.lower as Cost),
            (best, best),
            "{method:?}, presolve {presolve}, seed {seed}"
        );
    }
}

#[test]
fn every_method_solves_mixed_problems() {
    for seed in seeds(300) {
        let problem = mixed(seed);
        assert_solved(&problem, EXACT, optimum(&problem), seed);
    }
}

#[test]
fn every_method_solves_weighted_feedback_arc_set() {
    for seed in seeds(30) {
        let problem = feedback(seed, 10, 36, 1 + seed % 4);
        assert_solved(&problem, EXACT, feedback_optimum(&problem), seed);
    }
}

#[test]
fn every_method_solves_vertex_cover() {
    for seed in seeds(20) {
        let problem = cover(seed, 14, 24 + 2 * (seed as usize % 20));
        assert_solved(&problem, EXACT, optimum(&problem), seed);
    }
}

#[test]
fn the_tree_is_exact_where_it_has_to_branch() {
    for seed in seeds(25) {
        let problem = feedback(seed, 16, 220, 9);
        assert_solved(&problem, &[Method::BranchAndCut], feedback_optimum(&problem), seed);
    }
}

#[test]
fn threads_that_share_a_tree_agree_with_sat() {
    for seed in 0..10 {
        let problem = cover(seed, 50, 250);
        let (best, _) = run(&problem, &[Method::Varisat], &on_threads(1)).unwrap();
        let (cost, bounds) = run(&problem, &[Method::BranchAndCut], &on_threads(3)).unwrap();
        assert_eq!((cost, bounds.lower as Cost), (best, best), "seed {seed}");
    }
}

#[test]
fn a_bound_is_decided_either_way() {
    for (seed, &method) in (0..60).zip(EXACT.iter().cycle()) {
        let problem = feedback(seed, 10, 36, 2);
        let best = feedback_optimum(&problem) as usize;
        let decide =
            |bound| run(&problem, &[method], &SolveOptions { bound: Some(bound), ..on_threads(1) }).unwrap();
        assert_eq!(decide(best).0 as usize, best, "{method:?}, seed {seed}");
        assert_eq!(decide(best - 1).1.lower, best, "{method:?}, seed {seed}");
        assert!((best - 2..=best).contains(&decide(best - 3).1.lower), "{method:?}, seed {seed}");
    }
}

#[test]
fn the_others_go_on_when_one_method_fails() {
    let problem = feedback(1, 10, 36, 1);
    let whole = |threads| SolveOptions { presolve: false, ..on_threads(threads) };
    let (cost, bounds) = run(&problem, &[Method::Broken, Method::Varisat], &whole(1)).unwrap();
    assert_eq!(cost, feedback_optimum(&problem));
    assert_eq!(bounds.warnings, ["broken failed: it panicked"]);
    let error = run(&problem, &[Method::Broken, Method::Annealing], &whole(2)).unwrap_err();
    assert_eq!(error.kind(), crate::ErrorKind::Internal);
}

#[test]
fn an_interrupt_stops_every_method_with_true_bounds() {
    let problem = feedback(1, 60, 1200, 1);
    for &method in EXACT {
        let flag = Arc::new(AtomicBool::new(false));
        let mut options = SolveOptions { interrupt: Some(flag.clone()), presolve: false, ..on_threads(1) };
        options.on_progress(move |progress| flag.store(progress.lower_bound > 0, Ordering::Relaxed));
        let (cost, bounds) = run(&problem, &[method], &options).unwrap();
        assert!(0 < bounds.lower && (bounds.lower as Cost) < cost, "{method:?}");
    }
}
