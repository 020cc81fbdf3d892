//! Theorem 4.4 against brute force, on graphs with loops and parallel arcs too.

use itertools::Itertools;
use matchcert::{Certificate, Digraph, Reduction, Status, verify};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

/// Names that a careless reduction would confuse with its own.
const NAMES: [&str; 6] = ["1", "1'", "'1", "_1", "#1", "01"];

#[test]
fn the_minimum_is_the_fewest_backward_arcs_of_any_order() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for diligent in [false, true].repeat(75) {
        let arcs = (0..rng.random_range(0..20))
            .map(|_| (rng.random_range(0..6), rng.random_range(0..6)))
            .collect_vec();
        let backward = |places: Vec<usize>| {
            arcs.iter().positions(|&(tail, head)| places[tail] >= places[head]).collect_vec()
        };
        let best = (0..6).permutations(6).map(backward).min_by_key(Vec::len).unwrap();
        let graph: Digraph = arcs.iter().map(|&(tail, head)| (NAMES[tail], NAMES[head])).collect();
        let reduction = Reduction::new(&graph).unwrap();
        let terms = if diligent { Terms::diligent(Goal::EmployerOptimal) } else { Terms::default() };
        let found = reduction.solve(&options(terms)).unwrap();
        assert_eq!((found.status, found.arcs.len()), (Status::Optimal, best.len()), "{arcs:?}");
        assert_eq!(found.solution.size, best.len() + reduction.overhead(diligent));
        let certificate = reduction.certificate(&best, diligent).unwrap();
        assert_eq!(certificate.interviews.len(), found.solution.size);
        assert!(verify(reduction.market(), &certificate, terms).unwrap().valid);
        assert_eq!(reduction.feedback_arcs(&certificate).unwrap(), best);
    }
}

#[test]
fn neither_direction_takes_a_wrong_input() {
    let graph: Digraph = [("a", "b"), ("b", "a")].into_iter().collect();
    let reduction = Reduction::new(&graph).unwrap();
    assert!(reduction.certificate(&[], false).is_err() && reduction.certificate(&[2], false).is_err());
    assert!(reduction.feedback_arcs(&Certificate::default()).is_err());
}

#[test]
fn a_long_cycle_needs_no_deep_stack() {
    let graph: Digraph =
        (0..30_000).map(|vertex| (vertex.to_string(), ((vertex + 1) % 30_000).to_string())).collect();
    assert_eq!(Reduction::new(&graph).unwrap().solve(&SolveOptions::default()).unwrap().arcs.len(), 1);
}

#[test]
fn fas_counts_each_copy_and_says_so() {
    let graph = "a a\na b\na b\nb a\nb a\nb a\n";
    let answer = json("fas - --check", graph, 0);
    assert_eq!(answer["arcs"], serde_json::json!([["a", "a"], ["a", "b"], ["a", "b"]]));
    assert_eq!((&answer["vertices"], &answer["check"]["sizes_agree"]), (&2.into(), &true.into()));
    assert!(stdout("fas -", graph, 0).contains("1 self-loop and 3 parallel arcs subdivided"));
    assert_eq!(json("fas - --bound 2", graph, 1)["status"], "exceeds-bound");
    assert_eq!(json("fas - --bound 3", graph, 0)["size"], 3);
}

/// The published minimum of this graph is 66.
#[test]
fn fas_proves_a_published_minimum() {
    let answer = json("fas -", &stdout("generate imase-itoh -n 100 --degree 3", "", 0), 0);
    assert_eq!(
        (&answer["status"], &answer["size"], &answer["certificate_size"]),
        (&"optimal".into(), &66.into(), &266.into())
    );
}

/// There are 25 acyclic digraphs on three labelled vertices, and 543 on four.
#[test]
fn the_sweep_covers_every_digraph() {
    let tally = json("sweep --vertices 4", "", 0);
    assert_eq!(tally["graphs"], 1 + 4 + 64 + 4096);
    assert_eq!((&tally["minima"]["3"]["0"], &tally["minima"]["4"]["0"]), (&25.into(), &543.into()));
    assert_eq!(json("sweep --vertices 12 --random 5", "", 0)["graphs"], 5);
}
