//! The headings of seats, of pairs and of arcs.

use super::words::{has, is_in, words};
use crate::formats::sides::side_named;
use crate::market::Side;
use crate::text::folded;

/// Words for the two ends of an arc. Where a table has several, the earlier counts.
const TAILS: &str = "source winner from src tail origin caller better predecessor parent start";
const HEADS: &str = "target loser to dst dest destination head callee worse successor child end";
/// What may follow such a word in a heading, the likeliest first.
const NAMING: [&str; 6] = ["", "id", "name", "node", "nodeid", "vertex"];
/// After such a word, these show a column that holds no vertex.
const MEASURES: &str = "date time year score points pts goals rank seed age type";
const WEIGHTS: &str = "weight weights cost w wt count value votes wins margin freq frequency n";

/// Headings of a column that says which way an arc runs.
pub(in crate::formats) const WINNERS: &str = "winner result outcome choice chosen preferred preference won";
/// Words for a contest that nobody won.
pub(in crate::formats) const DRAWS: &str = "draw draws drawn tie ties tied equal";

/// Whether a heading is a word for seats, and could not be a name.
pub(in crate::formats) fn is_plainly_seats(text: &str) -> bool {
    is_in(&folded(text), "capacity capacities seats places quota")
}

pub(in crate::formats) fn is_supervisors(words: &[String]) -> bool {
    has(words, "supervisor supervisors lecturer lecturers")
}

/// The side that a heading such as `Student ID` names.
pub(in crate::formats) fn side_of(heading: &str) -> Option<Side> {
    let mut words = words(heading);
    words.retain(|word| !is_in(word, "name id of"));
    match &words[..] {
        [word] if word == "candidate" => Some(Side::Applicant),
        [word] => side_named(word),
        _ => None,
    }
}

/// `cost`, `Travel costs` or `Price (EUR)`.
pub(in crate::formats) fn is_cost(heading: &str) -> bool {
    let is_word = |word: &String| is_in(word, "cost costs price prices");
    match &words(heading.split(['(', '[']).next().unwrap_or(heading))[..] {
        [.., last] if is_word(last) => true,
        // A unit may follow, but a "cost centre" is no cost.
        [first, next, ..] => is_word(first) && next.len() <= 3 && next != "id",
        _ => false,
    }
}

/// The columns of the tails and of the heads, if the headings name both.
pub(in crate::formats) fn ends<'a>(
    headings: impl Iterator<Item = (usize, &'a str)> + Clone,
) -> Option<[usize; 2]> {
    let column =
        |words| headings.clone().filter_map(|(column, text)| Some((fit(text, words)?, column))).min();
    Some([column(TAILS)?.1, column(HEADS)?.1])
}

/// How well a heading fits one of the words; lower is better.
fn fit(heading: &str, words: &str) -> Option<(usize, usize)> {
    let heading = folded(heading);
    let fits = words.split(' ').enumerate().filter_map(|(rank, word)| {
        let rest = heading.trim_start_matches(':').strip_prefix(word)?;
        let bare = rest.replace([' ', '_', '-', '.'], "");
        let is_qualified = bare != rest && !is_in(&bare, MEASURES);
        let closeness = NAMING.iter().position(|&naming| naming == bare);
        Some((closeness.or(is_qualified.then_some(NAMING.len()))?, rank))
    });
    fits.min()
}

/// The column whose heading is the likeliest word for a weight.
pub(in crate::formats) fn weight_column<'a>(
    headings: impl Iterator<Item = (usize, &'a str)>,
) -> Option<usize> {
    let rank =
        |text| WEIGHTS.split(' ').position(|word| folded(text).split([' ', '(', ':']).next() == Some(word));
    headings.filter_map(|(column, text)| Some((rank(text)?, column))).min().map(|(_, column)| column)
}
