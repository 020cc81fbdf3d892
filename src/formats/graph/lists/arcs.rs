//! Arc lists: the two ends of an arc in each row, and perhaps its weight.

use super::{Columns, Row, rows};
use crate::formats::graph::collector::{Collector, undirected};
use crate::formats::numbers::is_number;
use crate::formats::source::at_line;
use crate::formats::table::is_blank;
use crate::text::abridged;
use crate::{Error, Result};

pub(super) fn read_arcs(rows: &[Row], columns: &Columns, graph: &mut Collector) -> Result<String> {
    for row in rows {
        read_arc(row, columns, graph).map_err(at_line(row.line))?;
    }
    if !columns.ignored().is_empty() {
        graph.warn(format_args!("these columns are ignored: {}", abridged(columns.ignored(), 6)));
    }
    if let Some(mark) =
        graph.names().iter().find(|name| is_blank(name)).filter(|_| !columns.headings.is_empty())
    {
        graph.warn(format!("\"{mark}\" is read as a vertex; remove its rows if it marks a missing name"));
    }
    Ok(columns.description(graph.wants_weights()))
}

fn read_arc(row: &Row, columns: &Columns, graph: &mut Collector) -> Result<()> {
    // Under a header, a field with no column can only be a second neighbour or a slip.
    let width = columns.headings.len().max(2);
    if let Some(stray) = row.fields.iter().skip(width).find(|field| width > 2 || !is_weight(field)) {
        let fix = "write one arc on each line and quote names with spaces, or pass --graph-format adjacency";
        return Err(Error::input(format!("\"{stray:.40}\" follows the arc, and is not its weight"), fix));
    }
    let mut cells = columns.headings.iter().zip(&row.fields);
    if cells.any(|(heading, cell)| {
        heading.eq_ignore_ascii_case("type") && cell.eq_ignore_ascii_case("undirected")
    }) {
        return Err(undirected(
            "an edge of the type Undirected",
            "write Directed, if it runs from source to target",
        ));
    }
    let tail = row.field(columns.tail).ok_or_else(first_is_missing)?;
    let Some(head) = row.field(columns.head) else {
        if row.fields.len() > columns.tail + 1 {
            let fix = "name it, or leave only the first vertex on the line";
            return Err(Error::input("the second vertex is missing", fix));
        }
        return graph.vertex(tail).map(drop);
    };
    let weight = match columns.weight.and_then(|column| row.field(column)) {
        Some(attributes) if attributes.starts_with(['{', '[']) => weight_among(attributes),
        None if graph.wants_weights()
            && columns.weight.is_some_and(|column| column < columns.headings.len()) =>
        {
            return Err(Error::input("the weight is missing", "write it, or remove the line"));
        }
        weight => weight,
    };
    graph.arc(tail, head, weight)
}

pub(super) fn first_is_missing() -> Error {
    Error::input("the first vertex is missing", "name it, or remove the line")
}

/// A number, or attributes in brackets as NetworkX and DOT write them.
pub(super) fn is_weight(field: &str) -> bool {
    is_number(field) || field.starts_with('{') || field.starts_with('[') && field.contains('=')
}

/// The weight in `{'weight': 3}` or `[weight=3]`.
fn weight_among(attributes: &str) -> Option<&str> {
    let inner = attributes.get(1..attributes.len() - 1)?;
    let mut pairs = rows::cut(inner, |c| c == ',').filter_map(|pair| pair.split_once([':', '=']));
    let value = pairs.find(|(key, _)| key.trim().trim_matches(['\'', '"']) == "weight")?.1.trim();
    // NumPy's numbers print as `np.float64(0.5)`.
    let value = value.split_once('(').map_or(value, |(_, number)| number.trim_end_matches(')'));
    Some(value.trim_matches(['\'', '"']))
}
