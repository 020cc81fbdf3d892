//! The form of a round, out and back in, and the sheet of the matching.

use matchcert::formats::{Input, read_rankings};
use matchcert::{Market, Pair, Rankings, next_round};
use serde_json::json;

use crate::harness::{Folder, assert_tells};
use crate::{lookahead, market, next};

const HEADER: &str = "side,agent,candidate,rank,previous_rank,status,season_rules\n";

fn read(sheet: &str) -> matchcert::Result<Rankings> {
    Ok(read_rankings(&Input::bytes("round.csv", sheet))?.value)
}

/// Everyone ranks by name, and nobody comes to see `absent`.
fn filled_in(form: &str, absent: &str) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(HEADER.as_bytes().to_vec());
    for row in csv::Reader::from_reader(form.as_bytes()).records() {
        let mut cells: Vec<String> = row.unwrap().iter().map(str::to_owned).collect();
        assert_eq!(cells[3], "");
        assert!(cells.iter().all(|cell| !cell.starts_with(['=', '+', '-', '@'])), "{cells:?}");
        if cells[5] != "withdrawn" {
            let code: usize = cells[2].bytes().map(usize::from).sum();
            cells[3] = if cells[2] == absent { "No-show".to_owned() } else { code.to_string() };
        }
        writer.write_record(cells).unwrap();
    }
    writer.into_inner().unwrap()
}

#[test]
fn a_market_runs_on_forms_alone() {
    let applicants = ["=1+1", "Bo, Jr", "Cy", "@home"];
    let document = json!({
        "employers": {"+lab": {"capacity": 2, "tiers": [applicants]}, "shop": {"capacity": 3, "tiers": [applicants]}},
        "applicants": {"=1+1": [["+lab", "shop"]], "Bo, Jr": [["+lab", "shop"]], "Cy": ["shop", "+lab"], "@home": []}
    });
    let folder = Folder::with(&[("m.json", &document.to_string()), ("filled.csv", HEADER)]);
    for rounds in 0.. {
        assert!(
            rounds < 9 && folder.output("next m.json filled.csv --per-round 1 -o round.csv").status.success()
        );
        let written = folder.read("round.csv");
        if !written.starts_with(HEADER) {
            assert!(rounds > 2);
            break;
        }
        folder.write("filled.csv", filled_in(&written, "Cy"));
    }
    let matching = "employer,applicant,status,empty_seats
'+lab,'=1+1,matched,
'+lab,\"Bo, Jr\",matched,
,Cy,unmatched,
,'@home,unmatched,
shop,,empty,3
";
    assert_eq!(folder.read("round.csv"), matching);
    assert_tells(&folder.output("next m.json round.csv"), 2, "round.csv");
}

#[test]
fn an_untouched_form_says_all_that_was_known() {
    let document = json!({
        "employers": {"x": [["a", "b", "c", "d", "e", "f"]], "y": ["a"]},
        "applicants": {"a": ["x"], "b": ["x"], "c": ["x"], "d": ["x"], "e": ["x"], "f": ["x"]}
    });
    let known = json!({
        "employers": {"x": ["b", "a"]}, "applicants": {"a": ["x"], "c": ["x"]},
        "withdrawn": {"employers": ["y"], "applicants": ["e"], "pairs": [["x", "d"]]}
    });
    let mut form = Vec::new();
    next(&document, known.clone(), &lookahead()).unwrap().write_form(&mut form).unwrap();
    let form = String::from_utf8(form).unwrap();
    let rows = form.replace(",round=1 forms=7 goal=employer-optimal", "");
    assert!(rows.contains("employer,x,a,,2,met\nemployer,x,c,,,awaited\nemployer,x,f,,,new\n"), "{form}");
    let mut back = read(&form).unwrap();
    back.applicants.retain(|_, ranking| !ranking.is_empty());
    assert_eq!(back, Rankings::from_json(&known.to_string()).unwrap());
}

#[test]
fn a_sheet_may_be_as_people_keep_it() {
    let sheet = "Round 2;;;;\nRank;Notes;Candidate;Agent;Side\n1,5;keen;b;x;Employers\n2;;a;x;Employers\n1;;c;x;Employers\n\
        NA;;d;x;Employers\nRank;Notes;Candidate;Agent;Side\n1;;x;a;student\n1;;x;a;student\nwithdrew;;x;b;student\n";
    let reading = read_rankings(&Input::bytes("r.csv", sheet)).unwrap();
    assert_eq!(reading.value.employers["x"], ["c", "a"]);
    assert_eq!(reading.value.withdrawn.pairs, [Pair::new("x", "b")]);
    assert_eq!(reading.warnings, ["r.csv: the column \"Notes\" is ignored"]);
    assert_eq!(
        reading.description,
        "rankings as a sheet: 2 ranks by 1 employer, 1 rank by 1 applicant, 1 withdrawal"
    );
}

#[test]
fn what_gives_no_single_order_is_refused_at_its_line() {
    for (rows, cause) in [
        ("employer,x,a,1\nemployer,x,b,1.0", r#"line 3, employer "x": "a" and "b" both have the rank 1"#),
        ("employer,x,a,,1,met\nemployer,x,b,1,,new", r#"line 2, employer "x": "a" was met before"#),
        ("employer,x,a,first", "line 2: the rank \"first\" is not a number"),
        ("employer,x,a,1,,cancelled", "line 2: the status \"cancelled\" is unknown"),
        ("employer,x,,1", "line 2: the row has a rank, but no candidate"),
        ("employer,,a,1", "line 2: the row has no agent"),
        ("left,x,a,1", "line 2: \"left\" is not a side"),
    ] {
        let error = read(&format!("{HEADER}{rows}")).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert!(read("side,agent,candidate\n").unwrap_err().to_string().contains("\"rank\" is missing"));
}

#[test]
fn a_provisional_matching_says_so_on_every_row() {
    let market = market(&json!({"employers": {"x": [["a", "b"]]}, "applicants": {"a": ["x"], "b": ["x"]}}));
    let mut sheet = Vec::new();
    next_round(&market, &Rankings::default(), &lookahead()).unwrap().write_matching(&mut sheet).unwrap();
    assert_eq!(String::from_utf8(sheet).unwrap().matches("provisionally").count(), 2);
}

#[test]
fn saved_rankings_open_whole() {
    let market = Market::read("instances/figure-4.json").unwrap();
    for name in ["round-v1.csv", "rankings-withdrawn-v1.json"] {
        let rankings = read_rankings(&Input::path(format!("tests/saved/{name}"))).unwrap().value;
        assert_eq!(rankings.employers["e1"], ["a1", "a2"]);
        let round = next_round(&market, &rankings, &lookahead()).unwrap();
        assert!(round.done);
        let mut sheet = Vec::new();
        round.write_matching(&mut sheet).unwrap();
        assert_eq!(String::from_utf8(sheet).unwrap(), include_str!("../saved/matching-v1.csv"));
    }
}
