//! Theorem 4.4 against brute force, on graphs with loops and parallel arcs too.

use std::time::Duration;

use itertools::Itertools;
use matchcert::formats::Input;
use matchcert::{Certificate, Cost, Digraph, FasOptions, Reduction, Status, feedback_arc_set, verify};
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

fn random_graph(vertices: usize, arcs: usize) -> Digraph {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut vertex = || rng.random_range(0..vertices).to_string();
    (0..arcs).map(|_| (vertex(), vertex())).collect()
}

#[test]
fn the_weight_is_the_least_of_any_order() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (&engine, diligent) in ENGINES.iter().cartesian_product([false, true].repeat(10)) {
        let arcs = (0..rng.random_range(0..16))
            .map(|_| (rng.random_range(0..5), rng.random_range(0..5), rng.random_range(0..40_u64)))
            .collect_vec();
        let backward = |places: Vec<usize>| -> u64 {
            arcs.iter().filter(|&&(tail, head, _)| places[tail] >= places[head]).map(|arc| arc.2).sum()
        };
        let tenths = |units: u64| format!("{units}e-1").parse::<Cost>().unwrap();
        let best = tenths((0..5).permutations(5).map(backward).min().unwrap());
        let graph: Digraph = arcs.iter().map(|&(tail, head, _)| (NAMES[tail], NAMES[head])).collect();
        let graph = graph.with_weights(arcs.iter().map(|arc| tenths(arc.2))).unwrap();
        let mut options = FasOptions::default();
        (options.check, options.solve.engine, options.solve.terms.diligent) = (true, engine, diligent);
        let found = feedback_arc_set(&graph, &options).unwrap();
        assert_eq!(
            (found.status, found.cost, found.cost_lower_bound),
            (Status::Optimal, Some(best), Some(best))
        );
        let check = found.check.as_ref().unwrap();
        assert_eq!(
            (check.sizes_agree, check.direct_cost, check.disagrees()),
            (Some(true), Some(best), false)
        );
        let place = |name| found.order.iter().position(|vertex| vertex == name).unwrap();
        for (arc, (tail, head)) in graph.arcs().enumerate() {
            assert!(found.indices.contains(&arc) || place(tail) < place(head), "{arcs:?}");
        }
        options.start = Some(graph.read_feedback_arcs(&Input::bytes("a.json", found.to_json())).unwrap());
        options.solve.time_limit = Some(Duration::ZERO);
        assert_eq!(feedback_arc_set(&graph, &options).unwrap().cost, Some(best));
    }
}

#[test]
fn weights_count_only_with_the_flag() {
    let graph = "source,target,weight\na,b,9\nb,a,1.5\nb,c,9\nc,a,2\n";
    let (plain, weighted) = (json("fas -", graph, 0), json("fas - --weighted", graph, 0));
    assert_eq!((&plain["size"], &plain["weighted"], plain.get("cost")), (&1.into(), &false.into(), None));
    assert_eq!((&weighted["size"], &weighted["cost"]), (&2.into(), &3.5.into()));
    assert_eq!(weighted["order"], serde_json::json!(["a", "b", "c"]));
    assert_eq!(json("fas - --weighted --bound 3.4", graph, 1)["status"], "exceeds-bound");
    assert_eq!(json("fas - --weighted --bound 3.5", graph, 0)["cost"], 3.5);
    assert!(stdout("reduce - --weighted --print-costs", graph, 0).contains("\ne_b,a_a,1.5\n"));
}

#[test]
fn a_stopped_run_keeps_the_theorem() {
    let graph = random_graph(400, 2000);
    let reduction = Reduction::new(&graph).unwrap();
    for diligent in [false, true] {
        let mut options = SolveOptions::default();
        (options.terms.diligent, options.interrupt) = (diligent, Some(std::sync::Arc::new(true.into())));
        let found = reduction.solve(&options).unwrap();
        assert!(found.status == Status::Feasible && found.arcs.len() < 1000);
        assert_eq!(found.solution.interviews.len(), found.arcs.len() + reduction.overhead(diligent));
        assert_eq!(found.solution.size, found.solution.interviews.len());
        assert!(verify(reduction.market(), &found.solution.certificate(), options.terms).unwrap().valid);
    }
}

#[test]
fn a_large_graph_is_cut_down_to_its_cycles() {
    let answer = json("fas - --time-limit 0 --check", "p x 100000 4\na 9 7\na 1 2\na 2 1\na 2 3\n", 0);
    assert_eq!((&answer["status"], &answer["certificate_size"]), (&"optimal".into(), &200_001.into()));
    assert!(matches!(answer["arcs"].to_string().as_str(), r#"[["1","2"]]"# | r#"[["2","1"]]"#));
}

#[test]
fn a_large_graph_has_an_answer_with_no_time_for_its_market() {
    let (graph, mut options) = (random_graph(10_000, 30_000), FasOptions::default());
    options.solve.interrupt = Some(std::sync::Arc::new(true.into()));
    let found = feedback_arc_set(&graph, &options).unwrap();
    assert!(found.stopped && found.status == Status::Feasible && found.size < 15_000);
    assert_eq!(found.certificate_size, found.size + 2 * found.subdivision.simple_vertices);
    assert!(graph.read_feedback_arcs(&Input::bytes("a.json", found.to_json())).is_ok());
}

#[test]
fn a_saved_answer_starts_a_run() {
    let graph = Digraph::read("instances/triangle.edges").unwrap();
    for saved in ["fas-v1.json", "fas-weighted-v1.json"] {
        assert_eq!(graph.read_feedback_arcs(&Input::path(format!("tests/saved/{saved}"))).unwrap(), [1]);
    }
    assert!(graph.read_feedback_arcs(&Input::bytes("a.json", r#"{"arcs": []}"#)).is_err());
}
