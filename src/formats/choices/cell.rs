//! The candidates that one cell names.
//!
//! A name may hold a comma or a space, so a cell is cut only where the pieces are known names.

use crate::Error;
use crate::formats::numbers::without_zero_fraction;
use crate::formats::table::is_blank;
use crate::market::{AgentId, Directory, Side};

/// What may part the names of a tier. The first that gives only known names is taken.
const GAPS: [&str; 5] = ["\n", ";", "|", ",", " "];
/// What may part the names of an ordered list as well.
const ARROWS: [&str; 3] = ["->", "→", ">"];
/// The most pieces that a name is cut into by its own commas or spaces.
const MOST_PIECES: usize = 6;

/// Why a cell cannot be read. Making an [`Error`] of it is slow, since that looks for a near name.
pub(super) enum Fault<'a> {
    Unknown(&'a str),
    OneOrSeveral(&'a str),
}

type Result<'a, T> = std::result::Result<T, Fault<'a>>;

impl Fault<'_> {
    pub fn error(self, side: Side, names: &Directory) -> Error {
        match self {
            Self::Unknown(name) => names.not_found(side, name),
            Self::OneOrSeveral(text) => Error::input(
                format!("\"{text:.60}\" may be one {} or several", side.noun()),
                "part the names with semicolons, or give each choice a column",
            ),
        }
    }
}

/// The one candidate of a cell, unless it is blank.
pub(super) fn one<'a>(cell: &'a str, names: &Directory) -> Result<'a, Option<AgentId>> {
    // With a comma, "1,0" would be a list.
    let id = || names.get(without_zero_fraction(cell)).filter(|_| !cell.contains(','));
    match names.get(cell).or_else(id) {
        None if !is_blank(cell) => Err(Fault::Unknown(cell)),
        found => Ok(found),
    }
}

/// The candidates of a cell that holds one tier.
pub(super) fn tier<'a>(cell: &'a str, names: &Directory) -> Result<'a, Vec<AgentId>> {
    if let Ok(found) = one(cell, names) {
        return Ok(Vec::from_iter(found));
    }
    Ok(cut_any_way(cell, GAPS.into_iter(), names)?.concat())
}

/// The tiers of a cell that holds a list, best first. `=` joins a tie.
pub(super) fn list<'a>(cell: &'a str, names: &Directory) -> Result<'a, Vec<Vec<AgentId>>> {
    cut_any_way(cell, ARROWS.into_iter().chain(GAPS), names)
}

fn cut_any_way<'a>(
    cell: &'a str,
    gaps: impl Iterator<Item = &'static str>,
    names: &Directory,
) -> Result<'a, Vec<Vec<AgentId>>> {
    let text = if names.get(cell).is_some() { cell } else { unwrapped(cell) };
    let mut first_fault = None;
    for gap in gaps.filter(|gap| *gap != " " && text.contains(gap)) {
        match cut(text, gap, names) {
            Err(Fault::Unknown(name)) => first_fault = first_fault.or(Some(Fault::Unknown(name))),
            settled => return settled,
        }
    }
    match piece(text, 1, false, names) {
        Ok(tier) => Ok(Vec::from_iter(Some(tier).filter(|tier| !tier.is_empty()))),
        Err(fault) => cut(text, " ", names).map_err(|_| first_fault.unwrap_or(fault)),
    }
}

/// A list as Python or R prints it, without its brackets.
fn unwrapped(cell: &str) -> &str {
    let inside = |open, close| cell.strip_prefix(open)?.strip_suffix(close);
    inside("[", "]").or_else(|| inside("c(", ")")).unwrap_or(cell)
}

fn cut<'a>(text: &'a str, gap: &str, names: &Directory) -> Result<'a, Vec<Vec<AgentId>>> {
    let pieces: Vec<&str> = text.split(gap).collect();
    let most_pieces = if names.may_contain(gap) { MOST_PIECES } else { 1 };
    let (mut tiers, mut next, mut start) = (Vec::new(), 0, 0);
    while next < pieces.len() {
        let joined = |count: usize| {
            let len: usize = pieces[next..next + count].iter().map(|piece| piece.len() + gap.len()).sum();
            &text[start..start + len - gap.len()]
        };
        let is_name = |text: &str| names.get(unquoted(text)).is_some();
        let count = (2..=most_pieces.min(pieces.len() - next))
            .rev()
            .find(|&count| is_name(joined(count)))
            .unwrap_or(1);
        if count > 1 && pieces[next..next + count].iter().all(|piece| is_name(piece)) {
            return Err(Fault::OneOrSeveral(joined(count)));
        }
        let tier = piece(joined(count), tiers.len() + 1, ARROWS.contains(&gap), names)?;
        if !tier.is_empty() {
            tiers.push(tier);
        }
        start += joined(count).len() + gap.len();
        next += count;
    }
    Ok(tiers)
}

/// The candidates at one `place` of a list. Between arrows, commas join a tie too.
fn piece<'a>(text: &'a str, place: usize, commas_tie: bool, names: &Directory) -> Result<'a, Vec<AgentId>> {
    let text = text.trim();
    let unnumbered =
        text.strip_prefix(&place.to_string()).and_then(|rest| rest.strip_prefix(['.', ')', ':']));
    let unnumbered = unnumbered.filter(|rest| !rest.starts_with(char::is_numeric)).unwrap_or(text);
    if let Ok(found) = one(text, names).or_else(|_| one(unquoted(unnumbered), names)) {
        return Ok(Vec::from_iter(found));
    }
    let mut tied = Vec::new();
    for name in unnumbered.split(|c| c == '=' || commas_tie && c == ',') {
        tied.extend(one(unquoted(name), names)?);
    }
    Ok(tied)
}

fn unquoted(text: &str) -> &str {
    let text = text.trim();
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    /// The list, as places among the names.
    fn read(cell: &str) -> Option<String> {
        let mut names = Directory::default();
        for name in ["0", "1", "Oak", "Elm", "Ash, Old", "New Fir", "Oak, Oak"] {
            names.define(name);
        }
        let tiers = list(cell, &names).ok()?;
        Some(tiers.iter().map(|tier| tier.iter().map(|id| id.0).join("=")).join(" "))
    }

    #[test]
    fn a_list_is_cut_between_names() {
        for cell in [
            "Elm, Ash, Old, New Fir",
            "Elm;Ash, Old;New Fir;",
            "1. Elm\n2) Ash, Old\n3. new fir",
            "['Elm', 'Ash, Old', 'New Fir']",
            "Elm -> Ash, Old -> New Fir",
        ] {
            assert_eq!(read(cell).unwrap(), "3 4 5", "{cell}");
        }
        assert_eq!(read("1,0").unwrap(), "1 0");
        assert_eq!(read("New Fir Oak").unwrap(), "5 2");
        assert_eq!(read("Oak = Elm, 1").unwrap(), "2=3 1");
        assert_eq!(read("Oak, Elm > 1").unwrap(), "2=3 1");
        assert_eq!(read("[]").unwrap(), "");
    }

    #[test]
    fn a_doubtful_list_is_refused() {
        for cell in ["Oak, Oak", "2. Oak\n1. Elm", "(Oak, Elm), 1", "Oak, Elm; 1", "Oak < Elm"] {
            assert_eq!(read(cell), None, "{cell}");
        }
    }
}
