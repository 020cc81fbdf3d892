//! What gets solved, and what is printed.

use super::*;

#[test]
fn a_mixed_folder_is_solved_in_order_past_a_bad_file() {
    let folder = Folder::with(&[
        ("a.json", "{"),
        ("b.txt", TRIANGLE),
        ("c/market", MARKET),
        ("d.txt", "1 1\n1 1\n1 1 1\n"),
        (".hidden", "{"),
        ("other-shard.jsonl", ""),
    ]);
    assert_eq!(folder.solve("--market-format json --graph-format adjacency").0, 2);
    let rows = folder.rows(&["input", "kind", "status", "size"]);
    assert_eq!(rows[..3], ["a.json market error null", "b.txt graph optimal 1", "c/market market optimal 2"]);
    assert_eq!(rows.len(), 4);
    let records = folder.records();
    assert!(records[0]["error"].as_str().unwrap().starts_with("a.json: line 1"));
    assert_eq!(records[0]["hash"], "021fb596db81e6d02bf3d2586ee3981fe519f275c0ac9ca76bbcf2ebb4097d96");
    assert_eq!(records[2]["result"]["interviews"].as_array().unwrap().len(), 2);
}

#[test]
fn a_list_names_each_file_once_and_a_missing_one_is_an_error() {
    let folder =
        Folder::with(&[("-g.arcs", TRIANGLE), ("list", "# graphs\r\n./-g.arcs\r\n\r\ngone\r\n-g.arcs")]);
    assert_eq!(folder.run("--files-from list --results results.jsonl").0, 2);
    assert_eq!(folder.rows(&["input", "status"]), ["-g.arcs optimal", "gone error"]);
    folder.write("gone", TRIANGLE);
    assert_eq!(folder.run("--files-from list --results results.jsonl").0, 0);
}

#[test]
fn flags_reach_the_solver_that_has_them() {
    let folder = Folder::with(&[("g.arcs", TRIANGLE), ("m.json", MARKET)]);
    assert_eq!(folder.solve("--goal stable --diligent --bound 1 --engine varisat"), (1, 2));
    let records = folder.records();
    assert_eq!(records[0]["result"]["diligent"], true);
    assert_eq!(records[1]["result"]["goal"], "stable");
    assert_eq!(records[1]["status"], "exceeds-bound");
    assert_eq!(folder.solve("--diligent --bound 1 --engine varisat").1, 1, "a graph has no goal");
}

#[test]
fn a_side_file_is_part_of_the_input() {
    let folder = Folder::with(&[
        ("applicants.csv", "id,e\na,1\nb,1\n"),
        ("employers.csv", "id,e\na,2\nb,1\n"),
        ("seats.csv", "e,1\n"),
    ]);
    let flags = "--employer-scores employers.csv --capacities seats.csv --unacceptable -1";
    assert_eq!([folder.solve(flags), folder.solve(flags)], [(0, 1), (0, 0)]);
    folder.write("seats.csv", "e,2\n");
    assert_eq!(folder.solve(flags), (0, 1));
    assert_eq!(folder.records()[1]["result"]["matching"].as_array().unwrap().len(), 2);
}

#[test]
fn shards_split_the_work_and_merge_after_cat() {
    let folder = Folder::with(&["a", "b", "c", "d", "e"].map(|name| (name, TRIANGLE)));
    assert_eq!(folder.run("e d c b a --shard 1/2 --results 1.jsonl").0, 0);
    assert_eq!(folder.run(". --shard 2/2 --results 2.jsonl").0, 0);
    let (first, second) = (folder.read("1.jsonl"), folder.read("2.jsonl"));
    assert_eq!((first.lines().count(), second.lines().count()), (3, 2));

    for _ in 0..2 {
        assert_eq!(folder.run("--merge 1.jsonl 2.jsonl --results results.jsonl").0, 0);
        assert_eq!(folder.rows(&["input"]), ["a", "b", "c", "d", "e"]);
    }
    folder.write(RESULTS, [&first[..first.len() - 30], &second].concat());
    assert_eq!([folder.solve(""), folder.solve("")], [(0, 1), (0, 0)]);
    assert_eq!(folder.run(". --shard 0/2 --results 0.jsonl").0, 2);
}

#[test]
fn names_are_harmless_in_the_table_and_in_csv() {
    let folder = Folder::with(&[("=1,\u{1b}.arcs", TRIANGLE)]);
    let (_, table, progress) = folder.run(". --results results.jsonl");
    assert!(table.contains("=1,\\u{1b}.arcs  graph  optimal") && !progress.contains('\u{1b}'), "{table}");
    folder.run(". --results results.jsonl -o summary.csv");
    let csv = folder.read("summary.csv");
    assert!(csv.lines().nth(1).unwrap().starts_with("\"'=1,\\u{1b}.arcs\",graph,optimal,1,1,"), "{csv}");
}
