//! Which way is better in a matrix, and whether its numbers bear that out.

use super::matrix::Matrix;
use crate::market::Side;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Direction {
    /// Higher is better.
    Scores,
    /// Lower is better.
    Ranks,
}

impl Direction {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Scores => "score",
            Self::Ranks => "rank",
        }
    }

    /// The number as a score.
    pub(super) fn score(self, number: f64) -> f64 {
        match self {
            Self::Scores => number,
            Self::Ranks => 0.0 - number,
        }
    }

    /// Whether a number is better than the `unacceptable` one. No rank is better than 0, so there
    /// a limit of 0 or less is the mark for "not ranked".
    pub(super) fn accepts(self, number: f64, unacceptable: Option<f64>) -> bool {
        match (self, unacceptable) {
            (_, None) => true,
            (Self::Ranks, Some(limit)) if limit > 0.0 => number < limit,
            (_, Some(limit)) => number > limit,
        }
    }

    /// Checks each agent's numbers for signs that they run the other way.
    pub(super) fn check(self, side: Side, matrix: &Matrix, warnings: &mut Vec<String>) -> Result<()> {
        let lists = matrix.lists(side);
        let whose = format!("the {}s'", side.noun());
        if self == Self::Scores {
            if look_like_ranks(&lists) {
                warnings.push(format!(
                    "{whose} scores look like ranks, but higher is read as better; if 1 is best, pass --employer-ranks"
                ));
            }
            return Ok(());
        }
        let lists = || lists.iter().filter(|list| !list.is_empty());
        let zeros = |list: &Vec<f64>| list.iter().filter(|&&rank| rank == 0.0).count();
        if lists().flatten().any(|&rank| rank < 1.0 && rank.fract() != 0.0) {
            let fix = "if higher is better, pass --employer-scores";
            return Err(Error::input(format!("{whose} ranks have fractions below 1, as scores do"), fix));
        }
        if lists().flatten().any(|&rank| rank <= 0.0) {
            if lists().any(|list| zeros(list) != 1) || lists().flatten().any(|&rank| rank < 0.0) {
                return Err(Error::input(
                    format!("among {whose} ranks, 0 or less may mean the best or no rank at all"),
                    "pass --unacceptable 0 if it means no rank, or else number the ranks from 1",
                ));
            }
            warnings.push(format!(
                "{whose} rank 0 is read as the best; if it means no rank, pass --unacceptable 0"
            ));
        } else if 2 * lists().filter(|list| list.iter().all(|&rank| rank >= 2.0)).count() > lists().count() {
            warnings.push(format!(
                "{whose} ranks look like scores, but lower is read as better; if higher is, pass --employer-scores"
            ));
        } else if let Some(rank) =
            lists().flatten().find(|&&rank| rank > matrix.names[side.other()].len() as f64)
        {
            warnings.push(format!(
                "{whose} rank {rank} is past the number of candidates; if it means no rank, pass --unacceptable {rank}"
            ));
        }
        Ok(())
    }
}

/// Whether at least half of the agents with a choice to make have the numbers 1, 2, 3 and so on, apart
/// from zeros. A tie may share a place, as in 1, 1, 3.
pub(super) fn look_like_ranks(lists: &[Vec<f64>]) -> bool {
    let (mut choosing, mut ranking) = (0, 0);
    for list in lists {
        let mut numbers: Vec<f64> = list.iter().copied().filter(|&number| number != 0.0).collect();
        numbers.sort_by(f64::total_cmp);
        if numbers.first() == numbers.last() {
            continue;
        }
        let is_place = |index: usize| {
            numbers[index] == (index + 1) as f64 || index > 0 && numbers[index] == numbers[index - 1]
        };
        choosing += 1;
        ranking += usize::from((0..numbers.len()).all(is_place));
    }
    ranking > 0 && 2 * ranking >= choosing
}
