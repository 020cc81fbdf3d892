//! The open nodes of one search tree, shared by all threads. The one with the least bound goes first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::relaxation::{Bound, Snapshot};
use crate::problem::{Cost, Problem, Var};
use crate::search::incumbent::lock;
use crate::search::log::NodeId;
use crate::search::referee::OpenNode;

#[derive(Clone)]
pub(super) struct Node {
    pub id: NodeId,
    pub bound: Bound,
    pub depth: usize,
    /// The parent's relaxation, and the branch taken from it.
    pub start: Arc<Snapshot>,
    pub decision: Option<(Var, bool)>,
    /// The shard that this node or its ancestor was dealt to.
    pub shard: Option<usize>,
}

impl Node {
    fn root(id: NodeId, problem: &Problem) -> Self {
        let start = Arc::new(Snapshot::root(problem));
        Self { id, bound: Bound::default(), depth: 0, start, decision: None, shard: None }
    }

    /// As a referee sees it.
    pub fn outline(&self) -> OpenNode {
        let mut fixings = self.start.fixed.clone();
        if let Some((var, value)) = self.decision {
            fixings[var] = Some(value);
        }
        (fixings, self.bound.whole())
    }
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

/// Every minimal solution below the floor is under a node that waits here or that a thread has claimed.
pub(super) struct Frontier {
    state: Mutex<State>,
    memory: Arc<NodeMemory>,
    root: NodeId,
}

struct State {
    has_begun: bool,
    waiting: BinaryHeap<Node>,
    /// For each searcher, the nodes that it held after its last turn or has claimed since.
    claims: Vec<Vec<Node>>,
    /// The lowest cutoff that nodes were pruned against, or variables fixed.
    floor: Cost,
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

    fn is_full(&self) -> bool {
        self.bytes.load(Relaxed) >= self.limit
    }
}

impl Frontier {
    pub fn new(memory: Arc<NodeMemory>, root: NodeId) -> Self {
        let (waiting, claims) = Default::default();
        let state = State { has_begun: false, waiting, claims, floor: Cost::MAX, is_abandoned: false };
        Self { state: Mutex::new(state), memory, root }
    }

    /// Puts the nodes of an earlier search in the place of the root.
    pub fn restore(&self, nodes: Vec<Node>, floor: Cost) {
        self.memory.bytes.fetch_add(nodes.iter().map(|node| node.start.bytes()).sum(), Relaxed);
        let mut state = lock(&self.state);
        debug_assert!(!state.has_begun, "saved nodes would take the place of live ones");
        (state.has_begun, state.waiting, state.floor) = (true, nodes.into(), floor);
    }

    /// All open nodes and the floor, as they are at one moment.
    pub fn open_nodes(&self, problem: &Problem) -> (Vec<Node>, Cost) {
        let state = lock(&self.state);
        let root = (!state.has_begun).then(|| Node::root(self.root, problem));
        (
            state.waiting.iter().chain(state.claims.iter().flatten()).cloned().chain(root).collect(),
            state.floor,
        )
    }

    /// Whether this many nodes wait, or as many as there is room for.
    pub fn has_grown_to(&self, nodes: usize) -> bool {
        lock(&self.state).waiting.len() >= nodes || self.memory.is_full()
    }

    fn release(&self, node: &Node) {
        self.memory.bytes.fetch_sub(node.start.bytes(), Relaxed);
    }

    /// Returns the new searcher's number.
    pub fn join(&self) -> usize {
        let mut state = lock(&self.state);
        state.claims.push(Vec::new());
        state.claims.len() - 1
    }

    pub fn searchers(&self) -> usize {
        lock(&self.state).claims.len()
    }

    pub fn claim(&self, searcher: usize, problem: &Problem) -> Option<Node> {
        let mut state = lock(&self.state);
        if state.is_abandoned {
            return None;
        }
        let node = if std::mem::replace(&mut state.has_begun, true) {
            state.waiting.pop().inspect(|node| self.release(node))?
        } else {
            Node::root(self.root, problem)
        };
        state.claims[searcher].push(node.clone());
        Some(node)
    }

    /// Takes over the nodes that a searcher holds if there is room, and returns the bound that the tree
    /// proves. The searcher has used no cutoff below `cutoff`.
    pub fn settle(
        &self,
        searcher: usize,
        held: &mut Vec<Node>,
        current: Option<&Node>,
        cutoff: Cost,
    ) -> Cost {
        let mut state = lock(&self.state);
        if !self.memory.is_full() {
            self.memory.bytes.fetch_add(held.iter().map(|node| node.start.bytes()).sum(), Relaxed);
            state.waiting.extend(held.drain(..));
        }
        state.claims[searcher] = held.iter().chain(current).cloned().collect();
        state.floor = state.floor.min(cutoff);
        least_cost(state.claims.iter().flatten().chain(state.waiting.peek()), state.floor)
    }

    /// A searcher has gone without giving back its nodes, so the tree can no longer be exhausted.
    pub fn abandon(&self) {
        lock(&self.state).is_abandoned = true;
    }

    /// Frees the waiting nodes, after which the tree proves nothing.
    pub fn clear(&self) {
        let mut state = lock(&self.state);
        state.floor = 0;
        for node in std::mem::take(&mut state.waiting) {
            self.release(&node);
        }
    }

    pub fn is_abandoned(&self) -> bool {
        lock(&self.state).is_abandoned
    }
}

/// No solution under these nodes, or pruned against this floor, costs less.
pub(super) fn least_cost<'a>(nodes: impl IntoIterator<Item = &'a Node>, floor: Cost) -> Cost {
    nodes.into_iter().map(|node| node.bound.whole()).fold(floor, Cost::min)
}
