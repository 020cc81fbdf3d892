//! Finding the header of a sheet of choices below its titles, and reading its headings.

use super::sheet::is_remark;
use crate::formats::headings::{Grid, Heading, is_in, spelled_place, words};
use crate::formats::numbers::is_number;
use crate::formats::sides::side_named;
use crate::formats::table::{Row, Table};
use crate::market::Side;

pub(super) struct Header {
    pub row: Row,
    /// For each column. Those of `grid` are `Other`.
    pub headings: Vec<Heading>,
    /// A grid whose items are candidates.
    pub grid: Option<Grid>,
}

/// Whether the headings alone show a sheet of choices, with no flag to say so.
pub(in crate::formats) fn is_recognised(table: &Table) -> bool {
    let mut widest_title = 0;
    for row in table.head() {
        let filled = row.filled().count();
        if filled > widest_title && Header::of(row, &[]).is_unmistakable() {
            return true;
        }
        widest_title = widest_title.max(filled);
    }
    false
}

impl Header {
    /// The first row of `head` that has choices beside names, or failing that beside anything, and the
    /// rows below it.
    pub fn find(head: &[Row]) -> Option<(Self, &[Row])> {
        let candidates = || {
            head.iter().enumerate().map(|(index, row)| {
                let below = &head[index + 1..];
                let row = if has_row_names(row, below) { row.shifted() } else { row.clone() };
                (Self::of(row, below).with_guess(below), below)
            })
        };
        let is_numbered = |header: &Self| header.has(|heading| matches!(heading, Heading::Numbered(_)));
        let with_names =
            |header: &Self| header.names_agents() && (header.has_choices() || is_numbered(header));
        let without_names = |header: &Self| {
            header.has_choices() && header.row.width() > 1
                || is_numbered(header) && header.headings[0] == Heading::RowNames
        };
        candidates()
            .find(|(header, _)| with_names(header))
            .or_else(|| candidates().find(|(header, _)| without_names(header)))
    }

    /// The items of a grid are either places, as in `Projects [1st choice]`, or candidates.
    fn of(row: Row, below: &[Row]) -> Self {
        let mut headings: Vec<_> = (0..row.width()).map(|column| Heading::of(row.cell(column))).collect();
        let Some(grid) = Grid::of(&row) else { return Self { row, headings, grid: None } };
        let is_place = |cell: &str| is_number(cell) || spelled_place(cell).is_some();
        let holds_names = !answers(&grid, below).flatten().any(is_place);
        for (column, item) in &grid.items {
            headings[*column] = match (Heading::of(item), spelled_place(item)) {
                (Heading::Tier(number), _) => Heading::Tier(number),
                (Heading::Choice(place), _) | (Heading::Numbered(_), Some(place)) => Heading::Choice(place),
                (Heading::Numbered(place), _) if holds_names && grid.asks_for_order() => {
                    Heading::Choice(place)
                }
                // "Student - Name" and "Student - E-mail" are no grid.
                (
                    personal
                    @ (Heading::Name(None) | Heading::Email | Heading::FirstName | Heading::LastName),
                    _,
                ) => personal,
                _ => Heading::Other,
            };
        }
        let grid = Some(grid).filter(|grid| headings[grid.items[0].0] == Heading::Other);
        Self { row, headings, grid }
    }

    /// Where no heading speaks of choices, the flag lets weaker signs count: a last column such as
    /// "Projects" beside the names, or columns whose cells are all like "2nd choice".
    fn with_guess(mut self, below: &[Row]) -> Self {
        if self.has_choices() || !self.names_agents() {
            return self;
        }
        let last = self.headings.len() - 1;
        let is_vague_list = |word: &String| {
            is_in(word, "list rank order choice") || word.ends_with('s') && side_named(word).is_some()
        };
        let names_before =
            self.headings[..last].iter().filter(|heading| matches!(heading, Heading::Name(_))).count();
        let cells = |column| below.iter().filter_map(move |row| row.value(column));
        // A lone number under "Students" may be the seats.
        if names_before == 1
            && matches!(&words(self.row.cell(last))[..], [word] if is_vague_list(word))
            && !cells(last).all(is_number)
        {
            self.headings[last] = Heading::List;
            return self;
        }
        let holds_places = |&(column, _): &(usize, &str)| {
            matches!(self.headings[column], Heading::Other | Heading::Numbered(_))
                && cells(column).all(|cell| spelled_place(cell).is_some())
        };
        let items: Vec<_> =
            self.row.filled().filter(holds_places).map(|(column, item)| (column, item.to_owned())).collect();
        if items.iter().filter(|&&(column, _)| cells(column).next().is_some()).count() > 1 {
            for &(column, _) in &items {
                self.headings[column] = Heading::Other;
            }
            self.grid = Some(Grid { question: String::new(), items });
        }
        self
    }

    fn has(&self, is_wanted: impl Fn(Heading) -> bool) -> bool {
        self.headings.iter().any(|&heading| is_wanted(heading))
    }

    fn has_choices(&self) -> bool {
        self.grid.is_some()
            || self.has(|heading| matches!(heading, Heading::Choice(_) | Heading::Tier(_) | Heading::List))
    }

    fn names_agents(&self) -> bool {
        self.has(|heading| heading.naming_rank(Side::Applicant).is_some())
    }

    fn is_unmistakable(&self) -> bool {
        let is_telling = |&(column, cell): &(usize, &str)| match self.headings[column] {
            Heading::Choice(_) | Heading::Tier(_) => true,
            // A table of comparisons may have a column "preference" too.
            Heading::List => words(cell) != ["preference"],
            _ => false,
        };
        let telling = self.row.filled().filter(is_telling).count();
        let has_grid = self.grid.as_ref().is_some_and(Grid::asks_for_order);
        telling > 1 || (telling == 1 || has_grid) && self.names_agents()
    }
}

/// Each row's answers to a grid.
pub(super) fn answers<'a>(grid: &'a Grid, rows: &'a [Row]) -> impl Iterator<Item = Vec<&'a str>> {
    let rows = rows.iter().filter(|row| !is_remark(row));
    rows.map(|row| grid.items.iter().filter_map(|(column, _)| row.value(*column)).collect())
}

/// Whether R has put row numbers before each name, and no heading above them.
fn has_row_names(header: &Row, below: &[Row]) -> bool {
    let is_numbered =
        |(row, number): (&Row, u32)| row.cell(0).parse() == Ok(number) && !is_number(row.cell(1));
    let may_run_on = Heading::of(header.cell(header.len() - 1)) == Heading::List;
    header.is_one_short_of(below) && !may_run_on && below.iter().zip(1..).all(is_numbered)
}
