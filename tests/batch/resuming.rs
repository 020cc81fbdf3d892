//! What a second run does with the results of the first.

use super::*;

#[test]
fn results_of_format_1_are_summarised_and_resumed() {
    let hard = hard_graph(120);
    let folder = Folder::with(&[
        ("broken.json", "{"),
        ("hard.arcs", &hard),
        ("market.json", MARKET),
        ("triangle.arcs", TRIANGLE),
        (RESULTS, SAVED),
    ]);
    let (code, table, _) = folder.run("--merge results.jsonl");
    assert!(code == 0 && table.contains("4 instances: 2 optimal, 1 feasible, 1 error"), "{table}");
    assert_eq!(folder.solve("--time-limit 0.5"), (2, 0));
    assert_eq!(folder.read(RESULTS), SAVED);

    assert_eq!(folder.solve("--time-limit 0.51"), (2, 1));
    let records = folder.records();
    let (before, after) = (&records[1], &records[4]);
    assert!(after["input"] == "hard.arcs" && after["error"].is_null());
    assert!(after["size"].as_u64() <= before["size"].as_u64() && after["warnings"].is_null());
    assert!(after["lower_bound"].as_u64() >= before["lower_bound"].as_u64());
}

#[test]
fn more_time_starts_from_the_saved_answer() {
    let folder = Folder::with(&[("hard.arcs", &hard_graph(120))]);
    let mut saved: Value = serde_json::from_str(SAVED.lines().nth(1).unwrap()).unwrap();
    saved["time_limit"] = 0.into();
    folder.write(RESULTS, format!("{saved}\n"));
    // In a microsecond, only the saved answer can be this good.
    assert_eq!([folder.solve("--time-limit 1e-6"), folder.solve("--time-limit 1e-6")], [(3, 1), (3, 0)]);
    let continued = &folder.records()[1];
    assert!(continued["size"].as_u64() <= saved["size"].as_u64());
    assert_eq!(continued["lower_bound"], saved["lower_bound"]);

    saved["result"]["arcs"] = Value::Array(Vec::new());
    folder.write(RESULTS, format!("{saved}\n"));
    assert_eq!(folder.solve("--time-limit 1e-6"), (3, 1));
    assert_eq!(folder.records()[1]["warnings"][0], "hard.arcs: could not start from the saved answer");
}

#[test]
fn only_a_changed_input_or_option_is_solved_again() {
    let folder = Folder::with(&[("bad.json", "{"), ("g.arcs", TRIANGLE), ("m.json", MARKET)]);
    assert_eq!(folder.solve("--time-limit 50"), (2, 3));
    assert_eq!(folder.solve("--time-limit 60 --jobs 2 --threads 1 --seed 0"), (2, 0));
    assert_eq!(folder.solve("--retry-errors"), (2, 1));
    folder.write("bad.json", MARKET);
    assert_eq!(folder.solve(""), (0, 1));
    assert_eq!([folder.solve("--diligent"), folder.solve("")], [(0, 3), (0, 0)]);
}

#[test]
fn a_line_cut_at_any_byte_is_done_again_and_nothing_else() {
    let folder = Folder::with(&[("a.arcs", TRIANGLE), ("b.arcs", TRIANGLE)]);
    folder.solve("--threads 1");
    let whole = folder.read(RESULTS);
    let first_line = whole.split_inclusive('\n').next().unwrap();
    for cut in (0..30).chain(first_line.len() - 1..=whole.len()) {
        folder.write(RESULTS, &whole[..cut]);
        let lost = [first_line.len(), whole.len()].iter().filter(|&&end| cut + 1 < end).count();
        assert_eq!(folder.solve("--threads 1"), (0, lost as u64), "cut at {cut}");
        assert_eq!(folder.rows(&["input", "size"]), ["a.arcs 1", "b.arcs 1"]);
    }
}

#[test]
fn other_files_are_refused_and_left_as_they_are() {
    let newer = SAVED.replace("{\"version\":1,\"matchcert\"", "{\"version\":2,\"matchcert\"");
    let annotated = format!("{SAVED}a note");
    let cases = [
        (MARKET, "not a result"),
        (TRIANGLE, "not a result"),
        ("{\"version\":1,\"status\":\"optimal\"}", "not a result"),
        (&annotated, "line 5"),
        (&newer, "format version 2"),
        (&newer[..40], "format version 2"),
    ];
    for (content, cause) in cases {
        let folder = Folder::with(&[("g.arcs", TRIANGLE), (RESULTS, content)]);
        let (code, _, message) = folder.run("g.arcs --results results.jsonl");
        assert!(code == 2 && message.contains(cause), "{message}");
        assert_eq!(folder.read(RESULTS), content);
    }
}

#[test]
fn the_summary_never_replaces_results() {
    let folder = Folder::with(&[("g.arcs", TRIANGLE), ("saved", SAVED)]);
    for line in ["g.arcs --results saved -o ./saved", "--merge saved -o saved"] {
        assert_eq!(folder.run(line).0, 2);
        assert_eq!(folder.read("saved"), SAVED);
    }
}

#[test]
fn a_scale_is_one_option_however_it_was_typed() {
    let folder =
        Folder::with(&[("applicants.csv", "id,e\na,1\nb,1\n"), ("employers.csv", "id,e\na,2\nb,1\n")]);
    let flags = "--employer-scores employers.csv --unacceptable applicants=0 --unacceptable employers=0";
    assert_eq!(folder.solve(flags), (0, 1));
    // As release 0.1.0 saved these flags.
    let mut saved = folder.records().remove(0);
    let sided =
        |employers: bool| serde_json::json!({"employers": employers, "applicants": !employers, "value": 0.0});
    saved["options"]["unacceptable"] = [false, true].map(sided).into_iter().collect();
    folder.write(RESULTS, format!("{saved}\n"));
    assert_eq!(folder.solve(flags), (0, 0));
}
