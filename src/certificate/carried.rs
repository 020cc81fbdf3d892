//! What the forms of a live market carry from one round to the next, besides the answers.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::str::FromStr;

use crate::market::{Pair, Side};
use crate::{Error, Result};

/// A row of a form: a side, an agent and a candidate.
pub(crate) type RowKey = (Side, String, String);

#[derive(Clone, Debug, Default)]
pub(crate) struct Carried {
    /// Of the latest round whose forms were read.
    pub season: Option<Season>,
    /// The interviews that those forms asked for.
    pub asked: Vec<Pair>,
    /// Interviews that took place before a withdrawal.
    pub lapsed: Vec<Pair>,
    /// The headings of the columns that someone has added, and each row's cells by their place among them.
    pub headings: Vec<String>,
    pub cells: BTreeMap<RowKey, BTreeMap<usize, String>>,
    /// For messages: what was read, and the file of each agent's answer.
    pub origin: Option<String>,
    pub files: BTreeMap<(Side, String), String>,
}

impl Carried {
    /// Names the rankings as the file at fault.
    pub fn blame(&self, error: Error) -> Error {
        self.origin.iter().fold(error, Error::in_file)
    }
}

/// Rankings are the same if they give the same answers, whatever form they came on.
impl PartialEq for Carried {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Carried {}

/// What every row of a form remembers, written as `round=2 forms=75 goal=stable budget=250`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Season {
    pub round: usize,
    /// How many agents had rows in that round.
    pub forms: usize,
    pub rules: Vec<(String, String)>,
}

impl Season {
    pub fn damaged(word: &str) -> Error {
        let fix =
            "leave the column season_rules as it was written; if a newer matchcert wrote it, install that";
        Error::input(format!("\"{word:.60}\" is not a rule of a season"), fix)
    }
}

impl Display for Season {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "round={} forms={}", self.round, self.forms)?;
        self.rules.iter().try_for_each(|(rule, value)| write!(f, " {rule}={value}"))
    }
}

impl FromStr for Season {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut words = text.split_whitespace();
        let mut count = |key: &str| {
            let count = words.next().and_then(|word| word.strip_prefix(key)?.parse::<u32>().ok());
            count.map(|count| count as usize).ok_or_else(|| Self::damaged(text))
        };
        let (round, forms) = (count("round=")?, count("forms=")?);
        let rule = |word: &str| {
            let (rule, value) = word.split_once('=').ok_or_else(|| Self::damaged(word))?;
            Ok((rule.to_owned(), value.to_owned()))
        };
        Ok(Self { round, forms, rules: words.map(rule).collect::<Result<_>>()? })
    }
}
