//! The formats that declare themselves: DOT, Matrix Market, GML, Pajek and JSON.

use super::*;

fn assert_arcs(cases: &[(&str, &str)]) {
    for (text, arcs) in cases {
        assert_eq!(parsed(text, None).unwrap_or_else(|error| panic!("{text}: {error}")).0, *arcs, "{text}");
    }
}

#[test]
fn dot_is_read_as_graphviz_draws_it() {
    assert_arcs(&[
        ("digraph{a->b;b->a}", "a>b b>a"),
        (
            "/* c */ DiGraph G { Node [shape=box] \"x y\" -> b -> c [label=\"a -> b\"] // c -> d\n}",
            "x y>b b>c",
        ),
        ("digraph { \"a\" -> a; Zoë -> 01 -> 1 -> -2.5 }", "a>a Zoë>01 01>1 1>-2.5"),
        ("digraph { \"a\\\"\" + \"b\" -> \"long\\\nname\" -> \"node\" }", "a\"b>longname longname>node"),
        ("digraph { a:out:ne -> b:\"in\" [label=<x<br/>y>][color=red] }", "a>b"),
        ("digraph { {a b} -> {c; d} }", "a>c a>d b>c b>d"),
        ("digraph { x -> subgraph { a -> b } -> y }", "a>b x>a x>b a>y b>y"),
        ("digraph { subgraph s { a } subgraph s { b } -> c; {rank=same a c} }", "a>c b>c"),
        ("digraph { subgraph1 -> nodes; edge1 -> graphs }", "subgraph1>nodes edge1>graphs"),
        ("digraph { a -> b; a -> b }", "a>b a>b"),
        ("strict digraph { a -> b; a -> b; b -> a }", "a>b b>a"),
        ("digraph { { edge [dir=back]; a -> b } c -> d; e -> f [dir=both] }", "b>a c>d e>f f>e"),
    ]);
    let labelled = read_as("g", "digraph { a -> b [label=3]; b -> a [label=\"0.5\"] }", true).unwrap();
    assert_eq!(listed(&labelled.value), "a>b:3 b>a:0.5");
}

#[test]
fn dot_has_the_keys_names_and_defaults_of_graphviz() {
    assert_arcs(&[
        ("digraph { a -> b [key=k]; a -> b [key=k]; a -> b [key=j]; b -> a [key=k] }", "a>b a>b b>a"),
        ("digraph { edge [key=k]; a -> b; a -> b }", "a>b a>b"),
        ("digraph { subgraph x { subgraph s { a } } subgraph y { subgraph s { b } -> a } }", "b>a"),
        ("digraph { a, b -> c:p, d }", "a>c a>d b>c b>d"),
        ("digraph { 北\u{3000}山 -> b; b\u{a0}->\u{a0}北\u{3000}山 }", "北\u{3000}山>b b>北\u{3000}山"),
    ]);
    for (text, arcs) in [
        ("strict digraph { a -> b [weight=1]; edge [weight=9]; a -> b; b -> a }", "a>b:1 b>a:9"),
        ("strict digraph { a -> b [weight=1]; a -> b [weight=2] }", "a>b:2"),
        ("digraph { subgraph s { edge [weight=5] } subgraph s { a -> b } b -> a }", "a>b:5 b>a:1"),
        ("digraph { edge [weight=5]; a -> b [key=k]; a -> b [key=k, weight=2]; { b -> a } }", "a>b:2 b>a:5"),
    ] {
        assert_eq!(listed(&read_as("g", text, true).unwrap().value), arcs, "{text}");
    }
}

#[test]
fn strict_dot_counts_its_arcs_after_merging_them() {
    let text = format!(
        "strict digraph {{ subgraph s {{ {} }} {} }}",
        (0..100).join(" "),
        "-> subgraph s {}".repeat(2501)
    );
    assert_eq!(read_as("g", &text, false).unwrap().value.arcs().len(), 10_000);
}

#[test]
fn deep_nesting_is_read_or_refused_without_a_deep_stack() {
    let nested = |depth| format!("digraph {{ {} a {} }}", "{".repeat(depth), "} -> b".repeat(depth));
    assert_eq!(parsed(&nested(39), None).unwrap().1, 2);
    assert!(parsed(&nested(39).replace('a', "="), Some(GraphFormat::Dot)).is_err());
    assert!(parsed(&nested(100_000), None).unwrap_err().problem().contains("nested"));
    assert!(parsed(&"[".repeat(100_000), None).is_err());
    assert!(parsed(&"graph [ ".repeat(100_000), None).is_err());
}

#[test]
fn the_other_declared_formats_are_read() {
    assert_arcs(&[
        ("%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 0.5\n2 3 0.5\n3 1 0\n", "1>2 2>3"),
        ("%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n", "2>1 1>2 2>2"),
        ("%%MatrixMarket matrix array integer general\n%\n2 2\n0\n7\n0\n0\n", "2>1"),
        ("*Network n\n*vertices 3\n1 \"a b\" 0.1 0.2\n2 c\n*Arcslist\n1 2 3\n*Edges\n", "a b>c a b>3"),
        (
            "Creator \"x\"\ngraph\n[ directed 1 edge [ source 1 target 0 ]\nnode [ id 0 name \"Zo&#235;\" graphics [ id 9 ] ] node [ id 1 ] ]",
            "1>Zoë",
        ),
        ("{\"a\": [\"b\", \"c\"], \"b\": [\"a\"]}", "a>b a>c b>a"),
        ("{\"elements\": {\"edges\": [{\"data\": {\"source\": \"a\", \"target\": \"b\"}}]}}", "a>b"),
        ("{\"nodes\": [{\"id\": \"a\"}, {\"id\": 2}], \"adjacency\": [[{\"id\": 2}], []]}", "a>2"),
    ]);
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    for (text, message) in [
        ("graph { a -- b }", "no direction"),
        ("digraph {\n a -- b }", "line 2: an edge \"--\" has no direction"),
        ("digraph { a -> b [dir=none] }", "no direction"),
        ("digraph {\n a -> b\n c -> ]\n}", "line 3: the DOT is broken"),
        ("digraph { a -> b", "the DOT is broken"),
        ("digraph { a-1 -> b }", "double quotes"),
        ("digraph { a } digraph { b }", "one graph"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 0\n", "square"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n", "counts 2 entries"),
        ("%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 0\n", "skew-symmetric"),
        ("*Vertices 2\n*Edges\n1 2\n", "line 3: a line under Pajek's *Edges has no direction"),
        ("graph [ node [ id 1 ] edge [ source 1 target 1 ] ]", "no direction"),
        ("graph [ directed 1 node [ id 1 ] edge [ source 1 target 2 ] ]", "no node has the id 2"),
        ("{\"directed\": false, \"nodes\": [], \"links\": []}", "no direction"),
        ("{\"name\": \"x\"}", "no graph"),
        ("[[0, 1, 1], [0, 0, 1], [1, 0, 0]]", "a matrix"),
        ("[(1, 2), (2, 1)]", "Python"),
        ("<?xml version=\"1.0\"?>\n<graphml></graphml>", "GraphML"),
        ("DL N=2\nDATA:\n0 1\n1 0\n", "UCINET"),
        ("graph TD\n a --> b\n", "Mermaid"),
        ("p cnf 2 1\n1 2 0\n", "formula"),
    ] {
        let error = parsed(text, None).expect_err(text).to_string();
        assert!(error.contains(message), "{text:?}: {error}");
    }
}
