//! The search trees in the proof. A closed node is the clause that denies its decisions.
//!
//! A bound is one sum: the budget, and the rows times their multipliers. Unit propagation on it redoes
//! the fixings by reduced cost, or finds the conflict. Only open nodes and their ancestors are kept,
//! here and in the checker.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::derivation::{Derivation, unjustified};
use super::part::PartProof;
use super::steps::{Id, Summand};
use crate::Result;
use crate::compile::Literal;
use crate::problem::{Cost, Var};
use crate::search::{NodeId, Reason};

struct Node {
    part: usize,
    parent: Option<NodeId>,
    /// What it supposes beyond its parent. A root supposes that its part is under budget.
    decision: Literal,
    /// Each says that the decisions so far imply some fixings.
    fixings: Vec<Id>,
    state: State,
}

enum State {
    /// With the reason for its best bound, which is written only once it closes the node.
    Open(Option<Reason>),
    /// With the clause of the first child to be closed.
    Branched(Option<Id>),
}

#[derive(Default)]
pub(super) struct Trees {
    parts: Vec<PartProof>,
    /// For each part, the clause of its root.
    over_budget: Vec<Option<Id>>,
    nodes: FxHashMap<NodeId, Node>,
    next_node: NodeId,
}

impl Trees {
    /// Returns the part's root.
    pub fn plant(&mut self, part: PartProof) -> NodeId {
        let root = self.add(self.parts.len(), None, part.budget.is_under, None);
        self.parts.push(part);
        self.over_budget.push(None);
        root
    }

    pub fn bound(&mut self, node: NodeId, reason: Reason) {
        if let Some(Node { state: State::Open(best), .. }) = self.nodes.get_mut(&node)
            && best.as_ref().is_none_or(|best| best.bound < reason.bound)
        {
            *best = Some(reason);
        }
    }

    /// The long sum gives way to a short constraint, since every node below will propagate on it.
    pub fn fix(
        &mut self,
        derivation: &mut Derivation,
        node: NodeId,
        reason: &Reason,
        fixings: &[(Var, bool)],
    ) -> Result<()> {
        derivation.steps.comment("fixing");
        let part = self.nodes[&node].part;
        let (sum, count) = (self.sum(derivation, part, reason)?, fixings.len() as i64);
        let (decisions, hints) = self.context(node);
        let fixed = fixings.iter().map(|&fixing| (1, self.parts[part].literal(fixing)));
        let unless = decisions.iter().map(|&decision| (count, -decision));
        let id = derivation.steps.propagate(fixed.chain(unless), count, hints.into_iter().chain([sum]));
        derivation.steps.delete([sum]);
        self.node(node).fixings.push(id);
        Ok(())
    }

    /// Returns the children for false and true.
    pub fn branch(&mut self, node: NodeId, var: Var) -> [NodeId; 2] {
        let part = self.nodes[&node].part;
        let inherited = match std::mem::replace(&mut self.node(node).state, State::Branched(None)) {
            State::Open(reason) => reason,
            State::Branched(_) => None,
        };
        [false, true].map(|value| {
            self.add(part, Some(node), self.parts[part].literal((var, value)), inherited.clone())
        })
    }

    /// Closes an open node by its best bound, and each ancestor whose children are then both closed.
    pub fn close(&mut self, derivation: &mut Derivation, mut node: NodeId) -> Result<()> {
        let State::Open(Some(reason)) = std::mem::replace(&mut self.node(node).state, State::Open(None))
        else {
            return Err(unjustified("a closed node"));
        };
        derivation.steps.comment("closed node");
        let part = self.nodes[&node].part;
        let mut premises = vec![self.sum(derivation, part, &reason)?];
        let (mut decisions, mut hints) = self.context(node);
        while let Some(Node { parent, fixings, .. }) = self.nodes.remove(&node) {
            hints.extend(&premises);
            let clause =
                derivation.steps.clause(decisions.iter().map(|&decision| -decision), hints.drain(..));
            derivation.steps.delete(premises.drain(..).chain(fixings));
            decisions.pop();
            let Some(parent) = parent else {
                self.over_budget[part] = Some(clause);
                break;
            };
            match &mut self.node(parent).state {
                State::Branched(Some(sibling)) => (premises, node) = (vec![*sibling, clause], parent),
                state => *state = State::Branched(Some(clause)),
            }
        }
        self.parts[part].delete_dropped_rows(derivation);
        Ok(())
    }

    /// Closes what a stop left open, where each node's bound is at least its part's.
    pub fn conclude(&mut self, derivation: &mut Derivation, lower_bounds: &[Cost]) -> Result<()> {
        let is_needed = |node: &Node| matches!(node.state, State::Open(_)) && lower_bounds[node.part] > 0;
        let open = self.nodes.iter().filter(|(_, node)| is_needed(node)).map(|(&id, _)| id).sorted_unstable();
        for node in open {
            self.close(derivation, node)?;
        }
        for ((part, &lower), &over_budget) in self.parts.iter().zip(lower_bounds).zip(&self.over_budget) {
            part.conclude(derivation, lower, over_budget);
        }
        Ok(())
    }

    fn add(
        &mut self,
        part: usize,
        parent: Option<NodeId>,
        decision: Literal,
        reason: Option<Reason>,
    ) -> NodeId {
        self.next_node += 1;
        self.nodes.insert(
            self.next_node,
            Node { part, parent, decision, fixings: Vec::new(), state: State::Open(reason) },
        );
        self.next_node
    }

    fn node(&mut self, node: NodeId) -> &mut Node {
        self.nodes.get_mut(&node).expect("a node is kept until it is closed")
    }

    /// The decisions and the fixings from the root down to this node.
    fn context(&self, node: NodeId) -> (Vec<Literal>, Vec<Id>) {
        let mut line =
            std::iter::successors(Some(&self.nodes[&node]), |node| Some(&self.nodes[&node.parent?]))
                .collect_vec();
        line.reverse();
        let fixings = line.iter().flat_map(|node| &node.fixings).copied().collect();
        (line.iter().map(|node| node.decision).collect(), fixings)
    }

    fn sum(&mut self, derivation: &mut Derivation, part: usize, reason: &Reason) -> Result<Id> {
        let part = &mut self.parts[part];
        let mut summands = Vec::with_capacity(reason.rows.len() + 1);
        for (row, multiplier) in reason.rows.iter() {
            summands.push((*multiplier, Summand::Constraint(part.row(derivation, row)?)));
        }
        if reason.cost_multiplier > 0 {
            summands.push((reason.cost_multiplier, Summand::Constraint(part.budget.below)));
        }
        Ok(derivation.steps.sum(summands))
    }
}
