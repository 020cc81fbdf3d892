//! The linear relaxation of one node, and the exact bound that its multipliers prove.
//!
//! For any `y ≥ 0`, every solution has `c·x ≥ y·b + (c − Aᵀy)·x`, and the right side is least with each
//! free variable at the bound that its reduced cost favours. The multipliers come from floating
//! point; they are rounded to a grid, and from there all is in integers.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ascent::{Column, Estimate, Iterate, Matrix, STEP, ascend};
use crate::problem::{Cost, Problem, Var};
use crate::search::cuts::Row;
use crate::search::worker::Ticks;

/// One unit of cost, on the grid.
const UNIT: i64 = 1 << 20;

/// A proved lower bound, in fractions of a unit of cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bound(i64);

impl Bound {
    const INFEASIBLE: Bound = Bound(i64::MAX / 4);

    pub fn whole(self) -> Cost {
        (self.0.max(0) as Cost).div_ceil(UNIT as Cost)
    }
}

/// Enough to take a relaxation up again where it was left.
#[derive(Default)]
pub(super) struct Snapshot {
    fixed: Vec<Option<bool>>,
    point: Vec<f32>,
    rows: Vec<(Arc<Row>, f32)>,
}

impl Snapshot {
    pub fn root(problem: &Problem) -> Self {
        Self { fixed: vec![None; problem.vars()], point: vec![0.0; problem.vars()], rows: Vec::new() }
    }

    pub fn into_rows(self) -> Vec<Arc<Row>> {
        self.rows.into_iter().map(|(row, _)| row).collect()
    }

    /// Rows are shared with relatives, so each counts for a part of its size.
    pub fn bytes(&self) -> usize {
        5 * self.point.len() + 40 * self.rows.len()
    }
}

pub(super) struct Relaxation<'a> {
    problem: &'a Problem,
    fixed: Vec<Option<bool>>,
    rows: Vec<Arc<Row>>,
    present: FxHashSet<u64>,
    pub matrix: Matrix,
    pub iterate: Iterate<1>,
    /// What the estimates leave out: the cost of the variables that are fixed and out of the rows.
    fixed_cost: f32,
    is_infeasible: bool,
    /// As of the last call of [`Self::prove`].
    reduced_costs: Vec<i64>,
    pub ticks: Ticks,
}

impl<'a> Relaxation<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (fixed, rows, present, iterate, reduced_costs) = Default::default();
        let matrix = Matrix::default();
        Self {
            problem,
            fixed,
            rows,
            present,
            matrix,
            iterate,
            fixed_cost: 0.0,
            is_infeasible: false,
            reduced_costs,
            ticks: 0,
        }
    }

    pub fn load(&mut self, snapshot: &Snapshot, decision: Option<(Var, bool)>) {
        self.fixed.clone_from(&snapshot.fixed);
        decision.into_iter().for_each(|(var, value)| self.fixed[var] = Some(value));
        (self.fixed_cost, self.is_infeasible) = (0.0, false);
        self.iterate.columns.clear();
        for ((&fixed, &value), &cost) in self.fixed.iter().zip(&snapshot.point).zip(&self.problem.costs) {
            let (low, high) = fixed.map_or((0.0, 1.0), |fixed| (f32::from(fixed), f32::from(fixed)));
            let centre = value.clamp(low, high);
            let pull = if fixed.is_some() { 0.0 } else { STEP * cost as f32 };
            self.fixed_cost += low * cost as f32;
            self.iterate.columns.push(Column {
                pushed: [centre - pull],
                low: [low],
                high: [high],
                centre: [centre],
            });
        }
        self.iterate.multipliers.clear();
        self.matrix.clear();
        self.rows.clear();
        self.present.clear();
        for (row, multiplier) in &snapshot.rows {
            self.insert(row, *multiplier);
        }
    }

    /// Leaves out the rows that have no multiplier and are not nearly tight.
    pub fn snapshot(&self) -> Snapshot {
        let point = self.point();
        let rows = self.rows.iter().zip(&self.iterate.multipliers);
        let rows = rows.filter(|&(row, &[multiplier])| multiplier > 0.0 || row.slack(&point) <= 0.25);
        let rows = rows.map(|(row, &[multiplier])| (Arc::clone(row), multiplier / STEP)).collect();
        Snapshot { fixed: self.fixed.clone(), point, rows }
    }

    /// Says whether the row was new and can still be violated.
    pub fn add(&mut self, row: &Arc<Row>) -> bool {
        self.insert(row, 0.0)
    }

    fn insert(&mut self, row: &Arc<Row>, multiplier: f32) -> bool {
        let (mut least, mut lowest, mut highest) = (row.least, 0, 0);
        for (var, factor) in row.terms() {
            match self.fixed[var] {
                Some(value) => least -= factor * i32::from(value),
                None => (lowest, highest) = (lowest + factor.min(0), highest + factor.max(0)),
            }
        }
        self.ticks += 40 + 6 * row.terms().len() as Ticks;
        self.is_infeasible |= highest < least;
        if lowest >= least || !self.present.insert(row.hash) {
            return false;
        }
        let free = row.terms().filter(|&(var, _)| self.fixed[var].is_none());
        self.matrix.push(free.map(|(var, factor)| (var as u32, factor as f32)), least as f32);
        let scaled = multiplier * STEP;
        for &(var, factor) in &self.matrix.terms[self.rows.len()] {
            self.iterate.columns[var as usize].pushed[0] += factor * scaled;
        }
        self.iterate.multipliers.push([scaled]);
        self.rows.push(Arc::clone(row));
        true
    }

    pub fn rows(&self) -> &[Arc<Row>] {
        &self.rows
    }

    pub fn is_free(&self, var: Var) -> bool {
        self.fixed[var].is_none()
    }

    /// The values of the variables, if all are fixed.
    pub fn leaf(&self) -> Option<Vec<bool>> {
        self.fixed.iter().copied().collect()
    }

    pub fn point(&self) -> Vec<f32> {
        self.iterate.columns.iter().map(|column| column.centre[0]).collect()
    }

    pub fn sweep_ticks(&self) -> Ticks {
        (2 * self.matrix.terms.total() + 10 * self.rows.len() + self.fixed.len()) as Ticks
    }

    /// Improves the multipliers.
    pub fn improve(&mut self, sweeps: usize) -> Estimate {
        self.ticks += sweeps as Ticks * self.sweep_ticks();
        let [estimate] = ascend(&self.matrix, &mut self.iterate, sweeps);
        self.completed(estimate)
    }

    /// The estimate with the variables that are out of the rows.
    pub fn completed(&self, Estimate { bound, value }: Estimate) -> Estimate {
        let constant = if self.is_infeasible { f32::INFINITY } else { self.fixed_cost };
        Estimate { bound: bound + constant, value: value + constant }
    }

    /// The bound that any scaled multipliers prove, with one more variable fixed.
    pub fn prove(&mut self, multipliers: &[f32], decision: Option<(Var, bool)>) -> Bound {
        // With rows as small as they are kept, this leaves the sums far from overflow.
        const LARGEST: f32 = 1e4;
        self.ticks += self.sweep_ticks();
        self.reduced_costs.clear();
        self.reduced_costs.extend(self.problem.costs.iter().map(|&cost| cost as i64 * UNIT));
        let mut bound = 0;
        for (row, &multiplier) in
            self.rows.iter().zip(multipliers).filter(|&(_, &multiplier)| multiplier > 0.0)
        {
            let multiplier = ((multiplier / STEP).min(LARGEST) * UNIT as f32) as i64;
            bound += i128::from(multiplier * i64::from(row.least));
            row.terms().for_each(|(var, factor)| self.reduced_costs[var] -= multiplier * i64::from(factor));
        }
        for (var, &reduced) in self.reduced_costs.iter().enumerate() {
            let decided = decision.filter(|&(decided, _)| decided == var).map(|(_, value)| value);
            bound += i128::from(reduced) * i128::from(decided.or(self.fixed[var]).unwrap_or(reduced < 0));
        }
        if self.is_infeasible {
            Bound::INFEASIBLE
        } else {
            Bound(bound.clamp((-Bound::INFEASIBLE.0).into(), Bound::INFEASIBLE.0.into()) as i64)
        }
    }

    /// Proves the bound, and fixes each variable whose other value would lift it to `cutoff`.
    pub fn prove_and_fix(&mut self, cutoff: Cost) -> Bound {
        let multipliers = self.iterate.multipliers.as_flattened().to_vec();
        let bound = self.prove(&multipliers, None);
        for var in 0..self.fixed.len() {
            let reduced = self.reduced_costs[var];
            if self.is_free(var) && bound.whole() < cutoff && Bound(bound.0 + reduced.abs()).whole() >= cutoff
            {
                self.fix(var, reduced < 0);
            }
        }
        bound
    }

    /// Fixes a variable that is still in the rows.
    pub fn fix(&mut self, var: Var, value: bool) {
        self.fixed[var] = Some(value);
        let column = &mut self.iterate.columns[var];
        (column.low, column.high) = ([f32::from(value)], [f32::from(value)]);
    }
}
