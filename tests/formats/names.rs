//! Accents, slips, and the warnings that every format shares.

use crate::reading::whole;

const HEADER: &str = "side,agent,candidate,tier";

#[test]
fn composed_and_decomposed_accents_are_one_name() {
    let rows =
        format!("{HEADER}\ne,Cafe\u{301},Zoë,1\ne,Café,Bo,2\na,Zoe\u{308},Café,1\na,Bo,Cafe\u{301},1\n");
    whole("m.csv", rows).gives("Café: Zoë Bo | Zoë: Café; Bo: Café").quietly();
    let json = r#"{"employers": {"Lab": ["Zoe\u0308"]}, "applicants": {"Zo\u00eb": ["Lab"]}}"#;
    whole("m.json", json).gives("Lab: Zoë | Zoë: Lab").quietly();
}

#[test]
fn a_json_market_may_define_both() {
    let json = r#"{"employers": {"Lab": ["Zoe\u0308", "zo\u00eb"]}, "applicants": {"Zo\u00eb": ["Lab"], "Zoe\u0308": []}}"#;
    whole("m.json", json)
        .gives("Lab: Zoe\u{308} Zoë | Zoë: Lab; Zoe\u{308}:")
        .warns("how their accents are encoded");
    crate::convert(json, "--to csv").refuses("--drop names");
}

#[test]
fn unseen_differences_do_not_matter_in_a_list() {
    let rows = format!("{HEADER}\ne,O'Neil Lab,Ann  Lee,1\na,Ann Lee,O’Neil\u{a0}Lab\u{200b},1\n");
    whole("m.csv", rows).gives("O'Neil Lab: Ann Lee | Ann Lee: O'Neil Lab");
}

#[test]
fn no_slip_makes_an_agent_silently() {
    let with = |slip: &str| {
        whole("m.csv", format!("{HEADER}\ne,Café 12,Ann,1\ne,{slip},Bo,1\na,Ann,Café 12,1\na,Bo,Café 12,1\n"))
    };
    for near in ["Cafe 12", "Caéf 12", "Café12", "Café 012"] {
        with(near).warns(&format!("nobody lists employer \"{near}\"; is that a slip for \"Café 12\"?"));
    }
    for far in ["Café 21", "The Café"] {
        with(far).warns(&format!("nobody lists these employers, who stay unmatched: \"{far}\""));
    }
    let both_listed = format!("{HEADER}\ne,Café,Ann,1\ne,Cafe,Bo,1\na,Ann,Café,1\na,Bo,Cafe,1\n");
    whole("m.csv", both_listed).warns("\"Café\" and \"Cafe\" are read as different employers");
}

#[test]
fn a_numbered_series_is_no_slip() {
    whole("m.json", r#"{"employers": {"e1": ["a1"]}, "applicants": {"a1": ["e1"], "a2": ["e1"]}}"#).quietly();
}

#[test]
fn an_empty_market_is_told() {
    whole("m.csv", HEADER).warns("the market is empty");
    whole("m.csv", format!("{HEADER}\ne,Lab,Ann,1\na,Ann,,\n")).warns("no two agents list each other");
}

#[test]
fn other_kinds_of_file_are_named() {
    for (name, content, message) in [
        ("c.json", r#"{"size": 0, "interviews": []}"#, "seems to be a certificate"),
        ("r.jsonl", "{\"version\":1,\"matchcert\":\"0.1.0\"}\n", "seems to be a file of results"),
        ("g.txt", "a b\nb a\n", "seems to be a graph"),
        ("g.arcs", "1 2\n2 1\n", "seems to be a graph"),
        ("m.csv", "<!DOCTYPE html>\n<title>Sign in</title>", "seems to be a web page"),
    ] {
        whole(name, content).refuses(message);
    }
}
