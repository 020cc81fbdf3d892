//! A live market from its first round to its last, with interviews that the caller holds.

use std::cmp::Reverse;
use std::convert::Infallible;
use std::num::NonZeroUsize;

use itertools::Itertools;
use serde::Serialize;

use super::{LiveOptions, Revision, Round, next_round};
use crate::certificate::look_up;
use crate::market::{ByAgent, BySide, Market, Matching, PairId, Profile, Side, Slot};
use crate::{Certificate, Error, Interviewer, Pair, Rankings, Result, Withdrawals};

/// Holds the interviews that [`run_live_with`] asks for, and may fail. Every [`Interviewer`] is one.
pub trait FallibleInterviewer {
    /// As [`Interviewer::Score`].
    type Score: Ord;
    /// Why an interview could not be held.
    type Error;

    /// Returns the employer's score for the applicant, then the applicant's for the employer; or `None`
    /// for a no-show, which withdraws the pair. No pair is asked for twice. The score of one who does not
    /// list the other is ignored.
    ///
    /// # Errors
    /// Any error ends the run.
    #[allow(clippy::type_complexity)]
    fn try_interview(
        &mut self,
        employer: &str,
        applicant: &str,
    ) -> std::result::Result<Option<(Self::Score, Self::Score)>, Self::Error>;
}

impl<I: Interviewer> FallibleInterviewer for I {
    type Score = I::Score;
    type Error = Infallible;

    fn try_interview(
        &mut self,
        employer: &str,
        applicant: &str,
    ) -> std::result::Result<Option<(I::Score, I::Score)>, Infallible> {
        Ok(Some(self.interview(employer, applicant)))
    }
}

/// A live market that has ended.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LiveRun {
    /// The interviews that were held in each round.
    pub rounds: Vec<Vec<Pair>>,
    /// The matching. If it never became certain, it is the goal's stable matching among those who met.
    pub matching: Vec<Pair>,
    /// Whether the interviews are a diligent certificate that has passed the checker. Only an
    /// [`own_policy`](LiveOptions::own_policy), a budget, caps or a reliability can end a run before they are.
    pub done: bool,
    /// The pairs who block the matching under the truth; `None` if an interviewer has left that open.
    pub blocking_pairs: Option<Vec<Pair>>,
    /// The no-shows. The certificate is for the market without these pairs.
    pub withdrawn: Withdrawals,
    /// The priors that were weakened to fit the scores.
    pub revisions: Vec<Revision>,
}

impl LiveRun {
    /// The interviews and the matching, as [`verify`](crate::verify) takes them.
    pub fn certificate(&self) -> Certificate {
        Certificate::new(self.rounds.concat()).with_matching(self.matching.iter().cloned())
    }
}

/// A run that could not end. No interview is lost: [`next_round`] goes on from its `rankings`.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct Unfinished<E> {
    /// What ended the run.
    pub cause: UnfinishedCause<E>,
    /// All that had been learnt by then.
    pub rankings: Box<Rankings>,
}

/// What ended an [`Unfinished`] run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum UnfinishedCause<E> {
    /// The interviewer failed at this interview.
    #[error("the interview {0} failed: {1}")]
    Interviewer(Pair, E),
    /// [`next_round`] failed, as when scores contradict a prior.
    #[error(transparent)]
    Round(Error),
}

/// Runs a live market to its end, answering its interviews from the market's truth.
///
/// ```
/// use matchcert::{LiveOptions, LivePolicy, Market, Terms, run_live, verify};
///
/// let market = Market::read("instances/figure-8.json")?;
/// let mut options = LiveOptions::default();
/// options.policy = LivePolicy::Lookahead;
/// let run = run_live(&market, &options)?;
/// assert!(verify(&market, &run.certificate(), Terms::diligent(options.goal))?.valid);
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If the market lacks a truth, and as [`next_round`].
pub fn run_live(market: &Market, options: &LiveOptions) -> Result<LiveRun> {
    let truth = if options.doubts_priors() { market.truth() } else { options.goal.supported_truth(market) }?;
    let hold = |pair| Ok::<_, Infallible>(Some(true_scores(market, &truth, pair)));
    let mut run = run(market, options, hold).map_err(|unfinished| match unfinished.cause {
        UnfinishedCause::Round(error) => error,
    })?;
    if run.blocking_pairs.is_none() {
        let matching = Matching::new(market, look_up(market, &run.matching, "matching")?.0);
        run.blocking_pairs = Some(market.all_named(matching.blocking_pairs(market, &truth)));
    }
    Ok(run)
}

/// Runs a live market that needs no truth to its end, learning only from `interviewer`. The `rounds` of
/// the options count down as they pass.
///
/// # Errors
/// If the interviewer fails, or [`next_round`] does.
pub fn run_live_with<I: FallibleInterviewer>(
    market: &Market,
    options: &LiveOptions,
    interviewer: &mut I,
) -> std::result::Result<LiveRun, Unfinished<I::Error>> {
    run(market, options, |pair| {
        let [employer, applicant] = Side::BOTH.map(|side| market.name_at(pair, side));
        Ok(interviewer.try_interview(employer, applicant)?.map(|scores| BySide(scores.into())))
    })
}

fn true_scores(market: &Market, truth: &Profile, pair: PairId) -> BySide<Reverse<Option<usize>>> {
    let ends = market.ends(pair);
    BySide::from_fn(|side| Reverse(ends.slot(side).map(|slot| truth.ranks(side, ends.agent(side))[slot])))
}

fn run<Score: Ord, E>(
    market: &Market,
    options: &LiveOptions,
    mut hold: impl FnMut(PairId) -> std::result::Result<Option<BySide<Score>>, E>,
) -> std::result::Result<LiveRun, Unfinished<E>> {
    let mut options = LiveOptions { forecast: false, why: Vec::new(), ..options.clone() };
    let mut record = Record { market, scores: market.by_agent(|_, _| Vec::new()), no_shows: Vec::new() };
    let mut rounds: Vec<Vec<Pair>> = Vec::new();
    loop {
        let failed = |error| record.unfinished(UnfinishedCause::Round(error));
        let round = next_round(market, &record.rankings(), &options).map_err(failed)?;
        if round.done || round.interviews.is_empty() {
            let Round { done, matching, withdrawn, revisions, .. } = round;
            let blocking_pairs = matching.is_some().then(Vec::new);
            let close = LiveOptions { own_policy: None, close: true, ..options };
            let settle = || next_round(market, &record.rankings(), &close).map(|round| round.forecast);
            let matching = match matching {
                Some(certain) => certain,
                None => settle().map_err(failed)?.map(|it| it.provisional_matching).unwrap_or_default(),
            };
            return Ok(LiveRun { rounds, matching, done, blocking_pairs, withdrawn, revisions });
        }
        let pairs: Vec<_> =
            round.interviews.iter().map(|pair| market.find_pair(pair)).try_collect().map_err(failed)?;
        let mut held = Vec::new();
        for pair in pairs.into_iter().flatten() {
            match hold(pair) {
                Ok(Some(scores)) => {
                    record.add(pair, scores);
                    held.push(market.named(pair));
                }
                Ok(None) => record.no_shows.push(pair),
                Err(error) => {
                    return Err(record.unfinished(UnfinishedCause::Interviewer(market.named(pair), error)));
                }
            }
        }
        rounds.push(held);
        options.rounds = options.rounds.map(|left| NonZeroUsize::new(left.get() - 1).unwrap_or(left));
    }
}

/// What the interviews of a run have shown.
struct Record<'a, Score> {
    market: &'a Market,
    /// Sorting puts the best first, and of two equal scores the earlier listed.
    scores: ByAgent<Vec<(Reverse<Score>, Slot)>>,
    no_shows: Vec<PairId>,
}

impl<Score: Ord> Record<'_, Score> {
    fn add(&mut self, pair: PairId, BySide(scores): BySide<Score>) {
        let ends = self.market.ends(pair);
        for (side, score) in Side::BOTH.into_iter().zip(scores) {
            self.scores[(side, ends.agent(side))].extend(ends.slot(side).map(|slot| (Reverse(score), slot)));
        }
    }

    fn rankings(&self) -> Rankings {
        let order = |side, id| self.scores[(side, id)].iter().sorted().map(|&(_, slot)| slot).collect();
        let mut rankings = Rankings::named(self.market, &self.market.by_agent(order));
        rankings.withdrawn.pairs = self.market.all_named(self.no_shows.iter().copied());
        rankings
    }

    fn unfinished<E>(&self, cause: UnfinishedCause<E>) -> Unfinished<E> {
        Unfinished { cause, rankings: Box::new(self.rankings()) }
    }
}
