use serde_json::json;

use crate::reading::whole;
use crate::{convert, sample};

const HEADER: &str = "side,agent,candidate,tier,rank,capacity";

#[test]
fn the_sample_means_what_it_says() {
    let market = convert(sample("market.csv"), "").market();
    let lab = json!({"capacity": 2, "tiers": [["Ann", "Zoë"], ["Bo"]], "truth": ["Zoë", "Ann", "Bo"]});
    assert_eq!(market["employers"]["Lab"], lab);
    assert_eq!(market["applicants"]["Dee"]["tiers"], json!([]));
}

#[test]
fn files_as_people_save_them_give_the_same_market() {
    let text = sample("market.csv");
    let clean = convert(text.as_str(), "").text();
    for variant in [
        text.replace(',', "\t"),
        format!("sep=;\n{}", text.replace(',', ";").replace(";1;", ";1,0;")),
        text.replace(',', " , ").replace("Zoë", "\"Zoë\""),
        format!("Interviews, spring round\n,,,\n{}", text.replace(HEADER, &HEADER.to_uppercase())),
        text.replace('\n', ",,\n\n,,,,,\n# note\n"),
        text.replace("Lab,Bo", "LAB,bo").replace("employer", "Employers"),
        text.replace("applicant,Bo,Café", &format!("{HEADER}\napplicant,Bo,Café")),
        text.lines().map(|line| line.rsplit(',').collect::<Vec<_>>().join(",") + ",notes\n").collect(),
    ] {
        assert_eq!(convert(variant.as_str(), "").text(), clean, "{variant}");
    }
}

#[test]
fn tiers_are_ordered_as_numbers_and_ids_may_carry_a_zero_fraction() {
    let rows = "side,agent,candidate,tier\ne,1,1.0,10\ne,1,2.0,9\na,1,,\na,2,,\n";
    assert_eq!(convert(rows, "").market()["employers"]["1"]["tiers"], json!([["2"], ["1"]]));
}

#[test]
fn a_formula_stays_text() {
    let market = json!({"employers": {"=1+1": ["@a"]}, "applicants": {"@a": []}}).to_string();
    let csv = convert(market, "--to csv").text();
    assert_eq!(csv, format!("{HEADER}\nemployer,'=1+1,'@a,1,1,1\napplicant,'@a,,,,\n"));
}

#[test]
fn faults_are_named_at_their_line() {
    for (row, message) in [
        ("boss,Lab,Bo,1", "\"boss\" is not a side"),
        ("employer,,Bo,1", "the agent is missing"),
        ("employer,Lab,Bob,1", "there is no applicant \"Bob\""),
        ("employer,Lab,Bo,", "the tier is missing"),
        ("employer,Lab,Bo,top", "the tier \"top\" is not a number"),
        ("employer,Lab,Bo,1,", "employer \"Lab\": the rank is missing"),
        ("employer,Lab,Bo,1,1", "employer \"Lab\": the rank is the same as on line 2"),
        ("employer,Lab,Bo,1,2,3", "\"Lab\" has the capacities 2 and 3"),
        ("employer,Lab,Bo,1,2,1.000", "\"1.000\" is not a capacity"),
        ("employer,Lab,Bo,1,2,2,5", "the row has 7 cells"),
        ("employer,Lab,\"Bo,1", "a quote is not closed"),
    ] {
        let text = format!("{HEADER}\r\nemployer,Lab,Ann,1,1,2\r\n\r\n{row}\r\na,Ann\r\na,Bo\r\n");
        convert(text, "").refuses(&format!("line 4: {message}").replace("4: employer", "4, employer"));
    }
    convert("side,agent,candidate,tier,rnak\n", "").refuses("did you mean \"rank\"?");
    convert("side,agent,candidate\n", "").refuses("the column \"tier\" is missing");
}

#[test]
fn tiers_may_be_letters_and_sides_may_have_other_names() {
    let tiers = |[ann, bo]: [&str; 2]| {
        let rows = format!("programme,Lab,Ann,{ann}\nSchools,Lab,Bo,{bo}\nstudent,Ann,,\nStudents,Bo,,");
        whole("m.csv", format!("side,agent,candidate,tier\n{rows}"))
    };
    for worse_and_better in
        [["B", "a"], ["Tier C", "Tier A"], ["B+", "A-"], ["Tier 10", "Tier 9"], ["2nd", "1st"]]
    {
        tiers(worse_and_better).gives("Lab: Bo Ann | Ann:; Bo:");
    }
    tiers(["A", "S"]).refuses("the tier \"S\" may not be meant in alphabetical order");
    tiers(["L", "M"]).refuses("alphabetical");
    tiers(["A", "1"]).refuses("some tiers are letters");
}

#[test]
fn what_r_and_pandas_add_is_passed_over() {
    let r = "\"side\",\"agent\",\"candidate\",\"tier\",\"rank\",\"capacity\"\n\"1\",\"employer\",\"Lab\",\"NA\",1,NA,2\n\
             \"2\",\"applicant\",\"NA\",\"Lab\",1,NA,NA\n\"3\",\"applicant\",\"Bo\",NA,NA,NA,NA\n";
    let pandas = "Unnamed: 0,side,agent,candidate,tier,seats\n0,employer,Lab,NA,1.0,2.0\n1,applicant,NA,Lab,1.0,nan\n2,applicant,Bo,,,\n";
    for text in [&format!("\"\",{r}"), r, &r.replace(',', " "), pandas] {
        whole("m.csv", text).gives("Lab*2: NA | NA: Lab; Bo:").quietly();
    }
}

#[test]
fn supervisors_and_failed_formulas_are_refused() {
    whole("m.csv", format!("{HEADER}\nproject,Oak\nsupervisor,Kay")).refuses("supervisors' capacities");
    whole("m.csv", format!("{HEADER}\n#REF!,Lab,Ann,1")).refuses("is not a side");
}
