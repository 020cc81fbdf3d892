//! Which numbers are acceptable, and whether they bear out which way is better.

use crate::formats::layout::{Half, Role};
use crate::formats::numbers::look_like_ranks;
use crate::formats::reading::Notes;
use crate::market::Side;
use crate::{Error, Result};

/// Whether a number is better than the `unacceptable` one. No rank is better than 0, so there a limit of 0
/// or less is the mark for "not ranked".
pub(super) fn accepts(role: Role, number: f64, unacceptable: Option<f64>) -> bool {
    unacceptable
        .is_none_or(|limit| if role == Role::Ranks && limit > 0.0 { number < limit } else { number > limit })
}

/// Checks the agents' numbers for signs that they run the other way.
pub(super) fn check(half: &Half, lists: &[Vec<f64>], candidates: usize, notes: &mut Notes) -> Result<()> {
    let whose = format!("the {}s'", half.side.noun());
    let (role, other, flag) = match half.layout.has(Role::Ranks) {
        true => (Role::Ranks, Role::Scores, "--employer-scores"),
        false => (Role::Scores, Role::Ranks, "--employer-ranks"),
    };
    let turn = match half.side {
        Side::Employer => flag.to_owned(),
        Side::Applicant => {
            format!("{}, or for both sides {flag}", half.layout.flag(other, half.layout.columns(role)))
        }
    };
    let ranks = || lists.iter().flatten().copied();
    if role == Role::Scores {
        if !half.is_directed && look_like_ranks(lists) {
            notes.warn(format!(
                "{whose} scores look like ranks, but higher is read as better; if 1 is best, pass {turn}"
            ));
        }
    } else if ranks().any(|rank| rank < 1.0 && rank.fract() != 0.0) {
        let fix = format!("if higher is better, pass {turn}");
        return Err(Error::input(format!("{whose} ranks have fractions below 1, as scores do"), fix));
    } else if ranks().any(|rank| rank <= 0.0) {
        if lists.iter().any(|list| list.iter().filter(|&&rank| rank == 0.0).count() != 1)
            || ranks().any(|rank| rank < 0.0)
        {
            let fix = "pass --unacceptable 0 if it means no rank, or else number the ranks from 1";
            return Err(Error::input(
                format!("among {whose} ranks, 0 or less may mean the best or no rank at all"),
                fix,
            ));
        }
        notes.warn(format!("{whose} rank 0 is read as the best; if it means no rank, pass --unacceptable 0"));
    } else if !lists.is_empty() && ranks().all(|rank| rank.fract() != 0.0) {
        notes.warn(format!(
            "none of {whose} ranks is whole; if a cell holds two ranks, give each side a sheet"
        ));
    } else if 2 * lists.iter().filter(|list| list.iter().all(|&rank| rank >= 2.0)).count() > lists.len() {
        notes.warn(format!(
            "{whose} ranks look like scores, but lower is read as better; if higher is, pass {turn}"
        ));
    } else if let Some(rank) = ranks().find(|&rank| rank > candidates as f64) {
        notes.warn(format!("{whose} rank {rank} is past the number of candidates; if it means no rank, pass --unacceptable {rank}"));
    }
    Ok(())
}
