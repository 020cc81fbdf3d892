//! What people call the two sides, and the kinds of agent that a market has no place for.

use crate::Error;
use crate::market::Side;
use crate::text::folded;

/// Words for one employer, in headers, keys and the column `side`. An `s` may follow.
const EMPLOYER: [&str; 16] = [
    "employer",
    "hospital",
    "programme",
    "program",
    "project",
    "school",
    "college",
    "university",
    "firm",
    "company",
    "host",
    "supervisor",
    "reviewer",
    "course",
    "mentor",
    "lecturer",
];

/// Words for one applicant.
const APPLICANT: [&str; 9] =
    ["applicant", "resident", "student", "pupil", "doctor", "intern", "worker", "suitor", "mentee"];

/// The side that a word such as "Schools" stands for.
pub(crate) fn side_named(word: &str) -> Option<Side> {
    let word = folded(word);
    let one = match word.strip_suffix("ies") {
        Some(stem) => format!("{stem}y"),
        None => word.strip_suffix('s').unwrap_or(&word).to_owned(),
    };
    if EMPLOYER.contains(&one.as_str()) {
        Some(Side::Employer)
    } else if APPLICANT.contains(&one.as_str()) {
        Some(Side::Applicant)
    } else {
        None
    }
}

/// The cause and the fix of a refusal.
pub(super) const COUPLES: (&str, &str) =
    ("couples are not supported", "list the two of a couple as single applicants, or leave them out");

pub(super) const SUPERVISORS: (&str, &str) = (
    "supervisors' capacities, which several projects share, are not supported",
    "leave the supervisors out, and give each project its own seats and its own list",
);

pub(super) fn supervisors_refused() -> Error {
    Error::input(SUPERVISORS.0, SUPERVISORS.1)
}
