//! The rounds at one node: improve the multipliers, then add rows that the point violates.

use std::collections::VecDeque;
use std::sync::Arc;

use rand::rngs::SmallRng;

use super::knob;
use super::relaxation::Relaxation;
use crate::solve::board::Job;
use crate::solve::cuts::{Row, Separator, zero_half_cuts};
use crate::solve::method::Ticks;

pub(super) struct Cutter<'a> {
    job: Job<'a>,
    rng: SmallRng,
    separator: Separator<'a>,
    /// Rows found lately at any node; looking through them is cheaper than separating.
    pool: VecDeque<Arc<Row>>,
    is_root: bool,
    /// The best estimate after each round at this node.
    record: Vec<f32>,
    pub estimate: f32,
    halving: bool,
}

impl<'a> Cutter<'a> {
    pub fn new(job: Job<'a>, rng: SmallRng) -> Self {
        Self {
            job,
            rng,
            separator: Separator::new(job.problem),
            pool: VecDeque::new(),
            is_root: true,
            record: Vec::new(),
            estimate: 0.0,
            halving: false,
        }
    }

    pub fn take_ticks(&mut self) -> Ticks {
        std::mem::take(&mut self.separator.ticks)
    }

    pub fn begin(&mut self, is_root: bool) {
        (self.is_root, self.halving) = (is_root, !is_root);
        self.record.clear();
    }

    /// Says whether another round is worth its time.
    pub fn round(&mut self, relaxation: &mut Relaxation) -> bool {
        let goal = self.job.cutoff() as f32 - 1.0;
        if self.is_root || !self.record.is_empty() {
            self.add_rows(relaxation);
        }
        let sweeps = if self.is_root { knob!("RS", 30.0) } else { knob!("NS", 30.0) } as usize;
        for _ in 0..sweeps / 10 {
            self.estimate = relaxation.improve(10);
            if self.estimate > goal + 0.001 || self.job.stop.is_due() {
                break;
            }
        }
        let best = self.record.last().map_or(self.estimate, |&last| last.max(self.estimate));
        self.record.push(best);
        let (window, least) = if self.is_root {
            (knob!("RW", 5.0), knob!("RG", 0.03))
        } else {
            (knob!("NW", 1.0), knob!("NG", 0.3))
        };
        let Some(&earlier) = self.record.iter().rev().nth(window as usize) else { return true };
        let is_rising = best - earlier > least * (goal - best).max(0.1);
        if !self.halving && best - earlier < 0.3 * (goal - best).max(0.1) {
            self.halving = true;
            return true;
        }
        is_rising
    }

    fn add_rows(&mut self, relaxation: &mut Relaxation) {
        if self.is_root && self.record.len() % 3 == 2 {
            relaxation.load(&relaxation.snapshot(knob!("RKEEP", 0.2)), None);
        }
        let point = relaxation.point();
        for row in &self.pool {
            self.separator.ticks += 5 + row.terms().len() as Ticks;
            if row.slack(&point) < -knob!("PV", 0.05) {
                relaxation.add(row);
            }
        }
        let mut found = self.separator.violated(&point, &mut self.rng);
        if self.halving {
            let walks = (relaxation.rows().len() as f32
                * if self.is_root { knob!("RZ", 0.5) } else { knob!("NZ", 0.1) })
                as usize;
            let (cuts, ticks) =
                zero_half_cuts(relaxation.rows().iter().map(|row| &**row), &point, walks, &mut self.rng);
            self.separator.ticks += ticks;
            found.extend(cuts.into_iter().take((point.len() as f32 * knob!("ZM", 0.2)) as usize + 5));
        }
        for row in found.into_iter().map(Arc::new) {
            if relaxation.add(&row) {
                self.pool.push_back(row);
            }
        }
        self.pool.drain(..self.pool.len().saturating_sub(knob!("POOL", 3000.0) as usize));
    }
}
