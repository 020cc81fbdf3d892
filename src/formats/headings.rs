//! What the heading of a column says that it holds.

use super::ordinals::{choice_number, is_choice_word, number_and_rest, words};
use super::sides::side_named;
use super::table::Row;
use crate::market::Side;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heading {
    /// `2nd choice`
    Choice(u32),
    /// `2`, `2nd` or `Project 2`, which may be a choice but also an agent's name.
    Numbered(u32),
    /// `Tier 2` or `Tier B`
    Tier(u32),
    /// A whole list in one cell.
    List,
    Seats,
    LowerQuota,
    /// A name or an id, and whose it is if the heading says.
    Name(Option<Side>),
    FirstName,
    LastName,
    /// `ID`, which may be an agent's or a response's.
    Id,
    Email,
    Time,
    /// The row numbers that R and pandas write.
    RowNames,
    Other,
}

/// Words of a question that is about the choices without asking for them.
const ASIDE: [&str; 19] = [
    "why",
    "reason",
    "reasons",
    "comment",
    "comments",
    "motivation",
    "explain",
    "justification",
    "note",
    "notes",
    "statement",
    "not",
    "don",
    "avoid",
    "unacceptable",
    "exclude",
    "excluded",
    "veto",
    "dislike",
];
const LIST: [&str; 8] =
    ["choices", "preferences", "prefs", "ranking", "rankings", "priorities", "picks", "wishes"];
const SEATS: [&str; 10] =
    ["seat", "places", "positions", "posts", "slots", "spots", "spaces", "vacancies", "openings", "cap"];
/// Words that may stand beside the word for a side in the heading of its names.
const NAMING: [&str; 15] = [
    "name", "names", "agent", "title", "id", "number", "no", "code", "your", "full", "of", "the", "what",
    "is", "s",
];

impl Heading {
    pub fn of(text: &str) -> Self {
        let all = words(text);
        // A remark in brackets may say anything: "Ranking (do not repeat a project)".
        let main = words(text.split('(').next().unwrap_or(text));
        let has = |wanted: &[&str]| main.iter().any(|word| wanted.contains(&word.as_str()));
        let bare: Vec<&str> = main.iter().map(String::as_str).collect();
        if all.is_empty() || text == "...1" || matches!(bare[..], ["x" | "index"] | ["unnamed", _]) {
            return Self::RowNames;
        } else if has(&ASIDE) || starts_from_worst(&all) && !has(&["name"]) {
            return Self::Other;
        } else if let Some(heading) = Self::of_preferences(&all, &bare).or_else(|| Self::of_seats(&all)) {
            return heading;
        }
        match bare[..] {
            ["id"] => Self::Id,
            ["first" | "given", "name"] | ["firstname" | "forename"] => Self::FirstName,
            ["last" | "family", "name"] | ["lastname" | "surname"] => Self::LastName,
            ["time" | "date"] | ["start" | "completion", "time"] | ["recorded", "date"] => Self::Time,
            _ if has(&["timestamp", "submitted", "submission", "zeitstempel", "horodateur"]) => Self::Time,
            _ if has(&["email", "mail", "username"]) => Self::Email,
            _ if !bare.is_empty()
                && bare.iter().all(|word| NAMING.contains(word) || side_named(word).is_some()) =>
            {
                Self::Name(bare.iter().find_map(|word| side_named(word)))
            }
            _ => Self::Other,
        }
    }

    fn of_preferences(all: &[String], main: &[&str]) -> Option<Self> {
        let has = |wanted: &[&str]| all.iter().any(|word| wanted.contains(&word.as_str()));
        let numbered = number_and_rest(all);
        if let Some(at) = all.iter().position(|word| word == "tier") {
            let letter =
                all.get(at + 1).and_then(|word| word.parse::<char>().ok()).filter(char::is_ascii_lowercase);
            let after = all.get(at + 1).and_then(|word| word.parse().ok());
            let number = letter.map(|letter| letter as u32 - 'a' as u32 + 1).or(after);
            return number.or(numbered.map(|(number, _)| number)).map(Self::Tier);
        }
        // Ticked boxes come in the form's order, which says nothing.
        if has(&["tick", "check", "select", "choose"]) && has(&["all"]) && !has(&["order", "rank"])
            || main.first() == Some(&"acceptable")
        {
            return Some(Self::Tier(1));
        }
        if let Some(place) = choice_number(all) {
            return Some(Self::Choice(place));
        }
        if let Some((number, rest)) = numbered
            && rest.iter().all(|word| *word == "option" || side_named(word).is_some())
        {
            return Some(Self::Numbered(number));
        }
        let asks_for_order =
            all.len() > 1 && (has(&["order"]) || all.iter().any(|word| is_choice_word(word)));
        let is_list = has(&LIST) || asks_for_order && !has(&["name"]) || main == ["preference"];
        is_list.then_some(Self::List)
    }

    fn of_seats(words: &[String]) -> Option<Self> {
        let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(&word.as_str()));
        let has_stem =
            words.iter().any(|word| ["capacit", "seats", "quota"].iter().any(|stem| word.contains(stem)));
        let of_applicants =
            words.iter().any(|word| word.ends_with('s') && side_named(word) == Some(Side::Applicant));
        let is_count = has_stem || has(&SEATS) || of_applicants || words.len() == 1 || has(&["size"]);
        if is_count && has(&["min", "minimum", "lower"]) {
            return Some(Self::LowerQuota);
        }
        let is_seats = has_stem
            || has(&SEATS)
            || is_count && has(&["max", "maximum", "upper"])
            || of_applicants && has(&["number", "no", "num", "many", "needed", "wanted"]);
        is_seats.then_some(Self::Seats)
    }

    /// How likely this column is to name the agents of `side`; lower is likelier.
    pub fn naming_rank(self, side: Side) -> Option<u8> {
        match self {
            Self::Name(Some(whose)) if whose == side => Some(0),
            Self::Name(None) => Some(1),
            Self::FirstName | Self::LastName => Some(2),
            Self::Name(Some(_)) => Some(3),
            Self::Id => Some(4),
            Self::Email => Some(5),
            _ => None,
        }
    }
}

/// Whether a question speaks of the worst before the best, or of the worst alone.
fn starts_from_worst(words: &[String]) -> bool {
    let place = |wanted: &[&str]| words.iter().position(|word| wanted.contains(&word.as_str()));
    let best = place(&["best", "most", "first", "top", "highest", "1"]);
    place(&["worst", "least", "last"]).is_some_and(|worst| {
        let is_at_least = worst > 0 && words[worst - 1] == "at";
        !is_at_least && best.is_none_or(|best| worst < best)
    })
}

/// The column of seats, if the header has one.
pub(super) fn seats_column(header: &Row) -> Result<Option<usize>> {
    let speaks_of = |cell: &str, stems: &[&str]| {
        words(cell).iter().any(|word| stems.iter().any(|stem| word.starts_with(stem)))
    };
    let seats: Vec<_> = header.filled().filter(|(_, cell)| Heading::of(cell) == Heading::Seats).collect();
    if seats.iter().any(|(_, cell)| speaks_of(cell, &["supervisor", "lecturer"]))
        && (seats.len() > 1 || header.filled().any(|(_, cell)| speaks_of(cell, &["project"])))
    {
        return Err(super::sides::supervisors_refused());
    }
    match seats[..] {
        [(_, first), (_, second), ..] => Err(Error::input(
            format!("both \"{first:.40}\" and \"{second:.40}\" may hold the seats"),
            "remove or rename one of the two columns",
        )),
        _ => Ok(seats.first().map(|&(column, _)| column)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_of_real_forms_are_understood() {
        use Heading::*;
        for (text, heading) in [
            ("What is your first choice of project?", Choice(1)),
            ("Project (3rd choise)", Choice(3)),
            ("Why is this your first choice?", Other),
            ("Projects you would not take, in order", Other),
            ("Rank the projects from most to least preferred", List),
            ("Rank the projects from least to most preferred", Other),
            ("Ranking (do not repeat a project)", List),
            ("Select all projects that you would take", Tier(1)),
            ("Tier B", Tier(2)),
            ("Project 2", Numbered(2)),
            ("How many students can you take?", Seats),
            ("Min. students", LowerQuota),
            ("StudentID", Name(Some(Side::Applicant))),
            ("Student's name", Name(Some(Side::Applicant))),
            ("Last name", LastName),
            ("E-mail address", Email),
            ("Unnamed: 0", RowNames),
        ] {
            assert_eq!(Heading::of(text), heading, "{text}");
        }
    }
}
