//! A proof for each instance.

use super::*;

fn solved_with_proofs() -> Folder {
    let folder = Folder::with(&[("a/m.json", MARKET), ("b/m.json", MARKET), ("g.arcs", TRIANGLE)]);
    assert_eq!(folder.solve(""), (0, 3));
    assert_eq!(
        [folder.solve("--proof run"), folder.solve("--proof run"), folder.solve("")],
        [(0, 3), (0, 0), (0, 0)]
    );
    folder
}

fn stems(folder: &Folder) -> Vec<String> {
    folder.records().iter().filter_map(|record| Some(record["proof"]["stem"].as_str()?.to_owned())).collect()
}

#[test]
fn each_instance_has_a_stem_and_is_run_again_without_its_proof() {
    let folder = solved_with_proofs();
    let stems = stems(&folder);
    assert!(stems.len() == 3 && stems.iter().all_unique() && stems[0].starts_with("run-m-"), "{stems:?}");
    std::fs::remove_file(folder.path(&format!("{}.pbp", stems[1]))).unwrap();
    assert_eq!(folder.solve("--proof run"), (0, 1));
    assert_eq!(folder.solve("--proof other"), (0, 3));
    let (_, table, _) = folder.run(". --results results.jsonl --proof other");
    assert_eq!(table.matches("proof: veripb -e /dev/null other-").count(), 3, "{table}");
}

#[test]
fn a_stem_in_no_folder_is_refused_before_any_work() {
    let folder = Folder::with(&[("g.arcs", TRIANGLE)]);
    let (code, _, message) = folder.run(". --results results.jsonl --proof missing/");
    assert!(code == 2 && message.contains("missing") && !folder.path(RESULTS).exists(), "{message}");
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_accepts_each_proof() {
    let folder = solved_with_proofs();
    // The triangle's certificate has two interviews for each vertex, and one for the arc.
    for (stem, size) in stems(&folder).iter().zip_eq([2, 2, 7]) {
        let verdict = harness::veripb(folder.path(stem)).unwrap();
        assert!(verdict.contains(&format!("VERIFIED BOUNDS {size} <= obj <= {size}")), "{verdict}");
    }
}
