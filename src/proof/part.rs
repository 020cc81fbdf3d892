//! One part in the proof: its variables, its budget, and its rows.

use std::sync::{Arc, Weak};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::derivation::{Derivation, unjustified};
use super::steps::{Blank, Id, Summand};
use crate::Result;
use crate::compile::Literal;
use crate::problem::{Cost, Part, Var};
use crate::search::{CycleStep, Minimal, Origin, Row};

/// An arc of the part.
struct PartArc {
    ends: (usize, usize),
    direction: Option<Direction>,
}

/// An arc with a variable of its own is *backward* if its tail's place is later than its head's, with
/// ties broken by number. That is no more than its variable, and stands for it in the search. It is
/// what justifies rows with reversed arcs: a backward arc orders its ends as firmly as a forward one.
#[derive(Clone, Copy)]
struct Direction {
    is_backward: Literal,
    /// Unless it is backward, the tail comes first; and the converse.
    forward: Id,
    backward: Id,
}

/// The search supposes that the part is *under budget*: cheaper than the bound that will be claimed.
///
/// That bound is known only at the end, when it is filled in. It is at most every cutoff that the search
/// used, and a tighter budget only makes each step easier.
pub(super) struct Budget {
    pub is_under: Literal,
    /// If under budget, the cost is below the bound; and otherwise it is not.
    pub below: Id,
    otherwise: Id,
    blanks: [Blank; 2],
    total: Cost,
}

pub(super) struct PartProof {
    pub literals: Vec<Literal>,
    pub budget: Budget,
    unit: Cost,
    arcs: Vec<PartArc>,
    /// The rows that have been derived, by address. The weak pointer keeps an address from being reused.
    rows: FxHashMap<usize, (Weak<Row<Minimal>>, Id)>,
    /// At this many rows, those that the search has dropped are deleted.
    sweep_at: usize,
}

const FIRST_SWEEP: usize = 4096;

impl PartProof {
    pub fn new(derivation: &mut Derivation, Part { problem, origins }: &Part, unit: Cost) -> Result<Self> {
        derivation.steps.comment("part");
        let mut literals = origins.iter().map(|&origin| derivation.literals[origin]).collect_vec();
        let mut arcs = problem
            .arcs
            .iter()
            .map(|arc| PartArc { ends: derivation.ends(problem, arc), direction: None })
            .collect_vec();
        for (var, arc) in problem.private_arcs().into_iter().enumerate() {
            let Some(arc) = arc.map(|arc| &mut arcs[arc]) else { continue };
            let direction = Direction::define(derivation, arc.ends);
            derivation.known.deny([literals[var]]);
            let (path, is_forward) = (derivation.path(arc.ends)?, -direction.is_backward);
            let paid = derivation.clause_of_cycle(
                &[literals[var], is_forward],
                &path,
                &[(is_forward, direction.backward)],
            );
            derivation.charge(unit * problem.costs[var], paid);
            (literals[var], arc.direction) = (direction.is_backward, Some(direction));
        }
        let budget = Budget::define(derivation, &literals, &problem.costs);
        Ok(Self { literals, budget, unit, arcs, rows: FxHashMap::default(), sweep_at: FIRST_SWEEP })
    }

    pub fn literal(&self, (var, value): (Var, bool)) -> Literal {
        if value { self.literals[var] } else { -self.literals[var] }
    }

    /// Claims the bound. `over_budget` is the clause that denies [`Budget::is_under`], unless the bound is 0.
    pub fn conclude(&self, derivation: &mut Derivation, lower: Cost, over_budget: Option<Id>) {
        let Budget { otherwise, blanks, total, .. } = self.budget;
        derivation.steps.fill(blanks[0], total + 1 - lower);
        derivation.steps.fill(blanks[1], lower);
        if let Some(over_budget) = over_budget {
            derivation.charge(self.unit, otherwise);
            derivation.charge(self.unit * (total + 1), over_budget);
        }
    }

    /// A row is derived when a bound first uses it.
    pub fn row(&mut self, derivation: &mut Derivation, row: &Arc<Row<Minimal>>) -> Result<Id> {
        let address = Arc::as_ptr(row).addr();
        if let Some(&(_, id)) = self.rows.get(&address) {
            return Ok(id);
        }
        let clause = || row.terms().map(|(var, factor)| self.literal((var, factor > 0))).collect_vec();
        let id = match row.take_origin().ok_or_else(|| unjustified("a row"))? {
            Origin::Requirement => {
                derivation.steps.comment("requirement");
                derivation.clause(&clause())?
            }
            Origin::Exclusion => {
                derivation.steps.comment("exclusion");
                let stated =
                    derivation.exclusions.get(&-clause()[0]).ok_or_else(|| unjustified("a choice"))?;
                derivation.steps.sum([(1, Summand::Constraint(*stated))])
            }
            Origin::Cycle(cycle) => self.cycle(derivation, &clause(), &cycle)?,
            Origin::HalfOf(members) => self.zero_half(derivation, row, &members)?,
        };
        self.rows.insert(address, (Arc::downgrade(row), id));
        Ok(id)
    }

    pub fn delete_dropped_rows(&mut self, derivation: &mut Derivation) {
        if self.rows.len() >= self.sweep_at {
            let dropped = self.rows.extract_if(|_, (row, _)| row.strong_count() == 0);
            derivation.steps.delete(dropped.map(|(_, (_, id))| id).sorted_unstable());
            self.sweep_at = FIRST_SWEEP.max(2 * self.rows.len());
        }
    }

    fn cycle(&self, derivation: &mut Derivation, clause: &[Literal], cycle: &[CycleStep]) -> Result<Id> {
        let has_reversed = cycle.iter().any(|step| step.is_reversed);
        derivation.steps.comment(if has_reversed { "cycle with reversed arcs" } else { "cycle" });
        derivation.known.deny(clause.iter().copied().filter(|&literal| literal > 0));
        let (mut paths, mut directed) = (Vec::new(), Vec::new());
        for step in cycle {
            let arc = &self.arcs[step.arc];
            match arc.direction {
                Some(direction) if step.is_reversed => {
                    directed.push((-direction.is_backward, direction.backward))
                }
                Some(direction) => directed.push((direction.is_backward, direction.forward)),
                None => paths.extend(derivation.path(arc.ends)?),
            }
        }
        Ok(derivation.clause_of_cycle(clause, &paths, &directed))
    }

    /// The members, and for each odd coefficient the bound that the cut took, all halved.
    fn zero_half(
        &mut self,
        derivation: &mut Derivation,
        cut: &Row<Minimal>,
        members: &[Arc<Row<Minimal>>],
    ) -> Result<Id> {
        let mut summands = Vec::new();
        for member in members {
            summands.push((1, Summand::Constraint(self.row(derivation, member)?)));
        }
        let doubled = cut.terms().map(|(var, factor)| (var, 2 * factor));
        let taken = members.iter().flat_map(|member| member.terms()).map(|(var, factor)| (var, -factor));
        for (var, same) in &doubled.chain(taken).sorted_unstable().chunk_by(|&(var, _)| var) {
            let missing: i32 = same.map(|(_, factor)| factor).sum();
            if missing != 0 {
                summands.push((1, Summand::Axiom(self.literal((var, missing > 0)))));
            }
        }
        derivation.steps.comment("zero-half cut");
        Ok(derivation.steps.divided_sum(summands, 2))
    }
}

impl Direction {
    fn define(derivation: &mut Derivation, (tail, head): (usize, usize)) -> Self {
        let is_backward = derivation.steps.new_variable();
        let mut unless = |excuse: Literal, earlier: usize, later: usize| {
            let gap = derivation.places.gap(earlier, later);
            let beyond_any_gap = 1 + gap.iter().map(|&(factor, _)| factor.abs()).sum::<i64>();
            let terms = gap.into_iter().chain([(beyond_any_gap, excuse)]);
            derivation.steps.define(terms, i64::from(earlier > later), excuse)
        };
        Self {
            is_backward,
            forward: unless(is_backward, tail, head),
            backward: unless(-is_backward, head, tail),
        }
    }
}

impl Budget {
    fn define(derivation: &mut Derivation, literals: &[Literal], costs: &[Cost]) -> Self {
        let (steps, total) = (&mut derivation.steps, costs.iter().sum::<Cost>());
        let is_under = steps.new_variable();
        let paid = literals
            .iter()
            .zip(costs)
            .filter(|&(_, &cost)| cost > 0)
            .map(|(&literal, &cost)| (cost as i64, literal));
        let saved = paid.clone().map(|(cost, literal)| (cost, -literal));
        let (below, first) = steps.define_with_blank(saved.chain([(total as i64 + 1, -is_under)]), -is_under);
        let (otherwise, second) =
            steps.define_with_blank(paid.chain([(total as i64 + 1, is_under)]), is_under);
        Self { is_under, below, otherwise, blanks: [first, second], total }
    }
}
