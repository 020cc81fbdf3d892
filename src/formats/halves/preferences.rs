//! From one agent's scores to its prior and its truth.

use itertools::Itertools;
use rand::Rng;
use rand::seq::SliceRandom;

use crate::formats::Precision;
use crate::market::{MAX_LISTED, Symbol};
use crate::{Error, Result};

/// Binary fractions miss decimal ones: 0.3 / 0.1 is just under 3. Anything this close to a
/// boundary, relative to the numbers involved, is on it.
const TOLERANCE: f64 = 1e-12;

#[derive(Clone, Copy)]
pub(super) struct Scored {
    pub candidate: Symbol,
    pub score: f64,
}

/// Stable, so that the order inside a tier is the file's and tells nothing of the truth.
fn best_first(mut list: Vec<Scored>, level: impl Fn(f64) -> f64) -> Vec<Scored> {
    list.sort_by(|x, y| level(y.score).total_cmp(&level(x.score)));
    list
}

fn candidates(list: &[Scored]) -> Vec<Symbol> {
    list.iter().map(|scored| scored.candidate).collect()
}

impl Precision {
    /// A number that is equal within a tier, and higher in a better one.
    fn level(self, score: f64) -> f64 {
        match self {
            Self::Exact => score,
            Self::Step(step) => (score / step + TOLERANCE * (score / step).abs()).floor(),
            Self::Margin(_) => 0.0,
        }
    }

    pub(super) fn tiers(self, list: Vec<Scored>) -> Vec<Vec<Symbol>> {
        let list = best_first(list, |score| self.level(score));
        list.chunk_by(|x, y| self.level(x.score) == self.level(y.score)).map(candidates).collect()
    }

    /// The comparisons that a margin allows, without those that follow from others.
    pub(super) fn comparisons(self, list: &[Scored], left: &mut usize) -> Result<Vec<(Symbol, Symbol)>> {
        let Self::Margin(margin) = self else { return Ok(Vec::new()) };
        let list = best_first(list.to_vec(), |score| score);
        let first_below = |place: usize| {
            let Some(&Scored { score, .. }) = list.get(place) else { return list.len() };
            list.partition_point(|other| score - other.score <= margin + TOLERANCE * score.abs().max(margin))
        };
        let covered = |place| &list[first_below(place)..first_below(first_below(place))];
        *left =
            left.checked_sub((0..list.len()).map(|place| covered(place).len()).sum()).ok_or_else(|| {
                let cause = format!("the margin gives more than {MAX_LISTED} comparisons");
                Error::input(cause, "that is the limit; shorten the lists or use --score-step")
            })?;
        let pairs = list.iter().enumerate().flat_map(|(place, better)| {
            covered(place).iter().map(|worse| (better.candidate, worse.candidate))
        });
        Ok(pairs.collect())
    }

    /// The order of the exact scores. With no `rng`, ties leave it open where the prior says as much.
    pub(super) fn truth(self, list: &[Scored], rng: Option<&mut impl Rng>) -> Result<Option<Vec<Symbol>>> {
        let (mut list, is_seeded) = (list.to_vec(), rng.is_some());
        if let Some(rng) = rng {
            list.shuffle(rng);
        }
        let list = best_first(list, |score| score);
        let steps = || list.iter().map(|scored| scored.score).tuple_windows::<(_, _)>();
        match steps().find(|(x, y)| x == y).filter(|_| !is_seeded) {
            None => Ok(Some(candidates(&list))),
            Some(_) if steps().all(|(x, y)| x == y || self.level(x) != self.level(y)) => Ok(None),
            Some(_) => Err(Error::input(
                "two candidates have the same score or rank, so there is no strict truth",
                "pass --truth-seed N to break such ties at random",
            )),
        }
    }
}
