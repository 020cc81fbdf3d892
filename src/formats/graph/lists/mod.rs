//! Graphs in rows: arc lists, tables, arrows, adjacency lists and matrices.

mod adjacency;
mod arcs;
mod arrows;
mod cells;
mod columns;
mod counts;
mod evidence;
mod header;
mod matrix;
mod rows;

use std::borrow::Cow;

use itertools::Itertools;

use super::collector::Collector;
use super::{GraphFormat, pace};
use crate::formats::Table;
use crate::formats::source::at_line;
use crate::{Error, Result};
use adjacency::read_adjacency;
use arcs::{is_weight, read_arcs};
pub(super) use cells::has_known_header;
use columns::Columns;
use counts::Counts;
use matrix::Matrix;
pub(super) use rows::quoted;

struct Row<'a> {
    line: usize,
    /// The last is not empty.
    fields: Vec<Cow<'a, str>>,
    /// How many fields there are, with empty ones at the end.
    room: usize,
    /// Written `u: v1 v2`, as only an adjacency list is.
    lists_heads: bool,
    /// Written `u -> v`.
    has_arrow: bool,
}

impl<'a> Row<'a> {
    fn new(line: usize, mut fields: Vec<Cow<'a, str>>) -> Self {
        let room = fields.len();
        while fields.pop_if(|field| field.is_empty()).is_some() {}
        Self { line, fields, room, lists_heads: false, has_arrow: false }
    }

    fn field(&self, column: usize) -> Option<&str> {
        self.fields.get(column).map(AsRef::as_ref).filter(|field| !field.is_empty())
    }
}

/// Reads the rows. With no `format` they must show which it is; `is_named` if it is the user's word.
pub(super) fn read(
    table: &Table,
    extension: &str,
    format: Option<GraphFormat>,
    is_named: bool,
    graph: &mut Collector,
) -> Result<String> {
    if !is_named {
        evidence::check_directed(table.text())?;
    }
    let is_table = cells::is_table(table, extension);
    let rows = all_rows(table, is_table, graph)?;
    // A matrix of adjacency is also saved as `.adj`.
    if format != Some(GraphFormat::Arcs) && !(is_named && format == Some(GraphFormat::Adjacency)) {
        let is_expected = format == Some(GraphFormat::Matrix);
        if let Some((matrix, titles)) = Matrix::find(&rows, is_expected) {
            warn_of_headings(&rows[..titles], graph);
            return matrix.read(graph);
        } else if is_expected {
            let fix = "give as many rows as columns, or the size and then its square of entries";
            return Err(Error::input("this is not a square matrix", fix));
        }
    }
    if format.is_none() && table.sheet.is_none() && !graph.wants_weights() && pace::is_possible(table.text())
    {
        return Err(Error::input(
            "the first line may be a header of PACE or METIS, an arc, or a vertex with its neighbours",
            "pass --graph-format pace, arcs or adjacency",
        ));
    }
    List { text: table.text(), is_table, format, is_named }.read(&rows, graph)
}

fn all_rows<'a>(table: &'a Table, is_table: bool, graph: &mut Collector) -> Result<Vec<Row<'a>>> {
    let (mut rows, doubted) = if is_table { cells::rows(table)? } else { (rows::rows(table.text())?, None) };
    if let Some(line) = doubted {
        graph.warn(format_args!("line {line} is read as a comment; rename its first vertex if it is an arc"));
    }
    // Markdown rules off the header of a table, and fences a block.
    let is_rule =
        |field: &Cow<str>| field.is_empty() || field.len() > 2 && field.trim_matches(['-', ':']).is_empty();
    rows.retain(|row| !(row.fields.is_empty() || is_table && row.fields.iter().all(is_rule)));
    rows.retain(|row| !row.fields[0].starts_with("```"));
    // A spreadsheet saves the empty columns on the left too.
    let indent = |row: &Row| row.fields.iter().take_while(|field| field.is_empty()).count();
    let margin = rows.iter().map(indent).min().unwrap_or(0);
    for row in &mut rows {
        row.fields.drain(..margin);
        row.room -= margin;
    }
    Ok(rows)
}

fn warn_of_headings(rows: &[Row], graph: &mut Collector) {
    for row in rows {
        let text = row.fields.iter().join(" ");
        graph.warn(format_args!("line {} is read as a heading, not as vertices: {text:.60}", row.line));
    }
}

/// An arc list or an adjacency list.
struct List<'a> {
    text: &'a str,
    is_table: bool,
    format: Option<GraphFormat>,
    is_named: bool,
}

impl List<'_> {
    fn read(&self, rows: &[Row], graph: &mut Collector) -> Result<String> {
        let (above, rows) = rows.split_at(header::find(rows, self.is_table).unwrap_or(0));
        let commented = self.commented_header(rows).filter(|_| above.is_empty());
        let header = above.last().or(commented.as_ref()).filter(|header| is_over(header, rows));
        let is_known = header.is_some_and(|header| header::ends(header).is_some());
        // The description names the columns of a known header.
        warn_of_headings(&above[..above.len().saturating_sub(usize::from(is_known))], graph);
        if above.is_empty() && header::may_be_title(rows) {
            let (line, text) = (rows[0].line, rows[0].fields.iter().join(" "));
            graph.warn(format_args!(
                "line {line} is read as vertices; start it with # if it is a title or a header: {text:.60}"
            ));
        }
        if let Some(first) = rows
            .first()
            .filter(|first| self.is_table && above.is_empty() && header::numbers_its_columns(first))
        {
            graph.warn(format_args!(
                "line {} is read as an arc; remove it if it numbers the columns",
                first.line
            ));
        }
        if self.format == Some(GraphFormat::Adjacency)
            || self.format.is_none() && above.last().is_some_and(header::lists_neighbours)
        {
            if !self.is_named {
                evidence::check_notation(rows)?;
            }
            return read_adjacency(rows, header.is_some_and(header::lists_neighbours), graph);
        }
        let Some(header) = header else { return self.read_headless(rows, graph) };
        let is_quoted = self.line(header.line).starts_with('"');
        let columns = Columns::under(header, rows, is_quoted, self.is_named).map_err(at_line(header.line))?;
        if !is_known && self.format.is_none() {
            columns::check_unnamed(&columns).map_err(at_line(header.line))?;
            evidence::check_arcs(rows, columns.tail, columns.head)?;
        }
        read_arcs(rows, &columns, graph)
    }

    fn read_headless(&self, rows: &[Row], graph: &mut Collector) -> Result<String> {
        if !self.is_named {
            match counts::counts(rows) {
                Counts::None => {}
                Counts::Perhaps => graph.warn(format_args!(
                    "line {} is read as an arc; remove it if it counts the vertices and arcs",
                    rows[0].line
                )),
                Counts::Rows(above) => {
                    graph.warn(format_args!("line {} is read as a count, not as vertices", rows[0].line));
                    return read_arcs(&rows[above..], &Columns::plain(), graph);
                }
            }
            evidence::check_notation(rows)?;
        }
        let lists_heads = !self.is_named && rows.iter().any(|row| row.lists_heads);
        if lists_heads || self.format.is_none() && evidence::is_adjacency(rows, graph.wants_weights())? {
            return read_adjacency(rows, false, graph);
        } else if self.format.is_none() {
            evidence::check_arcs(rows, 0, 1)?;
        }
        if graph.wants_weights() && rows.iter().any(|row| row.fields.len() > 3) {
            graph.warn("the third column is read as the weight, and those after it are ignored");
        }
        read_arcs(rows, &Columns::plain(), graph)
    }

    fn line(&self, number: usize) -> &str {
        self.text.lines().nth(number - 1).unwrap_or_default()
    }

    /// A comment just above the rows that names each of their columns, as SNAP and NumPy write it.
    fn commented_header(&self, rows: &[Row]) -> Option<Row<'_>> {
        let first = rows.first().filter(|first| first.line > 1 && !first.has_arrow)?;
        let comment = rows::comment(self.line(first.line - 1), first.line - 1)?;
        (header::ends(&comment).is_some() && comment.fields.len() == first.fields.len()).then_some(comment)
    }
}

/// Whether a heading names the columns of the rows, as a title does not.
fn is_over(heading: &Row, rows: &[Row]) -> bool {
    if rows.first().is_some_and(|row| row.has_arrow) {
        return false;
    }
    let width = heading.fields.len();
    let fits = |row: &Row| row.fields.len() <= width + 1;
    let is_filled = |row: &Row| row.fields.len() >= width;
    header::ends(heading).is_some()
        || header::lists_neighbours(heading)
        || width > 1 && rows.iter().all(fits) && rows.iter().any(is_filled)
}
