//! One signal gets the best answer so far, and two end the command.

use std::fs::File;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::harness::process::{Running, await_handlers, eventually};
use super::harness::{PROGRAM, hard_graph};
use super::*;

/// Starts a command whose standard error is the file `log`, and whose standard input never ends.
fn start(folder: &Folder, mut command: Command) -> Running {
    let log = File::create(folder.path("log")).unwrap();
    let running = Running(command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(log).spawn().unwrap());
    await_handlers(running.0.id());
    running
}

/// Interrupts the command once its progress has these words.
fn interrupt(folder: &Folder, line: &str, words: &str) {
    let running = start(folder, folder.command(line));
    eventually(|| folder.read("log").contains(words).then_some(()));
    running.signal("INT");
    assert_eq!(running.exit_code(), Some(3), "{}", folder.read("log"));
}

fn saved(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("out.json")).unwrap()
}

#[test]
fn each_signal_saves_the_best_answer() {
    for name in ["INT", "TERM", "HUP"] {
        let folder = Folder::with(&[("hard.arcs", &hard_graph(300))]);
        let running = start(&folder, folder.command("fas hard.arcs --threads 1 -o out.json"));
        // The tests themselves may be running under nohup.
        if name == "HUP" && running.ignores(1) {
            continue;
        }
        running.signal(name);
        assert_eq!(running.exit_code(), Some(3), "{name}");
        assert_eq!(saved(&folder)["status"], "feasible");
    }
}

#[test]
fn a_hangup_stays_ignored_under_nohup() {
    let (folder, mut command) = (Folder::new(), Command::new("nohup"));
    command.args([PROGRAM, "compare", "-"]);
    assert!(start(&folder, command).ignores(1));
}

#[test]
fn a_second_signal_ends_a_command_that_cannot_stop() {
    let folder = Folder::new();
    let mut blocked = start(&folder, folder.command("compare -"));
    eventually(|| folder.read("log").contains("compared 0 of 1").then_some(()));
    let status = eventually(|| {
        blocked.signal("TERM");
        blocked.ended()
    });
    assert_eq!(status.signal(), Some(15));
}

#[test]
fn a_policy_search_shows_progress_and_stops() {
    let blank = include_str!("../../instances/policies/blank-4x4.json");
    let folder = Folder::with(&[("m.json", blank), ("out.json", "old")]);
    interrupt(&folder, "policy m.json --max-states 1e9 -o out.json", "finding the policy");
    assert!(folder.read("log").contains("stopped before there was an answer"));
    assert_eq!(folder.read("out.json"), "old");
}

#[test]
fn a_sweep_shows_progress_and_keeps_its_tally() {
    let folder = Folder::new();
    interrupt(&folder, "sweep --vertices 5 -o out.json", "of 1052741 graphs");
    let tally = saved(&folder);
    assert!(tally["interrupted"] == true && tally["graphs"].as_u64() < Some(1_052_741), "{tally}");
}

#[test]
fn an_interrupted_comparison_labels_its_means_as_partial() {
    let folder = Folder::new();
    let line = "compare --family identical-tiers --sizes 40 --seeds 100000 --threads 1 -o out.txt";
    interrupt(&folder, line, "of 100000 markets");
    let text = folder.read("out.txt");
    assert!(text.starts_with("Partial means") && text.contains(" of 100000 "), "{text}");
    assert!(text.contains("left untried"), "{text}");
}

/// Each vertex of a long path is on a two-cycle, whose reason is sought along the rest of the path.
#[test]
fn a_signal_during_the_explanation_keeps_the_minimum_and_the_reasons_so_far() {
    let arcs: String = (0..20_000).map(|v| format!("{v} {}\n{v} x{v}\nx{v} {v}\n", v + 1)).collect();
    let folder = Folder::with(&[("g.arcs", &arcs)]);
    assert_tells(&folder.output("reduce g.arcs -o m.json"), 0, "");
    let running = start(&folder, folder.command("solve m.json --explain --checkpoint c -o out.json"));
    // The search saves itself when it ends.
    eventually(|| folder.path("c").exists().then_some(()));
    running.signal("TERM");
    assert_eq!(running.exit_code(), Some(3), "{}", folder.read("log"));
    let (found, minimum) = (saved(&folder), 20_000 + 2 * 40_001);
    assert!(found["status"] == "optimal" && found["size"] == minimum && found["stopped"] == true);
    let unexplained = minimum - found["explanation"].as_array().unwrap().len();
    assert!(folder.read("log").contains(&format!("left {unexplained} interviews without a reason")));
}
