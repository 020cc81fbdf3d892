//! DIMACS: `c` comments, `p NAME VERTICES ARCS`, then `a u v` for each arc.

use super::{WEIGHTS_IGNORED, check_arc_count, claimed_vertices};
use crate::formats::source::at_line;
use crate::{Digraph, Error, Result};

/// The words of each line that is neither empty nor a comment, and its number.
fn lines(text: &str) -> impl Iterator<Item = (Vec<&str>, usize)> {
    let is_comment = |first: &str| first.eq_ignore_ascii_case("c") || first.starts_with(['#', '%']);
    let lines = text.lines().map(|line| super::words(line).collect::<Vec<_>>()).zip(1..);
    lines.filter(move |(words, _)| words.first().is_some_and(|first| !is_comment(first)))
}

/// The numbers of vertices and of arcs in a `p` line.
fn sizes(words: &[&str]) -> Option<(u128, u128)> {
    match words {
        ["p" | "P", .., vertices, arcs] => vertices.parse().ok().zip(arcs.parse().ok()),
        _ => None,
    }
}

pub(super) fn is_recognised(text: &str) -> bool {
    let mut lines = lines(text).map(|(words, _)| words);
    let Some(header) = lines.next().filter(|words| sizes(words).is_some()) else { return false };
    // `p 1 2` alone might be a row of an adjacency list.
    header[1].parse::<u128>().is_err() || lines.next().is_some_and(|words| words[0] == "a" && words.len() > 2)
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Digraph> {
    let mut lines = lines(text);
    let (header, header_line) = lines.next().unwrap_or((Vec::new(), 1));
    let at_header = at_line(header_line);
    let (vertices, arcs) = sizes(&header).ok_or_else(|| {
        at_header(Error::input("the DIMACS header is missing", "start with \"p NAME VERTICES ARCS\""))
    })?;
    let vertices = claimed_vertices(vertices).map_err(&at_header)?;
    let (mut graph, mut weighted, mut described) = (Digraph::new(), false, false);
    for (words, line) in lines {
        let refuse = |cause, fix| Err(at_line(line)(Error::input(cause, fix)));
        match words[..] {
            ["a" | "A", tail, head, ref weights @ ..] => {
                graph.add_arc(tail, head);
                weighted |= !weights.is_empty();
            }
            ["n" | "N", ..] => described = true,
            ["e" | "E", ..] => {
                return refuse("an \"e\" line has no direction", "write each arc as \"a u v\"");
            }
            [tail, head] if tail.parse::<u64>().is_ok() => graph.add_arc(tail, head),
            _ => return refuse("this is not an arc", "write \"a u v\", or start a comment with \"c\""),
        }
    }
    check_arc_count(&graph, arcs).map_err(&at_header)?;
    add_isolated(&mut graph, vertices, warnings).map_err(&at_header)?;
    warnings.extend(weighted.then(|| WEIGHTS_IGNORED.to_owned()));
    warnings.extend(described.then(|| "the \"n\" lines are ignored".to_owned()));
    Ok(graph)
}

/// Adds the vertices that the header counts and no arc names, if the numbering shows their names.
fn add_isolated(graph: &mut Digraph, claimed: usize, warnings: &mut Vec<String>) -> Result<()> {
    let named = graph.vertices().len();
    if named > claimed {
        let cause = format!("the header counts {claimed} vertices, but the arcs name {named}");
        return Err(Error::input(cause, "correct the header"));
    }
    let number = |name: &str| name.parse::<usize>().ok().filter(|number| number.to_string() == name);
    let numbering = [1..claimed + 1, 0..claimed]
        .into_iter()
        .find(|ids| graph.vertices().all(|name| number(name).is_some_and(|id| ids.contains(&id))));
    match numbering {
        Some(ids) => ids.for_each(|id| graph.add_vertex(&id.to_string())),
        None if named < claimed => {
            warnings
                .push(format!("the header counts {claimed} vertices; only the {named} with names are kept"));
        }
        None => {}
    }
    Ok(())
}
