//! What `-o` refuses, and where it adds instead of replacing.

use std::fs::{self, File};

use super::*;

fn folder() -> Folder {
    Folder::with(&[
        ("m.json", MARKET),
        ("g.arcs", "a b\nb a\n"),
        ("kept", "precious"),
        ("kept.xlsx", "precious"),
    ])
}

#[test]
fn no_command_overwrites_a_file_that_it_reads() {
    let folder = folder();
    for line in [
        "solve kept",
        "solve m.json --start kept",
        "solve m.json --employer-scores kept",
        "solve m.json --employer-ranks m.json --capacities kept",
        "verify m.json kept",
        "reduce kept",
        "fas g.arcs --start kept",
        "lazy kept",
        "next m.json kept",
        "compare m.json kept",
        "policy m.json --distribution kept",
        "convert kept --to json",
        "export kept --format lp",
        "batch kept --results r.jsonl",
        "batch --files-from kept --results r.jsonl",
        "report m.json kept",
    ] {
        assert_tells(&folder.output(&format!("{line} -o ./kept")), 2, "would overwrite an input");
        assert_eq!(folder.read("kept"), "precious", "{line}");
    }
    assert_tells(&folder.output("solve kept.xlsx#Sheet1 -o kept.xlsx"), 2, "would overwrite an input");
}

#[test]
fn an_input_that_a_folder_or_a_list_gives_is_spared_too() {
    let folder =
        Folder::with(&[("in/m.json", MARKET), ("in/n.json", MARKET), ("list", "in/m.json\nin/n.json")]);
    for line in ["compare in", "batch in --results r.jsonl", "batch --files-from list --results r.jsonl"] {
        assert_tells(&folder.output(&format!("{line} -o in/m.json")), 2, "would overwrite an input");
        assert_eq!(folder.read("in/m.json"), MARKET, "{line}");
    }
}

#[test]
fn a_batch_replaces_its_own_summary_in_the_folder_that_it_solves() {
    for name in ["summary.csv", "summary.json", "summary.txt"] {
        let folder = Folder::with(&[("m.json", MARKET)]);
        for _ in 0..2 {
            assert_tells(&folder.output(&format!("batch . --results r.jsonl -o {name}")), 0, "");
        }
        assert_eq!(folder.read("r.jsonl").lines().count(), 1);
    }
}

#[cfg(unix)]
#[test]
fn an_input_is_known_through_links_and_redirection() {
    let folder = folder();
    std::os::unix::fs::symlink("m.json", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("m.json"), folder.path("hard")).unwrap();
    for line in ["solve m.json -o soft", "solve soft -o m.json", "solve m.json -o hard", "solve - -o m.json"]
    {
        let output = folder.command(line).stdin(File::open(folder.path("m.json")).unwrap()).output().unwrap();
        assert_tells(&output, 2, "would overwrite an input");
        assert_eq!(folder.read("hard"), MARKET);
    }
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = folder();
    let mut permissions = folder.path("kept").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("kept"), permissions).unwrap();
    for line in ["solve m.json -o kept", "reduce g.arcs -o kept", "batch m.json --results kept"] {
        assert_tells(&folder.output(line), 2, "read-only");
        assert_eq!(folder.read("kept"), "precious");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_for_an_open_stream_adds_to_its_log() {
    for descriptor in 1..=3 {
        let folder = folder();
        std::os::unix::fs::symlink(format!("/proc/self/fd/{descriptor}"), folder.path("stream")).unwrap();
        let script = format!(
            "{{ echo before >&{descriptor}; \"$0\" solve m.json -o stream; echo after >&{descriptor}; }} {descriptor}>> kept"
        );
        let mut shell = std::process::Command::new("sh");
        assert!(
            shell
                .args(["-c", &script, harness::PROGRAM])
                .current_dir(folder.path(""))
                .status()
                .unwrap()
                .success()
        );
        let log = folder.read("kept");
        assert!(log.starts_with("preciousbefore\noptimal: 4 of 9") && log.ends_with("\nafter\n"), "{log}");
    }
}

#[test]
fn a_csv_name_gets_csv_or_an_error() {
    let folder = folder();
    folder.output("solve m.json -o c.json");
    for line in [
        "solve m.json --json",
        "verify m.json c.json",
        "reduce g.arcs",
        "sweep --vertices 2",
        "policy m.json --dot",
        "generate tournament",
        "export m.json --format lp",
        "report m.json c.json",
    ] {
        assert_tells(&folder.output(&format!("{line} -o out.CSV")), 2, "CSV");
        assert!(!folder.path("out.CSV").exists(), "{line}");
    }
    for (line, first_column) in [
        ("compare m.json", "name"),
        ("batch m.json --results r.jsonl", "input"),
        ("convert m.json", "side"),
        ("generate mallows", "side"),
    ] {
        assert_tells(&folder.output(&format!("{line} -o out.csv")), 0, "");
        let mut sheet = csv::Reader::from_path(folder.path("out.csv")).unwrap();
        assert_eq!(&sheet.headers().unwrap()[0], first_column);
        assert!(sheet.records().map(Result::unwrap).count() > 0, "{line}");
    }
}
