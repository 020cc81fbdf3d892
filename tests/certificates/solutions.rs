//! What `verify` makes of other solvers' files, and of what a certificate states about itself.

use matchcert::ErrorKind;
use matchcert::export::verify_file;
use matchcert::formats::Input;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::Union;
use proptest::test_runner::RngSeed;

use super::*;

const FOLDER: &str = "tests/certificates/solutions";

fn stderr(arguments: &str, input: &str, code: i32) -> String {
    let output = matchcert(arguments, input);
    assert_eq!(output.status.code(), Some(code), "{arguments}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn files_that_solvers_wrote_give_their_minimum() {
    for (market, file, size, form) in [
        ("h", "highs-improving.sol", 61, "the last of 3 solutions"),
        ("m", "highs-pretty.sol", 18, "HiGHS's table"),
        ("m", "gurobi.json", 18, "Gurobi's JSON"),
    ] {
        let line = format!("verify {FOLDER}/market-{market}.json {FOLDER}/{file}");
        assert_eq!(json(&line, "", 0)["size"], size);
        assert!(stdout(&line, "", 0).contains(&format!("{form}: {size} interviews")));
    }
}

#[test]
fn files_without_a_solution_are_refused_by_their_cause() {
    for (file, words) in [
        ("cbc-infeasible.sol", "it says \"Infeasible"),
        ("glpk-infeasible.sol", "it says \"Status: INTEGER EMPTY\""),
        ("glpk-w.sol", "glpsol -o FILE"),
        ("market-h.json", "this seems to be a market"),
    ] {
        assert!(
            stderr(&format!("verify {FOLDER}/market-m.json {FOLDER}/{file}"), "", 2).contains(words),
            "{file}"
        );
    }
    let model = stdout("export instances/figure-4.json --format wcnf", "", 0);
    assert!(stderr("verify instances/figure-4.json -", &model, 2).contains("this is the model"));
}

#[test]
fn other_terms_are_named_by_their_flag() {
    for (made, checked, code, words) in [
        (" --goal applicant-optimal", "", 0, "pass --goal applicant-optimal"),
        (" --diligent", "", 0, "pass --diligent"),
        ("", " --diligent", 1, "leave out --diligent"),
        (" --costs tests/saved/figure-4-costs.csv", "", 0, "pass the --costs that"),
        (" --held tests/saved/figure-4-held.csv", "", 0, "pass the --held"),
        (
            " --held tests/saved/figure-4-held.csv",
            " --costs tests/saved/figure-4-costs.csv",
            0,
            "a cost of 3, but costs 58.5",
        ),
    ] {
        let certificate = stdout(&format!("solve instances/figure-4.json --json{made}"), "", 0);
        let told = stderr(&format!("verify instances/figure-4.json -{checked}"), &certificate, code);
        assert!(told.contains(words), "{told}");
        assert_eq!(stderr(&format!("verify instances/figure-4.json -{made}"), &certificate, 0), "");
    }
    let plain = stdout("solve instances/figure-4.json --json", "", 0);
    assert!(
        stderr("solve instances/figure-4.json --diligent --start -", &plain, 2)
            .contains("leave out --diligent")
    );
}

#[test]
fn a_claim_of_optimality_is_said_to_be_unchecked() {
    let interviews = r#""interviews": [["e1", "a1"], ["e1", "a2"], ["e2", "a2"]]"#;
    for (status, is_claim) in [("optimal", true), ("feasible", false)] {
        let certificate = format!(r#"{{"status": "{status}", {interviews}}}"#);
        let line = "verify instances/figure-2a.json -";
        assert_eq!(stdout(line, &certificate, 0).contains("was not checked"), is_claim);
        assert_eq!(json(line, &certificate, 0).get("optimality_not_checked").is_some(), is_claim);
    }
}

#[test]
fn a_sheet_serves_the_goal_stable_only_with_its_whole_matching() {
    let line = "verify instances/figure-2a.json - --goal stable";
    let sheet = "employer,applicant,matched\ne1,a1,yes\ne1,a2,no\n";
    assert!(stderr(line, sheet, 2).contains("give the certificate's JSON"));
    assert_eq!(json(line, &format!("{sheet}e2,a2,yes\n"), 0)["size"], 3);
}

pub fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// The text with a few stretches replaced by what is likely to upset a reader.
pub fn damaged(text: &str) -> impl Strategy<Value = Vec<u8>> + use<> {
    let pieces = select(vec![
        "",
        "\n",
        "\"",
        ",",
        ";",
        "-",
        "#",
        "é",
        "\0",
        "{",
        "[",
        "x",
        "v ",
        "\nv",
        "\nv 1",
        " 0",
        "1e999",
        "nan",
        "-9223372036854775808",
        "x99999999999999999999",
        "\nObjective 1\n",
    ]);
    let text = text.as_bytes().to_vec();
    prop::collection::vec((any::<Index>(), 0..12_usize, pieces), 1..4).prop_map(move |edits| {
        let mut bytes = text.clone();
        for (at, length, piece) in edits {
            let start = at.index(bytes.len() + 1);
            bytes.splice(start..(start + length).min(bytes.len()), piece.bytes());
        }
        bytes
    })
}

fn damaged_solution() -> impl Strategy<Value = Vec<u8>> {
    let bits = format!("o 49\nv {0}\ns OPTIMUM FOUND\nv {0}\n", "1".repeat(53));
    let texts = [
        include_str!("solutions/gurobi.json"),
        include_str!("solutions/highs-pretty.sol"),
        include_str!("solutions/cbc-infeasible.sol"),
        include_str!("solutions/glpk-w.sol"),
        include_str!("../saved/figure-4-interviews.csv"),
        include_str!("../saved/figure-4-cost-certificate-v1.json"),
        "s SATISFIABLE\nv 1 -2 3\nv 50 0\n",
        "[1, -2, 3, 50]",
        "<header objectiveValue=\"1\"/>\n<variable name=\"x50\" value=\"1\"/>\n",
        &bits,
    ];
    Union::new(texts.map(damaged))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_damaged_solution_is_judged_or_refused_by_name(bytes in damaged_solution(), goal in select(GOALS.to_vec())) {
        let market = Market::from_json(include_str!("solutions/market-m.json")).unwrap();
        match verify_file(&Input::bytes("s.sol", bytes), &market, Terms::plain(goal)) {
            Ok(reading) => {
                let verdict = reading.value.verdict;
                prop_assert!(!verdict.valid || goal != Goal::EmployerOptimal || verdict.size >= 18);
            }
            Err(error) => prop_assert_eq!((error.kind(), error.file()), (ErrorKind::Input, Some("s.sol"))),
        }
    }
}
