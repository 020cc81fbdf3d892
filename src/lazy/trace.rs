//! What happened in a run, step by step and in words.

use std::fmt::{self, Display};

use itertools::Itertools;
use serde::Serialize;

use crate::market::{Market, Pair, PairId, Side};
use crate::text::printable;

/// The steps of a run. Displays as a story, with a number for each stage of interviews.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
#[non_exhaustive]
pub struct Trace {
    /// The steps, in order.
    pub steps: Vec<TraceStep>,
    #[serde(skip)]
    proposing: Side,
}

/// One step of a [`Trace`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TraceStep {
    /// What happened.
    pub event: TraceEvent,
    /// To whom.
    pub pair: Pair,
}

/// What can happen between a proposer, who is of the side that the goal favours, and a receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TraceEvent {
    /// The two meet.
    Interview,
    /// The proposer makes an offer.
    Offer,
    /// The receiver holds the offer, until a better one comes.
    Acceptance,
    /// The receiver turns the offer down, or lets it go.
    Rejection,
    /// The receiver now knows that it would reject this proposer.
    Unachievable,
}

impl Trace {
    pub(super) fn named(market: &Market, events: &[(TraceEvent, PairId)], proposing: Side) -> Self {
        let steps = events.iter().map(|&(event, pair)| TraceStep { event, pair: market.named(pair) });
        Self { steps: steps.collect(), proposing }
    }

    fn proposer<'a>(&self, step: &'a TraceStep) -> &'a str {
        name_on(self.proposing, &step.pair)
    }

    fn receiver<'a>(&self, step: &'a TraceStep) -> &'a str {
        name_on(self.proposing.other(), &step.pair)
    }

    fn share_a_sentence(&self, x: &TraceStep, y: &TraceStep) -> bool {
        match (x.event, y.event) {
            (TraceEvent::Interview, TraceEvent::Interview) => self.proposer(x) == self.proposer(y),
            (TraceEvent::Unachievable, TraceEvent::Unachievable) => self.receiver(x) == self.receiver(y),
            _ => false,
        }
    }

    fn sentence(&self, steps: &[TraceStep]) -> String {
        let proposers = steps.iter().map(|step| printable(self.proposer(step))).dedup().join(", ");
        let receivers = steps.iter().map(|step| printable(self.receiver(step))).dedup().join(", ");
        match steps[0].event {
            TraceEvent::Interview => format!("{proposers} interviews {receivers}"),
            TraceEvent::Offer => format!("{proposers} makes an offer to {receivers}"),
            TraceEvent::Acceptance => format!("{receivers} holds the offer of {proposers}"),
            TraceEvent::Rejection => format!("{receivers} rejects {proposers}"),
            TraceEvent::Unachievable => format!("{receivers} is no longer achievable to {proposers}"),
        }
    }
}

impl Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut stage = 0;
        for steps in self.steps.chunk_by(|x, y| self.share_a_sentence(x, y)) {
            let mut number = String::new();
            if steps[0].event == TraceEvent::Interview {
                stage += 1;
                number = format!("({stage})");
            }
            writeln!(f, "{number:<4} {}", self.sentence(steps))?;
        }
        Ok(())
    }
}

fn name_on(side: Side, pair: &Pair) -> &str {
    match side {
        Side::Employer => &pair.employer,
        Side::Applicant => &pair.applicant,
    }
}
