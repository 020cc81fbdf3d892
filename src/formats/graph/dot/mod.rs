//! DOT, the language of Graphviz: the arcs that its edges are drawn as.

mod parser;
mod tokens;

use itertools::Itertools;

use super::collector::{Collector, undirected};
use crate::Result;
use crate::formats::numbers::is_number;
use crate::formats::source::at_line;
use crate::text::counted;
use parser::Edge;
use tokens::Token::{Id, Mark};
use tokens::tokens;

/// Whether the text opens with `digraph NAME {` or the like.
pub(super) fn is_recognised(text: &str) -> bool {
    let opening = tokens(text).map_while(Result::ok).map(|(token, _)| token);
    matches!(
        opening.skip_while(|token| *token == Mark("strict")).take(3).collect_vec()[..],
        [Mark("graph" | "digraph"), Mark("{"), ..] | [Mark("graph" | "digraph"), Id(_), Mark("{")]
    )
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result<String> {
    let tokens: Vec<_> = tokens(text).try_collect()?;
    let edges = parser::edges(&tokens, graph)?;
    let is_labelled_by_weight =
        |edge: &Edge| edge.get("weight").is_none() && edge.get("label").is_some_and(is_number);
    let uses_labels = graph.wants_weights() && !edges.is_empty() && edges.iter().all(is_labelled_by_weight);
    for edge @ &Edge { tail, head, line, .. } in &edges {
        let weight = edge.get(if uses_labels { "label" } else { "weight" });
        let mut add = |tail, head| graph.arc_between(tail, head, weight);
        let added = match edge.get("dir") {
            Some("back") => add(head, tail),
            Some("both") if tail != head => add(tail, head).and(add(head, tail)),
            Some("none") => Err(undirected("an edge with dir=none", "remove the edge, or its dir")),
            _ => add(tail, head),
        };
        added.map_err(at_line(line))?;
    }
    let turned = edges.iter().filter(|edge| matches!(edge.get("dir"), Some("back" | "both"))).count();
    if turned > 0 {
        let edges = counted(turned, "edge");
        graph.warn(format_args!("dir=back or dir=both, on {edges}, is read as the arrows are drawn"));
    }
    if let Some(edge) = edges.iter().find(|edge| edge.get("style").is_some_and(|it| it.contains("invis"))) {
        graph.warn(format_args!("invisible edges, as on line {}, count as arcs", edge.line));
    }
    Ok(if uses_labels { "DOT, with labels as weights" } else { "DOT" }.to_owned())
}
