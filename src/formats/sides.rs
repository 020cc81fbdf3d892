//! What people call the two sides.

use crate::market::Side;
use crate::text::folded;

/// Words for one employer, in headers, keys and the column `side`. An `s` may follow.
const EMPLOYER: [&str; 14] = [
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
];

/// Words for one applicant.
const APPLICANT: [&str; 8] =
    ["applicant", "resident", "student", "pupil", "doctor", "intern", "worker", "suitor"];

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
