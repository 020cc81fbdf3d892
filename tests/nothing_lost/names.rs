//! A file's content matches its name, or the name is refused before any work.

use super::*;

/// Each way to write a file, and for each known extension that it takes, how the content begins.
const WRITERS: [(&str, &[(&str, &str)]); 26] = [
    ("solve m.json", &[JSON, LINES, ("csv", "employer,")]),
    ("solve m.json --json", &[JSON, LINES]),
    ("verify m.json c.json", &[JSON, LINES]),
    ("reduce g.arcs", &[JSON]),
    ("reduce w.arcs --weighted --print-costs", &[("csv", "employer,")]),
    ("fas g.arcs", &[JSON, LINES]),
    ("sweep --vertices 2", &[JSON, LINES]),
    ("lazy m.json", &[JSON, LINES]),
    ("next m.json", &[JSON, LINES, ("csv", ""), ("xlsx", "PK")]),
    ("compare m.json", &[JSON, LINES, ("csv", "name,"), ("svg", "<svg"), ("tex", "\\begin{table}")]),
    ("compare m.json --csv", &[("csv", "name,")]),
    ("compare --family mallows --sizes 2 --means", &[("csv", "")]),
    ("policy m.json", &[JSON, LINES, ("dot", "digraph")]),
    ("policy m.json --dot", &[("dot", "digraph")]),
    ("generate mallows", &[JSON, ("csv", "side,")]),
    ("generate de-bruijn", &[JSON, LINES, ("arcs", "0 1")]),
    ("convert m.json --drop truth,names", &[JSON, ("csv", "side,"), ("smti", "0\n"), ("hrt", "")]),
    ("convert m.json --drop truth,names --to smti", &[("smti", "0\n")]),
    ("convert m.json --json", &[JSON]),
    ("export m.json", &[("lp", "\\ "), ("mps", "* matchcert"), ("opb", "* #variable")]),
    ("export m.json --format lp", &[JSON, LINES, ("lp", "\\ ")]),
    ("export m.json --format veripb", &[JSON, LINES, ("opb", "* #variable")]),
    ("batch m.json --results r.jsonl", &[JSON, ("csv", "input,")]),
    ("batch m.json --results r.jsonl --csv", &[("csv", "input,")]),
    ("report m.json c.json", &[JSON, LINES, ("html", "<!DOCTYPE html>")]),
    ("report m.json c.json --json", &[JSON, LINES]),
];
const JSON: (&str, &str) = ("json", "{");
const LINES: (&str, &str) = ("jsonl", "{\"");

fn inputs() -> Folder {
    let folder = Folder::with(&[("m.json", MARKET), ("g.arcs", "a b\nb a\n"), ("w.arcs", "a b 2\nb a 3\n")]);
    assert_tells(&folder.output("solve m.json -o c.json"), 0, "");
    folder
}

#[test]
fn a_known_extension_gets_its_format_or_is_refused_before_the_input_is_read() {
    let (folder, empty) = (inputs(), Folder::new());
    for (line, taken) in WRITERS {
        for extension in "json jsonl csv html dot arcs smti hrt lp mps opb xlsx svg tex tsv gz gml".split(' ')
        {
            let name = format!("out.{extension}");
            let line = format!("{line} -o {name}");
            let Some((_, opening)) = taken.iter().find(|(own, _)| *own == extension) else {
                empty.write(&name, "precious");
                let refusal = empty.output(&line);
                assert_tells(&refusal, 2, "");
                assert!(!String::from_utf8_lossy(&refusal.stderr).contains("cannot read"), "{line}");
                assert_eq!(empty.read(&name), "precious", "{line}");
                continue;
            };
            assert_tells(&folder.output(&line), 0, "");
            let content = std::fs::read(folder.path(&name)).unwrap();
            let content = String::from_utf8_lossy(&content);
            let content = content.trim_start_matches('\u{feff}');
            assert!(content.starts_with(opening), "{line}: {content:.40}");
            assert_eq!(content.starts_with('{'), extension.starts_with("json"), "{line}");
            assert!(extension != "jsonl" || content.lines().count() == 1, "{line}");
            std::fs::remove_file(folder.path(&name)).unwrap();
        }
    }
    assert!(!empty.path("r.jsonl").exists());
}

#[test]
fn a_name_that_promises_nothing_gets_what_the_flags_ask_for() {
    let folder = inputs();
    for (line, opening) in [
        ("solve m.json -o run.7", "optimal"),
        ("solve m.json --json -o out.txt", "{"),
        ("report m.json c.json -o page", "<!DOCTYPE"),
        ("export m.json --format cnf --bound 4 -o m.dimacs", "c matchcert"),
        ("convert m.json --to csv -o m.dat", "side,"),
    ] {
        assert_tells(&folder.output(line), 0, "");
        assert!(folder.read(line.rsplit(' ').next().unwrap()).starts_with(opening), "{line}");
    }
}

#[test]
fn results_and_checkpoints_obey_the_rule_unless_they_were_saved_earlier() {
    let folder = inputs();
    for (line, right, wrong) in
        [("batch m.json --results", "r.jsonl", "r.csv"), ("solve m.json --checkpoint", "saved", "saved.json")]
    {
        assert_tells(&folder.output(&format!("{line} {wrong}")), 2, "the name says");
        assert!(!folder.path(wrong).exists());
        assert_tells(&folder.output(&format!("{line} {right}")), 0, "");
        std::fs::rename(folder.path(right), folder.path(wrong)).unwrap();
        assert_tells(&folder.output(&format!("{line} {wrong}")), 0, "");
    }
}
