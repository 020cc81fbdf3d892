//! What is kept of several results for one instance.

use serde_json::json;

use super::*;

/// The line of a real run on `g.arcs`, with these fields changed.
fn line(changes: Value) -> String {
    let mut record: Value = serde_json::from_str(SAVED.lines().nth(3).unwrap()).unwrap();
    record["input"] = "g.arcs".into();
    record.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    format!("{record}\n")
}

fn bounds(lower_bound: u64, size: u64) -> String {
    line(json!({"status": "feasible", "size": size, "lower_bound": lower_bound, "seconds": 99}))
}

/// The status and bounds that the lines merge to. They must not depend on the order, or on how they are joined.
fn merged(lines: &[String]) -> String {
    let mut outcomes = Vec::new();
    for order in lines.iter().permutations(lines.len()) {
        let folder = Folder::with(&[("joined", &order.iter().join(""))]);
        for (index, line) in order.iter().enumerate() {
            folder.write(&index.to_string(), line);
            assert_eq!(folder.run(&format!("--merge {index} --results stepwise")).0, 0);
        }
        for files in [&(0..lines.len()).join(" "), "joined", "stepwise"] {
            let summary: Value =
                serde_json::from_str(&folder.run(&format!("--merge {files} --json")).1).unwrap();
            let [record] = &summary["results"].as_array().unwrap()[..] else { panic!("{summary}") };
            outcomes.push(format!("{} {}..{}", record["status"], record["lower_bound"], record["size"]));
        }
    }
    outcomes.into_iter().all_equal_value().unwrap().replace('"', "")
}

#[test]
fn a_proved_optimum_survives_whatever_comes_later() {
    let failed = |hash: Value| {
        line(json!({"hash": hash, "status": "error", "failure": "input", "size": null, "lower_bound": null}))
    };
    let hash = serde_json::from_str::<Value>(&line(json!({}))).unwrap()["hash"].take();
    assert_eq!(merged(&[line(json!({})), bounds(0, 2), failed(hash)]), "optimal 1..1");
    assert_eq!(merged(&[line(json!({})), failed(Value::Null)]), "optimal 1..1");
}

#[test]
fn the_best_answer_and_the_best_bound_may_come_from_different_runs() {
    assert_eq!(merged(&[bounds(2, 10), bounds(8, 12), bounds(5, 11)]), "feasible 8..10");
    assert_eq!(merged(&[bounds(2, 10), bounds(10, 12)]), "optimal 10..10");
}

#[test]
fn costs_decide_and_not_sizes() {
    let priced = |size: u64, lower: f64, cost: f64| {
        line(json!({"status": "feasible", "size": size, "cost_lower_bound": lower, "cost": cost}))
    };
    assert_eq!(merged(&[priced(9, 1.5, 2.5), priced(3, 2.5, 7.0)]), "optimal 1..9");
}

#[test]
fn a_batch_resumes_from_the_best_line() {
    let folder = Folder::with(&[("g.arcs", TRIANGLE), (RESULTS, &[line(json!({})), bounds(0, 2)].concat())]);
    assert_eq!(folder.solve(""), (0, 0));
}

#[test]
fn a_status_is_judged_again_from_the_bounds() {
    assert_eq!(merged(&[line(json!({"status": "optimal", "size": 7}))]), "feasible 1..7");
}

#[test]
fn bounds_that_cross_are_a_fault_within_a_line_or_between_two() {
    let optimal = line(json!({"size": 7, "lower_bound": 7}));
    for (lines, place, claim) in [
        (bounds(2, 0), "line 1", "2, but 0 suffice"),
        (bounds(5, 9) + &bounds(10, 12), "line 2", "10, but 9 suffice"),
        (optimal + &bounds(2, 5), "line 2", "7, but 5 suffice"),
    ] {
        let folder = Folder::with(&[("g.arcs", TRIANGLE), (RESULTS, &lines)]);
        let fault =
            format!("{RESULTS}: {place}, g.arcs: a search of release 0.1.0 claimed a lower bound of {claim}");
        for command in [format!("--merge {RESULTS}"), format!("g.arcs --results {RESULTS}")] {
            let (code, _, error) = folder.run(&command);
            assert!(code == 4 && error.contains(&fault), "{code}: {error}");
        }
    }
}

/// The size that is kept when `from` is merged into `into`, and the warning.
fn size_after_merging(folder: &Folder, from: &str, into: &str) -> (u64, String) {
    folder.write("into", folder.read(into));
    let (_, _, warning) = folder.run(&format!("--merge {from} --results into"));
    let summary: Value = serde_json::from_str(&folder.run("--merge into --json").1).unwrap();
    (summary["results"][0]["size"].as_u64().unwrap(), warning)
}

#[test]
fn the_result_for_an_edited_file_is_kept_in_either_direction() {
    let folder = Folder::with(&[("g.arcs", TRIANGLE)]);
    folder.run("g.arcs --results first");
    folder.write("g.arcs", "a b\nb a\nc d\nd c\n");
    folder.run("g.arcs --results second");
    let assert_kept = |size: u64, reason: &str| {
        for (from, into) in [("first", "second"), ("second", "first")] {
            let (kept, warning) = size_after_merging(&folder, from, into);
            assert!(kept == size && warning.contains(reason), "{from} into {into}: {kept}, {warning}");
        }
    };
    assert_kept(2, "other content of g.arcs; that for the file as it is now is kept");
    folder.write("g.arcs", TRIANGLE);
    assert_kept(1, "as it is now");
    folder.write("g.arcs", "x y\n");
    assert_kept(2, "that of the later run");
}

#[test]
fn where_nothing_tells_their_age_the_later_file_counts_but_the_results_keep_their_own() {
    let new = line(json!({"hash": "0", "size": 7, "lower_bound": 7}));
    let folder = Folder::with(&[("old", &line(json!({}))), ("new", &new)]);
    let (_, table, warning) = folder.run("--merge old new --csv");
    assert!(table.contains("optimal,7") && warning.contains("other content of g.arcs"), "{table}{warning}");
    assert_eq!(size_after_merging(&folder, "old", "new").0, 7);
}
