use serde_json::{Value, json};

use crate::{Run, convert, sample};

/// Converts the applicants' matrix, the employers' matrix and the capacities.
fn scores([applicants, employers, capacities]: [&str; 3], flags: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let files = [("employer-scores", employers), ("capacities", capacities)].map(|(flag, text)| {
        let file = folder.path().join(flag);
        std::fs::write(&file, text).unwrap();
        format!("--{flag} {}", file.display())
    });
    convert(applicants, &format!("{} {flags}", files.join(" ")))
}

/// One applicant who gives these scores to the employers a, b, c and d.
fn applicant(row: &str, flags: &str) -> Run {
    scores([&format!(",a,b,c,d\n1.0,{row}"), ",a,b,c,d\n1,1,1,0,", "a,1\nb,1\nc,1\nd,1"], flags)
}

fn preferences(row: &str, flags: &str) -> Value {
    applicant(row, flags).market()["applicants"]["1"].take()
}

#[test]
fn a_score_on_a_step_belongs_to_that_step() {
    assert_eq!(
        preferences("0.3,0.39,0.29,0.7", "--score-step 9 --score-step applicants=0.1"),
        json!({"tiers": [["d"], ["a", "b"], ["c"]], "truth": ["d", "b", "a", "c"]})
    );
}

#[test]
fn a_margin_gives_a_partial_order() {
    let found = preferences("0.8,0.7,0.6,0.1", "--score-margin 0.1");
    assert_eq!((&found["tiers"], &found["above"]), (&json!([["a", "b", "c"], ["d"]]), &json!([["a", "c"]])));
}

#[test]
fn low_empty_and_unreturned_scores_can_be_left_out() {
    assert_eq!(preferences("-1,NA,0,", "")["truth"], json!(["c", "a"]));
    assert_eq!(preferences("-1,NA,0,", "--unacceptable -1")["truth"], json!(["c"]));
    assert_eq!(
        preferences("1,2,3,4", "--unacceptable employers=0 --mutual-only")["truth"],
        json!(["b", "a"])
    );
}

#[test]
fn tied_scores_need_a_seed_for_a_truth() {
    assert_eq!(preferences("1,1,2,3", ""), json!({"tiers": [["d"], ["c"], ["a", "b"]]}));
    applicant("1,1,2,3", "--score-step 10").refuses("--truth-seed");
    let truth =
        |seed| preferences("1,1,2,3", &format!("--score-step 10 --truth-seed {seed}"))["truth"].to_string();
    let truths: std::collections::BTreeSet<_> = (0..10).map(truth).collect();
    assert_eq!(Vec::from_iter(truths), [r#"["d","c","a","b"]"#, r#"["d","c","b","a"]"#]);
}

#[test]
fn files_as_people_save_them_give_the_same_market() {
    let files = ["applicant-scores.csv", "employer-scores.csv", "capacities.csv"].map(sample);
    let run = |files: [&str; 3]| scores(files, "--unacceptable 0 --score-step 0.1").text();
    let [applicants, employers, _] = files.each_ref().map(String::as_str);
    let clean = run(files.each_ref().map(String::as_str));
    let changes: [fn(&str) -> String; 4] = [
        |text| text.replace(',', ";").replace('.', ","),
        |text| format!("Spring round\n\n{}", text.replace(',', "\t")),
        |text| format!("Scores, 2020\n{}", text.replace('\n', ",,\n,,,\n")),
        |text| text.lines().map(|line| format!(", {}\n", line.replace(',', " , "))).collect(),
    ];
    for change in changes {
        assert_eq!(run(files.each_ref().map(|text| change(text)).each_ref().map(String::as_str)), clean);
    }
    let transposed = ",zoë,Bo,Ann\nCafé,0,0.52,0.55\nLAB,0.78,0.41,0.72\n";
    assert_eq!(run([applicants, transposed, "Café,1.0\nLab,2"]), clean);
    assert_eq!(run([applicants, employers, "Seats,Name,Town\n2,Lab,X\n1,Café,Y"]), clean);
}

#[test]
fn faults_name_their_file_and_line() {
    let (matrix, seats) = (",a,b\nx,1,2\ny,2,1", "a,1\nb,1");
    for (files, message) in [
        (
            [",a,b\nx,1,high", matrix, seats],
            "standard input: line 2, column \"b\": the score \"high\" is not",
        ),
        ([",a,b\nx,1,2\ny,1", matrix, seats], "line 3: the row has 2 cells, but the header has 3"),
        ([";a;b\nx;1.200;950\ny;1;2", matrix, seats], "1.200 may part decimals or thousands"),
        ([";a;b\nx;0,5;1.5\ny;1;2", matrix, seats], "0,5 and 1.5 have different marks"),
        ([matrix, ",a,b\nx,1,2", seats], "employer-scores: applicant \"y\" is missing"),
        ([matrix, matrix, "id,seats\na,many"], "capacities: line 2: \"many\" is not a capacity"),
        ([matrix, matrix, "id,seats\nzz,1\na,1\nb,1"], "line 2: there is no employer \"zz\""),
        ([matrix, matrix, "a,1"], "capacities: employer \"b\" has no capacity"),
        ([matrix, matrix, "a,1\nb,1\na,2"], "capacities: line 3: employer \"a\" is given twice"),
    ] {
        scores(files, "").refuses(message);
    }
    scores([matrix, matrix, seats], "--score-step 1 --score-margin 1").refuses("both a step and a margin");
}
