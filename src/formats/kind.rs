//! The kinds of file, and the signs of each, for every reader that must refuse another.

use std::fmt::{self, Display};

use super::layout::{Sheet, fields, sides};
use super::table::{Row, Table};
use super::{glasgow, json};
use crate::Error;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A market, or one side's half of it.
    Market,
    /// A directed graph.
    Graph,
    /// A set of interviews, such as the output of `solve`.
    Certificate,
    /// The results of a batch or a comparison.
    Results,
    /// Something that no command reads, by its name: "a web page".
    Foreign(&'static str),
}

/// The kind that the content shows beyond doubt. The graph formats in plain text are not considered.
pub(crate) fn evident_kind(table: &Table) -> Option<FileKind> {
    let text = table.text().trim_start();
    if text.starts_with('{') {
        return json_kind(text);
    }
    if is_comparison_sheet(table) {
        return Some(FileKind::Results);
    }
    if fields::is_headed(table, Sheet::Market) || sides::shows_choices(table) || glasgow::is_evident(text) {
        return Some(FileKind::Market);
    }
    let opens_with =
        |mark: &str| text.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    FOREIGN.iter().find(|(mark, _)| opens_with(mark)).map(|&(_, name)| FileKind::Foreign(name))
}

fn is_comparison_sheet(table: &Table) -> bool {
    const COLUMNS: [&str; 3] = ["possible", "lazy", "diligent_minimum"];
    let has = |row: &Row, column: &str| row.filled().any(|(_, cell)| cell.eq_ignore_ascii_case(column));
    table.head().any(|row| COLUMNS.iter().all(|column| has(&row, column)))
}

/// How some files that no command reads begin.
const FOREIGN: [(&str, &str); 4] = [
    ("<!doctype html", "a web page"),
    ("<html", "a web page"),
    ("%pdf-", "a PDF document"),
    ("version https://git-lfs", "a Git LFS pointer to a file"),
];

fn json_kind(text: &str) -> Option<FileKind> {
    let keys = json::top_keys(text);
    let has = |wanted: &[&str]| keys.iter().any(|key| wanted.contains(&key.as_str()));
    if has(&["matchcert", "markets"]) {
        Some(FileKind::Results)
    } else if has(&["interviews"]) {
        Some(FileKind::Certificate)
    } else if keys.iter().any(|key| json::side_of_key(key).is_some()) {
        Some(FileKind::Market)
    } else if has(&["nodes", "links", "edges", "arcs", "graph"]) {
        Some(FileKind::Graph)
    } else {
        None
    }
}

impl FileKind {
    /// The error for a file of this kind where another is `wanted`, with the command that does read it.
    pub(crate) fn refused(self, wanted: FileKind) -> Error {
        let fix = match self {
            Self::Market => "give it to solve, or to another command that takes a market".to_owned(),
            Self::Graph => "give it to fas, or make a market of it with reduce".to_owned(),
            Self::Certificate => "name its market first, as in verify MARKET CERTIFICATE".to_owned(),
            Self::Results => "give it to report".to_owned(),
            Self::Foreign(_) => format!("name the file that holds {wanted} itself, or fetch it again"),
        };
        Error::input(format!("this seems to be {self}, not {wanted}"), fix)
    }
}

impl Display for FileKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Market => "a market",
            Self::Graph => "a graph",
            Self::Certificate => "a certificate",
            Self::Results => "a file of results",
            Self::Foreign(name) => name,
        })
    }
}
