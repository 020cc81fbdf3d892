//! Arc lists (`u v`) and adjacency lists (`u v1 v2 ...`), and how to tell them apart.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::header::{self, Columns};
use super::rows::{Row, rows};
use super::{GraphFormat, WEIGHTS_IGNORED};
use crate::formats::numbers::is_number;
use crate::formats::source::at_line;
use crate::{Digraph, Error, Result};

/// Reads either list. With no `format`, the rows must settle which it is.
pub(super) fn read(text: &str, format: Option<GraphFormat>, warnings: &mut Vec<String>) -> Result<Digraph> {
    let rows = rows(text)?;
    let (skipped, columns) = header::find(&rows).unwrap_or((0, Columns::Unknown));
    let (above, rows) = rows.split_at(skipped);
    for row in above {
        let text = row.fields.iter().join(" ");
        warnings.push(format!("line {} is read as a heading, not as vertices: {text:.60}", row.line));
    }
    if header::may_be_title(rows) {
        warnings.push(format!("line {} is read as vertices; start it with # if it is a title", rows[0].line));
    }
    let is_adjacency = match (format, columns) {
        (Some(format), _) => format == GraphFormat::Adjacency,
        (None, Columns::Unknown) => is_adjacency(rows)?,
        (None, _) => columns == Columns::Adjacency,
    };
    if is_adjacency {
        return adjacency(rows);
    }
    if format.is_none() && starts_with_sizes(rows) {
        let line = rows[0].line;
        warnings.push(format!("line {line} is read as an arc; remove it if it counts the vertices and arcs"));
    }
    arcs(rows, columns, warnings)
}

fn adjacency(rows: &[Row]) -> Result<Digraph> {
    let mut graph = Digraph::new();
    for row in rows {
        let tail = tail_of(row, 0)?;
        graph.add_vertex(tail);
        row.fields[1..].iter().filter(|head| !head.is_empty()).for_each(|head| graph.add_arc(tail, head));
    }
    Ok(graph)
}

fn arcs(rows: &[Row], columns: Columns, warnings: &mut Vec<String>) -> Result<Digraph> {
    let (tail, head, width) = match columns {
        Columns::Arcs { tail, head, width } => (tail, head, width),
        _ => (0, 1, 2),
    };
    let (mut graph, mut weighted) = (Digraph::new(), false);
    for row in rows {
        // Under a header, a field with no column can only be a second neighbour or a slip.
        let is_stray = |field: &&_| matches!(columns, Columns::Arcs { .. }) && width > 2 || !is_weight(field);
        if let Some(stray) = row.fields.iter().skip(width).map(AsRef::as_ref).find(is_stray) {
            let fix = "write one arc on each line, or pass --graph-format adjacency";
            let cause = format!("\"{stray:.40}\" follows the arc, and is not its weight");
            return Err(at_line(row.line)(Error::input(cause, fix)));
        }
        weighted |= row.fields.get(2).is_some_and(|field| field != "{}");
        match row.fields.get(head).filter(|name| !name.is_empty()) {
            Some(head) => graph.add_arc(tail_of(row, tail)?, head),
            None if row.fields.len() > tail + 1 => {
                let fix = "name it, or leave only the first vertex on the line";
                return Err(at_line(row.line)(Error::input("the second vertex is missing", fix)));
            }
            None => graph.add_vertex(tail_of(row, tail)?),
        }
    }
    warnings.extend(weighted.then(|| WEIGHTS_IGNORED.to_owned()));
    Ok(graph)
}

fn tail_of<'a>(row: &'a Row, column: usize) -> Result<&'a str> {
    let missing =
        || at_line(row.line)(Error::input("the first vertex is missing", "name it, or remove the line"));
    row.fields.get(column).filter(|name| !name.is_empty()).map(AsRef::as_ref).ok_or_else(missing)
}

/// A number, or the attributes that NetworkX writes in braces.
fn is_weight(field: &str) -> bool {
    is_number(field) || field.starts_with('{')
}

/// Whether the fields after the second are neighbours rather than weights.
fn is_adjacency(rows: &[Row]) -> Result<bool> {
    let Some(wide) = rows.iter().find(|row| row.fields.len() > 2) else { return Ok(false) };
    let vertices: FxHashSet<&str> =
        rows.iter().flat_map(|row| row.fields.iter().take(2)).map(AsRef::as_ref).collect();
    let extras = || rows.iter().flat_map(|row| row.fields.iter().skip(2)).map(AsRef::<str>::as_ref);
    let strangers = || extras().filter(|extra| !vertices.contains(extra));
    let tails_repeat = !rows.iter().map(|row| &row.fields[0]).all_unique();
    let widths_vary = !rows.iter().map(|row| row.fields.len()).filter(|&width| width > 2).all_equal();
    let all_weights = extras().all(is_weight);
    let some_vertex = extras().any(|extra| vertices.contains(extra));
    if rows.iter().any(|row| row.has_colon) || some_vertex && (!all_weights || widths_vary && !tails_repeat) {
        return Ok(true);
    }
    // An adjacency list has one line for a vertex, and neighbours that look like its other names.
    let numbered = vertices.iter().any(|name| is_number(name));
    let is_no_neighbour = |extra: &str| tails_repeat || !numbered || extra.parse::<u64>().is_err();
    if all_weights && !widths_vary && strangers().any(is_no_neighbour) {
        return Ok(false);
    }
    Err(at_line(wide.line)(Error::input(
        format!("the third column, \"{:.40}\", may be a weight or a second neighbour", wide.fields[2]),
        "pass --graph-format arcs to ignore it as a weight, or --graph-format adjacency",
    )))
}

/// Whether the first row could be `n m`, above `m` arcs on `n` vertices of which none is named `m`.
fn starts_with_sizes(rows: &[Row]) -> bool {
    let Some((first, arcs)) = rows.split_first() else { return false };
    let [n, m] = &first.fields[..] else { return false };
    let names = || arcs.iter().flat_map(|row| row.fields.iter().take(2));
    m.parse() == Ok(arcs.len())
        && names().all(|name| name != m)
        && n.parse() == Ok(names().unique().count())
        && arcs.len() > 2
}
