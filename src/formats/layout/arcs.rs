//! The layout of a graph in rows: its header, and which columns hold the ends, the winner and the weight.

use itertools::Itertools;

use super::header::is_counted;
use super::{Column, Layout, Role, Sheet, headless};
use crate::formats::headings::{DRAWS, Heading, WINNERS, ends, has, is_in, weight_column, words};
use crate::formats::numbers::is_number;
use crate::formats::reading::Notes;
use crate::formats::sides::side_named;
use crate::formats::table::{HEAD_ROWS, Notation, Row, Table, commented};
use crate::text::{abridged, folded};
use crate::{Error, Result};

/// How far down a header is looked for.
pub(super) const MOST_TITLE_ROWS: usize = 5;

/// What is known of a list before its rows are looked at.
pub(in crate::formats) struct Known<'a> {
    pub table: &'a Table,
    pub stated: &'a [Column],
    /// What follows the first vertex, by the flag or the extension: a target, or neighbours.
    pub heads: Option<Role>,
    /// Whether that is the user's word.
    pub is_named: bool,
    pub is_weighted: bool,
    pub is_delimited: bool,
    /// The empty columns that were cut from the left.
    pub margin: usize,
}

/// Whether one of the first rows names a column of tails and one of heads.
pub(in crate::formats) fn is_headed(table: &Table) -> bool {
    table.head().any(|row| !row.cell(0).starts_with(['#', '%']) && ends(row.filled()).is_some())
}

/// The layout. The rows above the first arc are taken out.
pub(in crate::formats) fn find(known: &Known, rows: &mut Vec<Row>, notes: &mut Notes) -> Result<Layout> {
    let mut above = if known.table.header_rows.is_some() { 0 } else { headings(rows, known.is_delimited) };
    // SNAP and NumPy write the header as a comment.
    if let Some(first) = rows.first().filter(|first| above == 0 && first.notation != Notation::Arrow)
        && let Some(comment) = commented(known.table, first)
        && ends(comment.filled()).is_some()
        && comment.width() == first.width()
    {
        rows.insert(0, comment);
        above = 1;
    }
    let found = above.checked_sub(1).filter(|&at| is_over(&rows[at], &rows[above..]));
    let mut layout = Layout::new(known.table, rows, found, Sheet::Graph, known.stated, known.margin)?;
    let is_stated = layout.has(Role::Source) || layout.has(Role::Target) || layout.has(Role::Neighbours);
    let above = above.max(rows.partition_point(|row| row.line <= layout.header.line));
    let is_plain = |row: &Row| {
        row.line == layout.header.line
            && (is_stated || known.table.header_rows.is_some() || ends(row.filled()).is_some())
    };
    warn_of_titles(rows[..above].iter().filter(|row| !is_plain(row)), notes);
    layout.skipped =
        rows.drain(..above).map(|row| row.line).filter(|&line| line != layout.header.line).collect();
    if above == 0 && known.table.header_rows.is_none() {
        doubt_first(rows, known.is_delimited, notes);
    }
    let has_neighbours =
        layout.has(Role::Neighbours) || known.heads.is_none() && lists_neighbours(&layout.header);
    if has_neighbours || known.heads == Some(Role::Neighbours) {
        headless::check_notation(rows, known)?;
        layout.set_neighbours(rows);
    } else if layout.labels.is_empty() {
        layout.find_headless(known, rows, notes)?;
    } else {
        layout.find_headed(known, rows, notes)?;
    }
    Ok(layout)
}

pub(in crate::formats) fn warn_of_titles<'a>(rows: impl IntoIterator<Item = &'a Row>, notes: &mut Notes) {
    for row in rows {
        notes.warn(format!(
            "line {} is read as a heading, not as vertices: {:.60}",
            row.line,
            row.texts().join(" ")
        ));
    }
}

impl Layout {
    pub(super) fn set_neighbours(&mut self, rows: &[Row]) {
        self.offer(Role::Source, [0]);
        self.offer(Role::Neighbours, 1..rows.iter().map(Row::width).fold(2, usize::max));
    }

    /// Gives the first of these columns that are free to the ends that are not stated.
    pub(super) fn set_ends(&mut self, columns: impl IntoIterator<Item = usize> + Clone) {
        for role in [Role::Source, Role::Target] {
            self.offer(role, columns.clone().into_iter().find(|&column| self.is_free(column)));
        }
    }

    /// Whether some column says who won.
    pub fn has_outcome(&self) -> bool {
        [Role::Winner, Role::Loser, Role::Scores].into_iter().any(|role| self.has(role))
    }

    fn find_headed(&mut self, known: &Known, rows: &[Row], notes: &mut Notes) -> Result<()> {
        let headings = self.labels.iter().map(|label| label.text.clone()).collect_vec();
        let texts = || headings.iter().map(String::as_str).enumerate();
        let is_stated = self.has(Role::Source) && self.has(Role::Target);
        let named = ends(texts().filter(|&(column, _)| self.is_free(column))).or_else(|| ends(texts()));
        let contest = contest(&headings, rows, named).filter(|_| !self.has_outcome() && !is_stated);
        let first = usize::from(
            headings.len() > 2
                && (matches!(self.heading(0), Heading::RowNames | Heading::Id) && headings[0].len() != 1
                    || is_in(&folded(&headings[0]), "row #")),
        );
        if headings.len() == 2
            && !is_stated
            && is_counted(rows)
            && rows.iter().all(|row| is_number(row.cell(2)))
        {
            let cause = "the rows have one cell more than the header, which may be a row number or a weight";
            return Err(self.refusal(cause, "give every column a heading"));
        }
        if let Some([one, other, outcome]) = contest {
            self.set_contest([one, other, outcome], notes);
        } else if let Some([tail, head]) = named {
            self.offer(Role::Source, [tail]);
            self.offer(Role::Target, [head]);
        }
        let is_unnamed = !(self.has(Role::Source) && self.has(Role::Target));
        self.set_ends(first..headings.len() + 2);
        self.offer(Role::Draw, self.free(|label| is_in(&folded(&label.text), DRAWS)).into_iter().take(1));
        let free = (first..headings.len().max(3)).filter(|&column| self.is_free(column)).collect_vec();
        let holds_numbers = |column| {
            rows.iter().filter_map(|row| row.value(column)).map(is_number).all_equal_value() == Ok(true)
        };
        let is_last =
            |&column: &usize| column > self.columns(Role::Source)[0].max(self.columns(Role::Target)[0]);
        let only = free
            .iter()
            .copied()
            .exactly_one()
            .ok()
            .filter(is_last)
            .filter(|&column| column >= headings.len() || holds_numbers(column));
        self.offer(Role::Weight, weight_column(texts().filter(|(column, _)| free.contains(column))).or(only));
        if is_unnamed && !known.is_named && !self.has_outcome() {
            self.check_unnamed(&headings[first..], known)?;
            headless::check_arcs(rows, [first, first + 1], known)?;
        }
        Ok(())
    }

    pub(super) fn set_contest(&mut self, [one, other, outcome]: [usize; 3], notes: &mut Notes) {
        let heading = self.labels.get(outcome).map(|label| words(&label.text)).unwrap_or_default();
        let role = if has(&heading, "loser lost") { Role::Loser } else { Role::Winner };
        if role == Role::Winner && !has(&heading, WINNERS) {
            let (name, flag) = (self.name(outcome), self.flag(Role::Loser, &[outcome]));
            notes.warn(format!("the {name} is read as the winner; if it is the loser, pass {flag}"));
        }
        self.offer(role, [outcome]);
        self.set_ends([one, other]);
    }

    /// The first two columns are the ends only if no other heading puts them in doubt.
    fn check_unnamed(&self, headings: &[String], known: &Known) -> Result<()> {
        let sides = headings.iter().take(2).filter_map(|heading| side_named(heading)).collect_vec();
        let weight = weight_column(headings.iter().map(String::as_str).enumerate());
        let is_doubtful = headings.len() > 3
            || headings.len() == 3 && !self.has(Role::Weight) && known.heads.is_none()
            || headings.iter().any(|heading| {
                is_in(&folded(heading), WINNERS) || is_in(&folded(heading), "loser direction")
            })
            || weight == Some(1) && headings[1].len() > 1;
        let fix =
            "pass --column source=COLUMN and target=COLUMN, and for contests winner=COLUMN or scores=COLUMNS";
        match sides[..] {
            [one, other] if one != other => Err(self
                .refusal("these seem to be pairs of a market, not arcs", format!("if they are arcs, {fix}"))),
            _ if is_doubtful => Err(self.refusal(
                format!("it is not clear which of the columns {} hold the arcs", abridged(headings, 6)),
                fix,
            )),
            _ => Ok(()),
        }
    }
}

/// Which of two a cell says has won, by name or by the heading of its column: 0, 1, or `None` for a draw.
pub(in crate::formats) fn outcome(
    cell: &str,
    names: [&str; 2],
    headings: [&str; 2],
) -> Result<Option<usize>> {
    let is_part = |heading: &str| folded(heading) == folded(cell) || words(heading).contains(&folded(cell));
    let by_heading = || headings.into_iter().positions(is_part).exactly_one().ok();
    match names.iter().position(|&name| name == cell).or_else(by_heading) {
        None if !has(&words(cell), DRAWS) => Err(Error::input(
            format!("the winner \"{cell:.40}\" is neither \"{:.40}\" nor \"{:.40}\"", names[0], names[1]),
            "name one of the two or its column, or write draw",
        )),
        found => Ok(found),
    }
}

/// Two columns of contestants, and one whose cells repeat one of the two, or their headings.
pub(super) fn contest(headings: &[String], rows: &[Row], ends: Option<[usize; 2]>) -> Option<[usize; 3]> {
    let rows = &rows[..rows.len().min(HEAD_ROWS)];
    let heading = |column: usize| headings.get(column).map_or("", String::as_str);
    let columns = 0..rows.iter().map(Row::width).max()?.min(HEAD_ROWS);
    let is_headed =
        |column| has(&words(heading(column)), WINNERS) || has(&words(heading(column)), "loser lost");
    let decides = |&[one, other, column]: &[usize; 3]| {
        let outcome = |row: &Row| {
            outcome(row.cell(column), [one, other].map(|end| row.cell(end)), [one, other].map(heading))
        };
        // A slip here and there is an error in its row. Small numbers may be names, or stand for left and right.
        let verdicts =
            rows.iter().filter(|row| !row.cell(column).is_empty()).map(|row| outcome(row).ok()).collect_vec();
        let is_coded = rows.iter().all(|row| is_in(row.cell(column), "0 1 2"));
        let is_mixed = verdicts.contains(&Some(Some(0))) && verdicts.contains(&Some(Some(1)));
        let is_sure = is_mixed && rows.iter().all(|row| !is_number(row.cell(column)) && outcome(row).is_ok());
        !is_coded
            && (is_headed(column)
                && 4 * verdicts.iter().flatten().count() > 3 * verdicts.len()
                && verdicts.iter().any(|it| it.flatten().is_some())
                || ends.is_none() && is_sure)
    };
    let pairs = ends.map_or_else(|| columns.clone().array_combinations().collect(), |ends| vec![ends]);
    let is_likely = |&column: &usize| is_headed(column) || columns.len() <= 10;
    let triples = columns
        .clone()
        .filter(is_likely)
        .sorted_by_key(|&column| (!is_headed(column), usize::MAX - column))
        .cartesian_product(pairs);
    let is_pair = |one, other| headless::has_path(rows, [one, other]) || other == one + 1;
    let triples =
        triples.filter(|&(column, [one, other])| column != one && column != other && is_pair(one, other));
    triples.map(|(column, [one, other])| [one, other, column]).find(decides)
}

fn lists_neighbours(row: &Row) -> bool {
    is_in(&folded(row.cell(1)), "neighbours neighbors successors")
}

/// Whether a heading names the columns of the rows, as a title does not.
fn is_over(heading: &Row, rows: &[Row]) -> bool {
    let width = heading.width();
    let fits = width > 1
        && rows.iter().all(|row| row.width() <= width + 1)
        && rows.iter().any(|row| row.width() >= width);
    rows.first().is_none_or(|row| row.notation != Notation::Arrow)
        && (fits || ends(heading.filled()).is_some() || lists_neighbours(heading))
}

/// The number of rows that are titles or the header.
///
/// Any word can name a vertex, so a row counts as a header only if no other row uses its words.
fn headings(rows: &[Row], is_delimited: bool) -> usize {
    let head = || rows.iter().enumerate().take(MOST_TITLE_ROWS + 1);
    for (at, row) in head().take_while(|(_, row)| row.notation != Notation::Arrow) {
        let is_known = match ends(row.filled()) {
            Some(ends) => !ends.iter().any(|&end| recurs(row.cell(end), at, rows)),
            None => lists_neighbours(row) && is_unique(at, rows) || heads_contest(row, &rows[at + 1..]),
        };
        let names_vertex = || row.texts().take(2).any(|cell| !is_number(cell) && recurs(cell, at, rows));
        if is_known && (at == 0 || at + 1 < rows.len()) {
            return at + 1;
        } else if row.width() > 1 && (row.texts().all(is_number) || names_vertex()) {
            break;
        }
    }
    if let Some(above) = head().position(|(_, row)| row.notation == Notation::Arrow) {
        return if (0..above).all(|at| rows[at].width() > 1 && is_unique(at, rows)) { above } else { 0 };
    }
    // Words above nothing but numbers are a header in any language.
    let in_words =
        |row: &&Row| !row.texts().take(2).any(is_number) || row.width() > 3 && !row.texts().all(is_number);
    let (titles, data) = rows.split_at(rows.iter().take(MOST_TITLE_ROWS).take_while(in_words).count());
    if !titles.is_empty()
        && data.len() > titles.len()
        && data.iter().flat_map(Row::texts).all(is_number)
        && titles.iter().flat_map(Row::texts).all_unique()
    {
        return titles.len();
    }
    let first_wide = head().position(|(_, row)| row.width() > 1);
    first_wide.filter(|&at| stands_apart(&rows[at..], is_delimited)).map_or(0, |at| at + 1)
}

/// The headings of two contestants recur in the column of winners, but never in their own.
fn heads_contest(row: &Row, below: &[Row]) -> bool {
    let headings = (0..row.width()).map(|column| row.cell(column).to_owned()).collect_vec();
    let is_vertex = |column: usize, ends: &[usize]| {
        below.iter().any(|other| ends.iter().any(|&end| other.cell(end) == row.cell(column)))
    };
    row.width() > 2
        && !row.texts().any(is_number)
        && contest(&headings, below, None)
            .is_some_and(|columns| !columns.iter().any(|&column| is_vertex(column, &columns[..2])))
}

fn recurs(cell: &str, own: usize, rows: &[Row]) -> bool {
    rows[..own].iter().chain(&rows[own + 1..]).any(|row| row.texts().contains(&cell))
}

/// Whether no other row uses this row's words.
fn is_unique(at: usize, rows: &[Row]) -> bool {
    // A few words settle it, and each costs a pass over the file.
    !rows[at].texts().take(8).any(|cell| recurs(cell, at, rows))
}

/// Whether the first row is a header in unknown words.
fn stands_apart(rows: &[Row], is_delimited: bool) -> bool {
    let (first, below) = (&rows[0], &rows[1..]);
    if below.is_empty() || matches!(first.notation, Notation::Arrow | Notation::Colon) {
        return false;
    } else if first.indent() > 0 {
        // Both pandas and R leave the heading of their row names empty.
        return below.iter().all(|row| row.indent() == 0);
    } else if numbers_its_columns(first) {
        return is_delimited && !below.iter().any(|row| is_number(row.cell(0)));
    } else if first.texts().any(is_number) || !first.texts().all_unique() || !is_unique(0, rows) {
        return false;
    }
    let width = first.width();
    let is_r_default =
        first.texts().take(2).eq(["V1", "V2"]) && !below[0].texts().any(|cell| cell.starts_with('V'));
    let has_further_columns = width > 2 && below.iter().all(|row| row.width() == width);
    is_r_default
        || (2..width).any(|column| below.iter().all(|row| is_number(row.cell(column))))
        || is_delimited && (has_further_columns || headless::has_path(below, [0, 1]))
}

/// Whether the row is `0,1` or `0,1,2`, as pandas heads columns that have no names.
fn numbers_its_columns(row: &Row) -> bool {
    row.width() > 1 && (0..row.width()).all(|column| row.cell(column).parse() == Ok(column))
}

/// Warns if the first row, which is read as vertices, may be a title or a header.
fn doubt_first(rows: &[Row], is_delimited: bool, notes: &mut Notes) {
    let [first, second, ..] = rows else { return };
    let is_set_apart = || {
        second.line > first.line + 1
            || first.cell(0).contains(' ')
            || first.width() > 1 && headless::has_path(&rows[1..], [0, 1])
    };
    let is_title = first.notation != Notation::Arrow
        && !is_number(first.cell(0))
        && is_unique(0, rows)
        && is_set_apart();
    if is_title || is_delimited && numbers_its_columns(first) {
        let (line, text) = (first.line, first.texts().join(" "));
        notes.warn(format!(
            "line {line} is read as vertices; start it with # if it is a title or a header: {text:.60}"
        ));
    }
}
