//! Inputs that once gave a false bound, a fault or no answer, each with its right values.

use serde_json::Value;

use crate::harness::{Folder, assert_tells, veripb};

/// Each case with a folder of its files, and its command.
fn cases() -> impl Iterator<Item = (Value, Folder, String)> {
    include_str!("../cases/faults.jsonl").lines().map(|line| {
        let (case, folder): (Value, _) = (serde_json::from_str(line).unwrap(), Folder::new());
        for (name, text) in case["files"].as_object().unwrap() {
            folder.write(name, text.as_str().unwrap());
        }
        let words: Vec<_> =
            case["args"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect();
        let command = format!("{} --json", words.join(" "));
        (case, folder, command)
    })
}

#[test]
fn each_gives_its_right_values() {
    for (case, folder, command) in cases() {
        let output = folder.output(&command);
        assert_tells(&output, case["code"].as_i64().unwrap_or(0) as i32, "");
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
        for (field, value) in case["want"].as_object().unwrap() {
            assert_eq!(&answer[field], value, "{}", case["name"]);
        }
    }
}

#[test]
#[ignore = "needs VeriPB"]
fn a_proof_states_the_bound_of_the_forced_interviews_without_presolve() {
    let (_, folder, command) = cases().last().unwrap();
    assert_tells(&folder.output(&format!("{command} --proof p")), 1, "");
    assert!(veripb(folder.path("p")).unwrap().contains("VERIFIED BOUNDS 4 <= obj"));
}
