//! Lazy Gale-Shapley with interviews that the caller holds.

use std::cmp::Reverse;

use itertools::Itertools;

use super::algorithm::Interviews;
use super::reports::Reports;
use super::{LazyPolicy, LazyRun};
use crate::market::{ByAgent, BySide, Market, PairId, Side, Slot};
use crate::{Goal, Result};

/// Holds the interviews that [`lazy_gale_shapley_with`] asks for.
pub trait Interviewer {
    /// How much an agent likes a candidate; the greater the better. Only scores given by one agent
    /// are compared. They must agree with its prior, and of two equal ones the earlier listed wins.
    type Score: Ord + Clone;

    /// Returns the employer's score for the applicant, then the applicant's for the employer.
    /// No pair is asked for twice.
    fn interview(&mut self, employer: &str, applicant: &str) -> (Self::Score, Self::Score);
}

/// Runs Lazy Gale-Shapley on a market that needs no truth, learning only from `interviewer`.
///
/// ```
/// use matchcert::{Goal, Interviewer, Market, Pair, lazy_gale_shapley_with};
///
/// struct LongNamesWin;
///
/// impl Interviewer for LongNamesWin {
///     type Score = usize;
///
///     fn interview(&mut self, employer: &str, applicant: &str) -> (usize, usize) {
///         (applicant.len(), employer.len())
///     }
/// }
///
/// let market = Market::from_json(r#"{
///     "employers": {"lab": [["bo", "ann"]]},
///     "applicants": {"ann": ["lab"], "bo": ["lab"]}
/// }"#)?;
/// let run = lazy_gale_shapley_with(&market, Goal::default(), &mut LongNamesWin)?;
/// assert_eq!(run.matching, [Pair::new("lab", "ann")]);
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If an agent's scores contradict its prior, or the goal is not supported for this market.
pub fn lazy_gale_shapley_with(
    market: &Market,
    goal: Goal,
    interviewer: &mut impl Interviewer,
) -> Result<LazyRun> {
    let policy = LazyPolicy::new(market, goal)?;
    let mut recorder = Recorder { market, interviewer, ranks: market.by_agent(|_, _| Vec::new()) };
    let state = policy.run(&mut recorder);
    let orders =
        market.by_agent(|side, id| recorder.ranks[(side, id)].iter().sorted().map(|rank| rank.1).collect());
    LazyRun::checked(market, &policy, &Reports::of_orders(market, &orders)?.profile, state)
}

type Rank<I> = (Reverse<<I as Interviewer>::Score>, Slot);

/// Keeps the scores, so that the result can be checked against them.
struct Recorder<'a, I: Interviewer> {
    market: &'a Market,
    interviewer: &'a mut I,
    ranks: ByAgent<Vec<Rank<I>>>,
}

impl<I: Interviewer> Interviews for Recorder<'_, I> {
    type Rank = Rank<I>;

    fn hold(&mut self, pair: PairId) -> Option<BySide<Rank<I>>> {
        let ends = self.market.ends(pair);
        let slots = ends.mutual()?;
        let [employer, applicant] = Side::BOTH.map(|side| self.market.name_at(pair, side));
        let scores = BySide(self.interviewer.interview(employer, applicant).into());
        Some(BySide::from_fn(|side| {
            let rank = (Reverse(scores[side].clone()), slots[side]);
            self.ranks[(side, ends.agent(side))].push(rank.clone());
            rank
        }))
    }
}
