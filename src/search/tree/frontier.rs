//! The open nodes of one search tree, shared by all threads. The one with the least bound goes first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::relaxation::{Bound, Snapshot};
use crate::problem::{Problem, Var};
use crate::search::incumbent::lock;
use crate::search::log::NodeId;

pub(super) struct Node {
    pub id: NodeId,
    pub bound: Bound,
    pub depth: usize,
    /// The parent's relaxation, and the branch taken from it.
    pub start: Arc<Snapshot>,
    pub decision: Option<(Var, bool)>,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.cmp(&self.bound)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.bound == other.bound
    }
}

impl Eq for Node {}

/// Every solution below the cutoff is under a node that waits here or that a thread has claimed.
pub(super) struct Frontier {
    state: Mutex<State>,
    memory: Arc<NodeMemory>,
    root: NodeId,
}

#[derive(Default)]
struct State {
    has_begun: bool,
    waiting: BinaryHeap<Node>,
    /// For each searcher, the least bound among the nodes that it holds.
    claims: Vec<Option<Bound>>,
    is_abandoned: bool,
}

/// The memory that the waiting nodes of all parts take.
pub(in crate::search) struct NodeMemory {
    bytes: AtomicUsize,
    /// Past this, searchers keep their nodes and go depth first, which takes next to no memory.
    limit: usize,
}

impl NodeMemory {
    pub fn up_to(limit: usize) -> Arc<Self> {
        Arc::new(Self { bytes: AtomicUsize::new(0), limit })
    }
}

impl Frontier {
    pub fn new(memory: Arc<NodeMemory>, root: NodeId) -> Self {
        Self { state: Mutex::default(), memory, root }
    }

    fn release(&self, node: &Node) {
        self.memory.bytes.fetch_sub(node.start.bytes(), Relaxed);
    }

    /// Returns the new searcher's number.
    pub fn join(&self) -> usize {
        let mut state = lock(&self.state);
        state.claims.push(None);
        state.claims.len() - 1
    }

    pub fn claim(&self, searcher: usize, problem: &Problem) -> Option<Node> {
        let mut state = lock(&self.state);
        let node = if std::mem::replace(&mut state.has_begun, true) {
            state.waiting.pop().inspect(|node| self.release(node))?
        } else {
            Node {
                id: self.root,
                bound: Bound::default(),
                depth: 0,
                start: Arc::new(Snapshot::root(problem)),
                decision: None,
            }
        };
        state.claims[searcher] = Some(node.bound);
        Some(node)
    }

    /// Takes over the nodes that a searcher holds if there is room, and returns the least bound of
    /// all open nodes, or `None` when the tree is exhausted.
    pub fn settle(&self, searcher: usize, held: &mut Vec<Node>, current: Option<&Node>) -> Option<Bound> {
        let mut state = lock(&self.state);
        if self.memory.bytes.load(Relaxed) < self.memory.limit {
            self.memory.bytes.fetch_add(held.iter().map(|node| node.start.bytes()).sum(), Relaxed);
            state.waiting.extend(held.drain(..));
        }
        state.claims[searcher] = held.iter().chain(current).map(|node| node.bound).min();
        state.claims.iter().flatten().copied().chain(state.waiting.peek().map(|node| node.bound)).min()
    }

    /// A searcher has gone and taken its nodes with it, so the tree can no longer be exhausted.
    pub fn abandon(&self) {
        let mut state = lock(&self.state);
        state.is_abandoned = true;
        state.claims.push(Some(Bound::default()));
        std::mem::take(&mut state.waiting).iter().for_each(|node| self.release(node));
    }

    pub fn is_abandoned(&self) -> bool {
        lock(&self.state).is_abandoned
    }
}
