//! One side's sheet of a market in two, with what is known of it so far.

use itertools::Itertools;

use super::header::Label;
use super::{Layout, Role};
use crate::Error;
use crate::formats::headings::spelled_place;
use crate::formats::numbers::{is_number, without_zero_fraction};
use crate::formats::table::{Row, Table};
use crate::market::Side;
use crate::text::composed;

/// How many cells of a column show what it holds.
const SAMPLE: usize = 50;

pub(in crate::formats) struct Half<'a> {
    pub table: &'a Table,
    pub layout: Layout,
    /// The rows below the header.
    pub rows: Vec<Row>,
    pub side: Side,
    /// Whom the rows name. The employers' matrix has them in its columns as a rule.
    pub row_side: Side,
    /// Whether it was given as numbers, and is no form that turned out to have a grid.
    pub is_matrix: bool,
    /// Whether the user or the question has said which way its numbers run, for this sheet alone.
    pub is_directed: bool,
    /// The first values of each column.
    pub(super) samples: Vec<Vec<String>>,
}

pub(super) fn is_place(cell: &str) -> bool {
    is_number(cell) || spelled_place(cell).is_some()
}

/// The name in one column, or in two for a first and a last name.
pub(super) fn name_in(columns: &[usize], row: &Row) -> String {
    let name = columns.iter().map(|&column| without_zero_fraction(row.cell(column))).join(" ");
    composed(name.trim()).into_owned()
}

impl<'a> Half<'a> {
    pub(super) fn new(table: &'a Table, layout: Layout, rows: Vec<Row>, side: Side) -> Self {
        let mut samples = vec![Vec::new(); rows.iter().map(Row::width).fold(layout.labels.len(), usize::max)];
        for row in &rows {
            for (column, _) in row.filled() {
                if samples[column].len() < SAMPLE {
                    samples[column].extend(row.value(column).map(str::to_owned));
                }
            }
        }
        Self { table, layout, rows, side, row_side: side, is_matrix: false, is_directed: false, samples }
    }

    /// Ranks or scores, if the preferences are numbers.
    pub fn numbers(&self) -> Option<Role> {
        [Role::Ranks, Role::Scores].into_iter().find(|&role| self.layout.has(role))
    }

    /// Choices or worst first, if the cells name candidates in order.
    pub fn order(&self) -> Option<Role> {
        [Role::Choices, Role::WorstFirst].into_iter().find(|&role| self.layout.has(role))
    }

    pub(super) fn has_preferences(&self) -> bool {
        self.layout.has(Role::Tiers) || self.numbers().or(self.order()).is_some()
    }

    /// Whether a cell of choices holds a list, and not a tie: there is only one, or the list runs on.
    pub fn has_lists(&self) -> bool {
        match self.order().map_or(&[][..], |role| self.layout.columns(role)) {
            [first, second, ..] => first + 1 >= self.layout.labels.len() && first < second,
            columns => columns.len() == 1,
        }
    }

    /// The columns of numbers, and whom each is about.
    pub fn items(&self) -> impl Iterator<Item = (usize, String)> {
        let columns = self.numbers().map_or(&[][..], |role| self.layout.columns(role));
        let item = |column: usize| self.layout.labels.get(column).map_or("", |label| &label.item);
        columns
            .iter()
            .map(move |&column| (column, composed(without_zero_fraction(item(column))).into_owned()))
    }

    /// The name of a row.
    pub fn name(&self, row: &Row) -> String {
        name_in(self.layout.columns(Role::Name), row)
    }

    /// The side that the heading of the names speaks of.
    pub fn corner(&self) -> Option<Side> {
        self.layout.heading(*self.layout.columns(Role::Name).first()?).whose()
    }

    pub(super) fn label(&self, column: usize) -> &Label {
        &self.layout.labels[column]
    }

    pub(super) fn sample(&self, column: usize) -> &[String] {
        self.samples.get(column).map_or(&[], Vec::as_slice)
    }

    /// The columns that have content.
    pub(super) fn filled(&self) -> impl Iterator<Item = usize> {
        self.samples.iter().positions(|sample| !sample.is_empty())
    }

    /// Whether at least half of the cells of these columns pass a test, and there are any.
    pub(super) fn mostly(&self, columns: &[usize], test: impl Fn(&str) -> bool) -> bool {
        let cells = columns.iter().flat_map(|&column| self.sample(column));
        2 * cells.clone().filter(|cell| test(cell)).count() >= cells.count().max(1)
    }

    pub fn has_row_for_each_choice() -> Error {
        let fix = "give each agent one row, or write a long CSV with side, agent, candidate and tier";
        Error::input("the sheet seems to have a row for each choice", fix)
    }

    /// A refusal with two flags to choose from.
    pub(super) fn either(&self, cause: &str, roles: [Role; 2], columns: &[usize]) -> Error {
        let meaning = |role| match role {
            Role::Ranks => "lower is better",
            Role::Scores => "higher is better",
            Role::WorstFirst => "the worst comes first",
            _ => "they name candidates from the best",
        };
        let flags = roles.map(|role| format!("{} if {}", self.layout.flag(role, columns), meaning(role)));
        self.layout.refusal(cause, format!("pass {}", flags.join(", or ")))
    }
}
