//! `verify`, `export` and `report` on a graph and the answer of `fas`.

use itertools::Itertools;
use matchcert::export::verify_arcs_file;
use matchcert::formats::Input;
use matchcert::{ArcsFlaw, Digraph};
use rand::{Rng, SeedableRng};
use serde_json::json;

use super::export::satisfy;
use super::*;

/// A triangle with a doubled arc, a loop, and an arc on no cycle. The minimum is 2 arcs, or a weight of 1.75.
const GRAPH: &str = "source,target,weight\na,b,1\na,b,0.5\nb,c,3\nc,a,2\nc,c,0.25\nc,d,1\n";

fn saved(folder: &tempfile::TempDir, name: &str, content: &str) -> String {
    std::fs::write(folder.path().join(name), content).unwrap();
    folder.path().join(name).display().to_string()
}

#[test]
fn the_answer_of_fas_is_valid_and_drawn() {
    let folder = tempfile::tempdir().unwrap();
    for (flags, size, cost) in [("", 2, None), (" --diligent", 2, None), (" --weighted", 3, Some(1.75))] {
        let answer = saved(&folder, "answer.json", &stdout(&format!("fas - --json{flags}"), GRAPH, 0));
        let verdict = json(&format!("verify - {answer}{flags}"), GRAPH, 0);
        assert_eq!((&verdict["size"], verdict["cost"].as_f64()), (&json!(size), cost));
        assert_eq!(verdict["optimality_not_checked"], true);
        let page = json(&format!("report - {answer}{flags}"), GRAPH, 0);
        assert_eq!((&page["graph"]["removed"], &page["claims"]["size"]), (&verdict["arcs"], &json!(size)));
        let interviews = size + 7 * if flags == " --diligent" { 3 } else { 2 };
        assert_eq!(page["interviews"].as_array().unwrap().len(), interviews);
    }
    let unweighted = matchcert(&format!("verify - {}", folder.path().join("answer.json").display()), GRAPH);
    assert!(String::from_utf8_lossy(&unweighted.stderr).contains("weight of 1.75, which is not checked"));
}

#[test]
fn a_wrong_answer_is_invalid_and_not_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let graph = saved(&folder, "g.csv", GRAPH);
    let ordered = |order: Value| json!({"arcs": [["c", "a"], ["c", "c"]], "order": order});
    assert_eq!(
        json(&format!("verify {graph} -"), &ordered(json!(["a", "b", "c", "d"])).to_string(), 0)["size"],
        2
    );
    for (answer, flaw) in [
        (json!({"arcs": [["c", "a"]]}), "a cycle is left, through c"),
        (json!({"arcs": [["a", "b"], ["c", "c"]], "status": "optimal"}), "a cycle is left, through a, b, c"),
        (json!({"arcs": [["a", "c"], ["c", "c"]]}), "the graph has no further arc a -> c"),
        (json!({"arcs": [["c", "a"], ["c", "c"], ["c", "a"]]}), "the graph has no further arc c -> a"),
        (
            ordered(json!(["a", "b", "d", "c"])),
            "the stated order is wrong: the arc c -> d stays, and runs against it",
        ),
        (ordered(json!(["a", "b", "c"])), "the stated order is wrong: d is not in it"),
        (ordered(json!(["a", "b", "c", "d", "a"])), "the stated order is wrong: a is in it twice"),
        (ordered(json!(["a", "b", "c", "e"])), "the stated order is wrong: e is no vertex"),
    ] {
        let said = stdout(&format!("verify {graph} -"), &answer.to_string(), 1);
        assert_eq!(said.lines().next().unwrap(), format!("invalid: {flaw}"));
        assert_eq!(stdout(&format!("report {graph} -"), &answer.to_string(), 1), "");
    }
    for no_answer in ["", "{}", "{\"arcs\": [[\"a\"]]}", "{\"arcs\": [], \"version\": 2}"] {
        assert_eq!(stdout(&format!("verify {graph} -"), no_answer, 2), "");
    }
}

#[test]
fn arcs_are_valid_exactly_when_some_order_has_all_others_run_forward() {
    let (mut rng, mut valid) = (rand_chacha::ChaCha8Rng::seed_from_u64(1), 0);
    for _ in 0..500 {
        let arcs = (0..9).map(|_| (rng.random_range(0..5), rng.random_range(0..5))).collect_vec();
        let named =
            |arcs: &[(usize, usize)]| arcs.iter().map(|(u, v)| (u.to_string(), v.to_string())).collect_vec();
        let (removed, kept): (Vec<_>, Vec<_>) = arcs.iter().partition(|_| rng.random());
        let answer = Input::bytes("answer", json!({"arcs": named(&removed)}).to_string());
        let found = verify_arcs_file(&answer, &Digraph::from_iter(named(&arcs))).unwrap().value;
        let is_acyclic = (0..5).permutations(5).any(|place| kept.iter().all(|&(u, v)| place[u] < place[v]));
        assert_eq!(found.valid, is_acyclic, "{arcs:?} without {removed:?}");
        valid += usize::from(found.valid);
        if let Some(ArcsFlaw::Cycle { vertices, .. }) = found.flaw {
            let next = vertices.iter().cycle().skip(1).cloned();
            assert!(vertices.iter().cloned().zip(next).all(|arc| named(&kept).contains(&arc)));
        }
    }
    assert!((100..400).contains(&valid), "{valid}");
}

#[test]
fn a_models_bound_counts_arcs_and_its_solution_reads_back_as_arcs() {
    let folder = tempfile::tempdir().unwrap();
    let graph = saved(&folder, "g.csv", GRAPH);
    for (flags, field, minimum, below) in
        [("", "size", 2.0, 1.9), (" --diligent", "size", 2.0, 1.0), (" --weighted", "cost", 1.75, 1.74)]
    {
        let at = |bound| satisfy(&stdout(&format!("export - --format cnf --bound {bound}{flags}"), GRAPH, 0));
        assert_eq!(at(below), None);
        let solution = at(minimum).unwrap();
        assert_eq!(json(&format!("verify {graph} -{flags}"), &solution, 0)[field], minimum);
        assert!(json(&format!("report {graph} -{flags}"), &solution, 0)["graph"]["removed"].is_array());

        let stem = folder.path().join("p").display().to_string();
        stdout(&format!("fas - --proof {stem}{flags}"), GRAPH, 0);
        let model = stdout(&format!("export - --format veripb{flags}"), GRAPH, 0);
        assert_eq!(model, std::fs::read_to_string(stem + ".opb").unwrap());
    }
    assert!(stdout("export - --format lp", GRAPH, 0).contains("minimum feedback arc set, plus 14.\n"));
}

#[test]
fn a_damaged_market_is_no_graph_and_no_flag_is_passed_over() {
    for (flags, input, cause) in [
        ("", "2 2\n1 (1 2)\n", "line"),
        (" --weighted", include_str!("../../instances/figure-4.json"), "seems to be a market"),
        (" --goal stable", GRAPH, "employer-optimal only"),
        (" --truth-seed 1", GRAPH, "leave out the flags that are for a market"),
        (" --held instances/triangle.edges --weighted", GRAPH, "leave out those of one kind"),
    ] {
        let refusal = matchcert(&format!("export - --format lp{flags}"), input);
        let message = String::from_utf8_lossy(&refusal.stderr);
        assert!(refusal.status.code() == Some(2) && message.contains(cause), "{flags}: {message}");
    }
}
