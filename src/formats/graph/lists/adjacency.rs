//! Adjacency lists: a vertex, and then the heads of its arcs.

use super::Row;
use super::arcs::first_is_missing;
use crate::formats::graph::collector::Collector;
use crate::formats::numbers::is_number;
use crate::formats::source::at_line;
use crate::{Error, Result};

/// With `has_header`, one cell may list all the heads.
pub(super) fn read_adjacency(rows: &[Row], has_header: bool, graph: &mut Collector) -> Result<String> {
    for row in rows {
        let mut add = || {
            let tail = graph.vertex(row.field(0).ok_or_else(first_is_missing)?)?;
            let heads = match &row.fields[1..] {
                [list] if has_header || row.lists_heads && list.starts_with('[') => listed(list),
                heads => heads.iter().map(AsRef::as_ref).collect(),
            };
            for head in heads.into_iter().filter(|head| !head.is_empty()) {
                if row.lists_heads && has_weight_inside(head) && !has_weight_inside(&row.fields[0]) {
                    return Err(Error::input(
                        format!("\"{head:.40}\" may be a neighbour with its weight"),
                        "write one arc on each line, as \"a b 3\"",
                    ));
                }
                let head = graph.vertex(head)?;
                graph.arc_between(tail, head, None)?;
            }
            Ok(())
        };
        add().map_err(at_line(row.line))?;
    }
    Ok("an adjacency list".to_owned())
}

/// As in `b(3)`, `b:3` and `(b, 3)`.
fn has_weight_inside(head: &str) -> bool {
    head.trim_end_matches([')', '}'])
        .rsplit_once(['(', ':', '=', ','])
        .is_some_and(|(_, last)| is_number(last.trim()))
}

/// The names in a cell such as `b, c` or `['b', 'c']`.
fn listed(cell: &str) -> Vec<&str> {
    let list = cell.trim_start_matches('[').trim_end_matches(']');
    let is_numbers = list.split_whitespace().all(is_number);
    let names = list.split(|c| c == ',' || c == ';' || c == ' ' && is_numbers);
    names.map(|name| name.trim().trim_matches(['\'', '"'])).collect()
}
