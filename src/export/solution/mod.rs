//! Reading another solver's solution of an exported model.
//!
//! There are three families of files: the literals of SAT, MaxSAT and pseudo-Boolean solvers, the named
//! values of integer programming solvers, and JSON.

mod json;
mod literals;
mod named;
mod status;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

pub(super) use json::is_solution as is_json_solution;
use status::Status;

use crate::compile::{Formula, Literal, compile_fully, literal_of_interview, true_literal};
use crate::{Certificate, Error, Goal, Market, Result, Terms};

const FIX: &str = "give the solution of a model that `matchcert export` wrote for this market, or JSON with \"interviews\"; \
    for a graph, the JSON of fas";

/// How far from 0 or 1 a binary variable may be. Solvers allow 10⁻⁵ or less, and some print few digits.
const INTEGRALITY_TOLERANCE: f64 = 1e-3;

/// A variable that is left out is false.
type Values = HashMap<Literal, bool>;

/// What a solver's file says.
pub(super) struct Solved {
    form: &'static str,
    status: Status,
    /// How many solutions the file has.
    count: usize,
    /// The one that counts: the last, unless `rank` says otherwise.
    values: Values,
    rank: &'static str,
}

impl Solved {
    pub fn read(text: &str, market: &Market) -> Result<Self> {
        let solved = Self::parse(text, market.possible_interviews())?;
        let always = true_literal(market);
        if !solved.is_true(always) {
            let cause = format!("x{always} is not 1, as it is in every whole solution for this market");
            return Err(Error::input(cause, FIX));
        }
        Ok(solved)
    }

    fn parse(text: &str, interviews: usize) -> Result<Self> {
        if text.lines().take(2).any(|line| line.contains(" matchcert: ")) {
            return Err(Error::input(
                "this is the model, not a solution",
                "give the file that the solver wrote",
            ));
        }
        let solved = if text.trim_start().starts_with('{') {
            json::read(text)?
        } else if literals::is_recognised(text) {
            literals::read(text, interviews)?
        } else {
            named::read(text)?
        };
        solved.status.check()?;
        if solved.values.is_empty() {
            return Err(Error::input("this holds no solution", FIX));
        }
        Ok(solved)
    }

    fn new(form: &'static str, status: Status) -> Self {
        Self { form, status, count: 0, values: Values::new(), rank: "last" }
    }

    fn begin_solution(&mut self) {
        self.count += 1;
        // Clearing would take as long as the largest solution, each time.
        self.values = Values::new();
    }

    fn is_true(&self, variable: Literal) -> bool {
        self.values.get(&variable) == Some(&true)
    }

    pub fn claims_minimum(&self) -> bool {
        self.status == Status::Optimal
    }

    pub fn description(&self) -> String {
        match self.count {
            0 | 1 => self.form.to_owned(),
            count => format!("{}, the {} of {count} solutions", self.form, self.rank),
        }
    }

    /// The certificate that the solution stands for. It still has to be checked.
    pub fn certificate(&self, market: &Market, terms: Terms) -> Result<Certificate> {
        let interviews = market.pair_ids().filter(|&pair| self.is_true(literal_of_interview(pair)));
        let certificate = Certificate::new(market.all_named(interviews));
        if terms.goal != Goal::Stable {
            return Ok(certificate);
        }
        let (problem, legend) = compile_fully(market, terms)?;
        let formula = Formula::new(market, &problem, &legend);
        let chosen: Vec<bool> = (0..problem.vars()).map(|var| self.is_true(formula.of_var(var))).collect();
        let (matching, _) = legend.decode(market, &chosen);
        Ok(certificate.with_matching(market.all_named(matching.pairs().iter())))
    }
}

/// The number of a variable with a name such as `x7`.
fn variable_named(name: &str) -> Option<Literal> {
    let digits = name.strip_prefix('x')?;
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

fn binary_value(variable: Literal, value: Option<f64>) -> Result<bool> {
    match value {
        Some(value) if value.abs() < INTEGRALITY_TOLERANCE => Ok(false),
        Some(value) if (value - 1.0).abs() < INTEGRALITY_TOLERANCE => Ok(true),
        Some(value) => Err(Error::input(
            format!("x{variable} is {value}, not 0 or 1"),
            "solve the integer program, not its relaxation, until it has a solution",
        )),
        None => Err(Error::input(format!("x{variable} has no value"), FIX)),
    }
}
