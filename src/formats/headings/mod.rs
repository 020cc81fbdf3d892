//! The one vocabulary: what the heading of a column says that it holds.

mod fields;
mod grid;
mod ordinals;
mod words;

use super::sides::side_named;
use crate::market::Side;
pub(super) use fields::{
    DRAWS, WINNERS, ends, is_cost, is_plainly_seats, is_supervisors, side_of, weight_column,
};
pub(super) use grid::{asks_for_order, higher_is_better, question_and_item, starts_from_worst};
use ordinals::{choice_number, is_choice_word, number_after, number_and_rest};
pub(super) use ordinals::{numbers_and_stem, spelled_place};
pub(super) use words::{has, is_in, words};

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
    Couple,
    /// A name or an id, and whose it is if the heading says.
    Name(Option<Side>),
    FirstName,
    LastName,
    /// `ID`, which may be an agent's or a response's.
    Id,
    Email,
    Time,
    /// Whether a response was completed.
    Finished,
    /// `Projects you would not take`
    Refusing,
    /// `Comments`, or `Why is this your first choice?`
    Remarks,
    /// The row numbers that R and pandas write.
    RowNames,
    Other,
}

const REMARKS: &str =
    "why reason reasons comment comments remarks motivation explain justification note notes statement";
/// Words of a question that asks whom an agent does not want.
const REFUSING: &str = "not don cannot avoid unacceptable exclude excluded veto vetoes dislike dislikes blacklist conflict conflicts";
const LIST: &str = "choices preferences prefs ranking rankings priorities picks wishes rol";
const SEATS: &str = "seat places positions posts slots spots spaces vacancy vacancies openings cap intake headcount platze plazas";
/// Words that may stand beside the word for a side in the heading of its names.
const NAMING: &str = "name names agent title id number no code your full of the what is s";

impl Heading {
    pub fn of(text: &str) -> Self {
        // Every row near the top is tried as the header, and most hold numbers or addresses.
        if let Ok(number) = text.parse() {
            return Self::Numbered(number);
        } else if text.contains('@') && !text.contains(' ') || text.parse::<f32>().is_ok() {
            return Self::Other;
        }
        let all = words(text);
        // What follows the question may say anything: "Ranking (do not repeat a project)".
        let question = text.split(['(', '?']).next().unwrap_or(text);
        let main = words(question.split(" - ").next().unwrap_or(question));
        let bare: Vec<&str> = main.iter().map(String::as_str).collect();
        if all.is_empty() || text == "...1" || matches!(bare[..], ["x" | "index"] | ["unnamed", _]) {
            return Self::RowNames;
        } else if has(&words(question), REMARKS) {
            return Self::Remarks;
        } else if has(&main, REFUSING) {
            return Self::Refusing;
        } else if higher_is_better(text) == Some(true) && question_and_item(text).is_none() {
            return Self::Other;
        } else if let Some(heading) =
            Self::of_preferences(&all).or_else(|| Self::of_quota(&words(question), text.contains('#')))
        {
            return heading;
        }
        match bare[..] {
            ["id"] => Self::Id,
            ["finished" | "progress" | "complete" | "completed"] => Self::Finished,
            ["couple" | "couples"] | ["couple" | "couples", _] => Self::Couple,
            ["first" | "given", "name"] | ["firstname" | "forename"] => Self::FirstName,
            ["last" | "family", "name"] | ["lastname" | "surname"] => Self::LastName,
            ["time" | "date"] | ["start" | "completion", "time"] | ["recorded" | "start" | "end", "date"] => {
                Self::Time
            }
            _ if has(&all, "timestamp submitted submission zeitstempel horodateur") => Self::Time,
            _ if has(&all, "email mail username") => Self::Email,
            [_, ..] if bare.iter().all(|word| is_in(word, NAMING) || side_named(word).is_some()) => {
                Self::Name(bare.iter().find_map(|word| side_named(word)))
            }
            _ => Self::Other,
        }
    }

    fn of_preferences(words: &[String]) -> Option<Self> {
        let numbered = number_and_rest(words);
        if let Some(at) = words.iter().position(|word| word == "tier") {
            let top = has(words, "top").then_some(1);
            return number_after(words, at).or(numbered.map(|(number, _)| number)).or(top).map(Self::Tier);
        } else if let Some(place) = choice_number(words) {
            return (place > 1 || !starts_from_worst(words)).then_some(Self::Choice(place));
        } else if is_unordered(words) {
            return Some(Self::Tier(1));
        }
        if let Some((number, rest)) = numbered {
            if matches!(rest[..], [word] if is_in(word, LIST)) && words[0] == rest[0] {
                return Some(Self::Choice(number));
            } else if rest
                .iter()
                .all(|word| is_in(word, "option opcion p choose select your") || side_named(word).is_some())
            {
                return Some(Self::Numbered(number));
            }
        }
        let asks_for_order =
            words.len() > 1 && (has(words, "order") || words.iter().any(|word| is_choice_word(word)));
        let is_list = has(words, LIST) || asks_for_order && !has(words, "name") || words == ["preference"];
        (is_list && !starts_from_worst(words)).then_some(Self::List)
    }

    fn of_quota(words: &[String], has_number_sign: bool) -> Option<Self> {
        let has_stem = |word: &String| ["capacit", "seats", "quota"].iter().any(|stem| word.contains(stem));
        let means_seats = words.iter().any(has_stem) || has(words, SEATS);
        let is_plural = |word: &String| word.ends_with('s') && side_named(word) == Some(Side::Applicant);
        let of_applicants = words.iter().any(is_plural) || has(words, "pos");
        let of_group = has(words, "size")
            && (words.len() == 1 || has(words, "team group class cohort min max minimum maximum"));
        let is_count = means_seats || of_applicants || of_group || words.len() == 1 || is_supervisors(words);
        if is_count && has(words, "min minimum lower") {
            return Some(Self::LowerQuota);
        }
        let is_seats = means_seats
            || of_group
            || is_count && has(words, "max maximum upper limit load")
            || of_applicants && (has_number_sign || has(words, "number no num many needed wanted"))
            || has(words, "many") && has(words, "accept host supervise hire admit");
        is_seats.then_some(Self::Seats)
    }

    /// Whether the heading speaks of preferences.
    pub fn is_of_choices(self) -> bool {
        matches!(self, Self::Choice(_) | Self::Tier(_) | Self::List)
    }

    /// Whether the heading may as well be an agent's name, or a word of another language.
    pub fn is_vague(self) -> bool {
        matches!(self, Self::Other | Self::Numbered(_))
    }

    /// The side whose names it speaks of.
    pub fn whose(self) -> Option<Side> {
        if let Self::Name(side) = self { side } else { None }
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

/// Whether a question asks for a set. Ticked boxes come in the form's order, which says nothing.
fn is_unordered(words: &[String]) -> bool {
    let denies_order = |two: &[String]| is_in(&two[0], "no any particular random") && two[1] == "order";
    has(words, "tick check select choose") && has(words, "all") && !has(words, "order rank")
        || has(words, "unordered unranked alphabetical")
        || words[0] == "acceptable"
        || words.windows(2).any(denies_order)
}

/// Whether a heading that is not understood sounds like that of a choice, as "Last choice" does.
pub(super) fn may_hold_choices(text: &str) -> bool {
    let words = words(text);
    words.iter().any(|word| is_choice_word(word))
        || has(&words, LIST)
        || has(&words, "tier option first second third top next last backup reserve alternative alternate")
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
            ("Why is this your first choice?", Remarks),
            ("Projects you would not take, in order", Refusing),
            ("Rank the projects from most to least preferred", List),
            ("Rank the projects from least to most preferred", Other),
            ("Ranking (do not repeat a project)", List),
            ("Select all projects that you would take", Tier(1)),
            ("Preferences (in no particular order)", Tier(1)),
            ("Preferences (worst first)", Other),
            ("Your 2nd choice (least preferred)", Choice(2)),
            ("1st choice - do not leave blank", Choice(1)),
            ("Ranking (least preferred first)", Other),
            ("Choice 1 (worst)", Other),
            ("Top choice", Choice(1)),
            ("Choice B", Choice(2)),
            ("prefs.2", Choice(2)),
            ("Seats (min 1)", Seats),
            ("# students", Seats),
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
