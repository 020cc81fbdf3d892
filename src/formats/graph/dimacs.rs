//! DIMACS: comments that begin with `c`, `p NAME VERTICES ARCS`, then `a u v` for each arc.

use super::collector::{Collector, claimed_vertices, undirected};
use crate::formats::source::at_line;
use crate::{Error, Result};

/// The words of each line that is neither empty nor a comment, and its number.
fn lines(text: &str) -> impl Iterator<Item = (Vec<&str>, usize)> {
    let lines =
        text.lines().zip(1..).filter(|(line, _)| !line.trim_start().starts_with(['c', 'C', '#', '%']));
    lines.map(|(line, number)| (fields(line), number)).filter(|(words, _)| !words.is_empty())
}

/// Commas part the words only of a line that has no spaces, since a weight may have a decimal comma.
fn fields(line: &str) -> Vec<&str> {
    let spaced: Vec<&str> = line.split_whitespace().map(|word| word.trim_end_matches([',', ';'])).collect();
    if spaced.len() > 2 { spaced } else { super::words(line).collect() }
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

pub(super) fn read(text: &str, graph: &mut Collector) -> Result<String> {
    let mut lines = lines(text);
    let (header, header_line) = lines.next().unwrap_or((Vec::new(), 1));
    let at_header = at_line(header_line);
    let (vertices, arcs) = sizes(&header).ok_or_else(|| {
        at_header(Error::input("the DIMACS header is missing", "start with \"p NAME VERTICES ARCS\""))
    })?;
    check_problem(header[1], graph.wants_weights()).map_err(&at_header)?;
    let vertices = claimed_vertices(vertices).map_err(&at_header)?;
    let mut describes_vertices = false;
    for (words, line) in lines {
        let added = match words[..] {
            ["a" | "A", tail, head, ref numbers @ ..] => graph.arc(tail, head, numbers.first().copied()),
            ["n" | "N", ..] => {
                describes_vertices = true;
                Ok(())
            }
            ["e" | "E", ..] => Err(undirected("an \"e\" line", "write each arc as \"a u v\"")),
            [tail, head] if tail.parse::<u64>().is_ok() => graph.arc(tail, head, None),
            _ => Err(Error::input("this is not an arc", "write \"a u v\", or start a comment with \"c\"")),
        };
        added.map_err(at_line(line))?;
    }
    graph.check_arc_count(arcs).map_err(&at_header)?;
    add_isolated(graph, vertices).map_err(&at_header)?;
    if describes_vertices {
        graph.warn("the \"n\" lines are ignored");
    }
    Ok("DIMACS".to_owned())
}

fn check_problem(name: &str, wants_weights: bool) -> Result<()> {
    match name {
        "cnf" | "wcnf" => Err(Error::input("this is a DIMACS formula, not a graph", "give a file of arcs")),
        "min" if wants_weights => Err(Error::input(
            "an arc of a flow problem has two bounds and a cost, and no one weight",
            "write \"p sp\" in the header, and \"a u v WEIGHT\" for each arc",
        )),
        _ => Ok(()),
    }
}

/// Adds the vertices that the header counts and no arc names, if the numbering shows their names.
fn add_isolated(graph: &mut Collector, claimed: usize) -> Result<()> {
    let named = graph.names().len();
    if named > claimed {
        let cause = format!("the header counts {claimed} vertices, but the arcs name {named}");
        return Err(Error::input(cause, "correct the header"));
    } else if named == claimed {
        return Ok(());
    }
    let number = |name: &str| name.parse::<usize>().ok().filter(|number| number.to_string() == name);
    let numbering = [1..claimed + 1, 0..claimed]
        .into_iter()
        .find(|ids| graph.names().iter().all(|name| number(name).is_some_and(|id| ids.contains(&id))));
    let Some(ids) = numbering else {
        graph
            .warn(format_args!("the header counts {claimed} vertices; only the {named} with names are kept"));
        return Ok(());
    };
    for id in ids {
        graph.vertex(itoa::Buffer::new().format(id))?;
    }
    Ok(())
}
