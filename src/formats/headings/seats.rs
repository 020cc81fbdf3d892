//! The headings of seats and of other quotas.

use super::{Heading, has, words};
use crate::formats::sides::{side_named, supervisors_refused};
use crate::formats::table::Row;
use crate::market::Side;
use crate::{Error, Result};

const SEATS: &str = "seat places positions posts slots spots spaces vacancy vacancies openings cap intake headcount platze plazas";
const SUPERVISOR: &str = "supervisor supervisors lecturer lecturers";

/// Whether a heading is a word for seats, and could not be a name.
pub(in crate::formats) fn is_plainly_seats(text: &str) -> bool {
    ["capacity", "capacities", "seats", "places", "quota"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub(super) fn heading(words: &[String], has_number_sign: bool) -> Option<Heading> {
    let has_stem = |word: &String| ["capacit", "seats", "quota"].iter().any(|stem| word.contains(stem));
    let means_seats = words.iter().any(has_stem) || has(words, SEATS);
    let of_applicants =
        words.iter().any(|word| word.ends_with('s') && side_named(word) == Some(Side::Applicant));
    let of_group = has(words, "size")
        && (words.len() == 1 || has(words, "team group class cohort min max minimum maximum"));
    let is_count = means_seats || of_applicants || of_group || words.len() == 1 || has(words, SUPERVISOR);
    if is_count && has(words, "min minimum lower") {
        return Some(Heading::LowerQuota);
    }
    let is_seats = means_seats
        || of_group
        || is_count && has(words, "max maximum upper limit load")
        || of_applicants && (has_number_sign || has(words, "number no num many needed wanted"));
    is_seats.then_some(Heading::Seats)
}

/// The column of seats, if the header has one.
pub(in crate::formats) fn seats_column(header: &Row) -> Result<Option<usize>> {
    let seats: Vec<_> = header.filled().filter(|(_, cell)| Heading::of(cell) == Heading::Seats).collect();
    let has_projects = header.filled().any(|(_, cell)| has(&words(cell), "project"));
    if seats.iter().any(|(_, cell)| has(&words(cell), SUPERVISOR)) && (seats.len() > 1 || has_projects) {
        return Err(supervisors_refused());
    }
    match seats[..] {
        [(_, first), (_, second), ..] => Err(Error::input(
            format!("both \"{first:.40}\" and \"{second:.40}\" may hold the seats"),
            "remove or rename one of the two columns",
        )),
        _ => Ok(seats.first().map(|&(column, _)| column)),
    }
}
