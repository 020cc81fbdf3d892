//! Which columns of one side's sheet hold its preferences, and which way is better.

use itertools::Itertools;

use super::Role;
use super::header::Label;
use super::sides::{Half, is_place};
use crate::formats::headings::{
    Heading, asks_for_order, has, higher_is_better, is_plainly_seats, may_hold_choices, numbers_and_stem,
    spelled_place, starts_from_worst, words,
};
use crate::formats::listed;
use crate::formats::numbers::{is_number, number};
use crate::formats::reading::Notes;
use crate::formats::sides::side_named;
use crate::formats::table::Row;
use crate::market::{Directory, Side};
use crate::{Error, Result};

/// The roles that give an order, of which a sheet has one.
const ORDERS: [Role; 4] = [Role::Choices, Role::WorstFirst, Role::Ranks, Role::Scores];

impl Half<'_> {
    fn has_preferences(&self) -> bool {
        self.layout.has(Role::Tiers) || ORDERS.iter().any(|&role| self.layout.has(role))
    }

    /// Finds the numbers of a matrix. The applicants' sheet is one like the employers' unless it shows otherwise.
    pub(super) fn find_matrix(&mut self, flag: Role, others: &[Row], notes: &mut Notes) -> Result<()> {
        let occurs = |name: &str| {
            others
                .iter()
                .flat_map(Row::texts)
                .any(|cell| cell == name || cell.ends_with(&format!("[{name}]")))
        };
        if flag != Role::Choices && !self.has_preferences() {
            let grid = self.grid(&occurs).filter(|grid| self.label(grid[0]).item != self.label(grid[0]).text);
            let columns = grid.unwrap_or_else(|| self.numbered_columns(&occurs));
            let is_of_choices = |label: &Label| {
                label.heading.is_of_choices()
                    || label.item.starts_with(char::is_numeric) && spelled_place(&label.item).is_some()
            };
            let has_choices = 2 * columns.iter().filter(|&&column| is_of_choices(self.label(column))).count()
                > columns.len();
            let lists =
                self.layout.headed(Heading::List).iter().any(|&column| !self.mostly(&[column], is_place));
            let worded = self
                .layout
                .free(|label| label.heading.is_vague() || label.heading.is_of_choices())
                .len()
                - columns.len().min(
                    self.layout.free(|label| label.heading.is_vague() || label.heading.is_of_choices()).len(),
                );
            let is_worded = !self.mostly(&columns, is_place) && self.filled().count() > 1
                || worded > columns.len() + 1 && !self.label(columns[0]).is_item();
            if self.layout.labels.is_empty() && self.mostly(&self.filled().collect_vec(), is_number) {
                let fix =
                    "add a first row with the employers' names, and a first column with the applicants'";
                return Err(Error::input(
                    "the matrix starts with a number, so it seems to have no names",
                    fix,
                ));
            } else if self.side == Side::Applicant && (has_choices || is_worded || lists && columns.len() < 2)
            {
                return Ok(());
            } else if has_choices || columns.is_empty() {
                let fix = "give each applicant a row of numbers; if the cells name applicants, pass --employer-choices";
                return Err(self.layout.refusal("these columns hold no number for each candidate", fix));
            }
            let shown = self.direction(&columns).filter(|&role| role != flag && self.side == Side::Applicant);
            if let Some(role) = shown {
                let (read, other) = (super::spelled(&role), self.layout.flag(flag, &columns));
                notes.warn(format!(
                    "the numbers are read as {read}, as their wording says; if they are not, pass {other}"
                ));
            }
            self.layout.assign(shown.unwrap_or(flag), columns);
        }
        self.is_matrix = self.numbers().is_some();
        if self.is_matrix {
            self.layout.offer(Role::Seats, self.layout.free(|label| is_seats(label, &occurs)));
            // Employers may be called "Boston - North" and "Boston - South".
            let grid = self.grid(&occurs).unwrap_or_default();
            for (column, label) in self.layout.labels.iter_mut().enumerate() {
                if grid.binary_search(&column).is_err() && !occurs(&label.item) {
                    label.item = label.text.clone();
                }
            }
        }
        Ok(())
    }

    fn label(&self, column: usize) -> &Label {
        &self.layout.labels[column]
    }

    /// The columns of a matrix: those after its names, ids and times that do not hold words alone.
    fn numbered_columns(&self, occurs: &dyn Fn(&str) -> bool) -> Vec<usize> {
        let start = self.filled().next().unwrap_or(0);
        let is_worded = |column: usize| {
            let is_aside = self.rows.len() > 1 || !self.label(column).heading.is_vague();
            is_aside
                && !self.sample(column).is_empty()
                && !self.sample(column).iter().any(|cell| is_place(cell))
        };
        let is_leading = |&column: &usize| match self.label(column).heading {
            _ if column <= start || is_worded(column) => true,
            Heading::Id | Heading::Name(Some(Side::Applicant)) => true,
            // An employer may be called "School", "Code" or "Time".
            _ => has(&words(&self.label(column).text), "id name timestamp"),
        };
        let columns = self.layout.free(|label| !is_seats(label, occurs)).into_iter().skip_while(is_leading);
        columns.filter(|&column| !is_worded(column)).collect()
    }

    /// The columns of the question whose items are candidates. Of several, the one that asks for an order.
    fn grid(&self, is_name: &dyn Fn(&str) -> bool) -> Option<Vec<usize>> {
        let items = self.layout.labels.iter().positions(Label::is_item);
        let items = items.filter(|&column| self.layout.role(column) != Some(Role::Ignore));
        let mut grids =
            items.into_group_map_by(|&column| &self.label(column).question).into_values().collect_vec();
        let is_of_names =
            |grid: &Vec<usize>| grid.iter().take(5).any(|&column| is_name(&self.label(column).item));
        let asks = |grid: &Vec<usize>| self.label(grid[0]).asks_for_order();
        if grids.iter().any(is_of_names) {
            grids.retain(is_of_names);
        } else if self.layout.headed(Heading::Time).is_empty() {
            grids.retain(asks);
        }
        if grids.len() > 1 {
            grids.retain(asks);
        }
        grids.into_iter().exactly_one().ok()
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
        // "Your preference" may as well ask for marks out of five.
        let are_places = || {
            let has_no_gaps = |row: Vec<f64>| row.iter().all(|&place| place <= row.len() as f64);
            (has(&words(question), "rank ranking order choice choices") || rows().all(has_no_gaps))
                && 2 * rows().filter(|row| row.contains(&1.0)).count() >= rows().count()
        };
        (rows().next().is_none() && self.mostly(grid, is_place) || asks_for_order(question) && are_places())
            .then_some(Role::Ranks)
    }

    /// Finds the choices and the seats of a sheet that is no matrix, given the other side's names.
    pub(super) fn find_choices(&mut self, names: &Directory, notes: &mut Notes) -> Result<()> {
        if let Some((one, other)) = ORDERS.iter().filter(|&&role| self.layout.has(role)).next_tuple() {
            let cause = format!("both {} and {} are stated", super::spelled(one), super::spelled(other));
            return Err(Error::input(cause, "state one of the two"));
        } else if self.is_matrix {
            return Ok(());
        }
        if !self.has_preferences() {
            self.check_upright()?;
            self.layout.assign(Role::Tiers, self.in_order(Heading::Tier)?);
            let (role, columns) = self.find_order(names, notes)?;
            // A list in the last column may run on to the right.
            let runs_on =
                role == Role::Choices && columns.len() == 1 && columns[0] + 1 == self.layout.labels.len();
            let rest = self.filled().filter(|&column| runs_on && column > columns[0]).collect_vec();
            self.layout.assign(role, columns.into_iter().chain(rest));
            self.check_passed_over(names, notes)?;
        }
        self.layout.find_seats()?;
        let is_count = |cell: &String| cell.parse::<u8>().is_ok();
        let mut counts = self.layout.headed(Heading::Other).into_iter();
        if let Some(column) = counts.find(|&column| {
            self.sample(column).len() >= self.rows.len().min(10) && self.sample(column).iter().all(is_count)
        }) && self.side == Side::Employer
            && !self.layout.has(Role::Seats)
        {
            let (name, flag) = (self.layout.name(column), self.layout.flag(Role::Seats, &[column]));
            notes.warn(format!("no column is read as the seats; if the {name} holds them, pass {flag}"));
        }
        Ok(())
    }

    /// The columns that give the order: by a known heading if the cells bear it out, or else by the cells.
    fn find_order(&self, names: &Directory, notes: &mut Notes) -> Result<(Role, Vec<usize>)> {
        let layout = &self.layout;
        if layout.labels.is_empty() {
            let columns = self.filled().filter(|&column| layout.is_free(column)).collect_vec();
            if columns.iter().flat_map(|&column| self.sample(column)).any(|cell| is_number(cell)) {
                let fix = format!("add a header, or pass {}", layout.blank_flag(Role::Choices));
                return Err(Error::input(
                    "no row heads the columns, and a number may be a choice or the seats",
                    fix,
                ));
            }
            return Ok((Role::Choices, columns));
        }
        let holds_names =
            |columns: &[usize]| self.mostly(columns, |cell| listed::list(cell, names).is_mostly_known());
        let (choices, series) = (self.in_order(Heading::Choice)?, self.series(&holds_names));
        let is_name = |name: &str| listed::tier(name, names).known().next().is_some();
        let grid = self.grid(&is_name).filter(|grid| self.mostly(grid, is_place) || !holds_names(grid));
        let is_telling = |word: &String| word.starts_with("rank") || side_named(word).is_some();
        // "Project ranking" is likelier to be meant than "Dietary preferences".
        let list = layout.headed(Heading::List).into_iter().min_by_key(|&column| {
            let words = words(&self.label(column).text);
            (!holds_names(&[column]), !words.iter().any(is_telling), words.len())
        });
        let list =
            list.filter(|&list| !series.contains(&list) && (holds_names(&[list]) || series.is_empty()));
        let is_first = |grid: &Vec<usize>| {
            let is_alone =
                list.is_none() && !layout.has(Role::Tiers) && (series.is_empty() || series == *grid);
            is_alone
                || self.label(grid[0]).asks_for_order()
                    && grid.iter().any(|&column| is_name(&self.label(column).item))
        };
        match (grid.filter(is_first), list) {
            _ if !choices.is_empty() => Ok((Role::Choices, choices)),
            (Some(grid), _) if series == grid && self.label(grid[0]).item == "1" => Err(self.either(
                "the numbers in the grid may be places or candidates",
                [Role::Ranks, Role::Choices],
                &grid,
            )),
            (Some(grid), _) => self.directed(grid),
            (_, Some(list)) => Ok((Role::Choices, vec![list])),
            _ if layout.has(Role::Tiers) => Ok((Role::Choices, Vec::new())),
            _ if !series.is_empty() => {
                self.checked_series(series, notes).map(|series| (Role::Choices, series))
            }
            _ => self.by_cells(names, notes),
        }
    }

    fn directed(&self, grid: Vec<usize>) -> Result<(Role, Vec<usize>)> {
        let question = &self.label(grid[0]).question;
        let shown = if question.is_empty() {
            "the numbers".to_owned()
        } else {
            format!("the question \"{question:.60}\" and its answers")
        };
        match self.direction(&grid) {
            Some(role) => Ok((role, grid)),
            None => Err(self.either(
                &format!("{shown} do not show that 1 is best, nor that higher is"),
                [Role::Ranks, Role::Scores],
                &grid,
            )),
        }
    }

    /// The columns whose headings differ only in a number, and which name candidates.
    fn series(&self, holds_names: &dyn Fn(&[usize]) -> bool) -> Vec<usize> {
        let columns = self.layout.free(|label| label.heading.is_vague() || label.heading == Heading::List);
        let numbered = columns.into_iter().filter_map(|column| {
            let (numbers, stem) = numbers_and_stem(&self.label(column).item);
            (!numbers.is_empty()).then_some(((&self.label(column).question, stem), column))
        });
        let is_series = |series: &Vec<usize>| {
            series.len() > 1 || matches!(self.label(series[0]).heading, Heading::Numbered(_))
        };
        let all =
            numbered.into_group_map().into_values().filter(|series| is_series(series) && holds_names(series));
        all.flatten().sorted().collect()
    }

    /// A digit orders columns in any language, unless it may count points.
    fn checked_series(&self, series: Vec<usize>, notes: &mut Notes) -> Result<Vec<usize>> {
        let numbers = |&column: &usize| numbers_and_stem(&self.label(column).item).0;
        let is_known = |&column: &usize| matches!(self.label(column).heading, Heading::Numbered(_));
        let series = if series.iter().all(is_known) {
            series.into_iter().sorted_by_key(numbers).collect()
        } else {
            series
        };
        self.check_best_first(
            &series,
            series.iter().map(numbers).tuple_windows().all(|(left, right)| left < right),
        )?;
        if series.iter().all(|&column| self.label(column).item.parse::<u32>().is_ok())
            && self.mostly(&series, is_number)
        {
            let flag = self.layout.flag(Role::Ranks, &series);
            notes.warn(format!(
                "the numbers are read as candidates, best first; if they are ranks, pass {flag}"
            ));
        }
        Ok(series)
    }

    /// The preferences under headings that say nothing known.
    fn by_cells(&self, names: &Directory, notes: &mut Notes) -> Result<(Role, Vec<usize>)> {
        let (layout, other) = (&self.layout, self.side.other());
        let free = layout.free(|label| {
            label.heading.is_vague() || matches!(label.heading, Heading::Name(_) | Heading::RowNames)
        });
        let is_item = |&column: &usize| {
            let is_spelled = self.mostly(&[column], |cell| spelled_place(cell).is_some());
            is_spelled
                || names.get(&self.label(column).item).is_some()
                    && self.sample(column).iter().all(|cell| is_place(cell))
        };
        let grid = free.iter().copied().filter(is_item).collect_vec();
        if self.mostly(&grid, is_place) {
            return self.directed(grid);
        }
        let is_choice = |cell: &str| !is_number(cell) && listed::list(cell, names).is_mostly_known();
        let columns = free.into_iter().filter(|&column| self.mostly(&[column], is_choice)).collect_vec();
        let headings = columns.iter().map(|&column| self.label(column).text.as_str()).collect_vec();
        let lists = |column| self.sample(column).iter().any(|cell| listed::list(cell, names).tiers.len() > 1);
        let is_plural = |word: &String| word.ends_with('s') && side_named(word).is_some();
        match headings[..] {
            [only] if matches!(&words(only)[..], [word] if is_plural(word) || may_hold_choices(word) || word == "list" || word == "order") =>
                {}
            [_, _, ..] | [_] if headings.len() > 1 || lists(columns[0]) => {
                self.check_best_first(
                    &columns,
                    headings.iter().tuple_windows().all(|(left, right)| are_alike(left, right)),
                )?;
                let (name, flag) = (layout.name(columns[0]), layout.flag(Role::WorstFirst, &columns));
                notes.warn(format!(
                    "the choices from the {name} on are read as best first; if they are not, pass {flag}"
                ));
            }
            _ => {
                let mut fix = format!(
                    "give each agent one row with its choices, and if need be pass {}",
                    layout.blank_flag(Role::Choices)
                );
                if self.side == Side::Employer
                    && self.filled().filter(|&column| self.mostly(&[column], is_number)).count() > 1
                {
                    fix += "; a matrix goes after --employer-ranks or --employer-scores";
                }
                return Err(layout
                    .refusal(format!("the sheet has no choices: no column lists {}s", other.noun()), fix));
            }
        }
        Ok((Role::Choices, columns))
    }

    /// Refuses columns that show no order, or whose headings speak of one in other words than best first.
    fn check_best_first(&self, columns: &[usize], are_in_order: bool) -> Result<()> {
        let first = words(&self.label(columns[0]).text);
        if are_in_order && !starts_from_worst(&first) && !has(&first, "point points star stars score rating")
        {
            return Ok(());
        }
        let cause = format!(
            "the {} holds choices, but no heading shows that the best comes first",
            self.layout.name(columns[0])
        );
        Err(self.either(&cause, [Role::Choices, Role::WorstFirst], columns))
    }

    /// A refusal with two flags to choose from.
    fn either(&self, cause: &str, roles: [Role; 2], columns: &[usize]) -> Error {
        let meaning = |role| match role {
            Role::Ranks => "lower is better",
            Role::Scores => "higher is better",
            Role::WorstFirst => "the worst comes first",
            _ => "they name candidates from the best",
        };
        let flags = roles.map(|role| format!("{} if {}", self.layout.flag(role, columns), meaning(role)));
        self.layout.refusal(cause, format!("pass {}", flags.join(", or ")))
    }

    /// The columns of one numbered `kind`, in order. A gap or a repeat means that a heading is misread.
    fn in_order(&self, kind: fn(u32) -> Heading) -> Result<Vec<usize>> {
        let number = |column: usize| match self.label(column).heading {
            heading @ (Heading::Choice(number) | Heading::Tier(number)) if heading == kind(number) => {
                Some((number, column))
            }
            _ => None,
        };
        let numbered = self.layout.free(|_| true).into_iter().filter_map(number).sorted().collect_vec();
        let name = |column| self.layout.name(column);
        let cause = match numbered.iter().tuple_windows().find(|(this, next)| next.0 - this.0 != 1) {
            Some((this, next)) if this.0 == next.0 => format!(
                "the {} repeats the {}, as if a row held more than one list",
                name(next.1),
                name(this.1)
            ),
            Some((this, next)) => {
                format!("the {} does not follow on from the {}", name(next.1), name(this.1))
            }
            None if numbered.len() > 1 && numbered[0].0 > 1 => {
                format!("no column comes before the {}", name(numbered[0].1))
            }
            None => return Ok(numbered.into_iter().map(|(_, column)| column).collect()),
        };
        let role = if kind(1) == Heading::Tier(1) { Role::Tiers } else { Role::Choices };
        let flag = self.layout.blank_flag(role);
        Err(self.layout.refusal(
            cause,
            format!("give each agent one row, and number its columns 1, 2, 3 or pass {flag}"),
        ))
    }

    /// Refuses a sheet with its agents across the top: there the first row's names are the ones that never recur.
    fn check_upright(&self) -> Result<()> {
        let (top, below) = match &self.rows[..] {
            [top, below @ ..] if self.layout.labels.is_empty() => (top, below),
            rows => (&self.layout.header, rows),
        };
        let recurs = |name: &str| {
            self.filled().skip(1).any(|column| {
                self.sample(column).iter().filter(|cell| *cell == name).count()
                    > usize::from(self.layout.labels.is_empty() && top.cell(column) == name)
            })
        };
        let is_agent = |cell| Heading::of(cell).is_vague() && !is_number(cell) && !recurs(cell);
        if below.len() > 1
            && below.iter().take(10).all(|row| !is_number(row.cell(0)) && recurs(row.cell(0)))
            && top.texts().all(is_agent)
        {
            return Err(Error::input(
                "the sheet has a column for each agent",
                "transpose it, so that each has a row",
            ));
        }
        Ok(())
    }

    /// A column that names candidates might change the answer. One that sounds like a choice is refused.
    fn check_passed_over(&self, names: &Directory, notes: &mut Notes) -> Result<()> {
        for column in self.layout.free(|label| label.heading.is_vague() || label.heading == Heading::List) {
            let is_choice = |cell: &str| listed::list(cell, names).is_mostly_known();
            let (label, name) = (self.label(column), self.layout.name(column));
            let sounds_so = label.heading != Heading::Other || may_hold_choices(&label.text);
            let flag = self.layout.blank_flag(Role::Choices);
            if sounds_so && !label.is_item() && self.sample(column).iter().any(|cell| is_choice(cell)) {
                let fix = format!(
                    "state all choices with {flag}, or pass {}",
                    self.layout.flag(Role::Ignore, &[column])
                );
                return Err(self.layout.refusal(format!("the {name} seems to hold choices too"), fix));
            } else if self.mostly(&[column], |cell| !is_number(cell) && is_choice(cell)) {
                notes.warn(format!(
                    "the {name} names candidates; if they are choices, state them all with {flag}"
                ));
            }
        }
        Ok(())
    }
}

/// In a matrix, a heading such as "Cap" may also be a name.
fn is_seats(label: &Label, occurs: &dyn Fn(&str) -> bool) -> bool {
    is_plainly_seats(&label.text) || label.heading == Heading::Seats && !occurs(&label.text)
}

/// Whether two headings may be of one series: they begin or end alike, or the second is left empty.
fn are_alike(left: &str, right: &str) -> bool {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| {
        pairs.take_while(|(x, y)| x == y).map(|(x, _)| x.len_utf8()).sum::<usize>()
    };
    right.is_empty()
        || shared(&mut left.chars().zip(right.chars()))
            .max(shared(&mut left.chars().rev().zip(right.chars().rev())))
            > 3
}
