//! Preferences as numbers: which columns are a matrix or a grid, and which way is better.

use itertools::Itertools;

use super::half::{Half, is_place};
use super::header::Label;
use super::{Role, spelled};
use crate::formats::headings::{
    Heading, asks_for_order, has, higher_is_better, is_plainly_seats, spelled_place, words,
};
use crate::formats::listed::one;
use crate::formats::numbers::{is_number, number};
use crate::formats::reading::Notes;
use crate::formats::table::Row;
use crate::market::{Directory, Side};
use crate::{Error, Result};

impl Half<'_> {
    /// Finds the numbers of a sheet that was given as a matrix. `others` has the text of the other sheet.
    pub(super) fn find_matrix(&mut self, flag: Role, others: &Directory, notes: &mut Notes) -> Result<()> {
        // A heading such as "Cap" may also be a name.
        let is_seats = |label: &Label| {
            is_plainly_seats(&label.text)
                || label.heading == Heading::Seats && others.get(&label.text).is_none()
        };
        let (seats, grid) = (self.layout.free(is_seats), self.grid(others).unwrap_or_default());
        let has_legend =
            grid.first().is_some_and(|&column| higher_is_better(&self.label(column).question) == Some(true));
        self.is_directed = self.numbers().is_some() || has_legend;
        if flag != Role::Choices && !self.has_preferences() {
            let is_form =
                grid.first().is_some_and(|&column| self.label(column).item != self.label(column).text);
            let mut columns = if is_form { grid.clone() } else { self.numbered_columns() };
            columns.retain(|column| !seats.contains(column));
            self.take_matrix(columns, flag, others, notes)?;
        }
        self.is_matrix = self.numbers().is_some();
        if self.is_matrix {
            self.layout.offer(Role::Seats, seats);
            // Employers may be called "Boston - North" and "Boston - South".
            for (column, label) in self.layout.labels.iter_mut().enumerate() {
                if grid.binary_search(&column).is_err() && others.get(&label.item).is_none() {
                    label.item = label.text.clone();
                }
            }
        }
        Ok(())
    }

    /// The applicants' sheet is a matrix like the employers' only if its headings are names from there.
    fn take_matrix(
        &mut self,
        columns: Vec<usize>,
        flag: Role,
        others: &Directory,
        notes: &mut Notes,
    ) -> Result<()> {
        let labels = || columns.iter().map(|&column| self.label(column));
        let is_ordinal = |item: &str| item.starts_with(char::is_numeric) && spelled_place(item).is_some();
        let choices = labels().filter(|label| label.heading.is_of_choices() || is_ordinal(&label.item));
        let is_matrix = 2 * choices.count() <= columns.len() && !columns.is_empty();
        let has_names = labels().any(|label| one(&label.item, others).or(one(&label.text, others)).is_some());
        if self.layout.labels.is_empty() && self.mostly(&self.filled().collect_vec(), is_number) {
            let fix = "add a first row with the employers' names, and a first column with the applicants'";
            return Err(Error::input("the matrix starts with a number, so it seems to have no names", fix));
        } else if self.side == Side::Applicant && !(is_matrix && has_names) {
            return Ok(());
        } else if !is_matrix {
            let fix = "name the rows and the columns; if the cells name applicants, pass --employer-choices";
            return Err(self.layout.refusal("these columns hold no number for each candidate", fix));
        }
        let role = self.direction(&columns).filter(|_| self.side == Side::Applicant).unwrap_or(flag);
        if role != flag {
            let (read, other) = (spelled(&role), self.layout.flag(flag, &columns));
            notes.warn(format!("by their wording the numbers are {read}; if they are not, pass {other}"));
        }
        self.layout.assign(role, columns);
        Ok(())
    }

    /// The columns of a matrix: those after its names, ids and times that do not hold words alone.
    fn numbered_columns(&self) -> Vec<usize> {
        let start = self.filled().next().unwrap_or(0);
        let is_worded = |column: usize| {
            let (sample, may_be_slip) =
                (self.sample(column), self.rows.len() == 1 && self.label(column).heading.is_vague());
            !may_be_slip && !sample.is_empty() && !sample.iter().any(|cell| is_place(cell))
        };
        let is_leading = |&column: &usize| match self.label(column).heading {
            _ if column <= start || is_worded(column) => true,
            Heading::Id | Heading::Name(Some(Side::Applicant)) => true,
            // An employer may be called "School", "Code" or "Time".
            _ => has(&words(&self.label(column).text), "id name timestamp"),
        };
        let columns = self.layout.free(|_| true).into_iter().skip_while(is_leading);
        columns.filter(|&column| !is_worded(column)).collect()
    }

    /// The columns of the question whose items are candidates. Of several, the one that asks for an order.
    pub(super) fn grid(&self, names: &Directory) -> Option<Vec<usize>> {
        let items = self.layout.labels.iter().positions(Label::is_item);
        let items = items.filter(|&column| self.layout.role(column) != Some(Role::Ignore));
        let mut grids =
            items.into_group_map_by(|&column| &self.label(column).question).into_values().collect_vec();
        let is_of_names = grids.iter().any(|grid| self.is_about(grid, names));
        grids.retain(|grid| !is_of_names || self.is_about(grid, names));
        if grids.len() > 1
            || !is_of_names && !self.layout.labels.iter().any(|label| label.heading == Heading::Time)
        {
            grids.retain(|grid| self.label(grid[0]).asks_for_order());
        }
        grids.into_iter().exactly_one().ok()
    }

    /// Whether some item of a grid has one of these names.
    pub(super) fn is_about(&self, grid: &[usize], names: &Directory) -> bool {
        grid.iter().any(|&column| one(&self.label(column).item, names).is_some())
    }

    /// Which way the numbers of a grid run, if its question or its answers say so.
    fn direction(&self, grid: &[usize]) -> Option<Role> {
        let question = &self.label(grid[0]).question;
        if let Some(higher_is_better) = higher_is_better(question) {
            return Some(if higher_is_better { Role::Scores } else { Role::Ranks });
        }
        let numbers = |row: &Row| {
            let cells = row.filled().filter(|(column, _)| grid.binary_search(column).is_ok());
            cells.filter_map(|(_, cell)| number(cell)).collect_vec()
        };
        let rows = || self.rows.iter().map(numbers).filter(|row| !row.is_empty());
        let are_spelled = rows().next().is_none() && self.mostly(grid, is_place);
        let has_no_gaps = |row: Vec<f64>| row.iter().all(|&place| place <= row.len() as f64);
        // "Your preference" may as well ask for marks out of five.
        let are_places = asks_for_order(question)
            && (has(&words(question), "rank ranking order choice choices") || rows().all(has_no_gaps))
            && 2 * rows().filter(|row| row.contains(&1.0)).count() >= rows().count();
        (are_spelled || are_places).then_some(Role::Ranks)
    }

    /// A grid in a sheet of choices, which no flag speaks for, must show its direction.
    pub(super) fn directed(&self, grid: Vec<usize>) -> Result<(Role, Vec<usize>)> {
        let cause = "the headings and the numbers do not show that 1 is best, nor that higher is";
        let role =
            self.direction(&grid).ok_or_else(|| self.either(cause, [Role::Ranks, Role::Scores], &grid))?;
        Ok((role, grid))
    }
}
