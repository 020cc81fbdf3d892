//! A first-order method for `min c·x` subject to `Ax ≥ b` and bounds on `x`.
//!
//! It is the proximal method of multipliers. Near a *centre* `x̄`, multipliers `y ≥ 0` give the point
//! `x = clamp(x̄ − step · (c − Aᵀy))`. A sweep moves each multiplier to satisfy its row there, and then
//! the centre moves to `x`. Any multipliers at all give a lower bound, so this may be stopped at any
//! time, and no error in it can make a bound wrong.
//!
//! Each number is an array of `N` lanes: independent copies with different bounds on the variables,
//! which vector instructions solve for little more than the price of one.

use std::array::from_fn;

use multiversion::multiversion;

use super::knob;
use crate::problem::Groups;

/// The rows, without the variables that are fixed.
#[derive(Default)]
pub(super) struct Matrix {
    pub terms: Groups<(u32, f32)>,
    pub least: Vec<f32>,
    /// How far a row's multiplier moves for each unit of violation.
    pub gains: Vec<f32>,
    pub step: f32,
}

impl Matrix {
    pub fn push(&mut self, terms: impl Iterator<Item = (u32, f32)>, least: f32) {
        self.terms.push(terms);
        let norm: f32 = self.terms[self.least.len()].iter().map(|(_, factor)| factor * factor).sum();
        self.gains.push(knob!("OM", 1.0) / norm.max(1.0));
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

/// Sweeps the rows `sweeps` times, and returns an estimate of each lane's bound.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn ascend<const N: usize>(matrix: &Matrix, iterate: &mut Iterate<N>, sweeps: usize) -> [f32; N] {
    let Iterate { columns, multipliers } = iterate;
    let every = knob!("PE", 2.0) as usize;
    for sweep in 0..sweeps {
        if sweep % every == 0 {
            for column in columns.iter_mut() {
                let value = column.value();
                column.pushed = from_fn(|lane| column.pushed[lane] + value[lane] - column.centre[lane]);
                column.centre = value;
            }
        }
        for (row, multiplier) in multipliers.iter_mut().enumerate() {
            let mut missing = [matrix.least[row]; N];
            for &(var, factor) in &matrix.terms[row] {
                let value = columns[var as usize].value();
                missing = from_fn(|lane| missing[lane] - factor * value[lane]);
            }
            let change: [f32; N] =
                from_fn(|lane| at_least(missing[lane] * matrix.gains[row], -multiplier[lane]));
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
    let mut bound = [0.0; N];
    for (multiplier, least) in multipliers.iter().zip(&matrix.least) {
        bound = from_fn(|lane| bound[lane] + least * multiplier[lane]);
    }
    for column in columns.iter() {
        let reduced: [f32; N] = from_fn(|lane| column.centre[lane] - column.pushed[lane]);
        bound = from_fn(|lane| {
            bound[lane] + at_most(reduced[lane] * column.low[lane], reduced[lane] * column.high[lane])
        });
    }
    bound.map(|bound| bound / matrix.step)
}
