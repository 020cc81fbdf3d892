//! Failures by name and in words.

use std::fmt::{self, Display};

use itertools::Itertools;
use serde::Serialize;

use super::checker::Failure;
use crate::market::{Market, Pair};
use crate::text::abridged;

/// Why some interviews are not a certificate. Displays as a sentence without its full stop.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Flaw {
    /// A pair outside the matching might both prefer each other.
    #[non_exhaustive]
    BlockingPair {
        /// The two who might.
        pair: Pair,
    },
    /// The favoured side might be better off in another stable matching.
    #[non_exhaustive]
    ImprovingCycle {
        /// The pairs that would form.
        gained: Vec<Pair>,
        /// The pairs that would part.
        lost: Vec<Pair>,
    },
    /// The certificate should be diligent, but a matched pair has not met.
    #[non_exhaustive]
    NotDiligent {
        /// The matched pair.
        pair: Pair,
    },
    /// The certificate states a matching that is impossible, or is not the one the goal asks for.
    #[non_exhaustive]
    WrongMatching {
        /// A pair that is in it and should not be, or the reverse.
        pair: Pair,
        /// What is wrong with that pair.
        cause: String,
    },
}

impl Flaw {
    pub(crate) fn named(market: &Market, failure: &Failure) -> Self {
        match failure {
            Failure::NotMet(pair) => Flaw::NotDiligent { pair: market.named(*pair) },
            Failure::MayBlock(pair) => Flaw::BlockingPair { pair: market.named(*pair) },
            Failure::MayImprove(moves) => Flaw::ImprovingCycle {
                gained: market.all_named(moves.iter().map(|step| step.takes)),
                lost: market.all_named(moves.iter().map(|step| step.lets_go)),
            },
        }
    }
}

impl Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST_CYCLE_SHOWN: usize = 12;
        match self {
            Flaw::BlockingPair { pair } => {
                write!(f, "the pair {pair} could block: each might prefer the other")
            }
            Flaw::ImprovingCycle { gained, lost } => {
                let [gained, lost] = [gained, lost].map(|pairs| {
                    abridged(pairs.iter().map(Pair::to_string).collect_vec(), LONGEST_CYCLE_SHOWN)
                });
                write!(f, "a cycle could improve the matching: {gained} in place of {lost}")
            }
            Flaw::NotDiligent { pair } => write!(f, "the pair {pair} would be matched without having met"),
            Flaw::WrongMatching { pair, cause } => write!(f, "the stated matching is wrong: {pair} {cause}"),
        }
    }
}
