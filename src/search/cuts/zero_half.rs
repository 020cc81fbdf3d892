//! Zero-half cuts (Caprara and Fischetti, 1996): add some rows, halve the sum, and round up.
//!
//! Adding `x ≥ 0` or `−x ≥ −1` makes each coefficient of the sum even. If the right side is then
//! odd, half of it can be rounded up, since the left side is an integer. Three edges of a triangle
//! give `x + y + z ≥ 2`; an odd ring of cycles gives a Möbius ladder inequality.
//!
//! The cut is violated when the slacks of all that was added come to less than 1. A walk that keeps
//! cancelling a heavy odd column finds sums of few rows, and so sparse cuts.

use std::sync::Arc;

use itertools::Itertools;
use rand::Rng;
use rand::rngs::SmallRng;
use rustc_hash::FxHashSet;

use super::{Origin, Row};
use crate::groups::Groups;
use crate::problem::Var;
use crate::search::tuning::zero_half::*;
use crate::search::worker::{TURN, Ticks};
use crate::stop::Stop;

/// A cap on the numbers in a cut, which keeps all sums far from overflow.
const LARGEST: i32 = 50;

/// Violated cuts from `walks` walks, the deepest first.
pub(in crate::search) fn zero_half_cuts<Scope>(
    rows: &[Arc<Row<Scope>>],
    point: &[f32],
    walks: usize,
    is_traced: bool,
    rng: &mut SmallRng,
    stop: &Stop,
) -> (Vec<Row<Scope>>, Ticks) {
    let mut walker = Walker::new(rows, point);
    let (mut cuts, mut different) = (Vec::new(), FxHashSet::default());
    for _ in 0..if walker.rows.is_empty() { 0 } else { walks } {
        if walker.ticks > TURN && stop.is_due() {
            break;
        }
        let Some(members) = walker.walk(rng) else { continue };
        let members = members.iter().map(|&member| walker.rows[member].row);
        let cut = halved(members.clone().map(|row| &**row), point);
        let length = cut.terms().map(|(_, coefficient)| (coefficient as f32).powi(2)).sum::<f32>().sqrt();
        let is_small =
            cut.terms().map(|(_, factor)| factor).chain([cut.rhs]).all(|number| number.abs() <= LARGEST);
        if cut.slack(point) < -LEAST_VIOLATION && is_small && different.insert(cut.hash) {
            let depth = cut.slack(point) / length;
            cuts.push((depth, cut.traced(is_traced, || Origin::HalfOf(members.cloned().collect()))));
        }
    }
    cuts.sort_by(|x, y| x.0.total_cmp(&y.0));
    (cuts.into_iter().map(|(_, cut)| cut).collect(), walker.ticks)
}

/// Valid for any rows; `point` only chooses the bound that makes each coefficient even.
fn halved<'a, Scope: 'a>(rows: impl Iterator<Item = &'a Row<Scope>> + Clone, point: &[f32]) -> Row<Scope> {
    let mut rhs: i32 = rows.clone().map(|row| row.rhs).sum();
    let all = rows.flat_map(Row::terms).sorted_unstable_by_key(|&(var, _)| var);
    let sums = all.coalesce(|x, y| if x.0 == y.0 { Ok((x.0, x.1 + y.1)) } else { Err((x, y)) });
    let halves = sums.map(|(var, sum)| {
        let from_above = sum % 2 != 0 && point[var] > 0.5;
        rhs -= i32::from(from_above);
        (var, (sum + i32::from(!from_above)).div_euclid(2))
    });
    let terms = halves.filter(|&(_, half)| half != 0).collect_vec();
    Row::new(terms, (rhs + 1).div_euclid(2))
}

struct Candidate<'a, Scope> {
    row: &'a Arc<Row<Scope>>,
    /// The parity of the right side, after the variables above one half are complemented.
    is_odd: bool,
}

struct Walker<'a, Scope> {
    rows: Vec<Candidate<'a, Scope>>,
    odd_columns: Groups<Var>,
    odd_rows: Groups<usize>,
    /// What leaving each column odd costs: its distance from the nearer bound.
    weights: Vec<f32>,
    /// How the cost would change if each row were added to the sum.
    changes: Vec<f32>,
    is_odd: Vec<bool>,
    ticks: Ticks,
}

impl<'a, Scope> Walker<'a, Scope> {
    fn new(all: &'a [Arc<Row<Scope>>], point: &[f32]) -> Self {
        let weights = point.iter().map(|&value| value.min(1.0 - value)).collect_vec();
        let (mut rows, mut odd_columns, mut changes) = (Vec::new(), Groups::default(), Vec::new());
        for (row, slack) in
            all.iter().map(|row| (row, row.slack(point))).filter(|&(_, slack)| slack < MOST_SLACK)
        {
            let odd = row.terms().filter(|&(_, coefficient)| coefficient % 2 != 0).map(|(var, _)| var);
            let complemented = odd.clone().filter(|&var| point[var] > 0.5).count() as i32;
            let counted = odd.filter(|&var| weights[var] > LEAST_WEIGHT);
            if counted.clone().next().is_some() {
                changes.push(slack.max(0.0) + counted.clone().map(|var| weights[var]).sum::<f32>());
                odd_columns.push(counted);
                rows.push(Candidate { row, is_odd: (row.rhs + complemented) % 2 != 0 });
            }
        }
        let entries = (0..rows.len()).flat_map(|row| odd_columns[row].iter().map(move |&var| (var, row)));
        let odd_rows = Groups::by_key(point.len(), entries);
        let ticks = 40 * odd_columns.total() as Ticks;
        Self { rows, odd_columns, odd_rows, weights, changes, is_odd: vec![false; point.len()], ticks }
    }

    /// The rows of the most violated odd sum on one walk, if there is any.
    fn walk(&mut self, rng: &mut SmallRng) -> Option<Vec<usize>> {
        let (mut members, mut odd) = (Vec::new(), Vec::new());
        let (mut cost, mut is_odd, mut best) = (0.0, false, (1.0 - 2.0 * LEAST_VIOLATION, 0));
        let mut next = Some(rng.random_range(0..self.rows.len()));
        while let Some(row) = next.filter(|_| members.len() < LONGEST_WALK && cost < HOPELESS_COST) {
            cost += self.changes[row];
            is_odd ^= self.rows[row].is_odd;
            members.push(row);
            for index in 0..self.odd_columns[row].len() {
                let var = self.odd_columns[row][index];
                self.flip(var);
                match odd.iter().position(|&other| other == var) {
                    Some(at) => _ = odd.swap_remove(at),
                    None => odd.push(var),
                }
            }
            if is_odd && cost < best.0 {
                best = (cost, members.len());
            }
            next = self.best_row(&odd, &members);
        }
        odd.into_iter().for_each(|var| self.flip(var));
        members.truncate(best.1);
        (best.1 > 0).then_some(members)
    }

    fn flip(&mut self, var: Var) {
        self.is_odd[var] ^= true;
        let shift = if self.is_odd[var] { -2.0 } else { 2.0 } * self.weights[var];
        self.odd_rows[var].iter().for_each(|&row| self.changes[row] += shift);
        self.ticks += 20 + 2 * self.odd_rows[var].len() as Ticks;
    }

    fn best_row(&mut self, odd: &[Var], members: &[usize]) -> Option<usize> {
        let mut best = (f32::INFINITY, None);
        for &var in odd {
            for &row in &self.odd_rows[var] {
                if self.changes[row] < best.0 && !members.contains(&row) {
                    best = (self.changes[row], Some(row));
                }
            }
            self.ticks += 15 + 2 * self.odd_rows[var].len() as Ticks;
        }
        best.1
    }
}
