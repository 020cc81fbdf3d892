//! Checkpoints and shards, through the command.

mod harness;

use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use harness::{Folder, assert_tells};
use matchcert::formats::{Input, read_graph};
use matchcert::{Checkpoint, FasOptions, Market, Pair, Sharding, SolveOptions, feedback_arc_set, solve};
use serde_json::Value;

const SEARCH: &str = "fas graph.edges --threads 1 --quiet --json";

/// A folder with a tournament, which presolve does not settle.
fn tournament(size: usize) -> Folder {
    let folder = Folder::new();
    assert!(
        folder.output(&format!("generate tournament -n {size} --seed 1 -o graph.edges")).status.success()
    );
    folder
}

struct Answer(Value);

impl Answer {
    #[track_caller]
    fn of(folder: &Folder, flags: &str, code: i32) -> Self {
        let output = folder.output(&format!("{SEARCH} {flags}"));
        assert_tells(&output, code, "");
        Self(serde_json::from_slice(&output.stdout).unwrap())
    }

    fn bounds(&self) -> (u64, u64) {
        (self.0["lower_bound"].as_u64().unwrap(), self.0["size"].as_u64().unwrap())
    }

    #[track_caller]
    fn warns(&self, words: &str) -> &Self {
        assert!(self.0["warnings"].to_string().contains(words), "{words:?} in {}", self.0["warnings"]);
        self
    }
}

/// Splits as soon as there is a root, so that shard 1 has all the work however good the search is.
fn split_at_the_root(folder: &Folder, shards: usize) {
    let graph = read_graph(&Input::path(folder.path("graph.edges")), &Default::default()).unwrap().value;
    let (mut options, interrupt) = (FasOptions::default(), Arc::new(AtomicBool::new(false)));
    let mut checkpoint = Checkpoint::new(folder.path("c"));
    checkpoint.sharding = Some(Sharding::Split(shards));
    (options.solve.checkpoint, options.solve.interrupt) = (Some(checkpoint), Some(Arc::clone(&interrupt)));
    options.solve.on_progress(move |_| interrupt.store(true, Ordering::Relaxed));
    let found = feedback_arc_set(&graph, &options).unwrap();
    assert!(found.warnings[0].contains(&format!("only 1 of the {shards} shards")));
}

#[test]
fn a_merge_is_optimal_only_with_every_shard_of_its_own_split() {
    let folder = tournament(14);
    let copy = |from: &str, to: &str| fs::copy(folder.path(from), folder.path(to)).unwrap();
    let (best, _) = Answer::of(&folder, "", 0).bounds();
    let open_merge = |warning: &str| {
        let (lower, upper) = Answer::of(&folder, "--checkpoint c --merge", 3).warns(warning).bounds();
        assert!(lower < upper && (lower..=upper).contains(&best));
    };
    split_at_the_root(&folder, 3);
    copy("c", "earlier");
    copy("c.1", "earlier.1");
    split_at_the_root(&folder, 2);
    Answer::of(&folder, "--checkpoint c.2", 3).warns("shard 2 is finished");
    Answer::of(&folder, "--checkpoint c.1", 3).warns("shard 1 is finished");

    fs::rename(folder.path("c.1"), folder.path("aside")).unwrap();
    open_merge("c.1: this shard is missing");
    open_merge("unfinished shards: 1");
    copy("c.2", "c.1");
    open_merge("c.1: this is a copy of shard 2");
    copy("earlier.1", "c.1");
    Answer::of(&folder, "--checkpoint c.1", 3).warns("shard 1 is finished");
    open_merge("c.1: this is no shard of the last split");
    folder.write("c.1", "text");
    open_merge("c.1: left out");
    assert_tells(&folder.output(&format!("{SEARCH} --checkpoint c --split 2")), 2, "c.1: this file is not a");
    assert_eq!(folder.read("c.1"), "text");

    copy("c", "continued");
    assert_eq!(Answer::of(&folder, "--checkpoint continued", 0).bounds(), (best, best));
    copy("aside", "c.1");
    copy("c", "again");
    copy("c.1", "again.1");
    assert_eq!(Answer::of(&folder, "--checkpoint c --merge", 0).bounds(), (best, best));
    let again = Answer::of(&folder, "--checkpoint again --split 3", 0);
    assert!(again.bounds() == (best, best) && again.0["proved_by"].to_string().contains("checkpoint"));
    assert_eq!(Answer::of(&folder, "--checkpoint again.3", 0).bounds(), (best, best));

    for (flags, words) in [
        ("earlier.1 --split 2", "is a shard"),
        ("earlier.1 --proof p", "has no proof"),
        ("earlier.1 --engine sat", "named engine"),
        ("earlier --split 0", "1 to 10000"),
        ("new --merge", "no checkpoint here"),
        ("c -o c", "would overwrite"),
        ("graph.edges", "not a checkpoint"),
        ("nowhere/c", "cannot write"),
    ] {
        assert_tells(&folder.output(&format!("{SEARCH} --checkpoint {flags}")), 2, words);
    }
}

#[test]
fn a_shard_that_does_not_exist_is_no_new_search() {
    let folder = tournament(14);
    Answer::of(&folder, "--checkpoint other.1", 0).warns("no split has made it");
    split_at_the_root(&folder, 2);
    fs::remove_file(folder.path("c.2")).unwrap();
    folder.write("c.3", "");
    for is_parent_here in [true, false] {
        for name in ["c.0", "c.2", "c.3"] {
            let output = folder.output(&format!("{SEARCH} --checkpoint {name}"));
            assert_tells(&output, 2, &format!("{name}: this shard does not exist"));
            assert_tells(&output, 2, "the shards 1 to 2");
        }
        assert_eq!(fs::remove_file(folder.path("c")).is_ok(), is_parent_here);
    }
    assert!(!folder.path("c.2").exists());
}

#[test]
fn the_output_spares_the_shards_and_their_checkpoint() {
    let folder = tournament(14);
    split_at_the_root(&folder, 2);
    let saved = || ["c", "c.1", "c.2"].map(|name| fs::read(folder.path(name)).unwrap());
    let before = saved();
    for flags in ["c --merge -o c.2", "c --split 3 -o ./c.3", "c -o c.1", "c.1 -o c", "c.1 -o c.2"] {
        assert_tells(&folder.output(&format!("{SEARCH} --checkpoint {flags}")), 2, "would overwrite");
    }
    assert!(saved() == before);
}

#[test]
fn a_checkpoint_has_one_writer() {
    let folder = Arc::new(tournament(14));
    split_at_the_root(&folder, 2);
    let graph = read_graph(&Input::path(folder.path("graph.edges")), &Default::default()).unwrap().value;
    let (mut options, rivals) = (FasOptions::default(), Arc::new(OnceLock::new()));
    options.solve.checkpoint = Some(Checkpoint::new(folder.path("c.1")));
    let (place, outputs) = (Arc::clone(&folder), Arc::clone(&rivals));
    options.solve.on_progress(move |_| {
        let run = |flags| place.output(&format!("{SEARCH} --checkpoint {flags}"));
        outputs.get_or_init(|| ["c.1", "c --split 2", "c --merge"].map(run));
    });
    feedback_arc_set(&graph, &options).unwrap();
    let [same, split, merge] = rivals.get().unwrap();
    assert_tells(same, 2, "c.1: another search is using this checkpoint");
    assert_tells(split, 2, "c.1: another search is using this checkpoint");
    assert_tells(merge, 3, "unfinished shards: 1");
    Answer::of(&folder, "--checkpoint c --merge", 0);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 4, "no lock is left behind");
}

#[test]
fn a_failed_save_is_told_while_the_search_goes_on() {
    let folder = tournament(50);
    let graph = read_graph(&Input::path(folder.path("graph.edges")), &Default::default()).unwrap().value;
    let (mut options, interrupt, saves) =
        (FasOptions::default(), Arc::new(AtomicBool::new(false)), folder.path("saves"));
    fs::create_dir(&saves).unwrap();
    let mut checkpoint = Checkpoint::new(saves.join("c"));
    checkpoint.interval = Duration::ZERO;
    (options.solve.checkpoint, options.solve.interrupt) = (Some(checkpoint), Some(Arc::clone(&interrupt)));
    options.solve.on_progress(move |_| drop(fs::remove_dir_all(&saves)));
    let told = Arc::new(Mutex::new(Vec::new()));
    let warnings = Arc::clone(&told);
    // Nothing else stops this search.
    options.solve.on_warning(move |warning| {
        warnings.lock().unwrap().push(warning);
        interrupt.store(true, Ordering::Relaxed);
    });
    let found = feedback_arc_set(&graph, &options).unwrap();
    assert!(found.stopped && found.warnings[0].contains("the search is not saved"), "{:?}", found.warnings);
    assert!(matches!(&told.lock().unwrap()[..], [only] if only.contains("a save has failed: cannot write")));
}

#[test]
fn a_proof_takes_only_the_certificate_and_a_named_engine_the_bound_too() {
    let folder = tournament(14);
    let whole = Answer::of(&folder, "--checkpoint c", 0);
    let proved = Answer::of(&folder, "--checkpoint c --proof p", 0);
    assert_eq!(proved.warns("only the certificate").bounds(), whole.bounds());
    assert!(!proved.0["proved_by"].to_string().contains("checkpoint"));
    let named = Answer::of(&folder, "--checkpoint c --engine varisat --time-limit 0", 0);
    assert_eq!(named.bounds(), whole.bounds());
    assert!(named.0["proved_by"].to_string().contains("checkpoint"));
}

#[test]
fn a_file_of_another_question_is_refused_untouched() {
    let text = |prior: &str, truth: &str| {
        format!(
            r#"{{"employers": {{"lab": {{"tiers": {prior}, "truth": {truth}}}, "shop": {{"truth": ["ann", "bo"]}}}},
                "applicants": {{"ann": ["lab", "shop"], "bo": ["shop", "lab"]}}}}"#
        )
    };
    let market = |prior, truth| Market::from_json(&text(prior, truth)).unwrap();
    let (blank, truth, pair) = (r#"[["ann", "bo"]]"#, r#"["ann", "bo"]"#, || Pair::new("lab", "ann"));
    let folder = Folder::new();
    let mut options = SolveOptions::default();
    options.checkpoint = Some(Checkpoint::new(folder.path("c")));
    let size = solve(&market(blank, truth), &options).unwrap().size;
    assert_eq!(solve(&market(r#"[["bo", "ann"]]"#, truth), &options).unwrap().size, size);

    let (saved, mut diligent, mut stable) =
        (fs::read(folder.path("c")).unwrap(), options.clone(), options.clone());
    diligent.terms.diligent = true;
    stable.terms.goal = matchcert::Goal::Stable;
    for (other, options) in [
        (market(blank, r#"["bo", "ann"]"#), &options),
        (market(r#"[["ann"], ["bo"]]"#, truth), &options),
        (market(blank, truth).with_costs([(pair(), 2.into())]).unwrap(), &options),
        (market(blank, truth).with_held([pair()]).unwrap(), &options),
        (market(blank, truth), &diligent),
        (market(blank, truth), &stable),
    ] {
        let error = solve(&other, options).unwrap_err();
        assert!(error.problem().contains("another market"), "{error}");
        assert_eq!(fs::read(folder.path("c")).unwrap(), saved);
    }

    for place in 0..saved.len() {
        let mut changed = saved.clone();
        changed[place] ^= 1;
        for damaged in [&changed[..], &saved[..place.max(1)]] {
            folder.write("c", damaged);
            assert!(solve(&market(blank, truth), &options).is_err(), "at byte {place}");
            assert_eq!(fs::read(folder.path("c")).unwrap(), damaged);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_killed_search_goes_on_from_its_last_save() {
    use harness::process::{Running, eventually};

    let (folder, size) = (tournament(50), 50);
    let saved_bounds = || {
        let bytes = fs::read(folder.path("c")).ok()?;
        let header: Value =
            serde_json::from_slice(bytes.split(|&byte| byte == b'\n').nth(1).unwrap()).unwrap();
        let (lower, upper) = (header["lower_bound"].as_u64()?, header["interviews"].as_array()?.len() as u64);
        Some((lower.checked_sub(2 * size)?, upper - 2 * size))
    };
    let mut reached = 0;
    for _ in 0..2 {
        let command = "fas graph.edges --threads 2 --quiet --checkpoint c --checkpoint-interval 0";
        let running = Running(folder.command(command).spawn().unwrap());
        eventually(|| saved_bounds().filter(|&(lower, _)| lower > reached));
        running.signal("KILL");
        assert_eq!(running.exit_code(), None);
        let saved = saved_bounds().unwrap();
        let (lower, upper) = Answer::of(&folder, "--checkpoint c --time-limit 0", 3).bounds();
        assert!(lower >= saved.0 && upper <= saved.1, "{lower}..{upper} after {saved:?}");
        reached = lower;
    }
}

/// The sample was stopped at the root. It must never be edited or made anew.
#[test]
fn a_checkpoint_of_format_1_is_continued() {
    let folder = tournament(20);
    fs::copy("tests/saved/checkpoint-v1", folder.path("c")).unwrap();
    let (lower, upper) = Answer::of(&folder, "--checkpoint c --time-limit 0", 3).bounds();
    assert!(lower >= 50 && upper <= 53, "{lower}..{upper}");
    assert_eq!(Answer::of(&folder, "--checkpoint c", 0).bounds(), Answer::of(&folder, "", 0).bounds());
}

/// Release 0.1.0 made the samples with `--split 1`. They must never be edited or made anew.
#[test]
fn the_open_nodes_and_the_shards_of_an_earlier_release_carry_over() {
    let folder = Folder::new();
    folder.output("generate vertex-cover -n 100 --edges 800 --seed 2 -o m.json");
    for (sample, name) in [("", "c"), (".1", "c.1"), ("", "whole")] {
        fs::copy(format!("tests/saved/checkpoint-split-v1{sample}"), folder.path(name)).unwrap();
    }
    let run = |flags: &str| {
        let output = folder.output(&format!("solve m.json --threads 1 --json --checkpoint {flags}"));
        Answer(serde_json::from_slice(&output.stdout).unwrap())
    };
    assert_eq!(run("c --merge").warns("unfinished shards: 1").bounds(), (874, 876));
    run("c.1").warns("shard 1 is finished");
    for answer in [run("c --merge"), run("whole")] {
        assert_eq!((answer.bounds(), &answer.0["warnings"]), ((876, 876), &Value::Null));
    }
}
