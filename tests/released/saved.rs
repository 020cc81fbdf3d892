//! The files that release 80a81ea wrote, in `tests/saved/80a81ea`, open whole. `tests/proofs.rs` checks its proof.

use matchcert::Market;
use serde_json::{Value, json};

use crate::harness::{Folder, result};

fn path(name: &str) -> String {
    format!("tests/saved/80a81ea/{name}")
}

fn content(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap()
}

/// The JSON of a command, in which `@NAME` is a saved file.
fn answer(line: &str) -> Value {
    let words: Vec<_> =
        line.split(' ').map(|word| word.strip_prefix('@').map_or(word.to_owned(), path)).collect();
    result(&words.iter().map(String::as_str).collect::<Vec<_>>(), "")
}

/// A later release may add fields.
#[track_caller]
fn assert_keeps(now: &Value, saved: &Value) {
    match (now, saved) {
        (Value::Object(_), Value::Object(fields)) => {
            fields.iter().for_each(|(key, field)| assert_keeps(&now[key], field))
        }
        (Value::Array(items), Value::Array(saved)) if items.len() == saved.len() => {
            items.iter().zip(saved).for_each(|(item, saved)| assert_keeps(item, saved));
        }
        _ => assert_eq!(now, saved),
    }
}

#[test]
fn markets_and_answers_keep_their_values() {
    for (line, field, value) in [
        ("solve @market.csv", "size", json!(15)),
        ("solve @market.json --start @solution.json --time-limit 30", "size", json!(15)),
        ("verify @market.json @solution.json", "size", json!(15)),
        ("verify @market.csv @solution.csv", "size", json!(15)),
        ("verify @market.json @lazy.json --diligent", "size", json!(15)),
        ("verify @graph.csv @fas.json --weighted", "cost", json!(1.75)),
        ("fas @graph.csv --weighted --start @fas.json", "cost", json!(1.75)),
    ] {
        assert_eq!(answer(line)[field], value, "{line}");
    }
    let market: Value = serde_json::from_str(&Market::read(path("market.json")).unwrap().to_json()).unwrap();
    assert_keeps(&market, &serde_json::from_str(&content("market.json")).unwrap());
    assert_eq!(answer("report @market.json @solution.json")["claims"]["lower_bound"], 15);
}

/// HiGHS solved that release's LP models. The first depends on how the rotations are numbered.
#[test]
fn solutions_of_its_models_read_back() {
    assert_eq!(answer("verify @stable.json @stable.sol --goal stable")["size"], 11);
    let priced = "verify instances/figure-4.json @priced.sol --costs tests/saved/figure-4-costs.csv";
    assert_eq!(answer(priced)["cost"], 57.5);
}

#[test]
fn its_form_can_be_filled_in() {
    let market = Market::read(path("market.json")).unwrap();
    let filled = content("form.csv").lines().enumerate().fold(String::new(), |text, (index, row)| {
        let mut cells: Vec<_> = row.split(',').map(str::to_owned).collect();
        if index > 0 {
            let lists =
                if cells[0] == "employer" { market.employer(&cells[1]) } else { market.applicant(&cells[1]) };
            let rank = lists.unwrap().truth.unwrap().iter().position(|name| **name == *cells[2]).unwrap();
            cells[3] = (rank + 1).to_string();
        }
        text + &cells.join(",") + "\n"
    });
    assert_eq!(result(&["next", &path("market.json"), "-"], filled)["held"], 9);
}

#[test]
fn comparisons_keep_every_field() {
    let saved: Value = serde_json::from_str(&content("comparison.json")).unwrap();
    let page = answer("report @comparison.json");
    assert_keeps(&page["markets"], &saved["markets"]);
    assert_keeps(&page["means"], &saved["means"]);
    let rows = json!([{"minimum": 10, "lookahead": 10}, {"minimum": 9, "lookahead": 10}]);
    assert_keeps(&answer("report @comparison.csv")["markets"], &rows);
}

#[test]
fn a_batch_goes_on_with_nothing_to_solve_again() {
    let folder = Folder::new();
    for name in ["market.json", "graph.csv", "batch.jsonl"] {
        folder.write(name, content(name));
    }
    let printed = folder.output("batch market.json graph.csv --results batch.jsonl --json").stdout;
    let summary: Value = serde_json::from_slice(&printed).unwrap();
    assert_keeps(&summary, &json!({"solved_now": 0, "results": [{"size": 2}, {"size": 15}]}));
    assert_eq!(folder.read("batch.jsonl"), content("batch.jsonl"));
}
