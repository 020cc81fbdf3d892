//! What is written reads back, and damage is survived.

mod declared;
mod lists;
mod tables;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::ErrorKind;
use crate::formats::tests::{edited, seeded, stated};

fn read_as(name: &str, text: &str, weighted: bool) -> Result<Reading<Digraph>> {
    read_graph(&Input::bytes(name, text), &GraphOptions { format: None, weighted, ..Default::default() })
}

/// The arcs as `u>v`, or with weights as `u>v:w`.
fn listed(graph: &Digraph) -> String {
    let weight = |arc: usize| graph.weights().map_or(String::new(), |weights| format!(":{}", weights[arc]));
    graph.arcs().enumerate().map(|(arc, (tail, head))| format!("{tail}>{head}{}", weight(arc))).join(" ")
}

/// The arcs, the number of vertices, and the warnings.
fn parsed(text: &str, format: Option<GraphFormat>) -> Result<(String, usize, Vec<String>)> {
    let reading = read_graph(
        &Input::bytes("g.txt", text),
        &GraphOptions { format, weighted: false, ..Default::default() },
    )?;
    Ok((listed(&reading.value), reading.value.names.len(), reading.warnings))
}

/// One weighted triangle in every format, and the start of its description.
const TRIANGLES: [(&str, &str); 13] = [
    ("1 2 {'weight': 4}\n2 3 {'weight': 5}\n3 1 {'weight': 6}\n", "a list of arcs"),
    (
        "Games\n,winner,loser,weight\n0,1,2,4\n1,2,3,5\n2,3,1,6\n",
        "a table of arcs from \"winner\" to \"loser\"",
    ),
    ("1 -> 2: 4; 2->3 (5)\n1 <- 3 [weight=6]\n", "a list of arcs"),
    ("title\n3\n0 4 0\n0 0 5\n6 0 0\n", "a square matrix"),
    (",1,2,3\n1,,4,\n2,,,5\n3,6,,\n", "a square matrix"),
    ("c x\np sp 3 3\na 1 2 4\na 2 3 5\na 3 1 6\n", "DIMACS"),
    (
        "strict digraph \"g\" { edge [weight=4]; 1:p -> {2} /* c */ subgraph s {2} -> 3 [weight=\"5\", label=<<b>x</b>>]\n3 -> 1 [weight=6] }",
        "DOT",
    ),
    ("%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 4\n2 3 5\n3 1 6\n", "Matrix Market"),
    ("*Vertices 3\n1 \"1\"\n*Arcs\n1 2 4\n2 3 5\n*Matrix\n0 0 0\n0 0 0\n6 0 0\n", "Pajek"),
    (
        "graph [ directed 1 node [ id 1 label \"&#49;\" ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 weight 4 ]\nedge [ source 2 target 3 weight 5 ] edge [ source 3 target 1 weight 6 ] ]",
        "GML",
    ),
    ("[[1, 2, 4], [2, 3, {\"weight\": 5}], {\"from\": 3, \"to\": 1, \"weight\": 6}]", "JSON"),
    (
        "{\"1\": {\"2\": 4}, \"2\": {\"3\": {\"weight\": 5}}, \"3\": {\"1\": {\"0\": {\"weight\": 6}}}}",
        "JSON",
    ),
    (
        "{\"nodes\": [{\"id\": 1}, {\"id\": 2}, {\"id\": 3}], \"links\": [[1, 2, 4], [2, 3, 5], [3, 1, 6]]}",
        "JSON",
    ),
];

const UNWEIGHTED: [&str; 3] = ["1: 2, 3\n2: [1]\n3:\n", "% x\n4 5 0\n2\n3 4\n1\n1\n", "a b c\nb c\nc a\n"];

#[test]
fn every_format_gives_the_same_triangle() {
    for (text, name) in TRIANGLES {
        let reading = read_as("g", text, true).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(listed(&reading.value), "1>2:4 2>3:5 3>1:6", "{text}");
        assert!(reading.description.starts_with(name), "{}", reading.description);
        assert!(reading.description.ends_with(": 3 vertices, 3 arcs, with weights"));
        assert!(read_as("g", text, false).unwrap().description.ends_with("weights ignored"), "{text}");
        assert!(is_recognised(&Table::new(text), ""), "{text}");
    }
}

fn samples() -> impl Strategy<Value = Vec<u8>> {
    let texts = TRIANGLES.iter().map(|&(text, _)| text).chain(UNWEIGHTED);
    select(texts.map(Vec::from).collect_vec())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn written_arcs_read_back(names in prop::collection::vec("[ab1 ,;:#%\"(){>-]{1,4}", 0..9), weighted: bool) {
        let mut graph: Digraph = names.iter().tuples::<(_, _)>().collect();
        for name in &names {
            graph.add_vertex(name);
        }
        if weighted {
            graph = graph.with_weights((0..names.len() as u64 / 2).map(Into::into))?;
        }
        let mut text = Vec::new();
        write_arcs(&graph, &mut text).unwrap();
        let options = GraphOptions { format: Some(GraphFormat::Arcs), weighted, ..Default::default() };
        prop_assert_eq!(read_graph(&Input::bytes("-", text), &options)?.value, graph);
    }

    #[test]
    fn damage_gives_a_graph_or_an_input_error(
        bytes in edited(samples()),
        name in select(&["g", "g.csv"]),
        weighted: bool,
        columns in stated("source|target|weight|winner|loser|draw|scores|neighbours|ignore"),
    ) {
        let formats = <GraphFormat as clap::ValueEnum>::value_variants().iter().copied().map(Some);
        for format in formats.chain([None]) {
            match read_graph(&Input::bytes(name, bytes.clone()), &GraphOptions { format, weighted, columns: columns.clone(), decimals: None }) {
                Ok(reading) => {
                    prop_assert!(reading.value.arcs().all(|(tail, head)| !tail.is_empty() && !head.is_empty()));
                }
                Err(error) => prop_assert_eq!((error.kind(), error.file()), (ErrorKind::Input, Some(name))),
            }
        }
    }
}
