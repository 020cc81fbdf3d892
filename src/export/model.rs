//! The compiled problem as numbered clauses, and the arcs that must still be kept acyclic.

use std::io::{self, Write};

use itertools::Itertools;

use crate::compile::{Legend, compile_fully};
use crate::market::{Market, PairId};
use crate::problem::{Gate, Groups, Problem, strong_components};
use crate::search::short_cycles;
use crate::text::printable;
use crate::{Result, Terms};

/// A variable's number, or its negative for its negation.
pub(super) type Literal = i64;

/// An arc of a strong component: unless `kill` is true, `tail` must come before `head`.
pub(super) struct Precedence {
    pub tail: usize,
    pub head: usize,
    pub kill: Literal,
}

pub(super) struct Model<'a> {
    pub market: &'a Market,
    pub terms: Terms,
    pub legend: Legend,
    /// The number of each variable of the problem.
    pub numbers: Vec<Literal>,
    pub last_variable: Literal,
    pub clauses: Groups<Literal>,
    pub precedences: Vec<Precedence>,
    /// The size of each node's strong component.
    pub component_sizes: Vec<usize>,
    /// The interviews that the model uses, in order; the objective is their sum.
    pub interviews: Vec<PairId>,
    /// A limit on that sum which the clauses do not state.
    pub bound: Option<usize>,
}

pub(super) fn number(pair: PairId) -> Literal {
    pair.index() as Literal + 1
}

/// The variable that is always true.
pub(super) fn truth(market: &Market) -> Literal {
    market.possible_interviews() as Literal + 1
}

impl<'a> Model<'a> {
    pub fn new(market: &'a Market, terms: Terms) -> Result<Self> {
        let (problem, legend) = compile_fully(market, terms)?;
        // Variables that are neither open interviews nor choices are forced interviews.
        let mut numbers = vec![truth(market); problem.vars()];
        legend.interviews.iter().for_each(|&(var, pair)| numbers[var] = number(pair));
        let mut last_variable = truth(market);
        for var in problem.complements.iter().flat_map(|&(no, yes)| [no, yes]) {
            last_variable += 1;
            numbers[var] = last_variable;
        }
        let reached = problem.circuit.reached_from(problem.roots());
        let open =
            legend.interviews.iter().filter(|&&(var, _)| reached[problem.circuit.gate_of(var).index()]);
        let interviews = open.map(|&(_, pair)| pair).chain(legend.forced.iter()).sorted().collect();
        let components =
            strong_components(problem.nodes, problem.arcs.iter().map(|arc| (arc.tail, arc.head)));
        let sizes = components.iter().counts();
        let component_sizes = components.iter().map(|component| sizes[component]).collect();
        let (clauses, precedences) = Default::default();
        let mut model = Self {
            market,
            terms,
            legend,
            numbers,
            last_variable,
            clauses,
            precedences,
            component_sizes,
            interviews,
            bound: None,
        };
        model.state(&problem, &reached);
        Ok(model)
    }

    pub fn new_variable(&mut self) -> Literal {
        self.last_variable += 1;
        self.last_variable
    }

    /// Adds a clause, without the constants in it.
    pub fn add(&mut self, literals: impl IntoIterator<Item = Literal>) {
        let truth = truth(self.market);
        let literals =
            literals.into_iter().filter(|&literal| literal != -truth).sorted().dedup().collect_vec();
        if literals.is_empty() {
            self.clauses.push([-truth]);
        } else if !literals.contains(&truth) {
            self.clauses.push(literals);
        }
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[Literal]> + Clone {
        (0..self.clauses.len()).map(|index| &self.clauses[index])
    }

    fn state(&mut self, problem: &Problem, reached: &[bool]) {
        let truth = truth(self.market);
        self.clauses.push([truth]);
        self.legend.forced.iter().for_each(|pair| self.clauses.push([number(pair)]));
        let mut literal_of = |gate: Gate| match problem.circuit.var_of(gate) {
            Some(var) => self.numbers[var],
            None if gate == Gate::FALSE => -truth,
            None if gate == Gate::TRUE || !reached[gate.index()] => truth,
            None => self.new_variable(),
        };
        let literals = problem.circuit.gates().map(&mut literal_of).collect_vec();
        let literal = |gate: &Gate| literals[gate.index()];
        for (gate, inputs) in problem.implications(reached) {
            self.add(inputs.iter().map(literal).chain([-literal(&gate)]));
        }
        problem.required.iter().for_each(|gate| self.add([literal(gate)]));
        problem.complements.iter().for_each(|&(no, yes)| self.add([-self.numbers[no], -self.numbers[yes]]));
        // These follow from the precedences, but give a solver a far better bound to start from.
        short_cycles(problem).iter().for_each(|cycle| self.add(cycle.iter().map(literal)));
        let precedences = problem.arcs.iter().map(|arc| Precedence {
            tail: arc.tail,
            head: arc.head,
            kill: literal(&arc.kill),
        });
        self.precedences = precedences.filter(|precedence| precedence.kill != truth).collect();
    }

    /// Comments that say what the model is, and which variable is which interview.
    pub fn write_comments(&self, mark: &str, out: &mut dyn Write) -> io::Result<()> {
        let kind = if self.terms.diligent { "diligent" } else { "plain" };
        writeln!(out, "{mark} matchcert: {kind} certificates for the goal {}", self.terms.goal)?;
        writeln!(out, "{mark} The size of a certificate is the number of these variables that are true:")?;
        for &pair in &self.interviews {
            // Some readers limit the length of a line, comments included.
            let names: String = serde_json::to_string(&self.market.named(pair))?.chars().take(200).collect();
            writeln!(out, "{mark} x{} = {}", number(pair), printable(&names))?;
        }
        Ok(())
    }
}

/// A clause as a row: the signed sum of its variables is at least this.
pub(super) fn right_side(clause: &[Literal]) -> i64 {
    1 - clause.iter().filter(|&&literal| literal < 0).count() as i64
}
