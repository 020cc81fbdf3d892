//! Signals, crashes and rivals, with real processes.

use std::fs;
use std::process::{Command, Stdio};

use super::harness::process::{Running, await_handlers, eventually, signal, status};
use super::*;

impl Running {
    fn start(folder: &Folder, flags: &str) -> Self {
        let mut command = folder.command(&format!("batch . --results {RESULTS} --quiet {flags}"));
        Self(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
    }

    /// The id of the child that is working on this input.
    fn solver_of(&self, input: &str) -> u32 {
        let is_solver = |&id: &u32| {
            status(id, "PPid:") == Some(self.0.id().to_string())
                && fs::read_to_string(format!("/proc/{id}/cmdline")).is_ok_and(|line| line.contains(input))
        };
        let ids = || {
            fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok())
        };
        eventually(|| ids().find(is_solver))
    }
}

/// A folder of easy graphs, and their names.
fn triangles() -> (Folder, Vec<String>) {
    let names = (10..50).map(|number| format!("{number}.arcs")).collect_vec();
    (Folder::with(&names.iter().map(|name| (name.as_str(), TRIANGLE)).collect_vec()), names)
}

fn hard_then_easy() -> Folder {
    Folder::with(&[("hard.arcs", &hard_graph(300)), ("triangle.arcs", TRIANGLE)])
}

#[test]
fn after_many_kills_each_input_is_there_once() {
    let (folder, names) = triangles();
    let lines =
        || fs::read(folder.path(RESULTS)).unwrap_or_default().split(|&byte| byte == b'\n').count() - 1;
    for target in (0..names.len()).step_by(4) {
        let batch = Running::start(&folder, "--jobs 2");
        eventually(|| (lines() >= target).then_some(()));
        drop(batch);
    }
    let before = folder.read(RESULTS);
    assert_eq!(folder.solve("--jobs 2").0, 0);
    assert!(folder.read(RESULTS).starts_with(&before[..before.rfind('\n').unwrap()]));
    assert_eq!(folder.rows(&["input"]).into_iter().sorted().collect_vec(), names);
}

#[test]
fn rivals_for_one_file_take_turns() {
    let (folder, names) = triangles();
    let rivals = [(); 3].map(|()| Running::start(&folder, ""));
    assert_eq!(rivals.map(Running::exit_code), [Some(0); 3]);
    assert_eq!(folder.rows(&["input"]), names);
}

#[test]
fn a_solver_does_not_outlive_a_killed_batch() {
    let folder = hard_then_easy();
    let batch = Running::start(&folder, "--threads 1");
    let solver = batch.solver_of("hard.arcs");
    drop(batch);
    eventually(|| status(solver, "State:").is_none_or(|state| state.starts_with('Z')).then_some(()));
    assert_eq!(folder.read(RESULTS), "");
}

#[test]
fn a_signal_saves_the_best_answer_and_the_next_run_continues_it() {
    for name in ["INT", "TERM"] {
        let folder = hard_then_easy();
        let batch = Running::start(&folder, "--threads 1 --time-limit 600");
        batch.solver_of("hard.arcs");
        signal(batch.0.id(), name);
        assert_eq!(batch.exit_code(), Some(3));
        assert_eq!(folder.rows(&["input", "status", "interrupted"]), ["hard.arcs feasible true"]);
        assert_eq!([folder.solve("--time-limit 0.1"), folder.solve("--time-limit 0.1")], [(3, 2), (3, 0)]);
    }
}

#[test]
fn a_crash_loses_neither_the_saved_answer_nor_the_other_inputs() {
    let folder = Folder::with(&[("hard.arcs", &hard_graph(300))]);
    folder.solve("--time-limit 0.1");
    folder.write("triangle.arcs", TRIANGLE);
    let batch = Running::start(&folder, "--threads 1 --time-limit 600");
    signal(batch.solver_of("hard.arcs"), "KILL");
    assert_eq!(batch.exit_code(), Some(4));
    assert_eq!(folder.rows(&["status", "failure"]), ["feasible null", "error solver", "optimal null"]);
    let records = folder.records();
    assert_eq!(records[1]["result"], records[0]["result"]);
    assert_eq!(folder.solve("--time-limit 600"), (4, 0));
    assert_eq!(folder.solve("--time-limit 0.1 --retry-errors"), (3, 1));
}

#[test]
fn a_hung_solver_is_killed() {
    let folder = hard_then_easy();
    let batch = Running::start(&folder, "--threads 1 --time-limit 3");
    signal(batch.solver_of("hard.arcs"), "STOP");
    assert_eq!(batch.exit_code(), Some(4));
    assert_eq!(folder.rows(&["status"]), ["error", "optimal"]);
    assert!(folder.rows(&["error"])[0].contains("ran past its time limit"));
}

#[test]
fn one_signal_to_the_batch_and_its_solver_is_not_two() {
    let folder = hard_then_easy();
    let batch = Running::start(&folder, "--threads 1");
    let solver = batch.solver_of("hard.arcs");
    await_handlers(solver);
    batch.signal("INT");
    // The solver has been asked to stop by now, and may even have ended.
    let _ = Command::new("sh").args(["-c", &format!("kill -INT {solver}")]).stderr(Stdio::null()).status();
    assert_eq!(batch.exit_code(), Some(3));
    assert_eq!(folder.rows(&["input", "status", "interrupted"]), ["hard.arcs feasible true"]);
}

#[test]
fn the_slurm_script_keeps_to_the_cpus_of_its_task() {
    let (folder, mut script) = (Folder::new(), Command::new("sh"));
    script.arg("scripts/slurm-batch.sh").arg(folder.path("out")).args(["in", "--jobs", "2"]);
    script.envs([
        ("MATCHCERT", "echo"),
        ("SHARDS", "2"),
        ("SLURM_ARRAY_TASK_ID", "1"),
        ("SLURM_CPUS_PER_TASK", "6"),
    ]);
    let line = String::from_utf8(script.output().unwrap().stdout).unwrap();
    assert!(line.starts_with("batch --shard 1/2 --cores 6 ") && line.ends_with(" in --jobs 2\n"), "{line}");
}

#[test]
fn jobs_share_out_the_cores_that_were_given() {
    // Only a search on one thread leaves out its times.
    let is_timed = |flags: &str| {
        let folder = Folder::with(&[("a.arcs", TRIANGLE), ("b.arcs", TRIANGLE)]);
        folder.solve(flags);
        folder.records()[0]["result"]["progress"][0].get("seconds").is_some()
    };
    assert_eq!(["--cores 1", "--cores 3 --jobs 2", "--cores 4 --jobs 2"].map(is_timed), [false, false, true]);
}
