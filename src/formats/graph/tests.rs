use itertools::Itertools;
use proptest::prelude::*;

use super::*;
use crate::formats::tests::{damaged, seeded};

/// The arcs as `u>v`, the number of vertices, and the warnings.
fn parsed(text: &str, format: Option<GraphFormat>) -> Result<(String, usize, Vec<String>)> {
    let mut warnings = Vec::new();
    let graph = parse_graph(text.as_bytes(), Path::new("g.txt"), format, &mut warnings)?;
    let arcs = graph.arcs().map(|(tail, head)| format!("{tail}>{head}")).join(" ");
    Ok((arcs, graph.names.len(), warnings))
}

#[test]
fn these_are_read_with_no_flag_and_no_warning() {
    for (text, arcs, vertices) in [
        ("1 2", "1>2", 2),
        ("u v\n", "u>v", 2),
        ("3 2\n2 1\n1 3\n", "3>2 2>1 1>3", 3),
        ("p q\nc p\na c\n", "p>q c>p a>c", 4),
        ("source sink\nsink target\nsource target\n", "source>sink sink>target source>target", 3),
        ("01 1\n1 1'\n1 1\n1 1\n7\n", "01>1 1>1' 1>1 1>1", 4),
        ("% c\r\n a  b \r\n\r\n// c\r\nb\t\ta # back\r\n", "a>b b>a", 2),
        ("a,b\nb ; c\nc a\n,,\n", "a>b b>c c>a", 3),
        ("sep=;\n;a;b;\n;b;a;\n", "a>b b>a", 2),
        ("New York,a\na,b\nLas Vegas\n", "New York>a a>b", 4),
        ("a,b\nb,c;d\nb,a\n", "a>b b>c;d b>a", 3),
        ("a b\nb a\nstart end\nx y\n", "a>b b>a start>end x>y", 6),
        ("\"a, b\" \"c \"\"d\"\"\"\n(0,1) (1,1)\n", "a, b>c \"d\" (0,1)>(1,1)", 4),
        ("a -> b;\nb -> a;\n", "a>b b>a", 2),
        ("1 2 {}\n2 1 {}\n", "1>2 2>1", 2),
        ("a b c\nb c\nc a\n", "a>b a>c b>c c>a", 3),
        ("1: 2, 3\n2: 1\n3:\n", "1>2 1>3 2>1", 3),
        ("1\t2 3 4\n2\t3 4\n3\t1\n", "1>2 1>3 1>4 2>3 2>4 3>1", 4),
        ("c x\np sp 4 2\na 1 2\nc y\na 2 1\n", "1>2 2>1", 4),
        ("p 3 1\na 0 2\n", "0>2", 3),
        ("% x\n4 3 0\n2 4\n\n1\n\n", "1>2 1>4 3>1", 4),
    ] {
        assert_eq!(parsed(text, None).unwrap(), (arcs.to_owned(), vertices, vec![]), "{text:?}");
    }
}

#[test]
fn what_is_passed_over_is_told() {
    for (text, arcs, told) in [
        ("", "", "no vertices"),
        ("# nothing\n\n", "", "no vertices"),
        ("Graph one, final\n1 2\n2 1\n", "1>2 2>1", "line 1 is read as a heading"),
        ("Friends\n\na,b\n", "a>b", "if it is a title"),
        ("Source,Target\na,b\n", "a>b", "line 1 is read as a heading"),
        ("My graph\n\nto;from\na;b\n", "b>a", "line 3 is read as a heading"),
        ("u v\n1 2\n2 1\n", "1>2 2>1", "line 1 is read as a heading"),
        ("vertex neighbours\n1 2 3\n", "1>2 1>3", "line 1 is read as a heading"),
        ("from to weight\n1 2 3\n2 3 1\n", "1>2 2>3", "weights"),
        (",source,target\n0,a,b\n1,b,a\n", "a>b b>a", "other columns"),
        ("1 2 0.5\n2 1 3\n", "1>2 2>1", "weights"),
        ("1;2;0,5\n2;1;3\n", "1>2 2>1", "weights"),
        ("a b 0,5\nb a 3\n", "a>b b>a", "weights"),
        ("1 2 70\n1 3 80\n", "1>2 1>3", "weights"),
        ("1 2 {'weight': 3, 'x': 1}\n", "1>2", "weights"),
        ("p sp 2 1\na 1 2 9\n", "1>2", "weights"),
        ("3 4\n1 2\n2 3\n3 1\n1 3\n", "3>4 1>2 2>3 3>1 1>3", "counts the vertices"),
    ] {
        let (found, _, warnings) = parsed(text, None).unwrap();
        assert_eq!(found, arcs, "{text:?}");
        assert!(warnings.iter().any(|warning| warning.contains(told)), "{text:?}: {warnings:?}");
    }
}

#[test]
fn a_third_column_that_could_be_either_needs_the_flag() {
    let text = "1 2 3\n2 3 1\n3 1 2\n";
    assert!(parsed(text, None).unwrap_err().to_string().contains("--graph-format"));
    assert_eq!(parsed(text, Some(GraphFormat::Arcs)).unwrap().0, "1>2 2>3 3>1");
    assert_eq!(parsed(text, Some(GraphFormat::Adjacency)).unwrap().0, "1>2 1>3 2>3 2>1 3>1 3>2");
}

#[test]
fn faults_are_named_at_their_line() {
    use GraphFormat::{Arcs, Pace};
    for (text, format, message) in [
        ("a b\r\n\r\nb c d\r\n", Some(Arcs), "g.txt: line 3: \"d\" follows the arc"),
        ("a,b\n,c\n", None, "line 2: the first vertex is missing"),
        ("from,to,weight\na,,5\n", None, "line 2: the second vertex is missing"),
        ("a \"b\n", None, "line 1: a quote or a bracket is not closed"),
        ("p x 2 2\na 1 2\n", None, "counts 2 arcs, but the file has 1"),
        ("p edge 2 1\ne 1 2\n", None, "line 2: an \"e\" line has no direction"),
        ("p x 2 1\na 1 2\nx y z\n", None, "line 3: this is not an arc"),
        ("p x 9000000000 0\n", None, "that is the limit"),
        ("9000000000 0 0\n", Some(Pace), "that is the limit"),
        ("2 2 0\n2\n3\n", None, "line 3: \"3\" is not a vertex from 1 to 2"),
        ("3 9 0\n2\n3\n", None, "--graph-format"),
        ("{\"employers\": {}}", None, "this is JSON"),
    ] {
        let error = parsed(text, format).unwrap_err().to_string();
        assert!(error.contains(message), "{text:?}: {error}");
    }
}

#[test]
fn the_samples_are_one_graph() {
    let read = |extension| Digraph::read(format!("instances/formats/graph.{extension}")).unwrap();
    for extension in ["adj", "dimacs", "pace"] {
        assert_eq!(read(extension), read("arcs"));
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn written_arcs_read_back(names in prop::collection::vec("[ab1 ,;:#%\"(){>-]{1,4}", 0..9)) {
        let mut graph: Digraph = names.iter().tuples::<(_, _)>().collect();
        names.iter().for_each(|name| graph.add_vertex(name));
        let mut text = Vec::new();
        write_arcs(&graph, &mut text).unwrap();
        prop_assert_eq!(parse_graph(&text, Path::new("-"), Some(GraphFormat::Arcs), &mut Vec::new())?, graph);
    }

    #[test]
    fn damage_gives_a_graph_or_an_input_error(
        bytes in damaged(&["graph.arcs", "graph.adj", "graph.dimacs", "graph.pace"]),
    ) {
        let formats = <GraphFormat as clap::ValueEnum>::value_variants().iter().copied().map(Some);
        for format in formats.chain([None]) {
            match parse_graph(&bytes, Path::new("g"), format, &mut Vec::new()) {
                Ok(graph) => prop_assert!(graph.arcs().all(|(tail, head)| !tail.is_empty() && !head.is_empty())),
                Err(error) => prop_assert!(error.to_string().starts_with("g: ")),
            }
        }
    }
}
