//! A limit on the size of files is a full disk: an error that names the file, and never a kill.

use std::process::{Command, Output};

use super::*;

/// Runs a line with room for `blocks` of 512 bytes in each file.
fn limited(folder: &Folder, blocks: u32, line: &str) -> Output {
    let script = format!("ulimit -f {blocks}; exec \"$0\" {line}");
    Command::new("sh").args(["-c", &script, harness::PROGRAM]).current_dir(folder.path("")).output().unwrap()
}

#[test]
fn every_command_tells_of_it_and_leaves_the_old_file() {
    let folder = Folder::with(&[("m.json", MARKET), ("out", "precious")]);
    for line in
        ["solve m.json", "generate mallows", "convert m.json", "export m.json --format lp", "next m.json"]
    {
        assert_tells(&limited(&folder, 0, &format!("{line} -o out")), 2, "out: cannot write");
        assert_eq!((folder.read("out"), folder.path("").read_dir().unwrap().count()), ("precious".into(), 2));
    }
    assert_tells(&limited(&folder, 0, "lazy m.json > log"), 2, "standard output: cannot write");
    assert_tells(&limited(&folder, 0, "batch m.json --results r.jsonl"), 2, "r.jsonl");
}

#[test]
fn a_child_of_a_batch_keeps_its_answer_when_its_proof_does_not_fit() {
    let ring: String = (0..100).map(|tail| format!("{tail} {}\n", (tail + 1) % 100)).collect();
    let folder = Folder::with(&[("g.arcs", &ring)]);
    limited(&folder, 8, "batch g.arcs --results r.jsonl --proof p");
    let record: serde_json::Value = serde_json::from_str(&folder.read("r.jsonl")).unwrap();
    assert!(record["size"] == 1 && record["error"].as_str().unwrap().contains("cannot write"), "{record}");
}
