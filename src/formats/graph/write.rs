//! Writing a graph as a list of arcs.

use std::io::{self, Write};

use crate::Digraph;
use crate::formats::table::quoted;

/// Writes `u v` for each arc, with its weight if it has one, and then each vertex that has no arc on a
/// line of its own.
///
/// # Errors
/// If `out` fails, or a name is empty or holds a line break.
pub fn write_arcs(graph: &Digraph, out: &mut dyn Write) -> io::Result<()> {
    if let Some(name) = graph.vertices().find(|name| name.is_empty() || name.contains(['\n', '\r'])) {
        let cause = format!("a list of arcs cannot hold the name {name:?}");
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    let names: Vec<_> = graph.vertices().map(quoted).collect();
    let mut has_arc = vec![false; names.len()];
    for (arc, &(tail, head)) in graph.arcs.iter().enumerate() {
        (has_arc[tail], has_arc[head]) = (true, true);
        match graph.weights() {
            Some(weights) => writeln!(out, "{} {} {}", names[tail], names[head], weights[arc])?,
            None => writeln!(out, "{} {}", names[tail], names[head])?,
        }
    }
    for (name, has_arc) in names.iter().zip(has_arc) {
        if !has_arc {
            writeln!(out, "{name}")?;
        }
    }
    Ok(())
}
