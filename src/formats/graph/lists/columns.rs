//! Which columns of an arc list hold the ends and the weight.

use itertools::Itertools;

use super::{Row, header};
use crate::formats::numbers::is_number;
use crate::formats::sides::side_named;
use crate::formats::table::is_blank;
use crate::text::{abridged, folded};
use crate::{Error, Result};

/// Headings that show that the first two columns do not settle which way an arc runs.
const OUTCOMES: [&str; 10] = [
    "winner",
    "loser",
    "result",
    "outcome",
    "choice",
    "chosen",
    "preferred",
    "preference",
    "won",
    "direction",
];

/// Headings of a first column that only numbers the rows.
const ROW_NAMES: [&str; 6] = ["", "id", "index", "row", "#", "unnamed: 0"];

const NAME_THE_ENDS: &str = "head the two columns source and target, or winner and loser";

pub(super) struct Columns {
    pub tail: usize,
    pub head: usize,
    pub weight: Option<usize>,
    /// The headings, one for each column; none if the list has no header.
    pub headings: Vec<String>,
}

impl Columns {
    pub fn plain() -> Self {
        Self { tail: 0, head: 1, weight: Some(2), headings: Vec::new() }
    }

    /// The columns under a header. With `is_named`, the user has said that the rows are arcs.
    pub fn under(header: &Row, rows: &[Row], is_quoted: bool, is_named: bool) -> Result<Self> {
        let mut header = Row { room: header.room, ..Row::new(header.line, header.fields.clone()) };
        // A last column may be full and have an empty heading.
        if header.room > 2 && !rows.is_empty() && rows.iter().all(|row| row.fields.len() == header.room) {
            header.fields.resize(header.room, "".into());
        }
        if lacks_row_names(&header, rows, is_quoted)? {
            header.fields.insert(0, "".into());
        }
        let headings = header.fields.iter().map(|field| field.to_string()).collect_vec();
        let (tail, head) = match header::ends(&header) {
            Some(ends) => ends,
            None => unnamed_ends(&header, is_named)?,
        };
        let is_free = |column: &usize| ![tail, head].contains(column) && !is_row_names(&headings, *column);
        let holds_numbers = |column: &usize| {
            let mut cells =
                rows.iter().filter_map(|row| row.fields.get(*column)).filter(|cell| !is_blank(cell));
            cells.next().is_some_and(|first| is_number(first)) && cells.all(|cell| is_number(cell))
        };
        let width = headings.len().max(3);
        let only_other =
            || (0..width).filter(is_free).exactly_one().ok().filter(|&column| column > tail.max(head));
        let weight = header::weight_column(&header).filter(is_free);
        let weight = weight
            .or_else(|| only_other().filter(|column| *column >= headings.len() || holds_numbers(column)));
        Ok(Self { tail, head, weight, headings })
    }

    /// The headings of the columns that are not read.
    pub fn ignored(&self) -> Vec<&str> {
        let is_read = |column| [Some(self.tail), Some(self.head), self.weight].contains(&Some(column));
        let unread =
            self.headings.iter().enumerate().filter(|&(column, name)| !is_read(column) && !name.is_empty());
        unread.map(|(_, name)| name.as_str()).collect()
    }

    pub fn description(&self, is_weighted: bool) -> String {
        let heading = |column| self.headings.get(column).map(|name: &String| format!("\"{name:.40}\""));
        let Some((tail, head)) = heading(self.tail).zip(heading(self.head)) else {
            return "a list of arcs".to_owned();
        };
        match self.weight.and_then(heading).filter(|_| is_weighted) {
            Some(weight) => format!("a table of arcs from {tail} to {head}, weighed by {weight}"),
            None => format!("a table of arcs from {tail} to {head}"),
        }
    }
}

fn is_row_names(headings: &[impl AsRef<str>], column: usize) -> bool {
    column == 0 && headings.len() > 2 && ROW_NAMES.contains(&folded(headings[0].as_ref()).as_str())
}

/// Whether each row starts with a name that has no heading, as R's `write.table` leaves it.
fn lacks_row_names(header: &Row, rows: &[Row], is_quoted: bool) -> Result<bool> {
    let width = header.fields.len();
    if rows.is_empty() || rows.iter().any(|row| row.fields.len() != width + 1) {
        return Ok(false);
    }
    let counts_from =
        |start: usize| rows.iter().zip(start..).all(|(row, id)| row.fields[0].parse() == Ok(id));
    let is_counted = counts_from(0) || counts_from(1);
    let ends_in_weights = width == 2 && rows.iter().all(|row| super::is_weight(&row.fields[2]));
    if is_counted && ends_in_weights && !is_quoted {
        return Err(Error::input(
            "the rows have one cell more than the header, which may be a row number or a weight",
            "give every column a heading",
        ));
    }
    let is_named_by_r = is_quoted && rows.iter().map(|row| &row.fields[0]).all_unique();
    Ok(is_counted || is_named_by_r && !ends_in_weights || is_named_by_r && is_numbered(rows))
}

/// Whether the rows start with rising numbers, as those that are left of a filtered table do.
fn is_numbered(rows: &[Row]) -> bool {
    let ids: Option<Vec<u64>> = rows.iter().map(|row| row.fields[0].parse().ok()).collect();
    ids.is_some_and(|ids| ids.is_sorted())
}

/// The first two columns, unless the other headings put them in doubt.
fn unnamed_ends(header: &Row, is_named: bool) -> Result<(usize, usize)> {
    let first = usize::from(is_row_names(&header.fields, 0));
    let names = &header.fields[first..];
    if is_named {
        return Ok((first, first + 1));
    }
    let sides = names.iter().take(2).filter_map(|name| side_named(name)).collect_vec();
    if matches!(sides[..], [one, other] if one != other) {
        let fix = format!("give it to a command that takes a market; if it is a graph, {NAME_THE_ENDS}");
        return Err(Error::input("these seem to be pairs of a market, not arcs", fix));
    }
    let tells_outcome = names.iter().any(|name| OUTCOMES.contains(&folded(name).as_str()));
    if names.len() > 3
        || tells_outcome
        || header::weight_column(header).is_some_and(|column| column == first + 1 && names[1].len() > 1)
    {
        let cause = format!("it is not clear which of the columns {} hold the arcs", abridged(names, 6));
        return Err(Error::input(cause, NAME_THE_ENDS));
    }
    Ok((first, first + 1))
}

/// Refuses a header in unknown words unless any third column holds numbers.
pub(super) fn check_unnamed(columns: &Columns) -> Result<()> {
    match columns.headings.get(columns.head + 1) {
        Some(_) if columns.weight.is_none() => Err(Error::input(
            format!("it is not clear which of the columns {} hold the arcs", abridged(&columns.headings, 6)),
            NAME_THE_ENDS,
        )),
        _ => Ok(()),
    }
}
