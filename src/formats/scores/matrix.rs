//! One matrix of scores: a row for each applicant and a column for each employer.

use crate::formats::numbers::{Numbers, without_zero_fraction};
use crate::formats::roster::{Roster, check_agents};
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::market::{BySide, MAX_LISTED, Side, described};
use crate::{Error, Result};

/// An employer's and an applicant's places among the names.
type Cell = BySide<u32>;

pub(super) struct Matrix {
    pub names: BySide<Vec<String>>,
    /// Only the acceptable scores, by row and then by column.
    scores: Vec<(Cell, f64)>,
}

fn by_row(cell: Cell) -> (u32, u32) {
    (cell[Side::Applicant], cell[Side::Employer])
}

impl Matrix {
    /// Keeps the scores above `unacceptable`, so that short lists take little memory.
    pub fn read(table: &Table, unacceptable: Option<f64>) -> Result<Self> {
        let head: Vec<Row> = table.head().collect();
        let widest = head.iter().map(Row::width).max().unwrap_or(0);
        let is_title =
            |row: &Row| row.width() < widest && (row.filled().count() <= 2 || row.cell(0).starts_with('#'));
        let Some(titles) = head.iter().position(|row| !is_title(row)).filter(|_| widest > 1) else {
            let fix = "name the employers in the first row and the applicants in the first column";
            return Err(Error::input("this is not a matrix of scores", fix));
        };
        let header = &head[titles];
        // The applicants' names are in the first column that the rows use.
        let used = head[titles + 1..].iter().filter_map(|row| row.filled().next());
        let first = used.map(|(column, _)| column).min().unwrap_or(0);
        let employers = (first + 1..header.width()).map(|column| id(header, column, Side::Employer));
        let employers = employers.collect::<Result<_>>().map_err(at_line(header.line))?;
        let mut matrix = Self { names: BySide([employers, Vec::new()]), scores: Vec::new() };
        let mut numbers = Numbers::new(table.delimiter);
        for row in table.rows_below(header) {
            let row = row?;
            matrix.add(&row, first, unacceptable, &mut numbers).map_err(at_line(row.line))?;
        }
        numbers.finish().and(Ok(matrix))
    }

    fn add(
        &mut self,
        row: &Row,
        first: usize,
        unacceptable: Option<f64>,
        numbers: &mut Numbers,
    ) -> Result<()> {
        let width = first + 1 + self.names[Side::Employer].len();
        row.check_width(width)?;
        if row.len() < width {
            let cause = format!("the row has {} cells, but the header has {width}", row.len());
            return Err(Error::input(cause, "give it a cell, perhaps an empty one, for every column"));
        }
        let applicant = check_agents(self.names[Side::Applicant].len() as u128 + 1)? as u32 - 1;
        self.names[Side::Applicant].push(id(row, first, Side::Applicant)?);
        for column in first + 1..width {
            let Some(text) = row.value(column) else { continue };
            let score =
                numbers.read(text, "score").map_err(|error| error.at(format!("column {}", column + 1)))?;
            if unacceptable.is_none_or(|limit| score > limit) {
                self.scores.push((BySide([(column - first - 1) as u32, applicant]), score));
            }
        }
        if self.scores.len() > MAX_LISTED {
            let cause = format!("more than {MAX_LISTED} scores are acceptable");
            return Err(Error::input(cause, "that is the limit; leave the low ones out with --unacceptable"));
        }
        Ok(())
    }

    pub fn scores(&self) -> &[(Cell, f64)] {
        &self.scores
    }

    pub fn accepts(&self, cell: Cell) -> bool {
        self.scores.binary_search_by_key(&by_row(cell), |&(cell, _)| by_row(cell)).is_ok()
    }

    /// The same scores, with the rows and columns of `model`, whose names are in `roster`.
    ///
    /// A matrix whose names fit only with employers as its rows is transposed.
    pub fn aligned(mut self, model: &Self, roster: &Roster, warnings: &mut Vec<String>) -> Result<Self> {
        let places = |from: fn(Side) -> Side| {
            BySide::try_from_fn(|side| places(side, &self.names[from(side)], &model.names[side], roster))
        };
        let (from, places): (fn(Side) -> Side, _) = match places(|side| side) {
            Ok(places) => (|side| side, places),
            Err(error) => {
                let transposed = places(Side::other).or(Err(error))?;
                warnings.push("the employers' matrix is read with a row for each employer".to_owned());
                (Side::other, transposed)
            }
        };
        for (cell, _) in &mut self.scores {
            *cell = BySide::from_fn(|side| places[side][cell[from(side)] as usize]);
        }
        self.scores.sort_unstable_by_key(|&(cell, _)| by_row(cell));
        Ok(Self { names: model.names.clone(), scores: self.scores })
    }
}

fn id(row: &Row, column: usize, side: Side) -> Result<String> {
    match without_zero_fraction(row.cell(column)) {
        "" => Err(Error::input(
            format!("column {} does not name an {}", column + 1, side.noun()),
            "name every row and column, and remove empty columns",
        )),
        name => Ok(name.to_owned()),
    }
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
