//! The layouts of a market in two sheets, which are found together.
//!
//! Each sheet is first surveyed for its header and for whether it is a matrix. What it mentions then shows
//! which column names the agents of the other, and those names show which of its own columns are choices.

use itertools::Itertools;

use super::half::{Half, is_place, name_in};
use super::header::{self, Label, below_titles, lacks_row_names, recurs};
use super::{Column, Layout, Role, Sheet, fields};
use crate::formats::headings::{Heading, question_and_item};
use crate::formats::listed;
use crate::formats::numbers::{is_number, look_like_ranks, number, without_zero_fraction};
use crate::formats::reading::Notes;
use crate::formats::roster::check_agents;
use crate::formats::table::{HEAD_ROWS, Row, Table};
use crate::market::{BySide, Directory, Side};
use crate::text::loosened;
use crate::{Error, Result};

/// How many of the other sheet's cells are tried, to see which column they refer to.
const MOST_MENTIONS: usize = 1000;
/// How many columns are tried as the names, the likeliest first.
const MOST_NAMINGS: usize = 20;

/// `flag` is what the employers' sheet was given as: choices, ranks or scores.
pub(in crate::formats) fn find<'a>(
    tables: BySide<&'a Table>,
    flag: Role,
    stated: &[Column],
    notes: &mut BySide<Notes>,
) -> Result<BySide<Half<'a>>> {
    let in_file = |side: Side| move |error: Error| error.in_file(&tables[side].file);
    let heads = BySide::from_fn(|side| tables[side].rows().take(MOST_MENTIONS).flatten().collect_vec());
    let mut halves = BySide::try_from_fn(|side| {
        Half::survey(tables[side], side, flag, stated, &heads[side.other()], &mut notes[side])
            .map_err(in_file(side))
    })?;
    let mentions = BySide::from_fn(|side| halves[side].mentions());
    for side in Side::BOTH {
        halves[side].find_names(&mentions[side.other()]).map_err(in_file(side))?;
    }
    if halves[Side::Employer].has_applicants_in_rows(&halves[Side::Applicant]) {
        halves[Side::Employer].row_side = Side::Applicant;
    }
    for side in [Side::Applicant, Side::Employer] {
        let layout = &mut halves[side].layout;
        layout.offer(Role::Time, layout.headed(Heading::Time).pop());
        layout.offer(Role::Finished, layout.headed(Heading::Finished).pop());
        if halves[side].is_matrix {
            continue;
        }
        let candidates = directory(halves[side.other()].names_of(side.other()));
        halves[side].find_choices(&candidates, &mut notes[side]).map_err(in_file(side))?;
    }
    Ok(halves)
}

/// Whether the headings alone show a sheet of choices.
pub(in crate::formats) fn shows_choices(table: &Table) -> bool {
    let head = table.head().collect_vec();
    let Some(at) = known_header(&head).or_else(|| below_titles(&head)) else { return false };
    let labels = header::labels(&head, at, false, Sheet::Applicants);
    // A table of comparisons may have a column "preference" too.
    let is_telling = |label: &&Label| label.heading.is_of_choices() && loosened(&label.text) != "preference";
    let telling = labels.iter().filter(is_telling).count();
    telling > 1
        || (telling == 1 || labels.iter().any(Label::asks_for_order)) && labels.iter().any(Label::is_naming)
}

/// Whether the table has a header, and below it names beside numbers.
pub(in crate::formats) fn shows_matrix(table: &Table) -> bool {
    Half::survey(table, Side::Employer, Role::Scores, &[], &[], &mut Notes::default()).is_ok_and(|half| {
        let columns = half.layout.columns(Role::Scores);
        let mut cells = columns.iter().flat_map(|&column| half.sample(column)).peekable();
        columns.len() > 1
            && cells.peek().is_some()
            && cells.all(|cell| is_number(cell) && !cell.contains(char::from(table.delimiter)))
    })
}

fn directory(names: impl IntoIterator<Item: AsRef<str>>) -> Directory {
    let mut directory = Directory::default();
    for name in names {
        directory.define(name.as_ref());
    }
    directory
}

fn has_corner(row: &Row) -> bool {
    matches!(Heading::of(row.cell(row.indent())), Heading::Name(_))
}

/// The row above the ids that Qualtrics writes, or else the first that asks for preferences, if possible
/// beside names.
fn known_header(head: &[Row]) -> Option<usize> {
    let is_header = |at: usize, needs_names: bool| {
        let labels = header::labels(head, at, false, Sheet::Applicants);
        let has_names = labels.iter().any(Label::is_naming);
        // The answers to a grid, such as "1st choice", recur, and stand below a row as wide as theirs.
        let is_heading = |text: &str| {
            let recurs =
                head.iter().any(|row| row.texts().contains(&text) && row.filled().ne(head[at].filled()));
            !recurs
                && (has_names || !is_place(text) || head[..at].iter().all(|row| row.width() < labels.len()))
        };
        let is_asked =
            |label: &Label| label.heading.is_of_choices() || label.is_item() && label.item != label.text;
        let mut asked = labels.iter().skip(usize::from(!has_names)).filter(|label| is_asked(label));
        (has_names || !needs_names && head.get(at + 1).is_some_and(|next| !has_corner(next)))
            && asked.any(|label| is_heading(&label.text))
    };
    let first = |needs_names| (0..head.len()).find(|&at| is_header(at, needs_names));
    head.iter().skip(1).position(header::is_import_ids).or_else(|| first(true)).or_else(|| first(false))
}

/// The row of headings in other words, unless the rows are an agent and its choices from the top.
fn vague_header(head: &[Row], others: &[Row], expects_numbers: bool) -> Option<usize> {
    let first = below_titles(head)?;
    let (row, below) = (&head[first], &head[first + 1..]);
    // A title with commas in it is as wide as a header, but the corner below gives it away.
    if let [next, rest @ ..] = below
        && !has_corner(row)
        && has_corner(next)
        && !next.texts().any(is_number)
        && !recurs(next, rest)
    {
        return Some(first + 1);
    }
    let is_over_places = |(column, cell): (usize, &str)| {
        (expects_numbers || !is_place(cell))
            && below.iter().find_map(|row| row.value(column)).is_some_and(is_place)
    };
    let has_margin = below.iter().any(|other| other.indent() < row.indent());
    let is_header = has_margin
        || lacks_row_names(row, below, Sheet::Applicants)
        || !Heading::of(row.cell(row.indent())).is_vague()
        || !is_number(row.cell(row.indent())) && row.filled().skip(1).any(is_over_places);
    let agents = directory(
        others.iter().enumerate().flat_map(|(at, other)| other.texts().take(if at == 0 { 1 } else { 3 })),
    );
    let chooses = |cell| listed::list(cell, &agents).known().next().is_some();
    let is_answer = recurs(row, below) || row.texts().skip(1).any(chooses) || row.texts().all(is_number);
    (is_header || !is_answer).then_some(first)
}

impl<'a> Half<'a> {
    fn survey(
        table: &'a Table,
        side: Side,
        flag: Role,
        stated: &[Column],
        others: &[Row],
        notes: &mut Notes,
    ) -> Result<Self> {
        table.check_filled()?;
        if table.is_json() {
            let fix = "give matrices as sheets, or dictionaries of lists with --employer-choices";
            return Err(Error::input("this is JSON, and no matrix", fix));
        } else if fields::is_headed(table, Sheet::Market) {
            return Err(Error::input(
                "this holds a whole market",
                "give it alone, without the employers' sheet",
            ));
        }
        let mut rows: Vec<Row> = table.rows().try_collect()?;
        check_agents(rows.len().saturating_sub(HEAD_ROWS) as u128)?;
        let head = &rows[..rows.len().min(HEAD_ROWS)];
        let found = known_header(head).or_else(|| vague_header(head, others, flag != Role::Choices));
        let sheet = BySide([Sheet::Employers, Sheet::Applicants])[side];
        let mut layout = Layout::new(table, head, found, sheet, stated, 0)?;
        let top = below_titles(head).filter(|_| layout.labels.is_empty()).map(|at| head[at].line);
        let is_title = |row: &Row| row.texts().len() == 1 && Some(row.line) < top;
        rows.retain(|row| row.line > layout.header.line);
        let remarks = rows.extract_if(.., |row| layout.is_remark(row) || is_title(row)).collect_vec();
        layout.skipped.extend(remarks.iter().map(|row| row.line));
        // A matrix has its names in its first rows and columns.
        let cells = others
            .iter()
            .enumerate()
            .flat_map(|(at, row)| row.texts().take(if at < HEAD_ROWS { usize::MAX } else { 5 }));
        let items = cells.clone().filter_map(question_and_item).map(|(_, item)| item);
        let mut half = Self::new(table, layout, rows, side);
        half.find_matrix(flag, &directory(cells.map(without_zero_fraction).chain(items)), notes).and(Ok(half))
    }

    /// The names that the rows or the headings give to a side.
    fn names_of(&self, side: Side) -> Vec<String> {
        match side == self.row_side {
            true => self.rows.iter().map(|row| self.name(row)).collect(),
            false => self.items().map(|(_, item)| item).collect(),
        }
    }

    /// Some of the text in which this sheet may name the other side.
    fn mentions(&self) -> Vec<String> {
        let has_choices = self.layout.labels.iter().any(|label| label.heading.is_of_choices());
        let mentions = self.filled().enumerate().flat_map(|(nth, column)| {
            let (heading, role) = (self.layout.heading(column), self.layout.role(column));
            let is_numbers = self.mostly(&[column], is_place);
            let label = self.layout.labels.get(column).filter(|_| is_numbers && heading.is_vague());
            let is_mentioning = match role {
                Some(role) => {
                    matches!(role, Role::Choices | Role::WorstFirst | Role::Tiers)
                        || role == Role::Name && self.is_matrix
                }
                None if self.is_matrix || heading.is_of_choices() => true,
                None if is_numbers && (has_choices || label.is_some_and(Label::is_item)) => false,
                None => nth > 0 && (heading.is_vague() || heading.whose() == Some(self.side.other())),
            };
            label
                .map(|label| &label.item)
                .into_iter()
                .chain(self.sample(column).iter().filter(move |_| is_mentioning))
        });
        mentions.unique().take(MOST_MENTIONS).cloned().collect()
    }

    /// A form often has a name, an id and an address, and only the `mentions` show which is in use.
    fn find_names(&mut self, mentions: &[String]) -> Result<()> {
        let is_stated = self.layout.has(Role::Name);
        let mentioned = |columns: &[usize]| {
            let names = directory(self.rows.iter().map(|row| name_in(columns, row)));
            mentions.iter().flat_map(|text| listed::list(text, &names).known()).unique().count()
        };
        let scored =
            self.namings().take(MOST_NAMINGS).map(|columns| (mentioned(&columns), columns)).collect_vec();
        let most = scored.iter().map(|&(count, _)| count).max().unwrap_or(0);
        // A few slips must not hand the choice to a column of numbers that fits by chance.
        let found = scored.into_iter().find(|&(count, _)| 2 * count >= most);
        self.layout.offer(Role::Name, found.into_iter().flat_map(|(_, columns)| columns));
        if self.layout.has(Role::Name) {
            return if is_stated { Ok(()) } else { self.check_names() };
        }
        let fix = format!("add a column \"name\", or pass {}", self.layout.blank_flag(Role::Name));
        Err(self.layout.refusal(format!("no column names the {}s", self.side.noun()), fix))
    }

    /// Names that repeat beside ids that do not, under no heading for names, may be those of groups.
    fn check_names(&self) -> Result<()> {
        let (layout, columns) = (&self.layout, self.layout.columns(Role::Name));
        let is_unique = |columns: &[usize]| self.rows.iter().map(|row| name_in(columns, row)).all_unique();
        let is_vague = layout.heading(columns[0]).is_vague() || self.corner() == Some(self.side.other());
        let is_doubtful =
            is_vague && !self.is_matrix && layout.headed(Heading::Time).is_empty() && !is_unique(columns);
        let Some(ids) =
            layout.free(Label::is_naming).into_iter().find(|&ids| is_doubtful && is_unique(&[ids]))
        else {
            return Ok(());
        };
        let (used, ids, flag) = (layout.name(columns[0]), layout.name(ids), layout.flag(Role::Name, columns));
        let fix = format!(
            "list the values of the {ids} there; if rows that share one are the same agent, pass {flag}"
        );
        Err(layout
            .refusal(format!("the other sheet lists values of the {used}, which several rows share"), fix))
    }

    /// The columns that may hold the names, the likeliest first: one, or a first and a last name.
    fn namings(&self) -> impl Iterator<Item = Vec<usize>> {
        const UNKNOWN: u8 = u8::MAX - 1;
        let (layout, mut ranked) = (&self.layout, Vec::new());
        let side = if self.is_matrix { Side::Applicant } else { self.side };
        for (first, last) in
            layout.headed(Heading::FirstName).into_iter().zip(layout.headed(Heading::LastName))
        {
            let rank = Heading::FirstName.naming_rank(side);
            ranked.extend([(rank, vec![first, last]), (rank, vec![last, first])]);
        }
        for column in (0..self.samples.len()).filter(|&column| layout.is_free(column)) {
            let rank = match layout.heading(column) {
                _ if layout.labels.get(column).is_some_and(Label::is_item)
                    && self.mostly(&[column], is_place) =>
                {
                    None
                }
                Heading::RowNames if self.mostly(&[column], is_number) => Some(UNKNOWN + 1),
                Heading::Other | Heading::List | Heading::Numbered(_) | Heading::RowNames => Some(UNKNOWN),
                heading => heading.naming_rank(side).or((self.is_matrix && column == 0).then_some(UNKNOWN)),
            };
            // Without a header, the names come first.
            if rank.is_some()
                && (ranked.is_empty() || !layout.labels.is_empty())
                && (self.rows.is_empty() || !self.sample(column).is_empty())
            {
                ranked.push((rank, vec![column]));
            }
        }
        ranked.into_iter().sorted_by_key(|&(rank, _)| rank).map(|(_, columns)| columns)
    }

    /// Which way round the employers' numbers stand: by their names, or else by the corner or the ranks.
    fn has_applicants_in_rows(&self, applicants: &Self) -> bool {
        let known = BySide::from_fn(|side| directory(applicants.names_of(side)));
        let shared = |written: Side, side: Side| {
            self.names_of(written).iter().filter(|name| known[side].get(name).is_some()).count()
        };
        let fitting = |rows: Side| shared(self.row_side, rows) + shared(self.row_side.other(), rows.other());
        let Some(role) = self.numbers() else { return false };
        let (as_applicants, as_employers) = (fitting(Side::Applicant), fitting(Side::Employer));
        if as_applicants != as_employers {
            return as_applicants > as_employers;
        } else if let Some(side) = self.corner() {
            return side == Side::Applicant || applicants.corner() == Some(Side::Employer);
        }
        let cells = self.rows.iter().flat_map(|row| {
            self.layout
                .cells(row, role)
                .into_iter()
                .filter_map(|(column, cell)| Some(([row.line, column], number(cell)?)))
        });
        let are_ranked = |by: usize| {
            look_like_ranks(
                &cells.clone().map(|(at, rank)| (at[by], rank)).into_group_map().into_values().collect_vec(),
            )
        };
        !(role == Role::Ranks && are_ranked(0) && !are_ranked(1))
    }
}
