//! The rows so far, as a `good_lp` model for any solver.

use std::sync::Arc;

use good_lp::{Expression, ProblemVariables, Solver, SolverModel, Variable, variable};

use crate::problem::{Cost, Gate, Problem};
use crate::solve::cuts::Row;

pub(in crate::solve) struct Model<'a> {
    pub problem: &'a Problem,
    pub rows: &'a [Arc<Row>],
    /// If set, the variables are integers and must cost less than this.
    pub cutoff: Option<Cost>,
}

impl Model<'_> {
    pub fn formulate<S: Solver>(&self, solver: S) -> S::Model {
        let (problem, circuit) = (self.problem, &self.problem.circuit);
        let mut variables = ProblemVariables::new();
        let fraction = || variable().min(0).max(1);
        let chosen = variables.add_vector(
            if self.cutoff.is_some() { fraction().integer() } else { fraction() },
            problem.vars(),
        );
        // The integer program states the required gates in full, so that only cycles can make it
        // start over. A gate may stay continuous: above zero, it already forces its inputs.
        let required = if self.cutoff.is_some() { &problem.required[..] } else { &[] };
        let reached = circuit.reached_from(required.iter().copied());
        let mut is_required = vec![false; circuit.len()];
        required.iter().for_each(|gate| is_required[gate.index()] = true);
        let mut value = |gate: Gate| match circuit.var_of(gate) {
            Some(var) => Expression::from(chosen[var]),
            None if is_required[gate.index()] || !reached[gate.index()] => Expression::from(1),
            None => Expression::from(variables.add(fraction())),
        };
        let values: Vec<Expression> = circuit.gates().map(&mut value).collect();
        let cost = weighted(problem.costs.iter().zip(&chosen).map(|(&cost, &var)| (cost as f64, var)));
        let mut model = variables.minimise(&cost).using(solver);
        for (gate, inputs) in problem.implications(&reached) {
            model.add_constraint(
                inputs
                    .iter()
                    .map(|input| &values[input.index()])
                    .sum::<Expression>()
                    .geq(values[gate.index()].clone()),
            );
        }
        for var in required.iter().filter_map(|&gate| circuit.var_of(gate)) {
            model.add_constraint(Expression::from(chosen[var]).geq(1));
        }
        for row in self.rows {
            model.add_constraint(
                weighted(row.terms().map(|(var, factor)| (f64::from(factor), chosen[var]))).geq(row.least),
            );
        }
        if let Some(cutoff) = self.cutoff {
            // The slack keeps a solution of exactly `cutoff − 1` well clear of any tolerance.
            model.add_constraint(cost.leq(cutoff as f64 - 0.99));
        }
        model
    }
}

fn weighted(terms: impl Iterator<Item = (f64, Variable)>) -> Expression {
    let mut sum = Expression::default();
    terms.for_each(|(factor, var)| sum.add_mul(factor, var));
    sum
}
