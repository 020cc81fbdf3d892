//! A policy under test for dominance.
//!
//! The policy *overruns* a certificate if, in some profile that fits the certificate, it holds more
//! interviews than the certificate has. A dominant policy overruns none (Theorem 4.2). To find out, the
//! policy is run with the certificate's outcomes fixed, and every outcome of its other interviews is tried.

use rustc_hash::{FxHashMap, FxHashSet};

use super::certificates::Ending;
use super::induction::Induction;
use super::layout::{Interviews, State, each};
use super::serving::Plan;
use super::symmetry::Symmetry;
use super::weights::Uniform;
use crate::Result;

/// Follows the plan where that has a say, and elsewhere is best under the uniform distribution.
pub(super) struct Trial<'i, 'a> {
    pub uniform: &'i mut Induction<'a, Uniform<'a>>,
    pub plan: Plan,
    symmetry: &'i Symmetry,
    decisions: FxHashMap<u128, Decision>,
    /// The ties already explored for the current certificate.
    explored: FxHashSet<(u128, Interviews)>,
}

/// What the policy does in one state.
#[derive(Clone, Copy)]
struct Decision {
    /// The policy holds the first of these, and its renamings may hold any. Empty in a final state.
    interviews: Interviews,
    /// It holds at most this many more.
    most_left: u32,
}

/// Which of several equally good interviews to follow.
#[derive(Clone, Copy, PartialEq)]
enum Ties {
    First,
    All,
}

/// Where the policy first holds an interview that a certificate lacks. Less is more telling: under
/// the plan, and then early.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Departure {
    is_past_plan: bool,
    depth: u32,
}

impl<'i, 'a> Trial<'i, 'a> {
    pub fn new(uniform: &'i mut Induction<'a, Uniform<'a>>, symmetry: &'i Symmetry) -> Self {
        let (plan, decisions, explored) = Default::default();
        Self { uniform, plan, symmetry, decisions, explored }
    }

    /// With no plan: true if the policy overruns any renaming of the certificate, and otherwise only if
    /// an equally good policy overruns the certificate itself.
    pub fn may_overrun(&mut self, (certificate, size): Ending) -> Result<bool> {
        self.explored.clear();
        Ok(self.overrun(certificate, 0, size, Ties::All)?.is_some())
    }

    /// A profile in which the policy overruns one of these certificates: the one with the least departure.
    pub fn overrun_among(&mut self, certificates: &[Ending]) -> Result<Option<State>> {
        let mut best: Option<(Departure, State)> = None;
        for &(certificate, size) in certificates {
            let state = self.follow_within(certificate)?;
            let departure = Departure {
                is_past_plan: self.plan.interview(state).is_none(),
                depth: state.held.count_ones(),
            };
            if best.is_some_and(|(least, _)| least <= departure) {
                continue;
            }
            if let Some(known) = self.overrun(certificate, state.held, size, Ties::First)? {
                best = Some((departure, self.uniform.layout.completed(known)));
            }
        }
        Ok(best.map(|(_, profile)| profile))
    }

    /// The state that the policy reaches while it holds only interviews of the certificate.
    fn follow_within(&mut self, certificate: State) -> Result<State> {
        let mut state = State::default();
        while let Some(next) = each(self.decide(state)?.interviews).next()
            && has(certificate.held, next)
        {
            state = self.uniform.layout.restricted(certificate, state.held | 1 << next);
        }
        Ok(state)
    }

    fn decide(&mut self, state: State) -> Result<Decision> {
        self.uniform.limit.check(self.decisions.len() + self.explored.len())?;
        if let Some(interview) = self.plan.interview(state) {
            return Ok(Decision { interviews: 1 << interview, most_left: u32::MAX });
        }
        if let Some(&decision) = self.decisions.get(&state.ranks) {
            return Ok(decision);
        }
        let interviews = self.symmetry.narrowed(state, self.uniform.equally_good(state)?);
        let decision = Decision { interviews, most_left: self.uniform.cost(state)?.worst };
        self.decisions.insert(state.ranks, decision);
        Ok(decision)
    }

    /// A state that adds to the outcomes `known`, and in whose profiles the policy goes on from the
    /// interviews `held` to more than `size`.
    fn overrun(&mut self, known: State, held: Interviews, size: u32, ties: Ties) -> Result<Option<State>> {
        let layout = self.uniform.layout;
        let Decision { interviews, most_left } = self.decide(layout.restricted(known, held))?;
        let count = held.count_ones();
        if count.saturating_add(most_left) <= size {
            return Ok(None);
        }
        if interviews == 0 || count >= size {
            return Ok(Some(known));
        }
        // Equally good interviews lead to the same states in many orders.
        let is_tie = ties == Ties::All && interviews.count_ones() > 1;
        if is_tie && !self.explored.insert((known.ranks, held)) {
            return Ok(None);
        }
        for next in each(interviews) {
            let found = self.overrun_after(next, known, held, size, ties)?;
            if found.is_some() || ties == Ties::First {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The same once `next` is held: with its known outcome, or else with any.
    fn overrun_after(
        &mut self,
        next: usize,
        known: State,
        held: Interviews,
        size: u32,
        ties: Ties,
    ) -> Result<Option<State>> {
        let held = held | 1 << next;
        if has(known.held, next) {
            return self.overrun(known, held, size, ties);
        }
        let layout = self.uniform.layout;
        for outcome in layout.outcomes(known, next) {
            if let Some(found) = self.overrun(outcome, held, size, ties)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

fn has(interviews: Interviews, interview: usize) -> bool {
    interviews & (1 << interview) != 0
}
