//! The searches that a batch keeps between its runs.

use super::*;

#[test]
fn an_unfinished_search_is_kept_until_it_is_finished() {
    let folder = Folder::with(&[("small.arcs", TRIANGLE)]);
    assert!(folder.output("generate tournament -n 20 --seed 1 -o graph.edges").status.success());
    let checkpoints = folder.path("results.jsonl.checkpoints");
    assert_eq!(folder.solve("--time-limit 1e-6").0, 3);
    let files = checkpoints.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let file =
        files.filter(|file| file.file_name().unwrap().to_string_lossy().starts_with("graph-")).exactly_one();
    let file = file.ok().unwrap();
    let last = || folder.records().into_iter().rfind(|record| record["input"] == "graph.edges").unwrap();

    std::fs::write(&file, "damaged").unwrap();
    assert_eq!(folder.solve("--time-limit 2e-6").0, 3);
    assert!(last()["warnings"].to_string().contains("begins anew"));

    // In microseconds, only this search of the same graph can give such a bound.
    std::fs::copy("tests/saved/checkpoint-v1", &file).unwrap();
    assert_eq!(folder.solve("--time-limit 3e-6").0, 3);
    assert!(last()["lower_bound"].as_u64() >= Some(50));

    assert_eq!(folder.solve("").0, 0);
    assert!(!checkpoints.exists());
}
