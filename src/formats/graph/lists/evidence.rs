//! What rows with no header and no telling extension show of themselves.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Row, is_weight};
use crate::formats::graph::collector::undirected;
use crate::formats::numbers::is_number;
use crate::formats::source::at_line;
use crate::{Error, Result};

/// An arc has at most a weight and a time after its ends.
const WIDEST_ARC: usize = 4;

fn column<'a>(rows: &'a [Row], column: usize) -> impl Iterator<Item = &'a str> {
    rows.iter().filter_map(move |row| row.fields.get(column)).map(AsRef::as_ref)
}

/// The fields of all rows from this column on.
fn fields_from<'a>(rows: &'a [Row], column: usize) -> impl Iterator<Item = &'a str> {
    rows.iter().flat_map(move |row| row.fields.iter().skip(column)).map(AsRef::as_ref)
}

/// Whether some vertex is both a tail and a head, which two unrelated columns would not show.
pub(super) fn has_path(rows: &[Row], tail: usize, head: usize) -> bool {
    let heads: FxHashSet<&str> = column(rows, head).collect();
    column(rows, tail).any(|name| heads.contains(name))
}

/// A number, or a letter as in `u` and `v12`.
fn is_label(name: &str) -> bool {
    let digits = name.strip_prefix(char::is_alphabetic).unwrap_or(name);
    digits.trim_end_matches('\'').bytes().all(|byte| byte.is_ascii_digit())
}

/// Refuses rows that show no sign of being arcs: any two words could stand on a line.
pub(super) fn check_arcs(rows: &[Row], tail: usize, head: usize) -> Result<()> {
    let arcs = || rows.iter().filter_map(|row| row.field(tail).zip(row.field(head)));
    let shows_arcs = if arcs().next().is_none() {
        column(rows, tail).all(is_label)
    } else {
        let is_alike = arcs().all(|(tail, _)| is_number(tail)) == arcs().all(|(_, head)| is_number(head));
        let are_labels = || arcs().all(|(tail, head)| is_label(tail) && is_label(head));
        let fans_out = || !arcs().map(|(tail, _)| tail).all_unique();
        is_alike && (are_labels() || fans_out()) || has_path(rows, tail, head)
    };
    if shows_arcs || rows.iter().any(|row| row.has_arrow) {
        return Ok(());
    }
    Err(Error::input(
        "this seems to be plain text or a table, with no sign of a graph: no name leads on to another",
        "write each arc as a -> b, or head two columns source and target, or pass --graph-format arcs",
    ))
}

/// Refuses a list whose first line is the comment with which SNAP or KONECT marks an undirected graph.
pub(super) fn check_directed(text: &str) -> Result<()> {
    let first = text.lines().next().unwrap_or_default().to_lowercase();
    if ["# undirected graph", "% sym ", "% bip "].iter().any(|mark| first.starts_with(mark)) {
        let fix = "to read each edge from its first name to its second, pass --graph-format arcs";
        return Err(at_line(1)(undirected("an edge under this comment", fix)));
    }
    Ok(())
}

/// Refuses lines in a notation that is not read, which would otherwise pass for names.
pub(super) fn check_notation(rows: &[Row]) -> Result<()> {
    let fix = "write each arc as \"a b\" or \"a -> b\"; to take these as names, pass --graph-format";
    let has_arcs = rows.iter().any(|row| row.fields.len() > 1);
    for row in rows {
        let is_sign = |field: &str| !field.is_empty() && field.chars().all(|c| "-=<>~|*+:–—".contains(c));
        let error = match &row.fields[..] {
            [_, link, _, ..] if link == "--" || link == "-" => {
                undirected(&format!("the edge \"{link}\""), "write a -> b")
            }
            [bullet, _, ..] if bullet == "-" || bullet == "*" => {
                Error::input("this seems to be a list in YAML or Markdown", fix)
            }
            [_, link, _, ..] if is_sign(link) => {
                Error::input(format!("\"{link:.40}\" is not a known arrow"), fix)
            }
            [_, second] if second.starts_with('{') && second.contains([':', '}']) && !row.has_arrow => {
                Error::input(
                    "this seems to be a multi-line adjacency list of NetworkX",
                    "write it with write_edgelist",
                )
            }
            [name] if !has_arcs && !name.chars().all(|c| c.is_alphanumeric() || c == '_') => Error::input(
                format!("there are no arcs, and \"{name:.40}\" may be one in an unknown form"),
                fix,
            ),
            _ => continue,
        };
        return Err(at_line(row.line)(error));
    }
    Ok(())
}

/// Whether the fields after the second are neighbours rather than weights. An error if they may be either.
pub(super) fn is_adjacency(rows: &[Row], wants_weights: bool) -> Result<bool> {
    if rows.iter().any(|row| row.lists_heads) {
        return Ok(true);
    }
    let Some(wide) = rows.iter().find(|row| row.fields.len() > 2) else { return Ok(false) };
    let shows_weights = if fields_from(rows, 2).all(is_weight) {
        numbers_are_weights(rows, wants_weights)
    } else {
        are_neighbours(rows).then_some(false)
    };
    if let Some(shows_weights) = shows_weights {
        return Ok(!shows_weights);
    }
    let third = &wide.fields[2];
    Err(at_line(wide.line)(if is_weight(third) {
        Error::input(
            format!(
                "the third column, \"{third:.40}\", may be a weight, a second neighbour or part of a matrix"
            ),
            "pass --weighted, or --graph-format with arcs, adjacency or matrix",
        )
    } else {
        Error::input(
            format!(
                "this is no known form of a graph: \"{third:.40}\" follows two names, and may be a neighbour or not"
            ),
            "head two columns source and target, quote names with spaces, or pass --graph-format adjacency",
        )
    }))
}

/// Whether words are the lines of an adjacency list: one for each vertex, naming vertices that have lines.
fn are_neighbours(rows: &[Row]) -> bool {
    let (tails, heads): (FxHashSet<&str>, FxHashSet<&str>) =
        (column(rows, 0).collect(), fields_from(rows, 1).collect());
    // In `a beats b`, the word in the middle is no vertex.
    let has_verb = rows.len() > 1
        && rows.iter().all(|row| row.fields.len() == 3)
        && !column(rows, 1).any(|word| tails.contains(word));
    let shared = tails.intersection(&heads).count();
    let is_linked = shared > 0 && 2 * shared >= tails.len().min(heads.len());
    let is_prose = heads.len() > 3 * tails.len() && !heads.iter().all(|name| is_label(name));
    tails.len() == rows.len() && is_linked && !has_verb && !is_prose
}

/// For rows with only numbers after two names; `None` if these may be weights or neighbours.
fn numbers_are_weights(rows: &[Row], wants_weights: bool) -> Option<bool> {
    let widths = || rows.iter().map(|row| row.fields.len()).filter(|&width| width > 2);
    if wants_weights && widths().all(|width| width == 3) {
        return Some(true);
    }
    let vertices: FxHashSet<&str> = column(rows, 0).chain(column(rows, 1)).collect();
    let tails_repeat = column(rows, 0).collect::<FxHashSet<_>>().len() < rows.len();
    if !widths().all_equal() {
        let names_vertex = fields_from(rows, 2).any(|extra| vertices.contains(extra));
        return (names_vertex && !tails_repeat).then_some(false);
    }
    let is_square = rows.iter().all(|row| row.fields.len() == rows.len() && is_number(&row.fields[0]));
    if widths().any(|width| width > WIDEST_ARC || width == WIDEST_ARC && is_square) {
        return None;
    }
    // An adjacency list has one line for a vertex, and neighbours that look like its other names.
    let is_numbered = vertices.iter().any(|name| is_number(name));
    let is_no_neighbour = |extra: &str| tails_repeat || !is_numbered || extra.parse::<u64>().is_err();
    fields_from(rows, 2).any(|extra| !vertices.contains(extra) && is_no_neighbour(extra)).then_some(true)
}
