//! What has been derived so far, and how a clause follows from it.
//!
//! Nothing is traced through presolve's rewriting of gates and arcs. To justify a clause, its
//! variables are supposed false, and what follows in the model is a required gate that fails or a
//! cycle that lives. Likewise an arc of the presolved problem is a live path between its ends.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::ProofModel;
use super::implications::Implications;
use super::places::{Places, Precedence};
use super::steps::{Id, Steps, Summand};
use crate::compile::Literal;
use crate::problem::{Edge, Problem};
use crate::{Error, Result};

pub(super) struct Derivation {
    pub steps: Steps,
    pub known: Implications,
    pub places: Places,
    /// The literal of each variable of the problem, as presolve has it now.
    pub literals: Vec<Literal>,
    /// The place that now stands for each node of the model.
    pub current_place: Vec<usize>,
    /// The clause that keeps each variable and its complement from both being true.
    pub exclusions: FxHashMap<Literal, Id>,
    /// These add up to the lower bound on the objective.
    pub ledger: Vec<(i64, Summand)>,
}

pub(super) fn unjustified(what: &str) -> Error {
    Error::internal(format!("the proof has no reason for {what}"))
}

impl Derivation {
    pub fn new(model: &ProofModel, steps: Steps) -> Self {
        let (problem, formula) = (model.problem, &model.formula);
        let (mut known, mut exclusions) = (Implications::default(), FxHashMap::default());
        let forced = model.legend.forced.len();
        for (clause, id) in formula.clauses().zip(1..).skip(1 + forced) {
            // The negative literals come first.
            match clause.split_at(clause.partition_point(|&literal| literal < 0)) {
                (&[], body) => known.add(id, None, body),
                (&[head], body) => known.add(id, Some(-head), body),
                (complements, _) => exclusions.extend(complements.iter().map(|&literal| (-literal, id))),
            }
        }
        let mut places = Places::default();
        let current_place =
            (0..problem.nodes).map(|node| places.add_place(model.place(node).collect())).collect();
        for (arc, id) in problem.arcs.iter().zip(formula.clauses.len() as Id + 1..) {
            places.add(Precedence { tail: arc.tail, head: arc.head, excuse: model.excuse(arc), id });
        }
        let literals = (0..problem.vars()).map(|var| formula.of_var(var)).collect();
        let mut derivation =
            Self { steps, known, places, literals, current_place, exclusions, ledger: Vec::new() };
        for (pair, id) in model.legend.forced.iter().zip(2..) {
            derivation.charge(model.price(pair), id);
        }
        derivation
    }

    /// Adds a constraint to the ledger, this many times.
    pub fn charge(&mut self, times: u64, id: Id) {
        if times > 0 {
            self.ledger.push((times as i64, Summand::Constraint(id)));
        }
    }

    /// The places of an arc's tail and head.
    pub fn ends(&self, problem: &Problem, arc: &Edge) -> (usize, usize) {
        (
            self.current_place[problem.original_node(arc.tail)],
            self.current_place[problem.original_node(arc.head)],
        )
    }

    /// Derives that one of these variables is true.
    pub fn clause(&mut self, variables: &[Literal]) -> Result<Id> {
        self.known.deny(variables.iter().copied());
        if let Some(hints) = self.known.conflict() {
            return Ok(self.steps.clause(variables.iter().copied(), hints));
        }
        let cycle = self.places.cycle(&self.known).ok_or_else(|| unjustified("a clause"))?;
        Ok(self.clause_of_cycle(variables, &cycle, &[]))
    }

    /// A path that is live under the present supposition.
    pub fn path(&self, (tail, head): (usize, usize)) -> Result<Vec<Precedence>> {
        self.places.path(tail, head, &self.known).ok_or_else(|| unjustified("an arc"))
    }

    /// Derives `clause` from a cycle made of live `arcs`, and of `others` whose own literals are in the clause.
    pub fn clause_of_cycle(
        &mut self,
        clause: &[Literal],
        arcs: &[Precedence],
        others: &[(Literal, Id)],
    ) -> Id {
        let sum =
            self.steps.clause_of_sum(arcs.iter().map(|arc| arc.id).chain(others.iter().map(|&(_, id)| id)));
        let kills = arcs.iter().filter_map(Precedence::kill).collect_vec();
        let left = kills.iter().chain(others.iter().map(|(literal, _)| literal)).sorted_unstable().dedup();
        if left.eq(clause.iter().sorted_unstable()) {
            return sum;
        }
        let hints = self.known.explain(kills);
        let id = self.steps.clause(clause.iter().copied(), hints.into_iter().chain([sum]));
        self.steps.delete([sum]);
        id
    }

    /// Derives the constraint of an arc between these places whose excuse is `kill` itself.
    pub fn precedence(&mut self, (tail, head): (usize, usize), kill: Literal) -> Result<Precedence> {
        self.known.deny([kill]);
        let (mut summands, mut total) = (Vec::new(), 0);
        for arc in self.path((tail, head))? {
            summands.push((1, Summand::Constraint(arc.id)));
            let Some((factor, own)) = arc.excuse else { continue };
            total += factor;
            if own != kill {
                let hints = self.known.explain(vec![own]);
                summands.push((factor, Summand::Constraint(self.steps.clause([kill, -own], hints))));
            }
        }
        let id = match summands[..] {
            [(_, Summand::Constraint(only))] => only,
            _ => self.steps.sum(summands),
        };
        Ok(Precedence { tail, head, excuse: Some((total, kill)), id })
    }
}
