//! The model that a proof is about: the compiled problem before presolve, as pseudo-Boolean constraints.
//!
//! Each node has a binary number, its *place*, and each arc has the constraint
//! `M·kill + place(head) − place(tail) ≥ 1`, where `M` is above every place.

use std::io::{self, Write};
use std::ops::Range;

use itertools::Itertools;

use super::steps::Term;
use crate::Terms;
use crate::compile::{Formula, Legend, Literal, literal_of_interview};
use crate::market::{Market, PairId};
use crate::problem::{Edge, Problem};
use crate::text::printable;

pub(crate) struct ProofModel<'a> {
    market: &'a Market,
    terms: Terms,
    pub(super) problem: &'a Problem,
    pub(super) legend: &'a Legend,
    pub(super) formula: Formula,
    /// The digits of each node's place, the lowest first.
    digits: Vec<Range<Literal>>,
}

impl<'a> ProofModel<'a> {
    pub fn new(market: &'a Market, terms: Terms, problem: &'a Problem, legend: &'a Legend) -> Self {
        let mut formula = Formula::new(market, problem, legend);
        let mut digits = Vec::with_capacity(problem.nodes);
        for &(_, size) in &formula.components {
            let first = formula.last_variable + 1;
            formula.last_variable += Literal::from(size.next_power_of_two().ilog2());
            digits.push(first..formula.last_variable + 1);
        }
        Self { market, terms, problem, legend, formula, digits }
    }

    /// The clauses come first, and then the arcs.
    pub(super) fn constraints(&self) -> usize {
        self.formula.clauses.len() + self.problem.arcs.len()
    }

    pub(super) fn place(&self, node: usize) -> impl Iterator<Item = Term> + use<> {
        self.digits[node].clone().enumerate().map(|(power, digit)| (1 << power, digit))
    }

    /// The term `M·kill` of an arc's constraint, which a hard arc lacks.
    pub(super) fn excuse(&self, arc: &Edge) -> Option<Term> {
        let digits = &self.digits[arc.tail];
        (!arc.is_hard()).then(|| (1 << (digits.end - digits.start), self.formula.of_gate(arc.kill)))
    }

    pub(super) fn price(&self, pair: PairId) -> u64 {
        self.market.price(pair)
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_header(out)?;
        let mut line = Vec::new();
        for clause in self.formula.clauses() {
            let rhs = 1 - clause.iter().filter(|&&literal| literal < 0).count() as i64;
            write_constraint(
                clause.iter().map(|literal| (literal.signum(), literal.abs())),
                rhs,
                &mut line,
                out,
            )?;
        }
        for arc in &self.problem.arcs {
            let before = self.place(arc.tail).map(|(factor, digit)| (-factor, digit));
            write_constraint(
                self.excuse(arc).into_iter().chain(self.place(arc.head)).chain(before),
                1,
                &mut line,
                out,
            )?;
        }
        Ok(())
    }

    fn write_header(&self, out: &mut dyn Write) -> io::Result<()> {
        let (formula, market) = (&self.formula, self.market);
        let paid = formula.interviews.iter().filter(|&&pair| market.price(pair) > 0);
        let objective = paid.map(|&pair| (market.price(pair), literal_of_interview(pair)));
        // Not every reader takes an empty sum.
        let objective = objective.pad_using(1, |_| (0, formula.true_literal)).collect_vec();
        let longest_clause = formula.clauses().map(|clause| 2 * clause.len() as u64).max();
        let widest_arc =
            formula.components.iter().map(|&(_, size)| 3 * size.next_power_of_two() as u64).max();
        let total = objective.iter().map(|&(price, _)| price).sum::<u64>();
        let intsize = 1 + total.max(longest_clause.max(widest_arc).unwrap_or(1)).ilog2();
        let (variables, constraints) = (formula.last_variable, self.constraints());
        writeln!(out, "* #variable= {variables} #constraint= {constraints} #equal= 0 intsize= {intsize}")?;

        let kind = if self.terms.diligent { "diligent" } else { "plain" };
        writeln!(out, "* matchcert: {kind} certificates for the goal {}", self.terms.goal)?;
        match market.stated_cost(1) {
            Some(unit) => {
                writeln!(out, "* The objective is the cost of these interviews, in units of {unit}:")?
            }
            None => writeln!(out, "* The objective counts these interviews:")?,
        }
        for &pair in &formula.interviews {
            let names = serde_json::to_string(&market.named(pair))?;
            writeln!(out, "* x{} = {}", literal_of_interview(pair), on_one_line(&names))?;
        }
        let terms =
            objective.iter().format_with(" ", |(price, literal), f| f(&format_args!("+{price} x{literal}")));
        writeln!(out, "min: {terms} ;")
    }

    /// The value of every variable in a solution, each as the literal that is true.
    pub(super) fn assignment(&self, chosen: &[bool]) -> Option<Vec<Literal>> {
        let (problem, formula) = (self.problem, &self.formula);
        let signed = |variable: Literal, value: bool| if value { variable } else { -variable };
        let mut literals = vec![formula.true_literal];
        literals.extend(self.legend.forced.iter().map(literal_of_interview));
        let (values, reached) =
            (problem.circuit.evaluate(chosen), problem.circuit.reached_from(problem.roots()));
        for gate in problem.circuit.gates().filter(|gate| reached[gate.index()]) {
            if formula.of_gate(gate).abs() != formula.true_literal {
                literals.push(signed(formula.of_gate(gate), values[gate.index()]));
            }
        }
        let order = problem.live_order(&values)?;
        let mut taken = vec![0_u64; problem.nodes];
        for node in (0..problem.nodes).sorted_by_key(|&node| order[node]) {
            let place = &mut taken[formula.components[node].0];
            literals.extend(
                self.digits[node]
                    .clone()
                    .enumerate()
                    .map(|(power, digit)| signed(digit, *place >> power & 1 == 1)),
            );
            *place += 1;
        }
        Some(literals)
    }
}

fn write_constraint(
    terms: impl Iterator<Item = Term>,
    rhs: i64,
    line: &mut Vec<u8>,
    out: &mut dyn Write,
) -> io::Result<()> {
    line.clear();
    super::steps::push_constraint(line, terms, rhs);
    line.extend(b" ;\n");
    out.write_all(line)
}

/// JSON with an escape for each character that could break a line or drive a terminal.
fn on_one_line(json: &str) -> String {
    let mut line = String::with_capacity(json.len());
    for character in json.chars() {
        let mut bytes = [0; 4];
        match printable(character.encode_utf8(&mut bytes)) {
            std::borrow::Cow::Borrowed(_) => line.push(character),
            std::borrow::Cow::Owned(_) => line += &format!("\\u{:04x}", u32::from(character)),
        }
    }
    line
}
