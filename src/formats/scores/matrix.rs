//! One matrix of scores or ranks: a row for each applicant and a column for each employer.

use super::direction::{Direction, look_like_ranks};
use super::layout::{Layout, id};
use crate::formats::headings::{is_plainly_seats, spelled_place};
use crate::formats::numbers::{Numbers, capacity, is_number};
use crate::formats::roster::{Roster, check_agents};
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::market::{BySide, MAX_LISTED, Side, described};
use crate::{Error, Result};

/// An employer's and an applicant's places among the names.
type Cell = BySide<u32>;

pub(super) struct Matrix {
    pub names: BySide<Vec<String>>,
    /// Whose the rows are, if the corner says.
    pub side_of_rows: Option<Side>,
    /// The seats by name, if a row or a column has them.
    pub seats: Vec<(String, usize)>,
    direction: Direction,
    /// Only the acceptable numbers, by row and then by column.
    numbers: Vec<(Cell, f64)>,
}

fn by_row(cell: Cell) -> (u32, u32) {
    (cell[Side::Applicant], cell[Side::Employer])
}

impl Matrix {
    /// Keeps the numbers that are better than `unacceptable`, so that short lists take little memory.
    pub fn read(
        table: &Table,
        direction: Direction,
        unacceptable: Option<f64>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let layout = Layout::of(table, warnings)?;
        let names = BySide([layout.columns.iter().map(|(_, name)| name.clone()).collect(), Vec::new()]);
        let mut matrix = Self {
            names,
            side_of_rows: layout.side_of_rows(),
            seats: Vec::new(),
            direction,
            numbers: Vec::new(),
        };
        let mut numbers = Numbers::new(table.delimiter);
        for row in table.rows_below(&layout.header) {
            let row = row?;
            let added = check_length(&row, &layout, table).and_then(|()| {
                let name = id(row.cell(layout.names), layout.names, warnings)?;
                if is_plainly_seats(&name) {
                    return matrix.add_seats(&row, &layout);
                }
                if let Some(column) = layout.seats {
                    matrix.seats.push((name.clone(), capacity(row.cell(column))?));
                }
                matrix.names[Side::Applicant].push(name);
                matrix.add(&row, &layout, unacceptable, &mut numbers)
            });
            added.map_err(at_line(row.line))?;
        }
        numbers.finish().and(Ok(matrix))
    }

    fn add_seats(&mut self, row: &Row, layout: &Layout) -> Result<()> {
        for (column, name) in &layout.columns {
            self.seats.push((name.clone(), capacity(row.cell(*column))?));
        }
        Ok(())
    }

    /// Adds the numbers of the last applicant.
    fn add(
        &mut self,
        row: &Row,
        layout: &Layout,
        unacceptable: Option<f64>,
        numbers: &mut Numbers,
    ) -> Result<()> {
        let applicant = check_agents(self.names[Side::Applicant].len() as u128)? as u32 - 1;
        for (&(column, _), employer) in layout.columns.iter().zip(0..) {
            let Some(text) = row.value(column) else { continue };
            let place = || spelled_place(text).filter(|_| !is_number(text));
            let number = match (self.direction == Direction::Ranks).then(place).flatten() {
                Some(place) => f64::from(place),
                None => numbers
                    .read(text, self.direction.noun())
                    .map_err(|error| error.at(format!("column {}", column + 1)))?,
            };
            if self.direction.accepts(number, unacceptable) {
                self.numbers.push((BySide([employer, applicant]), number));
            }
        }
        if self.numbers.len() > MAX_LISTED {
            let cause = format!("more than {MAX_LISTED} {}s are acceptable", self.direction.noun());
            return Err(Error::input(cause, "that is the limit; leave the worst out with --unacceptable"));
        }
        Ok(())
    }

    /// Every acceptable cell, with a number that is higher for a better one.
    pub fn scores(&self) -> impl Iterator<Item = (Cell, f64)> {
        self.numbers.iter().map(|&(cell, number)| (cell, self.direction.score(number)))
    }

    /// The numbers as written, for each row or for each column.
    pub fn lists(&self, side: Side) -> Vec<Vec<f64>> {
        let mut lists = vec![Vec::new(); self.names[side].len()];
        for &(cell, number) in &self.numbers {
            lists[cell[side] as usize].push(number);
        }
        lists
    }

    pub fn accepts(&self, cell: Cell) -> bool {
        self.numbers.binary_search_by_key(&by_row(cell), |&(cell, _)| by_row(cell)).is_ok()
    }

    /// The employers' matrix with the rows and columns of `model`, whose names are in `roster`.
    ///
    /// It is transposed if its names fit only so, or if they fit both ways and it shows that its rows are
    /// the employers.
    pub fn aligned(mut self, model: &Self, roster: &Roster, warnings: &mut Vec<String>) -> Result<Self> {
        let places = |is_transposed: bool| {
            let names = |side: Side| &self.names[if is_transposed { side.other() } else { side }];
            BySide::try_from_fn(|side| places(side, names(side), &model.names[side], roster))
        };
        let (is_transposed, places) = match (places(false), places(true)) {
            (Ok(_), Ok(transposed)) if self.shows_employers_in_rows(model) => (true, transposed),
            (Ok(places), _) => (false, places),
            (Err(_), Ok(transposed)) => (true, transposed),
            (Err(error), Err(_)) => return Err(error),
        };
        if is_transposed {
            warnings.push("the employers' matrix is read with a row for each employer".to_owned());
        }
        for (cell, _) in &mut self.numbers {
            let written = |side: Side| cell[if is_transposed { side.other() } else { side }];
            *cell = BySide::from_fn(|side| places[side][written(side) as usize]);
        }
        self.numbers.sort_unstable_by_key(|&(cell, _)| by_row(cell));
        Ok(Self { names: model.names.clone(), ..self })
    }

    fn shows_employers_in_rows(&self, model: &Self) -> bool {
        let is_ranked_along = |side| look_like_ranks(&self.lists(side));
        match self.side_of_rows {
            Some(Side::Employer) => model.side_of_rows != Some(Side::Employer),
            Some(Side::Applicant) => false,
            None => {
                self.direction == Direction::Ranks
                    && is_ranked_along(Side::Applicant)
                    && !is_ranked_along(Side::Employer)
            }
        }
    }
}

/// A short row of a CSV file has lost a cell, and nothing tells which.
fn check_length(row: &Row, layout: &Layout, table: &Table) -> Result<()> {
    let width = layout.header.width();
    if row.len() < width && table.sheet.is_none() {
        let cause = format!("the row has {} cells, but the header has {width}", row.len());
        return Err(Error::input(cause, "give it a cell, perhaps an empty one, for every column"));
    }
    row.check_width(width)
}

/// Where each of `names` stands among `expected`, which it must cover once each.
fn places(side: Side, names: &[String], expected: &[String], roster: &Roster) -> Result<Vec<u32>> {
    let fix = "give both matrices the same applicants as rows and the same employers as columns";
    let mut seen = vec![false; expected.len()];
    let mut places = Vec::with_capacity(names.len());
    for name in names {
        let place =
            roster.find(side, name).map_err(|error| error.at("compared with the applicants' matrix"))?;
        if std::mem::replace(&mut seen[place], true) {
            return Err(Error::input(format!("{} is given twice", described(side, name)), fix));
        }
        places.push(place as u32);
    }
    match seen.iter().position(|&seen| !seen) {
        Some(place) => Err(Error::input(format!("{} is missing", described(side, &expected[place])), fix)),
        None => Ok(places),
    }
}
