//! What the user says of a table's columns, with `--column`.

use std::fmt::{self, Display};
use std::str::FromStr;

use clap::ValueEnum;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::market::Side;
use crate::{Error, Result};

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub(crate) enum Role {
    Name,
    Seats,
    Choices,
    WorstFirst,
    Tiers,
    Ranks,
    Scores,
    Time,
    Finished,
    Side,
    Agent,
    Candidate,
    Tier,
    Rank,
    PreviousRank,
    Status,
    SeasonRules,
    Cap,
    AtLeast,
    Employer,
    Applicant,
    Cost,
    Held,
    Matched,
    Source,
    Target,
    Neighbours,
    Weight,
    Winner,
    Loser,
    Draw,
    Ignore,
}

/// What a table is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Sheet {
    Applicants,
    Employers,
    Costs,
    Held,
    Capacities,
    Rankings,
    Caps,
    Market,
    Graph,
}

impl Sheet {
    /// Whose names its rows have.
    pub(super) fn side(self) -> Option<Side> {
        match self {
            Self::Applicants => Some(Side::Applicant),
            Self::Employers | Self::Capacities => Some(Side::Employer),
            _ => None,
        }
    }

    /// The roles that its columns may have, besides being ignored.
    pub(super) fn roles(self) -> &'static [Role] {
        use Role::*;
        match self {
            Self::Applicants | Self::Employers => {
                &[Name, Seats, Choices, WorstFirst, Tiers, Ranks, Scores, Time, Finished]
            }
            Self::Costs => &[Employer, Applicant, Cost],
            Self::Held => &[Employer, Applicant, Held, Matched],
            Self::Capacities => &[Name, Seats],
            Self::Rankings => &[Side, Agent, Candidate, Rank, PreviousRank, Status, SeasonRules],
            Self::Caps => &[Side, Agent, Employer, Applicant, Cap, AtLeast],
            Self::Market => &[Side, Agent, Candidate, Tier, Rank, Seats],
            Self::Graph => &[Source, Target, Weight, Winner, Loser, Draw, Scores, Neighbours],
        }
    }
}

/// A statement of what some columns of a table hold: `[SHEET.]ROLE=COLUMNS`, as `--column` takes it.
///
/// `docs/sheets.md` lists the sheets and the roles. COLUMNS is a heading, a letter, or a range of letters,
/// which may run backward.
///
/// ```
/// let column: matchcert::formats::Column = "applicants.choices=E:C".parse()?;
/// assert_eq!(column.to_string(), "applicants.choices=E:C");
/// # Ok::<(), matchcert::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Column {
    pub(crate) sheet: Option<Sheet>,
    pub(in crate::formats) role: Role,
    pub(in crate::formats) columns: String,
}

impl Column {
    /// The statements that are for one of these sheets.
    pub(crate) fn of(columns: &[Self], sheets: &[Sheet]) -> Vec<Self> {
        columns
            .iter()
            .filter(|column| column.sheet.is_some_and(|sheet| sheets.contains(&sheet)))
            .cloned()
            .collect()
    }

    /// Refuses statements about a file that turned out to be no table.
    pub(crate) fn check_none(columns: &[Self]) -> Result<()> {
        Self::among(columns, &[]).map(drop)
    }

    /// The same statements, each with the one of the `sheets` that it is for.
    pub(crate) fn among(columns: &[Self], sheets: &[Sheet]) -> Result<Vec<Self>> {
        let placed = |column: &Self| {
            let fits = |sheet: &&Sheet| {
                column.sheet.is_none_or(|named| named == **sheet)
                    && (column.role == Role::Ignore || sheet.roles().contains(&column.role))
            };
            let (cause, fix) = match sheets.iter().filter(fits).at_most_one() {
                Ok(Some(&sheet)) => return Ok(Self { sheet: Some(sheet), ..column.clone() }),
                Ok(None) if sheets.is_empty() => ("no table", "remove it".to_owned()),
                Ok(None) => {
                    let roles = |sheet: &Sheet| sheet.roles().iter().map(spelled).join(", ");
                    let each = sheets.iter().map(|sheet| format!("{} has {}", spelled(sheet), roles(sheet)));
                    ("no table", format!("of the roles, {}", each.format("; ")))
                }
                Err(several) => {
                    let each = several.map(|&sheet| Self { sheet: Some(sheet), ..column.clone() });
                    ("more than one table", format!("write {}", each.format(" or ")))
                }
            };
            Err(Error::input(format!("--column {column} fits {cause} that is read here"), fix))
        };
        columns.iter().map(placed).collect()
    }
}

/// A value as it is typed on the command line.
pub(in crate::formats) fn spelled(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

fn parsed<T: ValueEnum>(word: &str, what: &str) -> Result<T> {
    T::from_str(&word.trim().replace('_', "-"), true).map_err(|_| {
        let known = T::value_variants().iter().map(spelled).join(", ");
        Error::input(format!("\"{word:.40}\" is not a {what}"), format!("write one of {known}"))
    })
}

impl FromStr for Column {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((key, columns)) = text.split_once('=').filter(|(_, columns)| !columns.trim().is_empty())
        else {
            let fix = "write [SHEET.]ROLE=COLUMNS, as in applicants.choices=C:F";
            return Err(Error::input(format!("\"{text:.60}\" names no columns"), fix));
        };
        let (sheet, role) = match key.split_once('.') {
            Some((sheet, role)) => (Some(parsed(sheet, "sheet")?), role),
            None => (None, key),
        };
        Ok(Self { sheet, role: parsed(role, "role")?, columns: columns.trim().to_owned() })
    }
}

impl Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sheet = self.sheet.map(|sheet| spelled(&sheet) + ".").unwrap_or_default();
        write!(f, "{sheet}{}={}", spelled(&self.role), self.columns)
    }
}

impl TryFrom<String> for Column {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Column> for String {
    fn from(column: Column) -> Self {
        column.to_string()
    }
}

/// The column of these capitals.
pub(super) fn lettered(text: &str) -> Option<usize> {
    let are_letters = (1..=4).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_uppercase());
    are_letters.then(|| text.bytes().fold(0, |count, byte| 26 * count + usize::from(byte - b'A') + 1) - 1)
}
