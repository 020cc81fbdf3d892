//! Finding the header of a sheet of choices, and what each column holds.

use itertools::Itertools;

use crate::formats::grid::Grid;
use crate::formats::headings::{Heading, seats_column};
use crate::formats::numbers::is_number;
use crate::formats::ordinals::{spelled_place, words};
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::market::Side;
use crate::{Error, Result};

/// How a sheet gives each agent's order.
pub(super) enum Order {
    /// These columns hold one name each, best first.
    Columns(Vec<usize>),
    /// This column holds the whole list. If it is the last, the list may run on to the right.
    List(usize),
    /// A column for each candidate, which holds its place.
    Grid(Grid),
    /// The tiers are all that there is.
    Unstated,
}

pub(super) struct Layout {
    pub header: Row,
    /// With a grid, its columns are `Other`.
    pub headings: Vec<Heading>,
    pub order: Order,
    /// The columns of tiers, best first.
    pub tiers: Vec<usize>,
    pub seats: Option<usize>,
}

/// Whether the headings alone show a sheet of choices, with no flag to say so.
pub(in crate::formats) fn is_recognised(table: &Table) -> bool {
    let mut widest_title = 0;
    for row in table.head() {
        let headings = headings(&row, &[]);
        let is_plain = |(column, cell): (usize, &str)| match headings[column] {
            Heading::Choice(_) | Heading::Tier(_) => true,
            // A table of comparisons may have a column "preference" too.
            Heading::List => words(cell) != ["preference"],
            _ => false,
        };
        let plain = row.filled().filter(|&cell| is_plain(cell)).count();
        let has_grid = Grid::of(&row).is_some_and(|grid| grid.asks_for_order());
        if row.filled().count() > widest_title
            && (plain > 1 || (plain == 1 || has_grid) && names_agents(&headings))
        {
            return true;
        }
        widest_title = widest_title.max(row.filled().count());
    }
    false
}

impl Layout {
    /// The layout under the first row that has choices beside names, or failing that beside anything.
    pub fn find(table: &Table) -> Result<Option<Self>> {
        let head: Vec<Row> = table.head().collect();
        let is_header = |index: &usize, needs_names: bool| {
            let (row, headings) = (&head[*index], headings(&head[*index], &head[index + 1..]));
            let is_plain =
                |heading: &Heading| matches!(heading, Heading::Choice(_) | Heading::Tier(_) | Heading::List);
            let has_choices = headings.iter().any(is_plain) || Grid::of(row).is_some();
            let is_numbered = headings.iter().any(|heading| matches!(heading, Heading::Numbered(_)));
            if needs_names {
                (has_choices || is_numbered) && names_agents(&headings)
            } else {
                has_choices && row.width() > 1 || is_numbered && headings[0] == Heading::RowNames
            }
        };
        let find = |needs_names| (0..head.len()).find(|index| is_header(index, needs_names));
        let Some(index) = find(true).or_else(|| find(false)) else { return Ok(None) };
        let (header, below) = (&head[index], &head[index + 1..]);
        let header = if has_row_names(header, below) { header.shifted() } else { header.clone() };
        Self::of(header, below).map(Some).map_err(at_line(head[index].line))
    }

    /// The layout of a sheet in which each row is a name and its choices, and there is no header.
    pub fn bare() -> Self {
        let headings = vec![Heading::Name(None), Heading::List];
        Self { header: Row::absent(), headings, order: Order::List(1), tiers: Vec::new(), seats: None }
    }

    fn of(header: Row, below: &[Row]) -> Result<Self> {
        let headings = headings(&header, below);
        let numbered = |number: fn(Heading) -> Option<u32>| in_order(&header, &headings, number);
        let tiers =
            numbered(|heading| if let Heading::Tier(number) = heading { Some(number) } else { None })?;
        let choices =
            numbered(|heading| if let Heading::Choice(place) = heading { Some(place) } else { None })?;
        let grid = Grid::of(&header).filter(|grid| headings[grid.items[0].0] == Heading::Other);
        let order = match (&choices[..], grid, likeliest_list(&header, &headings)) {
            ([_, _, ..], ..) => Order::Columns(choices),
            // "Your choices, first choice first" reads like the heading of one choice.
            (&[only], ..) => Order::List(only),
            (_, Some(grid), list) if grid.asks_for_order() || list.is_none() && tiers.is_empty() => {
                check_grid(&grid, below)?;
                Order::Grid(grid)
            }
            (_, _, Some(list)) => Order::List(list),
            _ if !tiers.is_empty() => Order::Unstated,
            _ => Order::Columns(numbered(|heading| {
                if let Heading::Numbered(place) = heading { Some(place) } else { None }
            })?),
        };
        let seats = seats_column(&header)?.filter(|&column| headings[column] == Heading::Seats);
        Ok(Self { header, headings, order, tiers, seats })
    }

    /// The columns with this heading.
    pub fn columns(&self, wanted: Heading) -> impl DoubleEndedIterator<Item = usize> {
        self.headings.iter().positions(move |&heading| heading == wanted)
    }

    pub fn holds_choices(&self, column: usize) -> bool {
        self.tiers.contains(&column)
            || match &self.order {
                Order::Columns(columns) => columns.contains(&column),
                Order::List(list) => *list == column,
                Order::Grid(grid) => grid.has(column),
                Order::Unstated => false,
            }
    }

    /// Whether the cells to the right of the header belong to the list.
    pub fn runs_on(&self) -> bool {
        matches!(self.order, Order::List(column) if column + 1 == self.headings.len())
    }
}

/// Whether R has put row numbers before each name, and no heading above them.
fn has_row_names(header: &Row, below: &[Row]) -> bool {
    let is_numbered =
        |(row, number): (&Row, u32)| row.cell(0).parse() == Ok(number) && !is_number(row.cell(1));
    let may_run_on = Heading::of(header.cell(header.len() - 1)) == Heading::List;
    header.is_one_short_of(below) && !may_run_on && below.iter().zip(1..).all(is_numbered)
}

fn names_agents(headings: &[Heading]) -> bool {
    headings.iter().any(|heading| heading.naming_rank(Side::Applicant).is_some())
}

/// What each column holds. The items of a grid are either places, as in `Projects [1st choice]`, or candidates.
fn headings(header: &Row, below: &[Row]) -> Vec<Heading> {
    let mut headings: Vec<_> = (0..header.width()).map(|column| Heading::of(header.cell(column))).collect();
    let Some(grid) = Grid::of(header) else { return headings };
    let is_place = |cell: &str| is_number(cell) || spelled_place(cell).is_some();
    let holds_names = answers(&grid, below).next().is_some_and(|cell| !is_place(cell));
    for (column, item) in &grid.items {
        headings[*column] = match (Heading::of(item), spelled_place(item)) {
            (Heading::Tier(number), _) => Heading::Tier(number),
            (Heading::Choice(place), _) | (Heading::Numbered(_), Some(place)) => Heading::Choice(place),
            (Heading::Numbered(place), _) if holds_names && grid.asks_for_order() => Heading::Choice(place),
            // "Student - Name" and "Student - E-mail" are no grid.
            (
                heading @ (Heading::Name(None) | Heading::Email | Heading::FirstName | Heading::LastName),
                _,
            ) => heading,
            _ => Heading::Other,
        };
    }
    headings
}

fn answers<'a>(grid: &'a Grid, rows: &'a [Row]) -> impl Iterator<Item = &'a str> {
    let rows = rows.iter().filter(|row| !super::sheet::is_remark(row));
    rows.flat_map(|row| grid.items.iter().filter_map(|(column, _)| row.value(*column)))
}

/// Refuses a grid of bare numbers that may be marks, or the ids of candidates.
fn check_grid(grid: &Grid, below: &[Row]) -> Result<()> {
    if !answers(grid, below).any(is_number) {
        return Ok(());
    }
    let cause = if !grid.asks_for_order() {
        format!("the question \"{:.60}\" does not say that 1 is best", grid.question)
    } else if grid.items.iter().zip(1..).all(|((_, item), place)| item.parse() == Ok(place)) {
        "the numbers in the grid may be places or candidates".to_owned()
    } else {
        return Ok(());
    };
    let fix = "pass --employer-ranks if lower is better, or --employer-scores if higher is; \
               if the cells name candidates, head the columns \"Choice 1\", \"Choice 2\"";
    Err(Error::input(cause, fix))
}

/// The columns that have a number, in its order. A gap or a repeat means that a heading is misread.
fn in_order(header: &Row, headings: &[Heading], number: fn(Heading) -> Option<u32>) -> Result<Vec<usize>> {
    let numbered =
        headings.iter().enumerate().filter_map(|(column, &heading)| Some((number(heading)?, column)));
    let numbered: Vec<(u32, usize)> = numbered.sorted().collect();
    let fix = "number the choices or tiers 1, 2, 3 and so on, and rename other columns that look like them";
    for (&(number, column), &(next, next_column)) in numbered.iter().tuple_windows() {
        if next - number != 1 {
            let (first, second) = (header.cell(column), header.cell(next_column));
            return Err(Error::input(
                format!("\"{second:.40}\" does not follow on from \"{first:.40}\""),
                fix,
            ));
        }
    }
    if let [(first, column), _, ..] = numbered[..]
        && first > 1
    {
        return Err(Error::input(format!("no column comes before \"{:.40}\"", header.cell(column)), fix));
    }
    Ok(numbered.into_iter().map(|(_, column)| column).collect())
}

/// Of several lists, "Project ranking" is likelier to be meant than "Dietary preferences".
fn likeliest_list(header: &Row, headings: &[Heading]) -> Option<usize> {
    let is_telling =
        |word: &String| word.starts_with("rank") || crate::formats::sides::side_named(word).is_some();
    let lists = headings.iter().positions(|&heading| heading == Heading::List);
    lists.min_by_key(|&column| {
        let words = words(header.cell(column));
        (!words.iter().any(is_telling), words.len())
    })
}
