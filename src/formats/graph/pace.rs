//! The format of the PACE 2022 challenge: `VERTICES ARCS 0`, then line `i` lists the heads of vertex `i`.
//!
//! An empty line is a vertex with no arc leaving it, so empty lines count.

use itertools::Itertools;

use super::{check_arc_count, claimed_vertices, words};
use crate::formats::source::at_line;
use crate::{Digraph, Error, Result};

/// The lines from the header on, without comments, and their numbers.
fn lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.starts_with(['%', '#']));
    lines.skip_while(|(line, _)| line.is_empty())
}

fn header(line: &str) -> Option<Vec<u128>> {
    words(line).map(|word| word.parse().ok()).collect()
}

/// Whether the first line could be the header.
pub(super) fn is_possible(text: &str) -> bool {
    matches!(lines(text).next().and_then(|(line, _)| header(line)).as_deref(), Some([_, _, 0]))
}

/// Whether the header agrees with the lines below it, and these are unlike weighted arcs.
pub(super) fn is_recognised(text: &str) -> bool {
    let mut lines = lines(text).map(|(line, _)| line);
    let Some(&[vertices, arcs, 0]) = lines.next().and_then(header).as_deref() else { return false };
    let widths = lines.map(|line| words(line).count()).collect_vec();
    let is_consistent = widths.iter().sum::<usize>() as u128 == arcs && widths.len() as u128 + 1 >= vertices;
    is_consistent && (widths.is_empty() || widths.iter().any(|&width| width != 3))
}

pub(super) fn read(text: &str) -> Result<Digraph> {
    let mut lines = lines(text);
    let (first, header_line) = lines.next().unwrap_or(("", 1));
    let at_header = at_line(header_line);
    let Some(&[vertices, arcs] | &[vertices, arcs, 0]) = header(first).as_deref() else {
        return Err(at_header(Error::input("the PACE header is missing", "start with \"VERTICES ARCS 0\"")));
    };
    let vertices = claimed_vertices(vertices).map_err(&at_header)?;
    let mut graph = Digraph::new();
    (1..=vertices).for_each(|id| graph.add_vertex(&id.to_string()));
    for (tail, (text, line)) in lines.enumerate() {
        for word in words(text) {
            let head = word.parse::<usize>().ok().filter(|head| (1..=vertices).contains(head));
            let cause = match head {
                Some(head) if tail < vertices => {
                    graph.arcs.push((tail, head - 1));
                    continue;
                }
                Some(_) => format!("there are more lines than the {vertices} vertices of the header"),
                None => format!("\"{word:.40}\" is not a vertex from 1 to {vertices}"),
            };
            let fix =
                "in PACE each line, even an empty one, is the next vertex; for others use --graph-format";
            return Err(at_line(line)(Error::input(cause, fix)));
        }
    }
    check_arc_count(&graph, arcs).map_err(at_header)?;
    Ok(graph)
}
