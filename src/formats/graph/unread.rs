//! Formats of graphs that are known, and refused by name.

pub(super) struct Unread {
    pub name: &'static str,
    extensions: &'static [&'static str],
    /// How its first line starts, in lower case.
    openings: &'static [&'static str],
    pub fix: &'static str,
}

const SAVE_AGAIN: &str = "save it as GML, Pajek or DOT, or as a table with the columns source and target";

static UNREAD: [Unread; 10] = [
    Unread { name: "GraphML", extensions: &["graphml"], openings: &["<graphml"], fix: SAVE_AGAIN },
    Unread { name: "GEXF", extensions: &["gexf"], openings: &["<gexf"], fix: SAVE_AGAIN },
    Unread {
        name: "UCINET's DL",
        extensions: &["dl"],
        openings: &["dl n=", "dl n =", "dl, n", "dl nr"],
        fix: SAVE_AGAIN,
    },
    Unread { name: "LEDA", extensions: &["gw", "leda"], openings: &["leda.graph"], fix: SAVE_AGAIN },
    Unread { name: "GDF", extensions: &["gdf"], openings: &["nodedef>"], fix: SAVE_AGAIN },
    Unread {
        name: "the Trivial Graph Format",
        extensions: &["tgf"],
        openings: &[],
        fix: "keep only the lines below the #, in a file that ends in .arcs",
    },
    Unread { name: "LGL", extensions: &["lgl"], openings: &[], fix: SAVE_AGAIN },
    Unread {
        name: "graph6",
        extensions: &["g6", "d6", "s6"],
        openings: &[">>graph6", ">>digraph6", ">>sparse6"],
        fix: SAVE_AGAIN,
    },
    Unread {
        name: "Mermaid",
        extensions: &["mmd"],
        openings: &["flowchart ", "graph td", "graph tb", "graph lr", "graph rl", "graph bt"],
        fix: "keep only the arrows between plain names, as in a --> b, in a file that ends in .arcs",
    },
    Unread {
        name: "PrefLib's rankings",
        extensions: &["soc", "soi", "toc", "toi"],
        openings: &[],
        fix: "count how often each is ranked above each other, and give that square matrix",
    },
];

/// How far into an XML file its root is looked for.
const XML_PROLOG_CHARS: usize = 2000;

/// The format that a file has, if it is one of these. `first_line` is the first that is no comment.
pub(super) fn find(text: &str, first_line: &str, extension: &str) -> Option<&'static Unread> {
    let first = match first_line.to_lowercase() {
        // The count of vertices may stand on a line of its own.
        line if line == "dl" => "dl n=".to_owned(),
        line => line,
    };
    let prolog = first.starts_with('<').then(|| text.chars().take(XML_PROLOG_CHARS).collect::<String>());
    let opens_with =
        |mark: &&str| first.starts_with(mark) || prolog.as_ref().is_some_and(|xml| xml.contains(mark));
    let extension = if is_trivial_graph(text) { "tgf" } else { extension };
    let extension =
        if text.lines().take(20).any(|line| line.starts_with("# NUMBER VOTERS")) { "soi" } else { extension };
    UNREAD.iter().find(|it| it.extensions.contains(&extension) || it.openings.iter().any(opens_with))
}

/// Whether vertices are listed by their numbers, `1 LABEL` and so on, down to a line with only `#`.
fn is_trivial_graph(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).zip(1_usize..);
    let is_vertex =
        |&(line, id): &(&str, usize)| line.split(' ').next().is_some_and(|first| first.parse() == Ok(id));
    lines.find(|line| !is_vertex(line)).is_some_and(|(line, number)| line == "#" && number > 2)
        && lines.next().is_some()
}
