//! Which columns of a sheet of choices hold the order, the tiers and the seats.

use itertools::Itertools;

use super::header::{Header, answers};
use crate::formats::headings::{Grid, Heading, has, may_hold_choices, seats_column, words};
use crate::formats::numbers::number;
use crate::formats::sides::side_named;
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::{Error, Result};

/// How a sheet gives each agent's order.
pub(super) enum Order {
    /// These columns hold one place each, best first.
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
    pub headings: Vec<Heading>,
    pub order: Order,
    /// The columns of tiers, best first.
    pub tiers: Vec<usize>,
    pub seats: Option<usize>,
    /// Columns that are not read, but whose headings sound like choices. They must name no candidates.
    pub suspects: Vec<usize>,
    /// For each column, whether it belongs to the order or the tiers.
    is_read: Vec<bool>,
}

impl Layout {
    pub fn find(table: &Table) -> Result<Option<Self>> {
        let head: Vec<Row> = table.head().collect();
        let Some((header, below)) = Header::find(&head) else { return Ok(None) };
        let line = header.row.line;
        Self::of(header, below).map(Some).map_err(at_line(line))
    }

    /// The layout of a sheet in which each row is a name and its choices, and there is no header.
    pub fn bare() -> Self {
        Self::new(Row::absent(), vec![Heading::Name(None), Heading::List], Order::List(1), Vec::new(), None)
    }

    fn of(header: Header, below: &[Row]) -> Result<Self> {
        let (tiers, choices) = (in_order(&header, Heading::Tier)?, in_order(&header, Heading::Choice)?);
        let order = match (&choices[..], &header.grid, likeliest_list(&header)) {
            ([_, _, ..], ..) => Order::Columns(choices),
            // "Your choices, first choice first" reads like the heading of one choice.
            (&[only], ..) => Order::List(only),
            (_, Some(grid), list) if grid.asks_for_order() || list.is_none() && tiers.is_empty() => {
                check_grid(grid, below)?;
                Order::Grid(grid.clone())
            }
            (_, _, Some(list)) => Order::List(list),
            _ if !tiers.is_empty() => Order::Unstated,
            _ => Order::Columns(in_order(&header, Heading::Numbered)?),
        };
        let seats = seats_column(&header.row)?.filter(|&column| header.headings[column] == Heading::Seats);
        Ok(Self::new(header.row, header.headings, order, tiers, seats))
    }

    fn new(
        header: Row,
        headings: Vec<Heading>,
        order: Order,
        tiers: Vec<usize>,
        seats: Option<usize>,
    ) -> Self {
        let ordering = match &order {
            Order::Columns(columns) => columns.clone(),
            Order::List(column) => vec![*column],
            Order::Grid(grid) => grid.items.iter().map(|&(column, _)| column).collect(),
            Order::Unstated => Vec::new(),
        };
        let mut is_read = vec![false; headings.len()];
        for &column in ordering.iter().chain(&tiers) {
            is_read[column] = true;
        }
        let is_suspect = |&column: &usize| match headings[column] {
            Heading::List | Heading::Numbered(_) => true,
            Heading::Other => may_hold_choices(header.cell(column)),
            _ => false,
        };
        let suspects = is_read.iter().positions(|is_read| !is_read).filter(is_suspect).collect();
        Self { header, headings, order, tiers, seats, suspects, is_read }
    }

    /// The columns with this heading.
    pub fn columns(&self, wanted: Heading) -> impl DoubleEndedIterator<Item = usize> {
        self.headings.iter().positions(move |&heading| heading == wanted)
    }

    pub fn holds_choices(&self, column: usize) -> bool {
        self.is_read.get(column).copied().unwrap_or(self.runs_on())
    }

    /// Whether the cells to the right of the header belong to the list.
    pub fn runs_on(&self) -> bool {
        matches!(self.order, Order::List(column) if column + 1 == self.headings.len())
    }
}

/// Refuses a grid of bare numbers that may be marks, or the ids of candidates.
fn check_grid(grid: &Grid, below: &[Row]) -> Result<()> {
    let rows = answers(grid, below).map(|row| row.into_iter().filter_map(number).collect::<Vec<_>>());
    let rows: Vec<Vec<f64>> = rows.filter(|row| !row.is_empty()).collect();
    let starts_at_one = |row: &&Vec<f64>| row.contains(&1.0);
    let is_without_gaps = |row: &Vec<f64>| row.iter().all(|&place| place <= row.len() as f64);
    // "Your preference" may as well ask for marks out of five.
    let are_places =
        has(&words(&grid.question), "rank ranking order choice choices") || rows.iter().all(is_without_gaps);
    let cause = if rows.is_empty() {
        return Ok(());
    } else if !grid.asks_for_order()
        || !are_places
        || 2 * rows.iter().filter(starts_at_one).count() < rows.len()
    {
        format!("the question \"{:.60}\" and its answers do not show that 1 is best", grid.question)
    } else if grid.items.iter().zip(1..).all(|((_, item), place)| item.parse() == Ok(place)) {
        "the numbers in the grid may be places or candidates".to_owned()
    } else {
        return Ok(());
    };
    let fix = "pass --employer-ranks if lower is better, or --employer-scores if higher is; \
               if the cells name candidates, head the columns \"Choice 1\", \"Choice 2\"";
    Err(Error::input(cause, fix))
}

/// The columns of one numbered `kind`, in order. A gap or a repeat means that a heading is misread.
fn in_order(header: &Header, kind: fn(u32) -> Heading) -> Result<Vec<usize>> {
    let mut numbered = Vec::new();
    for (column, &heading) in header.headings.iter().enumerate() {
        if let Heading::Choice(number) | Heading::Tier(number) | Heading::Numbered(number) = heading
            && heading == kind(number)
        {
            numbered.push((number, column));
        }
    }
    numbered.sort_unstable();
    let written = |column| header.row.cell(column);
    let fix = "number the choices or tiers 1, 2, 3 and so on, and rename other columns that look like them";
    for (&(number, column), &(next, next_column)) in numbered.iter().tuple_windows() {
        if next - number != 1 {
            let cause = format!(
                "\"{:.40}\" does not follow on from \"{:.40}\"",
                written(next_column),
                written(column)
            );
            return Err(Error::input(cause, fix));
        }
    }
    match numbered[..] {
        [(first, column), _, ..] if first > 1 => {
            Err(Error::input(format!("no column comes before \"{:.40}\"", written(column)), fix))
        }
        _ => Ok(numbered.into_iter().map(|(_, column)| column).collect()),
    }
}

/// Of several lists, "Project ranking" is likelier to be meant than "Dietary preferences".
fn likeliest_list(header: &Header) -> Option<usize> {
    let is_telling = |word: &String| word.starts_with("rank") || side_named(word).is_some();
    let lists = header.headings.iter().positions(|&heading| heading == Heading::List);
    lists.min_by_key(|&column| {
        let words = words(header.row.cell(column));
        (!words.iter().any(is_telling), words.len())
    })
}
