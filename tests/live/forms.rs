//! A form for each agent: out as workbooks, and back late, partly filled or twice.

use std::fs::File;
use std::process::Command;
use std::time::{Duration, SystemTime};

use calamine::{Data, Reader, Xlsx, open_workbook};
use itertools::Itertools;
use matchcert::formats::{Input, Worksheet, read_rankings};
use matchcert::{Goal, LiveOptions};
use serde_json::{Value, json};

use crate::harness::{Folder, assert_tells};

const NAMES: [&str; 8] = ["Zoë", "007", "=1+1", "1.10", "2026-01-02", "a/b", "A_b", " 'x_x0041_ "];

fn odd_names() -> Folder {
    let applicants: serde_json::Map<_, _> =
        NAMES.iter().map(|&name| (name.to_owned(), json!(["+lab"]))).collect();
    Folder::with(&[(
        "m.json",
        &json!({"employers": {"+lab": [NAMES]}, "applicants": applicants}).to_string(),
    )])
}

fn two_by_two() -> Folder {
    let (employers, applicants) = (json!([["x", "y"]]), json!([["a", "b"]]));
    let document = json!({"employers": {"x": applicants, "y": applicants}, "applicants": {"a": employers, "b": employers}});
    Folder::with(&[("m.json", &document.to_string())])
}

fn answer(folder: &Folder, line: &str) -> Value {
    let output = folder.output(&format!("next m.json {line} --json"));
    assert_tells(&output, 0, "");
    serde_json::from_slice(&output.stdout).unwrap()
}

fn sheet(folder: &Folder, name: &str) -> Worksheet {
    Worksheet::read(&Input::path(folder.path(name))).unwrap()
}

/// Sends a form back as CSV at some minute, with these ranks by candidate and a date in a column of its own.
fn send_back(folder: &Folder, form: &str, name: &str, minute: u64, ranks: Value) {
    let (form, mut writer) = (sheet(folder, form), csv::Writer::from_writer(Vec::new()));
    writer.write_record([&form.headings()[..7], &["date".to_owned()]].concat()).unwrap();
    for row in form.rows() {
        let mut row = [&row[..7], &[format!("2027-01-{minute:02}")]].concat();
        row[3] = ranks[&row[2]].as_str().unwrap_or_default().to_owned();
        writer.write_record(row).unwrap();
    }
    folder.write(name, writer.into_inner().unwrap());
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_000_000 + 60 * minute);
    File::options().write(true).open(folder.path(name)).unwrap().set_modified(time).unwrap();
}

#[test]
fn each_agent_gets_its_own_rows_with_names_as_text() {
    let folder = odd_names();
    let first = answer(&folder, "--forms sent");
    let files = folder.path("sent").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect_vec();
    let mut agents = Vec::new();
    for file in &files {
        let cells = open_workbook::<Xlsx<_>, _>(file).unwrap().worksheet_range("Form").unwrap();
        assert!(cells.rows().all(|row| matches!(row[1..3], [Data::String(_), Data::String(_)])));
        let form = Worksheet::read(&Input::path(file)).unwrap();
        agents.push(form.rows().iter().map(|row| row[1].clone()).dedup().exactly_one().unwrap());
    }
    assert_eq!(agents.iter().sorted().collect_vec(), NAMES.iter().chain(&["+lab"]).sorted().collect_vec());
    assert_eq!(answer(&folder, "sent")["interviews"], first["interviews"]);
    assert_tells(&folder.output("next m.json -o round.csv"), 0, "a spreadsheet may change the name");
}

#[test]
#[ignore = "needs LibreOffice"]
fn names_survive_a_spreadsheet() {
    let folder = odd_names();
    assert_tells(&folder.output("next m.json -o round.xlsx"), 0, "");
    for ending in ["ods", "xlsx"] {
        let profile = format!("-env:UserInstallation=file://{}", folder.path("profile").display());
        let mut office = Command::new("soffice");
        office.args([&profile, "--headless", "--convert-to", ending, "--outdir", "saved", "round.xlsx"]);
        assert!(office.current_dir(folder.path("")).output().unwrap().status.success());
        assert_eq!(sheet(&folder, &format!("saved/round.{ending}")), sheet(&folder, "round.xlsx"));
    }
}

#[test]
fn forms_never_replace_what_may_be_an_answer() {
    let folder = two_by_two();
    answer(&folder, "--forms sent");
    answer(&folder, "--forms sent");
    assert_tells(&folder.output("next m.json sent --forms sent"), 2, "give each round a new folder");
    assert_tells(&folder.output("next m.json sent -o sent/employer-x.xlsx"), 2, "would overwrite an input");
}

#[test]
fn answers_come_back_late_partly_filled_and_twice() {
    let folder = two_by_two();
    answer(&folder, "--at-least 2 --rounds 1 --forms 1");
    send_back(&folder, "1/employer-x.xlsx", "back/x.csv", 1, json!({"a": "1", "b": "2"}));
    send_back(&folder, "1/employer-x.xlsx", "back/x (1).csv", 2, json!({"a": "2", "b": "1"}));
    send_back(&folder, "1/employer-y.xlsx", "back/y.csv", 3, json!({"a": "1"}));
    send_back(&folder, "1/applicant-a.xlsx", "back/a.csv", 4, json!({"x": "1", "y": "2"}));
    assert_tells(&folder.output("next m.json back"), 0, "round 1 lacks the rows of 1 agent");
    assert_tells(&folder.output("next m.json back"), 0, r#"x (1).csv: employer "x" has answered twice"#);
    // The order of the folders does not matter, since a blank form is no answer.
    let second = answer(&folder, "back 1 --forms 2");
    assert_eq!(
        (&second["held"], second["awaited"].as_array().unwrap().len(), &second["interviews"]),
        (&json!(2), 3, &json!([]))
    );
    let rows = sheet(&folder, "2/employer-x.xlsx")
        .rows()
        .iter()
        .map(|row| [2, 4, 7].map(|at| &row[at]).iter().join(" "))
        .join(", ");
    assert_eq!(rows, "b 1 2027-01-02, a 2 2027-01-02");

    send_back(&folder, "2/employer-y.xlsx", "later/y.csv", 5, json!({"a": "1", "b": "2"}));
    send_back(&folder, "1/applicant-b.xlsx", "later/b.csv", 6, json!({"x": "1", "y": "2"}));
    // An answer to the first round that is sent again does not undo that to the second.
    send_back(&folder, "1/employer-y.xlsx", "later/y again.csv", 7, json!({"a": "1"}));
    let end = answer(&folder, "2 later");
    assert_eq!((&end["done"], &end["matching"]), (&json!(true), &json!([["x", "b"], ["y", "a"]])));

    send_back(&folder, "2/applicant-b.xlsx", "later/b again.csv", 8, json!({"x": "Unacceptable", "y": "1"}));
    let end = answer(&folder, "2 later");
    assert_eq!((&end["held"], &end["matching"]), (&json!(4), &json!([["x", "a"], ["y", "b"]])));
    folder.write("fix.json", r#"{"applicants": {"b": ["x", "y"]}}"#);
    assert_eq!(answer(&folder, "2 later fix.json")["matching"], json!([["x", "b"], ["y", "a"]]));
    folder.write("later/stray.json", r#"{"applicants": {"c": ["x"]}}"#);
    assert_tells(&folder.output("next m.json 2 later"), 2, "stray.json: there is no applicant");
}

#[test]
fn a_form_remembers_the_goal_and_the_rules() {
    let folder = two_by_two();
    folder.write("caps.csv", "x,2");
    folder.write("other.csv", "x,1");
    assert_tells(
        &folder.output("next m.json --goal stable --cap applicants=2 --caps caps.csv -o 1.csv"),
        0,
        "",
    );
    for (flags, cause) in [
        (
            "--caps caps.csv --goal employer-optimal",
            "made with --goal stable, and this call has --goal employer-optimal",
        ),
        ("--caps caps.csv --cap 3", "made with --cap applicants=2"),
        ("--caps other.csv", "a file of --caps, and this call has another"),
        ("", "a file of --caps, and this call has none"),
    ] {
        assert_tells(&folder.output(&format!("next m.json 1.csv {flags}")), 2, cause);
        assert_tells(&folder.output(&format!("next m.json 1.csv {flags} --change-rules")), 0, cause);
    }
    assert_tells(&folder.output("next m.json 1.csv --caps caps.csv --budget 4 -o 2.csv"), 0, "");
    assert!(sheet(&folder, "2.csv").rows()[0][6].ends_with("budget=4 cap.applicants=2"));
    assert!(sheet(&folder, "2.csv").rows()[0][6].starts_with("round=2 forms=4 goal=stable"));
    folder.write("edited.csv", folder.read("2.csv").replacen("budget=4", "budget=9", 1));
    assert_tells(&folder.output("next m.json edited.csv"), 2, "line 3: the season's rules are");
    folder.write("newer.csv", folder.read("2.csv").replace("budget=4", "lottery=4"));
    assert_tells(&folder.output("next m.json newer.csv"), 2, "newer.csv: \"lottery=4\" is not a rule");
}

#[test]
fn a_saved_workbook_opens_whole() {
    let rankings = read_rankings(&Input::path("tests/saved/round-v1.xlsx")).unwrap().value;
    let options = LiveOptions::remembered_by(&rankings).unwrap();
    assert_eq!(
        (options.goal, options.reliability, options.budget, options.cap.applicants),
        (Goal::ApplicantOptimal, 0.8, Some(7), Some(3))
    );
    let said = json!({
        "employers": ["a1", "a2"], "unacceptable": [{"employer": "e2", "applicant": "a1", "by": "applicant"}]
    });
    assert_eq!(json!({"employers": rankings.employers["e1"], "unacceptable": rankings.unacceptable}), said);
}
