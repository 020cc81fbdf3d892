//! What all formats share: the formula, the objective, and the arcs that must still be kept acyclic.

use std::io::{self, Write};

use itertools::Itertools;

use crate::Terms;
use crate::compile::{Formula, Legend, Literal, literal_of_interview};
use crate::market::{Market, PairId};
use crate::problem::Problem;
use crate::search::short_cycles;
use crate::text::printable;

/// Some readers limit the length of a line, comments included.
const LONGEST_NAMES: usize = 200;

/// An arc of a strong component: unless `kill` is true, `tail` must come before `head`.
pub(super) struct Precedence {
    pub tail: usize,
    pub head: usize,
    pub kill: Literal,
}

pub(super) struct Model<'a> {
    pub market: &'a Market,
    terms: Terms,
    pub legend: &'a Legend,
    pub formula: Formula,
    pub precedences: Vec<Precedence>,
    /// A limit on the objective that some solution would exceed, in units of the market's scale.
    pub bound: Option<u64>,
    /// How far the objective is above the number of arcs, if it counts those of a graph.
    overhead: Option<usize>,
}

impl<'a> Model<'a> {
    pub fn new(
        market: &'a Market,
        terms: Terms,
        problem: &Problem,
        legend: &'a Legend,
        bound: Option<u64>,
        overhead: Option<usize>,
    ) -> Self {
        let mut formula = Formula::new(market, problem, legend);
        // These follow from the precedences, but give a solver a far better bound to start from.
        for cycle in &short_cycles(problem) {
            formula.add(cycle.iter().map(|&kill| formula.of_gate(kill)).collect_vec());
        }
        let mut precedences = Vec::new();
        for arc in &problem.arcs {
            let kill = formula.of_gate(arc.kill);
            if kill != formula.true_literal {
                precedences.push(Precedence { tail: arc.tail, head: arc.head, kill });
            }
        }
        let total: u64 = formula.interviews.iter().map(|&pair| market.price(pair)).sum();
        Self {
            market,
            terms,
            legend,
            formula,
            precedences,
            bound: bound.filter(|&bound| bound < total),
            overhead,
        }
    }

    /// The interviews that the model uses and that cost something, each with its price.
    pub fn objective(&self) -> impl Iterator<Item = (PairId, u64)> + Clone {
        let priced = self.formula.interviews.iter().map(|&pair| (pair, self.market.price(pair)));
        priced.filter(|&(_, price)| price > 0)
    }

    /// How many nodes the strong component of this one has.
    pub fn component_size(&self, node: usize) -> usize {
        self.formula.components[node].1
    }

    /// Comments that say what the model is, and which variable is which interview.
    pub fn write_comments(&self, mark: &str, out: &mut dyn Write) -> io::Result<()> {
        let kind = if self.terms.diligent { "diligent" } else { "plain" };
        writeln!(out, "{mark} matchcert: {kind} certificates for the goal {}", self.terms.goal)?;
        if let Some(overhead) = self.overhead {
            writeln!(out, "{mark} The optimum is the size of a minimum feedback arc set, plus {overhead}.")?;
        }
        let measure = match self.market.stated_cost(1) {
            None => "The size of a certificate is the number".to_owned(),
            Some(unit) => format!("A certificate costs, in units of {unit}, the weights"),
        };
        writeln!(out, "{mark} {measure} of these variables that are true:")?;
        for &pair in &self.formula.interviews {
            let names = serde_json::to_string(&self.market.named(pair))?;
            let names: String = names.chars().take(LONGEST_NAMES).collect();
            writeln!(out, "{mark} x{} = {}", literal_of_interview(pair), printable(&names))?;
        }
        Ok(())
    }
}

/// A clause as a row: the signed sum of its variables is at least this.
pub(super) fn right_side(clause: &[Literal]) -> i64 {
    1 - clause.iter().filter(|&&literal| literal < 0).count() as i64
}
