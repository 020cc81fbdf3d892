//! Markets in every format, read and written through `convert` and through the library.

mod choices;
mod glasgow;
mod json;
mod layouts;
mod long_csv;
mod names;
mod ranks;
mod reading;
mod scores;
mod workbooks;

use std::fmt::Write;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

struct Run {
    code: i32,
    output: String,
    messages: String,
}

/// Runs `matchcert convert - FLAGS` on this input.
fn convert(input: impl Into<Vec<u8>>, flags: &str) -> Run {
    let mut command = cargo_bin_cmd!("matchcert");
    let done =
        command.args(["convert", "-"]).args(flags.split_whitespace()).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: done.status.code().unwrap(), output: text(done.stdout), messages: text(done.stderr) }
}

impl Run {
    #[track_caller]
    fn text(self) -> String {
        assert_eq!(self.code, 0, "{}", self.messages);
        self.output
    }

    #[track_caller]
    fn market(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    #[track_caller]
    fn warns(self, message: &str) -> Self {
        assert!(self.messages.contains(message), "{}", self.messages);
        self
    }

    #[track_caller]
    fn refuses(self, message: &str) {
        assert_eq!((self.code, self.output.as_str()), (2, ""), "expected: {message}");
        assert!(self.messages.contains(message) && self.messages.contains("fix: "), "{}", self.messages);
    }
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("instances/formats/{name}")).unwrap()
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    for text in ["lists.json", "market.csv", "market.smti", "market.hrt"].map(sample) {
        let clean = convert(text.as_str(), "").text();
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let legacy = text.replace('\n', "\r").chars().map(|c| c as u8).collect();
        for bytes in [windows.into_bytes(), utf16, legacy] {
            assert_eq!(convert(bytes, "").text(), clean);
        }
    }
}

#[test]
fn shared_ids_empty_and_unreturned_lists_and_too_few_seats_survive_every_format() {
    let market = json!({
        "employers": {"1": {"capacity": 0, "tiers": [[1, 2]]}, "2": [3, 1], "3": []},
        "applicants": {"1": [[1, 2]], "2": [2], "3": [], "4": [3]},
    });
    let json = convert(market.to_string(), "").text();
    assert!(json.contains(r#""1": {"capacity": 0, "tiers": [["1", "2"]]}"#));
    for format in ["json", "csv", "hrt"] {
        let written = convert(json.as_str(), &format!("--to {format}")).text();
        assert_eq!(convert(written, "").text(), json);
    }
}

#[test]
fn sixty_thousand_applicants_survive_every_format() {
    let (applicants, employers) = (60_000, 3_500);
    let mut hrt = format!("0\n{applicants}\n{employers}\n");
    let mut lists = vec![String::new(); employers];
    for applicant in 1..=applicants {
        let [x, y] = [0, 7].map(|shift| (applicant + shift) % employers);
        writeln!(hrt, "{applicant} ({} {})", x + 1, y + 1).unwrap();
        for employer in [x, y] {
            write!(lists[employer], " {applicant}").unwrap();
        }
    }
    for (list, employer) in lists.iter().zip(1..) {
        writeln!(hrt, "{employer} 15{list}").unwrap();
    }
    let csv = convert(hrt.as_str(), "--to csv").text();
    assert!(convert(convert(csv, "").text(), "--to hrt").text() == hrt);
}

#[test]
fn nothing_is_lost_unasked() {
    let csv = sample("market.csv");
    convert(csv.as_str(), "--to smti").refuses("--drop truth,names,capacities");
    convert(csv.as_str(), "--to hrt --drop names").refuses("cannot hold the truth of employer \"Lab\"");
    let hrt = convert(csv, "--to hrt --drop names,truth").text();
    assert_eq!(hrt, "0\n4\n2\n1 (1 2)\n2 2 1\n3 1\n4\n1 2 (1 3) 2\n2 1 (1 2)\n");
    let partial = json!({
        "employers": {"e": {"tiers": [[1, 2, 3]], "above": [[1, 2]]}},
        "applicants": {"1": [], "2": [], "3": []},
    });
    convert(partial.to_string(), "--to csv").refuses("--drop above");
}

#[test]
fn the_extension_chooses_the_format_and_a_refusal_keeps_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out.HRT");
    let flags = format!("-o {}", file.display());
    convert(sample("market.hrt"), &flags).text();
    convert(sample("market.csv"), &flags).refuses("--drop");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), sample("market.hrt"));
    convert(sample("market.hrt"), &format!("{flags}.xlsx")).refuses("--to");
    convert(sample("market.hrt"), &format!("{flags}.csv --to json")).refuses("name says CSV");
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let market = r#"{"employers": {"\u001b[2J\u009b": []}, "applicants": {}}"#;
    assert!(convert(market, "").text().contains(r#""\u001b[2J\u009b""#));
    convert(market, "--to csv").refuses(r#"the name of employer "\u{1b}[2J\u{9b}""#);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((512 << 20) + 1).unwrap();
    let error = matchcert::Market::read(file.path()).unwrap_err();
    assert!(error.to_string().contains("larger than 512 MiB"));
}

#[test]
fn other_files_are_named_for_what_they_are() {
    convert("", "").refuses("standard input: the file is empty");
    convert(b"PK\x03\x04", "").refuses("save the sheet as CSV");
    convert(sample("applicant-scores.csv"), "").refuses("--employer-scores");
}
