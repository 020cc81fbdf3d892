//! What all workers on one part share of its tree.

use std::sync::{Arc, Mutex, OnceLock};

use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::branching::Pseudocosts;
use super::cutting::Cutter;
use super::frontier::{Frontier, NodeMemory};
use super::open::OpenTree;
use super::relaxation::{Relaxation, Snapshot};
use crate::problem::Problem;
use crate::search::cuts::Row;
use crate::search::incumbent::{Job, lock};
use crate::search::log::{Log, NodeId};
use crate::search::resume::Aim;
use crate::search::worker::Ticks;

/// The other solvers wait no longer than this for the root, and then take its rows as they are.
pub(super) const ROOT_WORK: Ticks = 200_000_000;

pub(in crate::search) struct Tree<'a> {
    pub(super) log: Option<&'a dyn Log>,
    pub(super) frontier: Frontier,
    /// Whether the branch and cut is among the methods, and so will supply the rows.
    is_searched: bool,
    root_rows: OnceLock<Vec<Arc<Row>>>,
    /// `None` unless the tree is saved.
    pub aim: Option<Aim>,
    /// In a tree that is saved, those of the searcher that branched last.
    pub(super) pseudocosts: Mutex<Option<Pseudocosts>>,
}

impl<'a> Tree<'a> {
    /// With a log comes its name for the root.
    pub fn new(is_searched: bool, memory: Arc<NodeMemory>, log: Option<(&'a dyn Log, NodeId)>) -> Self {
        let (log, root) = log.unzip();
        Self {
            log,
            frontier: Frontier::new(memory, root.unwrap_or_default()),
            is_searched,
            root_rows: OnceLock::new(),
            aim: None,
            pseudocosts: Mutex::default(),
        }
    }

    /// Goes on from an earlier search. No searcher may have begun.
    pub fn restore(&self, OpenTree { nodes, floor, pseudocosts }: OpenTree) {
        // The root will not come again, but the rows of any node hold everywhere.
        if let Some(node) = nodes.first().filter(|node| self.is_searched && node.depth > 0) {
            self.root_rows.get_or_init(|| node.start.rows.iter().map(|(row, _)| Arc::clone(row)).collect());
        }
        *lock(&self.pseudocosts) = pseudocosts;
        self.frontier.restore(nodes, floor);
    }

    /// The searchers may be at work meanwhile.
    pub fn open(&self, problem: &Problem) -> OpenTree {
        let (nodes, floor) = self.frontier.open_nodes(problem);
        OpenTree { nodes, floor, pseudocosts: lock(&self.pseudocosts).clone() }
    }

    /// The rows that matter at the optimum of the root's relaxation, as a start for another solver;
    /// `None` while the branch and cut is still at it. They hold for every minimal solution, and so
    /// for some optimum.
    pub fn root_rows(&self, job: Job, rng: &mut SmallRng) -> Option<&[Arc<Row>]> {
        if !self.is_searched || self.frontier.is_abandoned() {
            self.root_rows.get_or_init(|| solve_root(job, rng));
        }
        self.root_rows.get().map(Vec::as_slice)
    }

    /// Only the first call counts.
    pub(super) fn publish_root(&self, relaxation: &Relaxation) {
        self.root_rows.get_or_init(|| relaxation.snapshot().into_rows());
    }
}

fn solve_root(job: Job, rng: &mut SmallRng) -> Vec<Arc<Row>> {
    let mut relaxation = Relaxation::new(job.problem);
    let mut cutter = Cutter::new(job, false, SmallRng::from_rng(rng));
    relaxation.load(&Snapshot::root(job.problem), None);
    while cutter.round(&mut relaxation)
        && relaxation.ticks + cutter.separator.ticks < ROOT_WORK
        && !job.stop.is_due()
    {}
    relaxation.snapshot().into_rows()
}
