//! The header of a matrix: which column names the rows, and which columns hold numbers.

use crate::formats::headings::Grid;
use crate::formats::headings::spelled_place;
use crate::formats::headings::{Heading, has, is_plainly_seats, words};
use crate::formats::numbers::{is_number, without_zero_fraction};
use crate::formats::roster::check_name;
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::market::Side;
use crate::text::{composed, folded};
use crate::{Error, Result};

pub(super) struct Layout {
    pub header: Row,
    /// The column of the rows' names.
    pub names: usize,
    /// Each column of numbers, and whose it is.
    pub columns: Vec<(usize, String)>,
    /// The column of seats, where the rows are employers.
    pub seats: Option<usize>,
}

/// Whether the table has a header, and below it names beside numbers.
pub(in crate::formats) fn is_recognised(table: &Table) -> bool {
    let Ok(layout) = Layout::of(table, &mut Vec::new()) else { return false };
    let rows: Vec<Row> = table.head().filter(|row| row.line > layout.header.line).collect();
    let mut cells = rows
        .iter()
        .flat_map(|row| layout.columns.iter().filter_map(|(column, _)| row.value(*column)))
        .peekable();
    layout.columns.len() > 1 && cells.peek().is_some() && cells.all(is_number)
}

impl Layout {
    pub fn of(table: &Table, warnings: &mut Vec<String>) -> Result<Self> {
        let head: Vec<Row> = table.head().collect();
        let (header, below) = header(&head).ok_or_else(|| {
            let fix = "name the employers in the first row and the applicants in the first column";
            Error::input("this is not a matrix with named rows and columns", fix)
        })?;
        let at_header = at_line(header.line);
        let (names, columns) = match Grid::of(&header).and_then(|grid| form_columns(&header, grid)) {
            Some(form) => form,
            None => {
                let (names, first) = leading_columns(&header, below);
                (
                    names,
                    (first..header.width()).map(|column| (column, header.cell(column).to_owned())).collect(),
                )
            }
        };
        let mut layout = Self { header, names, columns, seats: None };
        layout.check_headings().map_err(&at_header)?;
        layout.seats = layout.header.column(is_plainly_seats)?;
        layout.columns.retain(|&(column, ref name)| {
            let is_aside = matches!(Heading::of(name), Heading::Remarks | Heading::Email | Heading::Time)
                && has_words(below, column);
            if is_aside {
                warnings.push(format!("the column \"{name:.40}\" is ignored"));
            }
            !is_aside && Some(column) != layout.seats
        });
        for (column, name) in &mut layout.columns {
            *name = id(name, *column, warnings).map_err(&at_header)?;
        }
        let corner = layout.header.cell(names);
        if Heading::of(corner) == Heading::Other && below.iter().all(|row| is_number(row.cell(names))) {
            warnings.push(format!(
                "the numbers in the column \"{corner:.40}\" are read as the names of the rows"
            ));
        }
        Ok(layout)
    }

    /// The side that the corner says the rows belong to.
    pub fn side_of_rows(&self) -> Option<Side> {
        match Heading::of(self.header.cell(self.names)) {
            Heading::Name(side) => side,
            _ => None,
        }
    }

    fn check_headings(&self) -> Result<()> {
        let is_of_choices = |name: &str| {
            matches!(Heading::of(name), Heading::Choice(_) | Heading::Tier(_) | Heading::List)
                || spelled_place(name).is_some() && name.starts_with(char::is_numeric)
        };
        let names = self.columns.iter().map(|(_, name)| name).filter(|name| !is_plainly_seats(name));
        if 2 * names.clone().filter(|name| is_of_choices(name)).count() > names.count() {
            let fix = "give the employers' sheet with --employer-choices";
            return Err(Error::input("these columns hold choices, and not a number for each candidate", fix));
        }
        if is_number(self.header.cell(self.names)) {
            let fix = "add a first row with the employers' names, and a first column with the applicants'";
            return Err(Error::input("the matrix starts with a number, so it seems to have no names", fix));
        }
        Ok(())
    }
}

/// The name of a row or a column.
pub(super) fn id(cell: &str, column: usize, warnings: &mut Vec<String>) -> Result<String> {
    let name = without_zero_fraction(cell);
    check_name(name).map_err(|error| error.at(format!("column {}", column + 1)))?;
    if matches!(folded(name).as_str(), "total" | "sum" | "average" | "mean") {
        warnings.push(format!("\"{name}\" is read as an agent"));
    }
    Ok(composed(name).into_owned())
}

/// The header below any titles, and the first rows below it.
fn header(head: &[Row]) -> Option<(Row, &[Row])> {
    let widest = head.iter().map(Row::width).max().filter(|&widest| widest > 1)?;
    let is_title = |row: &Row| row.width() < widest && (row.filled().count() <= 2 || row.is_comment());
    let mut titles = head.iter().position(|row| !is_title(row))?;
    // A title with commas in it is as wide as a header, but the corner below gives it away.
    if let Some(next) = head.get(titles + 1)
        && matches!(Heading::of(next.cell(0)), Heading::Name(_))
        && !matches!(Heading::of(head[titles].cell(0)), Heading::Name(_))
        && next.filled().all(|(_, cell)| !is_number(cell))
        && next.width() == widest
    {
        titles += 1;
    }
    // A header of two names, as R writes it with no corner, has passed for a title.
    for index in titles.saturating_sub(1)..=titles {
        let (row, below) = (&head[index], &head[index + 1..]);
        let is_corner = |row: &Row| {
            row.cell(0).is_empty() || Heading::of(row.cell(0)).naming_rank(Side::Applicant).is_some()
        };
        if row.len() > 1
            && row.is_one_short_of(below)
            && !row.is_comment()
            && !is_corner(row)
            && !is_corner(&below[0])
            && (1..below[0].len()).filter_map(|column| below[0].value(column)).all(is_number)
        {
            return Some((row.shifted(), below));
        }
    }
    Some((head[titles].clone(), &head[titles + 1..]))
}

/// In a form, the numbers are the answers to its grid question, and another question asks for the name.
fn form_columns(header: &Row, grid: Grid) -> Option<(usize, Vec<(usize, String)>)> {
    // Employers may be called "Boston - North" and "Boston - South".
    let is_form = header.filled().any(|(_, cell)| Heading::of(cell) == Heading::Time);
    if !is_form && !grid.asks_for_order() {
        return None;
    }
    let others = header.filled().filter(|&(column, _)| !grid.has(column));
    let ranked =
        others.filter_map(|(column, cell)| Some((Heading::of(cell).naming_rank(Side::Applicant)?, column)));
    Some((ranked.min()?.1, grid.items))
}

/// The column of names, and the first column of numbers. Row numbers, times and addresses are passed over.
fn leading_columns(header: &Row, below: &[Row]) -> (usize, usize) {
    let start =
        below.iter().filter_map(|row| row.filled().next()).map(|(column, _)| column).min().unwrap_or(0);
    let is_leading = |&column: &usize| match Heading::of(header.cell(column)) {
        Heading::RowNames if column == start => !has_words(below, column),
        Heading::Id | Heading::Name(Some(Side::Applicant)) => true,
        // An employer may be called "School", "Code" or "Time".
        Heading::Name(_) | Heading::Time | Heading::Email => {
            column == start || has_words(below, column) || has(&words(header.cell(column)), "id name")
        }
        _ => false,
    };
    let end = start + (start..header.width()).take_while(is_leading).count();
    let rank = |column| Some((Heading::of(header.cell(column)).naming_rank(Side::Applicant)?, column));
    match (start..end).filter_map(rank).min() {
        Some((_, names)) => (names, end),
        None => (start, start + 1),
    }
}

/// Whether a column holds anything but scores and ranks.
fn has_words(rows: &[Row], column: usize) -> bool {
    rows.iter()
        .filter_map(|row| row.value(column))
        .any(|cell| !is_number(cell) && spelled_place(cell).is_none())
}
