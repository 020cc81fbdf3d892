//! What the user says of a table's columns, with `--column`.

use std::fmt::{self, Display};
use std::str::FromStr;

use clap::ValueEnum;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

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
    Side,
    Agent,
    Candidate,
    Tier,
    Rank,
    PreviousRank,
    Status,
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
    Market,
    Graph,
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
    sheet: Option<Sheet>,
    role: Role,
    columns: String,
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
