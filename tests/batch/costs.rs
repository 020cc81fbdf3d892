//! Costs, held interviews and weights.

use super::*;

const COSTS: &str = "employer,applicant,cost\ne,a,2.5\ne,b,0.25\n";

#[test]
fn costs_and_held_interviews_are_part_of_the_question() {
    let folder = Folder::with(&[("m.json", MARKET), ("g.arcs", TRIANGLE), ("costs.csv", COSTS)]);
    assert_eq!([folder.solve("--costs costs.csv"), folder.solve("--costs costs.csv")], [(0, 2), (0, 0)]);
    folder.write("costs.csv", COSTS.replace("2.5", "3"));
    assert_eq!(folder.solve("--costs costs.csv"), (0, 1), "a graph has no costs");
    folder.write("held.csv", "employer,applicant\ne,a\n");
    assert_eq!(folder.solve("--costs costs.csv --held held.csv"), (0, 1));
    assert_eq!(
        folder.rows(&["input", "size", "cost", "cost_lower_bound"]),
        ["g.arcs 1 null null", "m.json 2 2.75 2.75", "m.json 2 3.25 3.25", "m.json 2 0.25 0.25"]
    );
    assert_eq!(folder.records()[3]["result"]["new_interviews"], serde_json::json!([["e", "b"]]));
}

#[test]
fn the_bound_and_the_summary_speak_of_the_cost() {
    let folder = Folder::with(&[("m.json", MARKET), ("costs.csv", COSTS)]);
    assert_eq!(folder.solve("--costs costs.csv --bound 2.7"), (1, 1));
    let (code, table, progress) = folder.run(". --results results.jsonl --costs costs.csv --bound 2.75");
    assert_eq!((code, progress.trim()), (0, "[1/1] m.json: optimal at a cost of 2.75"));
    assert!(table.contains("cost  cost_lower_bound") && table.contains("read m.json: "), "{table}");
}

#[test]
fn a_weighted_graph_is_another_question() {
    let folder = Folder::with(&[("g.csv", "source,target,weight\na,b,5\nb,a,1.5\nb,c,1\nc,a,1\n")]);
    assert_eq!(
        [folder.solve(""), folder.solve("--weighted"), folder.solve("--weighted")],
        [(0, 1), (0, 1), (0, 0)]
    );
    assert_eq!(folder.rows(&["status", "size", "cost"]), ["optimal 1 null", "optimal 2 2.5"]);
}

#[test]
fn saved_results_with_costs_and_a_proof_are_resumed() {
    let saved = include_str!("../saved/batch-costs-v1.jsonl");
    let record: Value = serde_json::from_str(saved).unwrap();
    let folder = Folder::with(&[
        ("m.json", MARKET),
        ("costs.csv", COSTS),
        ("held.csv", "employer,applicant\ne,a\n"),
        (RESULTS, saved),
    ]);
    for end in ["opb", "pbp"] {
        folder.write(&format!("{}.{end}", record["proof"]["stem"].as_str().unwrap()), "");
    }
    assert_eq!(folder.solve("--costs costs.csv --held held.csv --proof run"), (0, 0));
    assert!(folder.run("--merge results.jsonl --csv").1.contains(",0.25,0.25,run-m-"));
}
