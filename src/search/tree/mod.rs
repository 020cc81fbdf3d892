//! Branch and cut (Padberg and Rinaldi, 1991) on a first-order relaxation, with every bound proved in
//! integer arithmetic.
//!
//! Every minimal solution below the cutoff stays under some open node. Estimates in floating point
//! only steer the search: a node is pruned, or a variable fixed, by a proved [`relaxation::Bound`] alone.

mod ascent;
mod branching;
mod cutting;
mod diving;
mod frontier;
mod relaxation;
mod shared;

use std::sync::Arc;

use rand::rngs::SmallRng;

use branching::{Brancher, Choice};
use cutting::Cutter;
use frontier::Node;
pub(super) use frontier::NodeMemory;
use relaxation::Relaxation;
use shared::ROOT_WORK;
pub(super) use shared::Tree;

use super::incumbent::Job;
use super::local::Trimmer;
use super::worker::{TURN, Ticks, Turn, Worker};
use crate::problem::Cost;

pub(super) const NAME: &str = "branch and cut";

/// Rounding the relaxation's point to a solution may take one part in this many of the time.
const ROUNDING_PERIOD: Ticks = 12;
/// The first branches shape the whole tree, so above this depth they try several batches of candidates.
const CAREFUL_DEPTH: usize = 4;
const CAREFUL_BATCHES: usize = 4;

pub(super) struct BranchAndCut<'a> {
    job: Job<'a>,
    tree: &'a Tree,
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
    pub fn new(job: Job<'a>, tree: &'a Tree, rng: SmallRng) -> Self {
        Self {
            job,
            tree,
            number: tree.frontier.join(),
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
        let node = self.held.pop().or_else(|| self.tree.frontier.claim(self.number, self.job.problem))?;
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
        if node.depth == 0 && (!is_rising || self.spent() >= ROOT_WORK) {
            self.tree.publish_root(&self.relaxation);
        }
        node.bound = node.bound.max(self.relaxation.prove_and_fix(job.cutoff()));
        is_open(&node)?;
        if self.spent_rounding * ROUNDING_PERIOD <= self.spent() {
            self.round();
            is_open(&node)?;
        }
        if is_rising || job.stop.is_due() { Some(node) } else { self.branch(node) }
    }

    fn branch(&mut self, node: Node) -> Option<Node> {
        let is_careful = node.depth < CAREFUL_DEPTH && self.relaxation.sweep_ticks() < TURN / 2;
        let batches = if is_careful { CAREFUL_BATCHES } else { 1 };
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
                self.dive();
            }
        }
        None
    }

    fn round(&mut self) {
        self.trimmer.round(self.job, &self.relaxation.point());
        self.spent_rounding += self.trimmer.take_ticks();
    }

    /// Looks for a solution under the node just branched on, if diving has not had its share.
    fn dive(&mut self) {
        let before = self.spent();
        if self.spent_diving <= diving::allowance(before) {
            diving::dive(self.job, &mut self.relaxation, &mut self.cutter);
            self.round();
            self.spent_diving += self.spent() - before;
        }
    }
}

impl Worker for BranchAndCut<'_> {
    fn take_turn(&mut self) -> Result<Turn, String> {
        let (frontier, before) = (&self.tree.frontier, self.spent());
        let Some(node) = self.current.take().or_else(|| self.open()) else {
            return Ok(if frontier.is_abandoned() { Turn::Retired } else { Turn::Idle });
        };
        self.current = self.work_on(node);
        let least = frontier.settle(self.number, &mut self.held, self.current.as_ref());
        self.job.raise(least.map_or(Cost::MAX, |bound| bound.whole()).min(self.job.cutoff()), NAME);
        Ok(Turn::Worked { ticks: self.spent() - before, share: 1.0 })
    }
}

impl Drop for BranchAndCut<'_> {
    fn drop(&mut self) {
        self.tree.frontier.abandon();
    }
}
