//! The layout of a table with one column for each field: a long CSV, rankings, costs, interviews, seats or caps.

use clap::ValueEnum;
use itertools::Itertools;

use super::header::{below_titles, recurs};
use super::{Column, Layout, Role, Sheet, spelled};
use crate::Result;
use crate::formats::headings::{Heading, is_cost, is_in, side_of};
use crate::formats::numbers::is_number;
use crate::formats::table::{Row, Table};
use crate::market::Side;
use crate::text::{folded, nearest};

/// How many columns are searched for names.
const MOST_TRIED: usize = 10;

/// Whether an agent of this side has this name.
type IsName<'a> = &'a dyn Fn(Side, &str) -> bool;

fn role_of(heading: &str, sheet: Sheet) -> Option<Role> {
    let word = folded(heading).replace([' ', '_'], "-");
    let role = match (sheet, side_of(heading)) {
        (Sheet::Costs | Sheet::Held | Sheet::Caps, Some(Side::Employer)) => Role::Employer,
        (Sheet::Costs | Sheet::Held | Sheet::Caps, Some(Side::Applicant)) => Role::Applicant,
        (Sheet::Caps, _) if word == "name" => Role::Agent,
        (Sheet::Caps, _) if is_in(&word, "caps max maximum most at-most limit") => Role::Cap,
        (Sheet::Caps, _) if is_in(&word, "floor min minimum least fewest") => Role::AtLeast,
        _ if is_cost(heading) => Role::Cost,
        _ if is_in(word.trim_end_matches('?'), "held done interviewed completed") => Role::Held,
        _ if word == "capacity" => Role::Seats,
        _ => Role::from_str(&word, false).ok().filter(|role| !matches!(role, Role::Seats | Role::Name))?,
    };
    sheet.roles().contains(&role).then_some(role)
}

/// Whether the headings show a table of this kind.
pub(in crate::formats) fn is_header(row: &Row, sheet: Sheet) -> bool {
    let roles = || row.texts().filter(|cell| !is_number(cell)).filter_map(|cell| role_of(cell, sheet));
    match sheet {
        Sheet::Market => roles().count() >= 3,
        Sheet::Rankings | Sheet::Caps => roles().count() >= 2,
        Sheet::Capacities => {
            let has_seats = row.texts().any(|cell| Heading::of(cell) == Heading::Seats);
            has_seats && row.texts().unique().count() > 1 && !row.texts().any(is_number)
        }
        _ => roles().contains(&Role::Employer) && roles().contains(&Role::Applicant),
    }
}

/// Whether the table has a header of this kind. Only costs tell their sheet from one of interviews.
pub(in crate::formats) fn is_headed(table: &Table, sheet: Sheet) -> bool {
    let fits = |header: Row| sheet == Sheet::Market || header.texts().any(is_cost) == (sheet == Sheet::Costs);
    table.head().find(|row| is_header(row, sheet)).is_some_and(fits)
}

pub(in crate::formats) fn find(
    table: &Table,
    sheet: Sheet,
    stated: &[Column],
    is_name: IsName,
) -> Result<Layout> {
    table.check_filled()?;
    let mut rows = table.head().collect_vec();
    let known = rows.iter().position(|row| is_header(row, sheet));
    if known.is_none() {
        rows = table.rows().flatten().filter(|row| !row.cell(0).starts_with("# ")).collect();
    }
    let is_entry = |at: usize| {
        let is_value = |cell| is_number(cell) || Side::BOTH.into_iter().any(|side| is_name(side, cell));
        rows[at].texts().any(is_value) || recurs(&rows[at], &rows[at + 1..])
    };
    let found = known.or_else(|| below_titles(&rows).filter(|&at| !is_entry(at)));
    let mut layout = Layout::new(table, &rows, found, sheet, stated, 0)?;
    for &role in sheet.roles() {
        layout.offer(role, layout.free(|label| role_of(&label.text, sheet) == Some(role)));
    }
    rows.retain(|row| row.line > layout.header.line);
    match sheet {
        Sheet::Costs | Sheet::Held => layout.find_pair(&rows, is_name)?,
        Sheet::Capacities => layout.find_employers(&rows, is_name)?,
        Sheet::Caps => layout.find_caps(&rows)?,
        Sheet::Market => layout.find_seats().and_then(|()| layout.check_spelling())?,
        _ => {}
    }
    // The sheets that `solve` writes have these two, which say nothing of costs.
    layout.offer(
        Role::Ignore,
        layout
            .free(|label| matches!(sheet, Sheet::Costs | Sheet::Held) && is_in(&label.text, "role matched")),
    );
    layout.check_counts()?;
    let is_needed = |role: Role| match role {
        _ if sheet == Sheet::Caps => false,
        // As in JSON, a truth with no tiers is one tier.
        Role::Tier => !layout.has(Role::Rank),
        Role::Rank | Role::Seats => sheet != Sheet::Market,
        role => !matches!(
            role,
            Role::PreviousRank | Role::Status | Role::SeasonRules | Role::Held | Role::Matched
        ),
    };
    let needed = sheet.roles().iter().filter(|&&role| is_needed(role));
    match needed.clone().find(|&&role| !layout.has(role)) {
        Some(&role) => Err(layout.refusal(
            format!("the column \"{}\" is missing", spelled(&role)),
            format!(
                "head the columns {}, or pass {}",
                needed.map(spelled).join(", "),
                layout.blank_flag(role)
            ),
        )),
        None => Ok(layout),
    }
}

impl Layout {
    /// What a row of a long CSV or of rankings says, if it places a candidate: "Lab: Ann has the tier 1".
    pub fn placing(&self, row: &Row) -> Option<String> {
        let place = |role| Some(format!("the {} {}", spelled(&role), self.value(row, role)?));
        let places = [Role::Tier, Role::Rank].into_iter().filter_map(place).join(" and ");
        let (agent, candidate) = (self.cell(row, Role::Agent), self.value(row, Role::Candidate)?);
        (!places.is_empty()).then(|| format!("{agent}: {candidate} has {places}"))
    }

    /// The columns that may hold a role, the row numbers last, since they may pass for ids.
    fn candidates(&self, role: Role, width: usize) -> Vec<usize> {
        let free = (0..width.min(MOST_TRIED)).filter(|&column| self.is_free(column));
        match self.columns(role) {
            [] => free.sorted_by_key(|&column| self.heading(column) == Heading::RowNames).collect(),
            columns => columns.to_vec(),
        }
    }

    /// Where the headings do not say, the names show which column holds which side.
    fn find_pair(&mut self, rows: &[Row], is_name: IsName) -> Result<()> {
        let width = if self.labels.is_empty() { 2 } else { self.labels.len() };
        let fitting = |&(employer, applicant): &(usize, usize)| {
            let fits = |row: &&Row| {
                is_name(Side::Employer, row.cell(employer)) && is_name(Side::Applicant, row.cell(applicant))
            };
            rows.iter().filter(fits).count()
        };
        let [employers, applicants] =
            [Role::Employer, Role::Applicant].map(|role| self.candidates(role, width));
        let pairs = employers.into_iter().cartesian_product(applicants).filter(|(one, other)| one != other);
        match pairs.filter(|pair| fitting(pair) > 0).max_set_by_key(fitting)[..] {
            [] => {}
            [(employer, applicant)] => {
                self.offer(Role::Employer, [employer]);
                self.offer(Role::Applicant, [applicant]);
            }
            _ => {
                let cause = "no heading says whose the names are, and either of the first two columns could hold the employers";
                return Err(self.refusal(cause, format!("pass {}", self.blank_flag(Role::Employer))));
            }
        }
        // A fourth cell may be the decimals of the cost.
        if self.sheet == Sheet::Costs && self.labels.is_empty() && rows.iter().all(|row| row.width() <= 3) {
            self.offer(Role::Cost, [2]);
        }
        Ok(())
    }

    /// The column of the employers' names, and beside it their seats.
    fn find_employers(&mut self, rows: &[Row], is_name: IsName) -> Result<()> {
        self.find_seats()?;
        let width = rows.iter().map(Row::width).fold(self.labels.len(), usize::max);
        let known = |column| rows.iter().filter(|row| is_name(Side::Employer, row.cell(column))).count();
        let is_filled = |&column: &usize| rows.iter().any(|row| !row.cell(column).is_empty());
        let free = self.candidates(Role::Name, width).into_iter().filter(is_filled).collect_vec();
        let names = free.iter().find(|&&column| 2 * known(column) > rows.len()).or(free.first());
        self.offer(Role::Name, names.copied());
        let rest = self.candidates(Role::Seats, width).into_iter().filter(is_filled);
        self.offer(Role::Seats, rest.exactly_one().ok());
        Ok(())
    }

    /// Two columns without headings are names and caps.
    fn find_caps(&mut self, rows: &[Row]) -> Result<()> {
        if self.labels.is_empty() && self.columns.is_empty() && rows.iter().all(|row| row.width() <= 2) {
            self.offer(Role::Agent, [0]);
            self.offer(Role::Cap, [1]);
        }
        for roles in [&[Role::Agent, Role::Employer, Role::Applicant][..], &[Role::Cap, Role::AtLeast]] {
            if !roles.iter().any(|&role| self.has(role)) {
                let fix = format!(
                    "head the columns side, agent, cap and at_least, or pass {}",
                    self.blank_flag(roles[0])
                );
                return Err(self.refusal(format!("the column \"{}\" is missing", spelled(&roles[0])), fix));
            }
        }
        Ok(())
    }

    /// The columns that have a heading of their own and no role.
    pub fn added(&self) -> Vec<usize> {
        self.free(|label| !label.text.is_empty() && label.heading != Heading::RowNames)
    }

    /// A slip in a heading would cost the market its truth or its seats.
    fn check_spelling(&self) -> Result<()> {
        let absent = self.sheet.roles().iter().filter(|&&role| !self.has(role));
        let absent = absent.map(|role| spelled(role).replace("seats", "capacity")).collect_vec();
        for column in self.free(|label| label.heading != Heading::RowNames) {
            if let Some(near) = nearest(&self.labels[column].text, absent.iter().map(String::as_str)) {
                let fix =
                    format!("did you mean \"{near}\"? If not, pass {}", self.flag(Role::Ignore, &[column]));
                return Err(self.refusal(format!("the {} is unknown", self.name(column)), fix));
            }
        }
        Ok(())
    }
}
