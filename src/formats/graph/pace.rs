//! The format of the PACE 2022 challenge: `VERTICES ARCS 0`, then line `i` lists the heads of vertex `i`.
//!
//! An empty line is a vertex with no arc leaving it, so empty lines count.

use itertools::Itertools;

use super::collector::{Collector, numbered};
use super::words;
use crate::formats::source::at_line;
use crate::{Error, Result};

/// The lines from the header on, without comments, and their numbers.
fn lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.starts_with(['%', '#']));
    lines.skip_while(|(line, _)| line.is_empty())
}

fn header(line: &str) -> Option<Vec<u128>> {
    words(line).map(|word| word.parse().ok()).collect()
}

/// Whether the first line could be the header. Without its 0, the lines below must bear it out.
pub(super) fn is_possible(text: &str) -> bool {
    let mut lines = lines(text).map(|(line, _)| line);
    match lines.next().and_then(header).as_deref() {
        Some([_, _, 0]) => true,
        Some(&[vertices, arcs]) => {
            let widths = lines.map(|line| words(line).count()).collect_vec();
            // METIS counts an edge once, and lists it at both ends.
            let listed = widths.iter().sum::<usize>() as u128;
            widths.len() as u128 == vertices
                && (listed == arcs || listed == arcs.saturating_mul(2))
                && widths.iter().any(|&width| width != 2)
        }
        _ => false,
    }
}

/// Whether the header agrees with the lines below it, and these are unlike weighted arcs.
pub(super) fn is_recognised(text: &str) -> bool {
    let mut lines = lines(text).map(|(line, _)| line);
    let Some(&[vertices, arcs, 0]) = lines.next().and_then(header).as_deref() else { return false };
    let widths = lines.map(|line| words(line).count()).collect_vec();
    let is_consistent = widths.iter().sum::<usize>() as u128 == arcs && widths.len() as u128 + 1 >= vertices;
    is_consistent && (widths.is_empty() || widths.iter().any(|&width| width != 3))
}

pub(super) fn read(text: &str, graph: &mut Collector) -> Result<String> {
    let mut lines = lines(text);
    let (first, header_line) = lines.next().unwrap_or(("", 1));
    let at_header = at_line(header_line);
    let Some(&[vertices, arcs] | &[vertices, arcs, 0]) = header(first).as_deref() else {
        return Err(at_header(Error::input("the PACE header is missing", "start with \"VERTICES ARCS 0\"")));
    };
    let vertices = graph.numbered_vertices(vertices).map_err(&at_header)?;
    for (tail, (text, line)) in lines.enumerate() {
        for word in words(text) {
            if tail >= vertices {
                return Err(at_line(line)(Error::input(
                    format!("there are more lines than the {vertices} vertices of the header"),
                    "in PACE each line, even an empty one, is the next vertex; for others use --graph-format",
                )));
            }
            let head = numbered(word, vertices).map_err(at_line(line))?;
            graph.arc_between(tail, head, None).map_err(at_line(line))?;
        }
    }
    graph.check_arc_count(arcs).map_err(at_header)?;
    graph.warn("PACE 2022 asks for a feedback vertex set; this file is read for a feedback arc set");
    Ok("PACE, read for its arcs and not for a feedback vertex set".to_owned())
}
