//! All that the search tells a proof. With no log, none of it is gathered.

use std::sync::Arc;

use super::cuts::{Minimal, Row};
use crate::problem::{Cost, Part, PresolveLog, Var};

/// The log's name for a node of a search tree.
pub(crate) type NodeId = u64;

/// Why no cheap solution has a node's fixings: the cost times one multiplier, less the rows times theirs.
#[derive(Clone)]
pub(crate) struct Reason {
    pub cost_multiplier: i64,
    pub rows: Arc<[(Arc<Row<Minimal>>, i64)]>,
    /// Of two reasons for a node, the one with more of this proves more.
    pub bound: i64,
}

/// Calls come from any thread. Those about one node come in order.
pub(crate) trait Log: PresolveLog + Sync {
    /// A part of the presolved problem, with its costs in this unit. Returns its root.
    fn part(&self, part: &Part, unit: Cost) -> NodeId;

    /// A lower bound on a node, given its fixings so far.
    fn bounded(&self, node: NodeId, reason: Reason);

    /// The other value of each of these variables would lift the bound to the cutoff.
    fn fixed(&self, node: NodeId, reason: &Reason, fixings: &[(Var, bool)]);

    /// Returns the children for false and true, which have their parent's bound.
    fn branched(&self, node: NodeId, var: Var) -> [NodeId; 2];

    /// The node's best bound has reached the cutoff.
    fn closed(&self, node: NodeId);

    /// The search is over, with this bound for each part.
    fn concluded(&self, lower_bounds: &[Cost]);
}
