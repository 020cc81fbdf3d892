use serde_json::json;

use crate::reading::whole;
use crate::{convert, sample};

#[test]
fn every_dialect_gives_the_same_market() {
    let clean = convert(sample("market.hrt"), "").market();
    assert_eq!(clean["employers"]["1"], json!({"capacity": 2, "tiers": [["1", "3"], ["2"]]}));
    for dialect in [
        "0\n3\n2\n1 ( 1 2 )\n2 2 1\n3 (1)\n\n1 2 (1 3)2\n2 1 (1 2)",
        "3 2\n1: (1 2)\n2: 2 1\n3: 1\n1: 0: 2: (1 3) 2\n2: 0: 1: (1 2)\n\nparameters\nties: 0.2 (each)\n",
        "3\n0\n2\n1\t(1 2)\n2\t2\t1\n3\t1\n1\t2\t(1 3)\t2\n2\t1\t(1 2)\n",
        "3\n2\n1: (1 2)\n2: 2 1\n3: 1\n1: 2: (1 3) 2\n2: 1: (1 2)\n",
        "3\n2\n0\n3\n1\n2\nfalse\n3\n3\n\n1 (1 2)\n2 2 1\n3 1\n1 2 (1 3) 2\n2 1 (1 2)\n",
        "A title\n3\t2\n1 : (1, 2)\n2 : 2, 1\n3 : 1\n1 : 2 : (1, 3), 2\n2 : 1 : (1, 2)\nmade today\n",
    ] {
        assert_eq!(convert(dialect, "").market(), clean, "{dialect}");
    }
}

#[test]
fn a_number_that_may_be_a_capacity_needs_the_flag() {
    let text = "2 1\n1 1\n2 1\n1 2 1\n";
    convert(text, "").refuses("--market-format");
    let employer =
        |format| convert(text, &format!("--market-format {format}")).market()["employers"]["1"].take();
    assert_eq!(employer("smti")["truth"], json!(["2", "1"]));
    assert_eq!(employer("hrt"), json!({"capacity": 2, "tiers": [["1"]], "truth": ["1"]}));
}

#[test]
fn returned_lists_settle_the_format_with_a_warning() {
    let text = "0\n2\n3\n1 1 2 3\n2 3 2 1\n1 2 1\n2 1 2\n3 2 1\n";
    assert_eq!(convert(text, "--to smti").warns("read as smti").text(), text);
}

#[test]
fn lower_quotas_are_refused_unless_waived() {
    let text = "1 1\n1: 1\n1: 1: 2: 1\n";
    convert(text, "")
        .refuses("line 3: employer 1 has a lower quota of 1, and lower quotas are not supported");
    assert_eq!(convert(text, "--ignore-lower-quotas --to hrt").text(), "0\n1\n1\n1 1\n1 2 1\n");
}

#[test]
fn faults_are_named_at_their_line() {
    for (text, message) in [
        ("4000000000 4000000000\n1 1\n", "line 1: a side has more than 2000000 agents"),
        (
            "2 1\n1 1\n1 (1)\nnotes\n",
            "line 1: the header counts 2 applicants and 1 employer, but is followed",
        ),
        (
            "1 1\n1 1\n1 (1)\n2 (1)\n",
            "line 4: the header counts 1 applicant and 1 employer, but there are more",
        ),
        ("1 1\n1 (1\n1 (1)\n", "line 2: the brackets do not match"),
        ("1 1\n1 ((1))\n1 (1)\n", "line 2: the brackets do not match"),
        ("1 1\n1 5\n1 (1)\n", "line 2, applicant \"1\": there is no employer \"5\""),
        ("1 1\n1: 0: 1: 1\n1: 1\n", "line 2: the line has too many colons"),
    ] {
        convert(text, "").refuses(message);
    }
    convert("1 1 1 1\n1 1\n", "--market-format hrt").refuses("not that of a market with two sides");
}

#[test]
fn a_column_of_ones_is_the_capacity_only_where_it_cannot_be_a_choice() {
    let read = |employers: &str| whole("m.smti", format!("0\n2\n2\n1 1 2\n2 2 1\n{employers}"));
    read("1 1 2 1\n2 1 1 2\n").gives("1: 2 1; 2: 1 2 | 1: 1 2; 2: 2 1").warns("read as its capacity");
    read("1 1 2\n2 1 2\n").gives("1: 1 2; 2: 1 2 | 1: 1 2; 2: 2 1").quietly();
    read("1 2 2 1\n2 1 1 2\n").refuses("--market-format hrt");
}

#[test]
fn couples_and_supervisors_are_refused_by_name() {
    whole("m.txt", "1\n1\n2\n1 1 2\n2 3 1 2\n1 2 1 2 3\n2 2 1 2 3\n").refuses("couples are not supported");
    for header in ["2 2 1", "2\n2\n1"] {
        whole("m.txt", format!("{header}\n1 1 2\n2 2\n1 1 1\n2 1 1\n1 2 1 2\n"))
            .refuses("supervisors' capacities");
    }
}

#[test]
fn a_saved_file_opens() {
    let saved = std::fs::read("tests/saved/market-three-line-header.hrt").unwrap();
    whole("m.hrt", saved).gives("1*2: 1=3 2; 2: 1=2 | 1: 1=2; 2: 2 1; 3: 1").quietly();
}
