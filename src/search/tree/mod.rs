//! Branch and cut (Padberg and Rinaldi, 1991) on a first-order relaxation, with every bound proved in
//! integer arithmetic.
//!
//! Every minimal solution below the cutoff stays under some open node, or a symmetric one does. Estimates in
//! floating point only steer the search: it prunes by a proved [`relaxation::Bound`] alone.

mod ascent;
mod branching;
mod cutting;
mod diving;
mod dual;
mod frontier;
mod lanes;
mod open;
mod orbits;
mod packing;
mod refining;
mod relaxation;
mod shared;

use std::sync::Arc;

use rand::rngs::SmallRng;

use branching::{Brancher, Choice};
use cutting::Cutter;
pub(super) use dual::Dual;
use frontier::Node;
pub(super) use frontier::NodeMemory;
pub(super) use open::OpenTree;
pub(super) use packing::PackedTree;
use relaxation::{Proved, Relaxation};
pub(super) use shared::Tree;

use super::aim::Aim;
use super::incumbent::{Job, lock};
use super::local::Trimmer;
use super::worker::{Ticks, Turn, Worker};
use crate::problem::{Cost, Planted, Var};
use crate::search::tuning::tree::*;

pub(super) const NAME: &str = "branch and cut";

/// Where a round of work has left a node.
enum Progress {
    Open,
    Closed,
    Branched,
}

pub(super) struct BranchAndCut<'a> {
    job: Job<'a>,
    tree: &'a Tree<'a>,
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
    /// Whether the relaxation is in a dive under the node that was last branched on.
    is_diving: bool,
    spent_rounding: Ticks,
    spent_diving: Ticks,
}

impl<'a> BranchAndCut<'a> {
    pub fn new(job: Job<'a>, tree: &'a Tree<'a>, rng: SmallRng) -> Self {
        Self {
            job,
            tree,
            number: tree.frontier.join(),
            relaxation: Relaxation::new(job.problem),
            cutter: Cutter::new(job, tree.log.is_some(), rng),
            brancher: Brancher::new(job.problem, lock(&tree.pseudocosts).clone()),
            trimmer: Trimmer::new(job.problem),
            current: None,
            held: Vec::new(),
            is_diving: false,
            spent_rounding: 0,
            spent_diving: 0,
        }
    }

    fn spent(&self) -> Ticks {
        self.relaxation.ticks + self.cutter.separator.ticks + self.spent_rounding
    }

    fn worked_since(&self, before: Ticks) -> Turn {
        Turn::Worked { ticks: self.spent() - before, share: self.share() }
    }

    fn share(&self) -> f64 {
        // All the others wait for the root, or for its bound.
        if self.current.as_ref().is_some_and(|node| node.depth == 0) {
            return 1.0;
        }
        // A gap below one typical cost takes few nodes, however long each is.
        let narrowness = f64::from(self.job.gap()).min(1.0);
        let mut promise = LONG_SWEEP / (self.relaxation.sweep_ticks() as f64 * narrowness);
        // With several searchers, one has a thread to itself whatever its share.
        if self.tree.frontier.searchers() > 1 {
            promise = promise.min(WIDE_GAP / f64::from(self.job.gap()));
        }
        promise.powi(2).clamp(LEAST_SHARE, 1.0)
    }

    fn open(&mut self) -> Option<Node> {
        let node = self.held.pop().or_else(|| self.tree.frontier.claim(self.number, self.job.problem))?;
        self.job.recorder().opened_node();
        self.relaxation.log = self.tree.log.map(|log| (log, node.id));
        self.relaxation.load(&node.start, node.decision);
        self.cutter.begin(node.depth == 0);
        Some(node)
    }

    fn work_before_referee(&mut self, node: &mut Node) -> Progress {
        let Some(referee) = self.job.referee() else { return self.work_on(node) };
        let (before, held) = (self.relaxation.fixings().to_vec(), self.held.len());
        let progress = self.work_on(node);
        let after = self.relaxation.fixings();
        let left = match progress {
            Progress::Open => vec![(after.to_vec(), node.bound.whole())],
            Progress::Closed | Progress::Branched => self.held[held..].iter().map(Node::outline).collect(),
        };
        referee.worked_on(self.job, &before, after, &left);
        progress
    }

    /// One round of work on a node.
    fn work_on(&mut self, node: &mut Node) -> Progress {
        let job = self.job;
        let is_pruned =
            |node: &Node| node.bound.whole() + Cost::from(Planted::EagerClosing.is_on()) >= job.cutoff();
        if is_pruned(node) {
            return Progress::Closed;
        }
        let is_rising = self.cutter.round(&mut self.relaxation);
        *lock(&self.tree.point) = self.relaxation.point();
        if node.depth == 0 && !is_rising {
            self.tree.publish_root(&self.relaxation);
        }
        node.bound = node.bound.max(self.relaxation.prove_and_fix(job.cutoff()));
        if !is_pruned(node) && self.spent_rounding <= diving::rounding_allowance(self.spent()) {
            self.round();
        }
        if is_pruned(node) {
            Progress::Closed
        } else if is_rising || job.stop.is_due() {
            Progress::Open
        } else if let Some(chosen) = self.relaxation.leaf() {
            self.close_leaf(&chosen)
        } else {
            self.try_branching(node)
        }
    }

    /// A solution brings the cutoff down to its own cost, and anything else violates a row.
    fn close_leaf(&mut self, chosen: &[bool]) -> Progress {
        self.job.offer(chosen);
        if let Some(row) = self.cutter.violated_at(chosen) {
            self.relaxation.add(&row);
        }
        let proved = self.relaxation.prove(&[], None);
        debug_assert!(
            proved.bound.whole() >= self.job.problem.cost(chosen),
            "a leaf's bound is its cost at least"
        );
        self.relaxation.record(proved);
        Progress::Closed
    }

    fn try_branching(&mut self, node: &Node) -> Progress {
        match self.brancher.choose(&mut self.relaxation, self.cutter.estimate, self.job.cutoff()) {
            Choice::Pruned => Progress::Closed,
            Choice::Fixed => Progress::Open,
            Choice::Branch(var, bounds) => {
                self.branch(node, var, bounds);
                self.is_diving = self.spent_diving <= diving::allowance(self.spent());
                Progress::Branched
            }
        }
    }

    fn branch(&mut self, parent: &Node, var: Var, bounds: [Proved; 2]) {
        debug_assert!(self.relaxation.is_free(var), "the children must differ from their parent");
        let start = Arc::new(self.relaxation.snapshot());
        let ids = self.tree.log.map(|log| log.branched(parent.id, var)).unwrap_or_default();
        let refusing = orbits::refusing_orbit(&start, var, self.tree.symmetries(self.job.problem));
        let starts = [refusing.map_or_else(|| Arc::clone(&start), Arc::new), start];
        for (value, id, start, Proved { bound, reason }) in
            itertools::izip!([false, true], ids, starts, bounds)
        {
            if let Some((log, reason)) = self.tree.log.zip(reason) {
                log.bounded(id, reason);
            }
            let (bound, depth, decision) = (bound.max(parent.bound), parent.depth + 1, Some((var, value)));
            self.held.push(Node { id, bound, depth, start, decision, shard: parent.shard });
        }
        if self.tree.aim.is_some() {
            *lock(&self.tree.pseudocosts) = Some(self.brancher.pseudocosts.clone());
        }
    }

    /// Keeps a node for the next turn. A root can take hours, so a saved one has the work done so far.
    fn keep(&mut self, mut node: Node) {
        if self.tree.aim.is_some() && node.depth == 0 {
            node.start = Arc::new(self.relaxation.snapshot());
        }
        self.current = Some(node);
    }

    /// Hands in the nodes, and passes on what the tree now proves.
    fn report(&mut self) {
        let (job, frontier) = (self.job, &self.tree.frontier);
        let bound = frontier.settle(self.number, &mut self.held, self.current.as_ref(), job.cutoff());
        match self.tree.aim {
            // The other shards have nodes too, so this is no bound on the part.
            Some(Aim::Shard) if bound >= job.cutoff() => job.set_aside(),
            Some(Aim::Shard) => {}
            _ => job.raise(bound.min(job.cutoff()), NAME),
        }
        if matches!(self.tree.aim, Some(Aim::Grow { nodes }) if frontier.has_grown_to(nodes)) {
            job.set_aside();
        }
    }

    fn round(&mut self) {
        self.trimmer.round(self.job, &self.relaxation.point());
        self.spent_rounding += self.trimmer.take_ticks();
    }

    /// One step of a dive. The last rounds the point.
    fn dive(&mut self) {
        let before = self.spent();
        self.is_diving = diving::step(self.job, &mut self.relaxation, &mut self.cutter);
        if !self.is_diving {
            self.round();
        }
        self.spent_diving += self.spent() - before;
    }
}

impl Worker for BranchAndCut<'_> {
    fn take_turn(&mut self) -> Result<Turn, String> {
        let (frontier, before) = (&self.tree.frontier, self.spent());
        if self.is_diving {
            self.dive();
            return Ok(self.worked_since(before));
        }
        let Some(mut node) = self.current.take().or_else(|| self.open()) else {
            return Ok(if frontier.is_abandoned() { Turn::Retired } else { Turn::Idle });
        };
        match (self.work_before_referee(&mut node), self.tree.log) {
            (Progress::Open, _) => self.keep(node),
            (Progress::Closed, Some(log)) => log.closed(node.id),
            (Progress::Closed | Progress::Branched, _) => {}
        }
        self.report();
        Ok(self.worked_since(before))
    }
}

impl Drop for BranchAndCut<'_> {
    fn drop(&mut self) {
        self.tree.frontier.abandon();
        if self.tree.aim.is_none() || self.job.lower() >= self.job.upper() {
            self.tree.frontier.clear();
        }
    }
}
