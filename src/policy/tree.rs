//! A policy written out in full, by name.

use num_bigint::BigUint;
use serde::Serialize;

use super::Fraction;
use super::induction::Induction;
use super::layout::State;
use super::weights::Weights;
use crate::market::{PairId, Side};
use crate::{Error, Pair, Result};

/// A step counts once more towards the limit for every so many possible interviews of the market,
/// since it names a whole matching or is checked against all of them.
const PAIRS_PER_STEP: usize = 100;

/// What a policy does next, and all that follows from it.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum DecisionTree {
    /// Hold an interview, and go on as it turns out.
    #[non_exhaustive]
    Interview {
        /// The two who meet.
        interview: Pair,
        /// Every way it can turn out, those of probability zero too.
        outcomes: Vec<InterviewOutcome>,
    },
    /// Stop: the matching is proved.
    #[non_exhaustive]
    Match {
        /// Matched pairs that a diligent policy still interviews, though no outcome changes the matching.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        interviews: Vec<Pair>,
        /// The matching.
        matching: Vec<Pair>,
    },
}

/// One way that an interview can turn out.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct InterviewOutcome {
    /// The employer's order of the listed applicants it has met, best first.
    pub employer_order: Vec<String>,
    /// The applicant's order of the listed employers she has met, best first.
    pub applicant_order: Vec<String>,
    /// The probability that the policy comes here, from its start.
    pub probability: Fraction,
    /// What it does then.
    pub next: DecisionTree,
}

/// The tree of the best policy, if it has at most `most` steps. Every leaf has passed the checker.
pub(super) fn tree<W: Weights>(induction: &mut Induction<W>, most: usize) -> Result<DecisionTree> {
    let whole = W::mass(induction.weights.of(State::default(), 1));
    Writer { induction, whole, most, size: 0 }.subtree(State::default())
}

struct Writer<'i, 'a, W: Weights> {
    induction: &'i mut Induction<'a, W>,
    /// The weight of all profiles.
    whole: BigUint,
    most: usize,
    size: usize,
}

impl<W: Weights> Writer<'_, '_, W> {
    fn subtree(&mut self, state: State) -> Result<DecisionTree> {
        let (market, layout) = (self.induction.judge.market, self.induction.layout);
        if self.size >= self.most {
            let cause = format!("the decision tree is larger than the limit of {} steps", self.most);
            return Err(Error::input(cause, "raise the limit with --max-tree-steps N, or leave out --tree"));
        }
        self.induction.limit.watch.step()?;
        self.size += 1 + market.possible_interviews() / PAIRS_PER_STEP;
        let Some(interview) = self.induction.decide(state)? else {
            let ending = self.induction.judge.checked_ending(state)?;
            let [interviews, matching] =
                [ending.remaining, ending.matching].map(|pairs| market.all_named(pairs));
            return Ok(DecisionTree::Match { interviews, matching });
        };
        let pair = layout.interviews[interview].pair;
        let outcomes = layout.outcomes(state, interview).map(|outcome| self.outcome(outcome, pair));
        Ok(DecisionTree::Interview {
            interview: market.named(pair),
            outcomes: outcomes.collect::<Result<_>>()?,
        })
    }

    fn outcome(&mut self, state: State, pair: PairId) -> Result<InterviewOutcome> {
        let judge = &mut self.induction.judge;
        let (market, layout, orders) = (judge.market, judge.layout, judge.orders(state));
        let [employer_order, applicant_order] = Side::BOTH.map(|side| {
            let id = market.ends(pair).agent(side);
            let pairs = orders[(side, id)].iter().map(|&slot| market.agent(side, id).list[slot].pair);
            let met = pairs.filter(|&pair| layout.is_held(state, pair));
            met.map(|pair| market.name_at(pair, side.other()).to_owned()).collect()
        });
        let probability = Fraction::new(W::mass(self.induction.weights.of(state, 1)), self.whole.clone());
        Ok(InterviewOutcome { employer_order, applicant_order, probability, next: self.subtree(state)? })
    }
}
