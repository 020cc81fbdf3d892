//! What to expect if the market stopped now, and how much is left if it goes on.

use std::fmt::{self, Display};

use itertools::Itertools;
use serde::Serialize;

use super::belief::Belief;
use super::impressions::Opinions;
use super::plan::Plan;
use super::sampler::Purpose;
use super::situation::Situation;
use crate::market::{Matching, Pair, PairSet, Profile, Side};
use crate::text::counted;
use crate::{Goal, Result, Terms};

/// The steps that the draws for a confidence may take: some hundredths of a second.
const STEPS: usize = 30_000_000;
/// This many truths put a confidence within 0.07 of its true value, 19 times in 20.
const MOST_SAMPLES: usize = 200;
/// A huge market gets only these. Its confidence is near 0 until the end, and the averages over its many
/// pairs are steady.
const LEAST_SAMPLES: usize = 2;
/// For every so many truths that measure the confidence, one proposes a matching.
const SAMPLES_FOR_A_PROPOSAL: usize = 3;
/// And for every so many, Lazy Gale-Shapley is played to its end.
const SAMPLES_FOR_A_LAZY_RUN: usize = 16;
/// Looking ahead holds about this many interviews for each that hindsight still needs.
const LOOKAHEAD_OVER_HINDSIGHT: f64 = 1.05;

/// A guess at the end of a live market, from truths that agree with the rankings. They are drawn uniformly among
/// those that agree with the priors too, unless the options doubt those. Displays as a sentence on each line.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The likeliest matching that was found; at the close, the goal's stable matching among those who met.
    pub provisional_matching: Vec<Pair>,
    /// The share of fresh truths in which it meets the goal. Only [`Round::matching`](crate::Round) is proof.
    pub confidence: f64,
    /// The mean share of its pairs that are matched in those truths.
    pub pair_confidence: f64,
    /// The number of those truths; 0 once the matching is certain.
    pub samples: usize,
    /// About how many interviews are still to be held, this round's included. Haste adds more.
    pub remaining_interviews: usize,
    /// The blocking pairs to expect if the season closes after this round. Only for a rationed round or a close.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected_blocking_pairs: Option<f64>,
    /// What the rankings have made of the guessed [`reliability`](crate::LiveOptions::reliability).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimated_reliability: Option<EstimatedReliability>,
}

/// The correlation of first impressions with true opinions, among the candidates that agents list.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EstimatedReliability {
    /// Of the employers' impressions.
    pub employers: f64,
    /// Of the applicants' impressions.
    pub applicants: f64,
}

impl Forecast {
    /// The forecast, and its matching by ids: that at the `close`, if the season is over.
    pub(super) fn new(
        situation: &Situation,
        belief: &Belief,
        plan: &Plan,
        close: Option<Matching>,
    ) -> Result<(Self, Matching)> {
        let (market, samples) = (&*situation.market, samples(belief));
        let provisional = match close.or_else(|| plan.certain.clone()) {
            Some(matching) => matching,
            None => likeliest(belief, samples.div_ceil(SAMPLES_FOR_A_PROPOSAL))?,
        };
        let estimated = |opinions: &Opinions| {
            let [employers, applicants] = Side::BOTH.map(|side| opinions.reliability(side));
            EstimatedReliability { employers, applicants }
        };
        let mut forecast = Self {
            provisional_matching: market.all_named(provisional.pairs().iter()),
            confidence: 1.0,
            pair_confidence: 1.0,
            samples: 0,
            remaining_interviews: remaining_interviews(belief, plan)?,
            expected_blocking_pairs: belief.options.close.then_some(0.0),
            estimated_reliability: belief.opinions.as_ref().map(estimated),
        };
        if plan.certain.as_ref() == Some(&provisional) {
            return Ok((forecast, provisional));
        }
        let (everyone, booked) =
            (PairSet::of(market, market.pair_ids()), belief.held_with(plan.interviews.iter().copied()));
        let met = if belief.options.close { &belief.reports.complete } else { &booked };
        let tells_blocking = belief.options.close || plan.rationed.is_some();
        let judge = |truth: Profile| {
            let blocking =
                tells_blocking.then(|| belief.blocking_pairs(&truth, &belief.closing(&truth, met)).len());
            let terms = Terms::plain(Goal::Stable);
            if belief.options.goal == Goal::Stable && belief.proves(&truth, &provisional, &everyone, terms) {
                return Ok((true, 0, blocking));
            }
            let optimal = belief.optimal(&truth);
            Ok((
                optimal.pairs() == provisional.pairs(),
                not_in(provisional.pairs(), optimal.pairs()),
                blocking,
            ))
        };
        let (right, parted, blocking): (Vec<bool>, Vec<usize>, Vec<Option<usize>>) =
            belief.examine(Purpose::Confidence, 0..samples, judge)?.into_iter().multiunzip();
        forecast.samples = samples;
        forecast.confidence = right.iter().filter(|&&is_right| is_right).count() as f64 / samples as f64;
        forecast.pair_confidence =
            1.0 - parted.iter().sum::<usize>() as f64 / (samples * provisional.pairs().len()).max(1) as f64;
        // Two who would not accept each other on meeting do not block.
        let refused = situation.withdrawn.unacceptable_pairs() as f64;
        let accepted = 1.0 - refused / (refused + belief.reports.complete.len() as f64 + 1.0);
        let blocking: Option<usize> = blocking.into_iter().sum();
        forecast.expected_blocking_pairs = blocking.map(|pairs| accepted * pairs as f64 / samples as f64);
        Ok((forecast, provisional))
    }
}

impl Display for Forecast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_over = self.remaining_interviews == 0 && self.expected_blocking_pairs.is_some();
        if let Some(EstimatedReliability { employers, applicants }) = self.estimated_reliability {
            write!(f, "First impressions are taken to have a reliability of {employers:.2} among employers")?;
            writeln!(f, " and {applicants:.2} among applicants.")?;
        }
        if let Some(pairs) = self.expected_blocking_pairs {
            let when = if is_over { "" } else { " if the season closes after this round" };
            writeln!(f, "Expect about {pairs:.1} blocking pairs{when}.")?;
        }
        if !is_over {
            writeln!(f, "Still to come: about {}.", counted(self.remaining_interviews, "interview"))?;
        }
        if self.samples == 0 {
            return f.write_str("The matching is certain.");
        }
        let (right, samples) = ((self.confidence * self.samples as f64).round(), self.samples);
        // Rounded down, so that 100% means all.
        let pairs = (100.0 * self.pair_confidence).floor();
        let matching = if is_over { "closing" } else { "provisional" };
        write!(f, "The {matching} matching is right in {right} of {samples} sampled truths, ")?;
        write!(f, "and {pairs}% of its pairs are on average.")
    }
}

/// How many truths a forecast can afford.
pub(super) fn samples(belief: &Belief) -> usize {
    (STEPS / belief.steps_in_a_draw().max(1)).clamp(LEAST_SAMPLES, MOST_SAMPLES)
}

/// About how many interviews are still to be held, this round's included.
pub(super) fn remaining_interviews(belief: &Belief, plan: &Plan) -> Result<usize> {
    let remaining = match (&plan.rationed, &plan.certain, plan.hindsight) {
        (Some(planned), ..) => planned.len() as f64,
        (_, Some(certain), _) => not_in(certain.pairs(), &belief.held) as f64,
        (.., Some(needed)) => needed * LOOKAHEAD_OVER_HINDSIGHT,
        _ => lazy_remaining(belief, samples(belief).div_ceil(SAMPLES_FOR_A_LAZY_RUN))?,
    };
    Ok((remaining.round() as usize).max(plan.interviews.len()))
}

/// The commonest matching of some truths; among equals, the one whose pairs are the commonest.
fn likeliest(belief: &Belief, samples: usize) -> Result<Matching> {
    if samples == 1 && belief.opinions.is_none() {
        // A single draw is no likelier than the profile at hand.
        return Ok(belief.optimal(&belief.reports.profile));
    }
    let mut found = belief.examine(Purpose::Provisional, 0..samples, |truth| Ok(belief.optimal(&truth)))?;
    let whole = found.iter().map(Matching::pairs).counts();
    let single = found.iter().flat_map(|matching| matching.pairs().iter()).counts();
    let support = |matching: &Matching| {
        (whole[matching.pairs()], matching.pairs().iter().map(|pair| single[&pair]).sum::<usize>())
    };
    let best = found.iter().map(support).position_max().unwrap_or(0);
    Ok(found.swap_remove(best))
}

/// The mean number of new interviews that Lazy Gale-Shapley holds on its way to the end.
fn lazy_remaining(belief: &Belief, samples: usize) -> Result<f64> {
    let everyone = belief.held_with(belief.pair_ids());
    let play = |truth| {
        let asked = belief.lazy.interviews(&belief.imagined(truth, everyone.clone()));
        Ok(asked.filter(|&pair| !belief.held.contains(pair)).count())
    };
    let counts = belief.examine(Purpose::LazyRounds, 0..samples, play)?;
    Ok(counts.iter().sum::<usize>() as f64 / samples as f64)
}

fn not_in(pairs: &PairSet, others: &PairSet) -> usize {
    pairs.iter().filter(|&pair| !others.contains(pair)).count()
}
