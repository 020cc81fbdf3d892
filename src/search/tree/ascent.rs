//! A first-order method for `min c·x` subject to `Ax ≥ b` and bounds on `x`.
//!
//! It is the proximal method of multipliers (Rockafellar, 1976). Near a *centre* `x̄`, multipliers `y ≥ 0`
//! give the point `x = clamp(x̄ − step · (c − Aᵀy))`. A sweep moves each multiplier to satisfy its row
//! there (Hildreth, 1957), and then the centre moves to `x`. Any multipliers at all give a lower bound,
//! so this may be stopped at any time, and no error in it can make a bound wrong.
//!
//! Each number is an array of `N` lanes: independent copies with different bounds on the variables,
//! which vector instructions solve for little more than the price of one.

use std::array::from_fn;

use multiversion::multiversion;

use crate::problem::Groups;

/// Larger steps bring the bound nearer to the optimum, and smaller ones the point.
pub(super) const STEP: f32 = 1.7;

/// The rows, without the variables that are fixed.
#[derive(Default)]
pub(super) struct Matrix {
    pub terms: Groups<(u32, f32)>,
    pub least: Vec<f32>,
    /// How far a row's multiplier moves for each unit of violation.
    gains: Vec<f32>,
}

impl Matrix {
    pub fn push(&mut self, terms: impl Iterator<Item = (u32, f32)>, least: f32) {
        self.terms.push(terms);
        let norm: f32 = self.terms[self.least.len()].iter().map(|(_, factor)| factor * factor).sum();
        self.gains.push(if norm > 0.0 { 1.0 / norm } else { 1.0 });
        self.least.push(least);
    }

    pub fn clear(&mut self) {
        self.terms.clear();
        self.least.clear();
        self.gains.clear();
    }
}

#[derive(Clone, Copy)]
pub(super) struct Column<const N: usize> {
    /// The point before it is clamped.
    pub pushed: [f32; N],
    pub low: [f32; N],
    pub high: [f32; N],
    pub centre: [f32; N],
}

impl<const N: usize> Column<N> {
    #[inline(always)]
    fn value(&self) -> [f32; N] {
        from_fn(|lane| at_most(at_least(self.pushed[lane], self.low[lane]), self.high[lane]))
    }
}

// Unlike `f32::max` and `f32::min`, these compile to one instruction.
#[inline(always)]
fn at_least(value: f32, floor: f32) -> f32 {
    if value > floor { value } else { floor }
}

#[inline(always)]
fn at_most(value: f32, ceiling: f32) -> f32 {
    if value < ceiling { value } else { ceiling }
}

#[derive(Default)]
pub(super) struct Iterate<const N: usize> {
    pub columns: Vec<Column<N>>,
    /// Each times the step.
    pub multipliers: Vec<[f32; N]>,
    /// Room for the mean.
    sums: Vec<[f32; N]>,
}

impl Iterate<1> {
    /// Makes every lane of `wide` a copy of this.
    pub fn spread<const N: usize>(&self, wide: &mut Iterate<N>) {
        wide.columns.clear();
        wide.columns.extend(self.columns.iter().map(|column| Column {
            pushed: [column.pushed[0]; N],
            low: [column.low[0]; N],
            high: [column.high[0]; N],
            centre: [column.centre[0]; N],
        }));
        wide.multipliers.clear();
        wide.multipliers.extend(self.multipliers.iter().map(|&[multiplier]| [multiplier; N]));
    }
}

/// What a lane says about the optimum of the relaxation. Neither figure is proved.
#[derive(Clone, Copy, Default)]
pub(super) struct Estimate {
    /// The bound that the multipliers would prove.
    pub bound: f32,
    /// The Lagrangian at the present point, which nears the optimum much sooner than the bound does.
    pub value: f32,
}

/// Sweeps the rows `sweeps` times. The iterates circle the optimum, so it ends on the mean of the
/// later ones.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn ascend<const N: usize>(
    matrix: &Matrix,
    iterate: &mut Iterate<N>,
    sweeps: usize,
) -> [Estimate; N] {
    let Iterate { columns, multipliers, sums } = iterate;
    let averaged = sweeps.div_ceil(2);
    sums.clear();
    sums.resize(2 * columns.len() + multipliers.len(), [0.0; N]);
    for left in (0..sweeps).rev() {
        move_centre(columns);
        sweep(matrix, columns, multipliers);
        if left < averaged {
            each_number(columns, multipliers, sums, |number, sum| {
                *sum = from_fn(|lane| sum[lane] + number[lane])
            });
        }
    }
    let share = 1.0 / averaged as f32;
    each_number(columns, multipliers, sums, |number, sum| *number = from_fn(|lane| sum[lane] * share));
    estimates(matrix, columns, multipliers)
}

#[inline(always)]
fn each_number<const N: usize>(
    columns: &mut [Column<N>],
    multipliers: &mut [[f32; N]],
    sums: &mut [[f32; N]],
    visit: impl Fn(&mut [f32; N], &mut [f32; N]),
) {
    let (of_multipliers, of_columns) = sums.split_at_mut(multipliers.len());
    for (multiplier, sum) in multipliers.iter_mut().zip(of_multipliers) {
        visit(multiplier, sum);
    }
    for (column, [pushed, centre]) in columns.iter_mut().zip(of_columns.as_chunks_mut().0) {
        visit(&mut column.pushed, pushed);
        visit(&mut column.centre, centre);
    }
}

#[inline(always)]
fn move_centre<const N: usize>(columns: &mut [Column<N>]) {
    for column in columns {
        let value = column.value();
        column.pushed = from_fn(|lane| column.pushed[lane] + value[lane] - column.centre[lane]);
        column.centre = value;
    }
}

#[inline(always)]
fn sweep<const N: usize>(matrix: &Matrix, columns: &mut [Column<N>], multipliers: &mut [[f32; N]]) {
    for (row, multiplier) in multipliers.iter_mut().enumerate() {
        let mut missing = [matrix.least[row]; N];
        for &(var, factor) in &matrix.terms[row] {
            let value = columns[var as usize].value();
            missing = from_fn(|lane| missing[lane] - factor * value[lane]);
        }
        let change: [f32; N] = from_fn(|lane| at_least(missing[lane] * matrix.gains[row], -multiplier[lane]));
        if change.iter().fold(true, |still, &change| still & (change == 0.0)) {
            continue;
        }
        *multiplier = from_fn(|lane| multiplier[lane] + change[lane]);
        for &(var, factor) in &matrix.terms[row] {
            let pushed = &mut columns[var as usize].pushed;
            *pushed = from_fn(|lane| pushed[lane] + factor * change[lane]);
        }
    }
}

#[inline(always)]
fn estimates<const N: usize>(
    matrix: &Matrix,
    columns: &[Column<N>],
    multipliers: &[[f32; N]],
) -> [Estimate; N] {
    let mut bound = [0.0; N];
    for (multiplier, least) in multipliers.iter().zip(&matrix.least) {
        bound = from_fn(|lane| bound[lane] + least * multiplier[lane]);
    }
    let mut value = bound;
    for column in columns {
        let reduced: [f32; N] = from_fn(|lane| column.centre[lane] - column.pushed[lane]);
        let least: [f32; N] =
            from_fn(|lane| at_most(reduced[lane] * column.low[lane], reduced[lane] * column.high[lane]));
        bound = from_fn(|lane| bound[lane] + least[lane]);
        value = from_fn(|lane| value[lane] + reduced[lane] * column.centre[lane]);
    }
    from_fn(|lane| Estimate { bound: bound[lane] / STEP, value: value[lane] / STEP })
}
