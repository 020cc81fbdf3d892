//! Directed graphs: arc lists, adjacency lists, DIMACS and PACE.

mod dimacs;
mod header;
mod lists;
mod pace;
mod rows;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::path::Path;

use super::source::{decode, extension, label, read_bytes};
use super::{Input, Reading, Table};
use crate::market::MAX_AGENTS;
use crate::{Digraph, Error, Result};
use rows::quoted;

/// A vertex becomes two agents on each side of a market.
const MAX_VERTICES: usize = MAX_AGENTS / 2;

const WEIGHTS_IGNORED: &str = "weights and other columns are ignored: every arc counts as 1";

/// A format of graphs that a file may leave open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GraphFormat {
    /// An arc on each line
    #[value(aliases = ["arc", "arc-list", "edges", "edge-list", "edgelist"])]
    Arcs,
    /// A vertex on each line, and then the heads of its arcs
    Adjacency,
    /// DIMACS
    Dimacs,
    /// The format of the PACE 2022 challenge
    Pace,
}

/// Options for [`read_graph`]. Start from the default and set the fields you need.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct GraphOptions {
    /// The format, where the file does not settle it.
    #[serde(rename = "graph_format")]
    pub format: Option<GraphFormat>,
    /// Whether to read the weights, which the file must then have. Otherwise they are ignored.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub weighted: bool,
}

/// Reads a graph.
pub fn read_graph(input: &Input, options: &GraphOptions) -> Result<Reading<Digraph>> {
    let table = Table::read(input)?;
    Reading::of(input, |warnings| {
        if options.weighted {
            return Err(Error::input("the file has no weights that can be read", "leave out --weighted"));
        }
        let graph = parse_graph(table.text().as_bytes(), input.name(), options.format, warnings)?;
        let description = format!("{} vertices, {} arcs", graph.names.len(), graph.arcs.len());
        Ok((graph, description))
    })
}

impl Digraph {
    /// Reads an arc list, an adjacency list, or a DIMACS or PACE file. `-` is standard input.
    ///
    /// Headings and weights are passed over.
    ///
    /// ```
    /// let graph = matchcert::Digraph::read("instances/formats/graph.arcs")?;
    /// assert_eq!(graph.arcs().next(), Some(("1", "2")));
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be read, is malformed, or does not settle which format it has.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        parse_graph(&read_bytes(path.as_ref())?, path.as_ref(), None, &mut Vec::new())
    }
}

/// The graph in the content of the file at `path`. What was passed over is told in `warnings`.
pub(crate) fn parse_graph(
    bytes: &[u8],
    path: &Path,
    format: Option<GraphFormat>,
    warnings: &mut Vec<String>,
) -> Result<Digraph> {
    let graph = decode(bytes).and_then(|text| {
        let graph = match format.map_or_else(|| detect(&text, path), |format| Ok(Some(format)))? {
            Some(GraphFormat::Dimacs) => dimacs::read(&text, warnings),
            Some(GraphFormat::Pace) => pace::read(&text),
            format => lists::read(&text, format, warnings),
        }?;
        warnings.extend(graph.names.is_empty().then(|| "the graph has no vertices".to_owned()));
        claimed_vertices(graph.names.len() as u128).and(Ok(graph))
    });
    graph.map_err(|error| error.in_file(label(path)))
}

/// The format, unless it is one of the two lists and the rows must settle which.
fn detect(text: &str, path: &Path) -> Result<Option<GraphFormat>> {
    let start = text.trim_start();
    if start.starts_with('{') && start[1..].trim_start().starts_with('"') {
        return Err(Error::input("this is JSON, not a graph", "give a list of arcs, \"u v\" on each line"));
    }
    if dimacs::is_recognised(text) {
        return Ok(Some(GraphFormat::Dimacs));
    }
    if matches!(extension(path).as_str(), "al" | "adj" | "adjlist") {
        return Ok(Some(GraphFormat::Adjacency));
    }
    if pace::is_recognised(text) {
        return Ok(Some(GraphFormat::Pace));
    }
    if pace::is_possible(text) {
        return Err(Error::input(
            "the first line may be a PACE header, an arc of weight 0, or a vertex with two neighbours",
            "pass --graph-format pace, arcs or adjacency",
        ));
    }
    Ok(None)
}

/// The words of a line in a format whose names are numbers.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c.is_whitespace() || c == ',' || c == ';').filter(|word| !word.is_empty())
}

fn claimed_vertices(count: u128) -> Result<usize> {
    usize::try_from(count).ok().filter(|&count| count <= MAX_VERTICES).ok_or_else(|| {
        Error::input(
            format!("{count} vertices are more than {MAX_VERTICES}"),
            "that is the limit; split the graph",
        )
    })
}

fn check_arc_count(graph: &Digraph, claimed: u128) -> Result<()> {
    match graph.arcs().len() {
        found if found as u128 == claimed => Ok(()),
        found => Err(Error::input(
            format!("the header counts {claimed} arcs, but the file has {found}"),
            "correct the header, or copy the file again if it was cut short",
        )),
    }
}

/// Writes `u v` for each arc, and then each vertex that has none on a line of its own.
///
/// # Errors
/// If `out` fails.
pub fn write_arcs(graph: &Digraph, out: &mut dyn Write) -> io::Result<()> {
    let names: Vec<_> = graph.vertices().map(quoted).collect();
    let mut isolated = vec![true; names.len()];
    for &(tail, head) in &graph.arcs {
        (isolated[tail], isolated[head]) = (false, false);
        writeln!(out, "{} {}", names[tail], names[head])?;
    }
    names
        .iter()
        .zip(isolated)
        .filter(|&(_, isolated)| isolated)
        .try_for_each(|(name, _)| writeln!(out, "{name}"))
}
