//! DOT, the language of Graphviz. Its syntax is parsed by graphviz-rust.

mod tokens;

use std::borrow::Cow;

use graphviz_rust::dot_structures::{
    Attribute, Edge, EdgeTy, Graph, GraphAttributes, Id, Stmt, Subgraph, Vertex,
};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::collector::{Collector, claimed_arcs, undirected};
use crate::formats::numbers::is_number;
use crate::formats::source::at_line;
use crate::text::counted;
use crate::{Error, Result};
use tokens::{NO_VERTEX, Token, Tokens, respell};

/// Whether the text opens with `digraph NAME {` or the like.
pub(super) fn is_recognised(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    let opening =
        std::iter::from_fn(|| tokens.next().ok()?).skip_while(|token| *token == Token::Mark("strict"));
    matches!(
        opening.take(3).collect_vec()[..],
        [Token::Mark("graph" | "digraph"), Token::Mark("{"), ..]
            | [Token::Mark("graph" | "digraph"), Token::Id(_), Token::Mark("{")]
    )
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result<String> {
    let respelled = respell(text)?;
    let (strict, statements) =
        match graphviz_rust::parse(&respelled.text).map_err(|message| broken(&message))? {
            Graph::DiGraph { strict, stmts, .. } => (strict, stmts),
            Graph::Graph { .. } => {
                return Err(undirected("a DOT \"graph\"", "write digraph, and -> for each arc"));
            }
        };
    let mut walk = Walk { ids: &respelled.ids, graph, arcs: Vec::new(), members: FxHashMap::default() };
    walk.statements(&statements, Style::default())?;
    let arcs = if strict { merged(walk.arcs) } else { walk.arcs };

    let is_labelled_by_weight =
        |arc: &Arc| arc.style.weight.is_none() && arc.style.label.is_some_and(is_number);
    let uses_labels = graph.wants_weights() && !arcs.is_empty() && arcs.iter().all(is_labelled_by_weight);
    for &Arc { tail, head, style, line } in &arcs {
        let weight = if uses_labels { style.label } else { style.weight };
        let mut add = |tail, head| graph.arc_between(tail, head, weight);
        let added = match style.dir {
            Some("back") => add(head, tail),
            Some("both") if tail != head => add(tail, head).and(add(head, tail)),
            Some("none") => Err(undirected("an edge with dir=none", "remove the edge, or its dir")),
            _ => add(tail, head),
        };
        added.map_err(at_line(line))?;
    }
    let turned = arcs.iter().filter(|arc| matches!(arc.style.dir, Some("back" | "both"))).count();
    if turned > 0 {
        graph.warn(format_args!(
            "dir=back or dir=both, on {}, is read as the arrows are drawn",
            counted(turned, "edge")
        ));
    }
    if let Some(arc) = arcs.iter().find(|arc| arc.style.is_invisible) {
        graph.warn(format_args!("invisible edges, as on line {}, count as arcs", arc.line));
    }
    Ok(if uses_labels { "DOT, with labels as weights" } else { "DOT" }.to_owned())
}

/// The parser's message starts with ` --> LINE:COLUMN`. The rest speaks of the respelled text.
fn broken(message: &str) -> Error {
    let fix =
        "check the braces, brackets and arrows; write a list of vertices as {a b}, and one graph in a file";
    let error = Error::input("the DOT is broken", fix);
    match message.split(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.parse().ok()) {
        Some(line) => at_line(line)(error),
        None => error,
    }
}

/// The attributes of an edge that bear on its meaning.
#[derive(Clone, Copy, Default)]
struct Style<'a> {
    weight: Option<&'a str>,
    label: Option<&'a str>,
    dir: Option<&'a str>,
    is_invisible: bool,
}

#[derive(Clone, Copy)]
struct Arc<'a> {
    tail: usize,
    head: usize,
    style: Style<'a>,
    line: usize,
}

/// A strict graph has each edge once, with the attributes that were given last.
fn merged(arcs: Vec<Arc>) -> Vec<Arc> {
    let (mut kept, mut places): (Vec<Arc>, _) = (Vec::new(), FxHashMap::default());
    for arc in arcs {
        let place = *places.entry((arc.tail, arc.head)).or_insert(kept.len());
        let Some(Arc { style, .. }) = kept.get_mut(place) else {
            kept.push(arc);
            continue;
        };
        style.weight = arc.style.weight.or(style.weight);
        style.label = arc.style.label.or(style.label);
        style.dir = arc.style.dir.or(style.dir);
    }
    kept
}

struct Walk<'a, 'b, 'c> {
    ids: &'a [(Cow<'a, str>, usize)],
    graph: &'b mut Collector<'c>,
    arcs: Vec<Arc<'a>>,
    /// The vertices of each subgraph that has a name, since it may be opened again.
    members: FxHashMap<&'a str, Vec<usize>>,
}

impl<'a> Walk<'a, '_, '_> {
    /// The text and the line of an identifier, unless a keyword stands in its place.
    fn id(&self, id: &Id) -> Option<(&'a str, usize)> {
        let Id::Plain(spelling) = id else { return None };
        let (text, line) = self.ids.get(spelling.strip_prefix('n')?.parse::<usize>().ok()?)?;
        Some((text, *line))
    }

    /// Walks a body, in which edges have this style by default, and returns its vertices.
    fn statements(&mut self, statements: &[Stmt], mut style: Style<'a>) -> Result<Vec<usize>> {
        let mut vertices = Vec::new();
        for statement in statements {
            match statement {
                Stmt::Node(node) => vertices.extend(self.vertex(&node.id.0)?),
                Stmt::Subgraph(subgraph) => vertices.extend(self.subgraph(subgraph, style)?),
                Stmt::Edge(edge) => vertices.extend(self.edge(edge, style)?),
                Stmt::GAttribute(GraphAttributes::Edge(attributes)) => style = self.styled(style, attributes),
                Stmt::GAttribute(_) | Stmt::Attribute(_) => {}
            }
        }
        Ok(vertices)
    }

    fn vertex(&mut self, id: &Id) -> Result<Option<usize>> {
        match self.id(id) {
            Some((name, line)) => self.graph.vertex(name).map(Some).map_err(at_line(line)),
            None if id.to_string() == NO_VERTEX => Ok(None),
            None => Err(Error::input(
                format!("the DOT keyword {id} stands as a vertex"),
                "put it in double quotes",
            )),
        }
    }

    fn subgraph(&mut self, subgraph: &Subgraph, style: Style<'a>) -> Result<Vec<usize>> {
        let mut vertices = self.statements(&subgraph.stmts, style)?;
        let name = self.id(&subgraph.id).map(|(name, _)| name);
        vertices.extend(name.and_then(|name| self.members.remove(name)).unwrap_or_default());
        vertices.sort_unstable();
        vertices.dedup();
        self.members.extend(name.map(|name| (name, vertices.clone())));
        Ok(vertices)
    }

    /// Adds an arc from each vertex of one end of each arrow to each of the other.
    fn edge(&mut self, edge: &Edge, default: Style<'a>) -> Result<Vec<usize>> {
        let chain = match &edge.ty {
            EdgeTy::Pair(tail, head) => vec![tail, head],
            EdgeTy::Chain(chain) => chain.iter().collect(),
        };
        let (mut ends, mut line): (Vec<Vec<usize>>, _) = (Vec::new(), None);
        for end in chain {
            ends.push(match end {
                Vertex::N(node) => {
                    line = line.or(self.id(&node.0).map(|(_, line)| line));
                    Vec::from_iter(self.vertex(&node.0)?)
                }
                Vertex::S(subgraph) => self.subgraph(subgraph, default)?,
            });
        }
        let attribute_line =
            edge.attributes.first().and_then(|first| self.id(&first.0)).map(|(_, line)| line);
        let (style, line) = (self.styled(default, &edge.attributes), attribute_line.or(line).unwrap_or(1));
        for (tails, heads) in ends.iter().tuple_windows() {
            claimed_arcs(self.arcs.len() as u128 + tails.len() as u128 * heads.len() as u128)
                .map_err(at_line(line))?;
            let pairs = tails.iter().cartesian_product(heads);
            self.arcs.extend(pairs.map(|(&tail, &head)| Arc { tail, head, style, line }));
        }
        Ok(ends.concat())
    }

    fn styled(&self, mut style: Style<'a>, attributes: &[Attribute]) -> Style<'a> {
        for Attribute(key, value) in attributes {
            let value = self.id(value).map(|(text, _)| text.trim()).filter(|text| !text.is_empty());
            match self.id(key).map_or("", |(key, _)| key) {
                "weight" | "Weight" => style.weight = value,
                "label" => style.label = value,
                "dir" => style.dir = value,
                "style" => style.is_invisible = value.is_some_and(|value| value.contains("invis")),
                _ => {}
            }
        }
        style
    }
}
