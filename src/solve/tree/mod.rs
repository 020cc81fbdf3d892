//! Branch and cut on a first-order relaxation, with every bound proved in integer arithmetic.
//!
//! Every minimal solution below the cutoff stays under some open node. Estimates in floating point
//! only steer the search: a node is pruned, or a variable fixed, by a proved [`relaxation::Bound`] alone.

mod ascent;
mod branching;
mod cutting;
mod frontier;
mod relaxation;

use std::sync::Arc;

use itertools::Itertools;
use rand::SeedableRng;
use rand::rngs::SmallRng;

use branching::{Brancher, Choice};
use cutting::Cutter;
pub(super) use frontier::Frontier;
use frontier::Node;
use relaxation::{Relaxation, Snapshot};

use super::board::Job;
use super::cuts::Row;
use super::local::Trimmer;
use super::method::{Method, TURN, Ticks, Turn, Worker};
use crate::problem::Cost;

/// The rows that matter at the optimum of the root's relaxation, as a start for another solver.
/// They hold for every minimal solution, and so for some optimum.
pub(super) fn root_rows(job: Job, rng: &mut SmallRng) -> Vec<Arc<Row>> {
    const BUDGET: Ticks = 200_000_000;
    let (mut relaxation, mut cutter) =
        (Relaxation::new(job.problem), Cutter::new(job, SmallRng::from_rng(rng)));
    relaxation.load(&Snapshot::root(job.problem), None);
    while cutter.round(&mut relaxation)
        && relaxation.ticks + cutter.separator.ticks < BUDGET
        && !job.stop.is_due()
    {}
    relaxation.load(&relaxation.snapshot(), None);
    relaxation.rows().to_vec()
}

pub(super) struct BranchAndCut<'a> {
    job: Job<'a>,
    /// Which of the frontier's searchers this is.
    number: usize,
    relaxation: Relaxation<'a>,
    cutter: Cutter<'a>,
    brancher: Brancher,
    trimmer: Trimmer<'a>,
    /// The node in the relaxation.
    current: Option<Node>,
    /// Nodes for which the frontier had no room.
    held: Vec<Node>,
    spent_rounding: Ticks,
    spent_diving: Ticks,
}

impl<'a> BranchAndCut<'a> {
    pub fn new(job: Job<'a>, rng: SmallRng) -> Self {
        Self {
            job,
            number: job.frontier().join(),
            relaxation: Relaxation::new(job.problem),
            cutter: Cutter::new(job, rng),
            brancher: Brancher::new(job.problem),
            trimmer: Trimmer::new(job.problem),
            current: None,
            held: Vec::new(),
            spent_rounding: 0,
            spent_diving: 0,
        }
    }

    fn spent(&self) -> Ticks {
        self.relaxation.ticks + self.cutter.separator.ticks + self.spent_rounding
    }

    fn open(&mut self) -> Option<Node> {
        let node = self.held.pop().or_else(|| self.job.frontier().claim(self.number, self.job.problem))?;
        self.relaxation.load(&node.start, node.decision);
        self.cutter.begin(node.depth == 0);
        Some(node)
    }

    /// One round of work on a node; returns it if it needs more.
    fn work_on(&mut self, mut node: Node) -> Option<Node> {
        let job = self.job;
        let is_open = |node: &Node| (node.bound.whole() < job.cutoff()).then_some(());
        is_open(&node)?;
        let is_rising = self.cutter.round(&mut self.relaxation);
        node.bound = node.bound.max(self.relaxation.prove_and_fix(job.cutoff()));
        is_open(&node)?;
        if self.spent_rounding * 12 <= self.spent() {
            self.round();
            is_open(&node)?;
        }
        if is_rising || job.stop.is_due() { Some(node) } else { self.branch(node) }
    }

    fn branch(&mut self, node: Node) -> Option<Node> {
        // The first branches shape the whole tree, so they are chosen with more care, time permitting.
        let batches = if node.depth < 4 && self.relaxation.sweep_ticks() < TURN / 2 { 4 } else { 1 };
        match self.brancher.choose(&mut self.relaxation, self.cutter.estimate, self.job.cutoff(), batches) {
            Choice::Pruned => {}
            Choice::Fixed => return Some(node),
            Choice::Leaf(chosen) => _ = self.job.offer(&chosen),
            Choice::Branch(var, bounds) => {
                let start = Arc::new(self.relaxation.snapshot());
                for (value, bound) in [false, true].into_iter().zip(bounds) {
                    let (bound, start) = (bound.max(node.bound), Arc::clone(&start));
                    self.held.push(Node {
                        bound,
                        depth: node.depth + 1,
                        start,
                        decision: Some((var, value)),
                    });
                }
                // Early on the bound often waits for the best solution; later it is the other way round.
                if self.spent_diving <= (self.spent() / 2).min(100_000_000 + self.spent() / 10) {
                    self.dive();
                }
            }
        }
        None
    }

    fn round(&mut self) {
        self.trimmer.round(self.job, &self.relaxation.point());
        self.spent_rounding += self.trimmer.take_ticks();
    }

    /// Looks for a solution under the node just branched on, by choosing the variables that the
    /// relaxation likes best, a few at a time.
    fn dive(&mut self) {
        let before = self.spent();
        while !self.job.stop.is_due() {
            let point = self.relaxation.point();
            let open = (0..point.len())
                .filter(|&var| self.relaxation.is_free(var) && (0.1..0.9).contains(&point[var]));
            let favourites = open.sorted_by(|&x, &y| point[y].total_cmp(&point[x])).collect_vec();
            if favourites.is_empty() || self.cutter.estimate > self.job.cutoff() as f32 - 0.8 {
                self.round();
                break;
            }
            // Large problems take larger steps, so that a dive has a bounded number of them.
            let step = 1 + favourites.len() / 150 + point.len() / 2000;
            favourites.iter().take(step).for_each(|&var| self.relaxation.fix(var, true));
            self.cutter.follow(&mut self.relaxation);
        }
        self.spent_diving += self.spent() - before;
    }
}

impl Worker for BranchAndCut<'_> {
    fn take_turn(&mut self) -> Result<Turn, String> {
        let (frontier, before) = (self.job.frontier(), self.spent());
        let Some(node) = self.current.take().or_else(|| self.open()) else {
            return Ok(if frontier.is_abandoned() { Turn::Retired } else { Turn::Idle });
        };
        self.current = self.work_on(node);
        let least = frontier.settle(self.number, &mut self.held, self.current.as_ref());
        self.job.raise(
            least.map_or(Cost::MAX, |bound| bound.whole()).min(self.job.cutoff()),
            Method::BranchAndCut,
        );
        Ok(Turn::Worked { ticks: self.spent() - before, share: 1.0 })
    }
}

impl Drop for BranchAndCut<'_> {
    fn drop(&mut self) {
        self.job.frontier().abandon();
    }
}
