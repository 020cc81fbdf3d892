//! What is saved of each part: as bytes, dealt to shards, and taken back from them.

use std::collections::{BTreeSet, HashMap};

use serde::{Deserialize, Serialize};

use super::Fingerprint;
use crate::Result;
use crate::bounds::{LowerBound, Source, merge};
use crate::problem::Cost;
use crate::search::tree::{OpenTree, PackedTree};

/// The most that rows and multipliers add to a file, so that saving takes seconds at worst. The fixings
/// come on top, and take a twentieth of the memory for open nodes at most.
const WARM_BYTES: usize = 128 << 20;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SavedPart<Tree = OpenTree> {
    pub name: Fingerprint,
    /// Of the whole part, also in a shard.
    pub lower: Cost,
    pub upper: Cost,
    pub incumbent: Vec<bool>,
    pub tree: Tree,
}

impl<Tree> SavedPart<Tree> {
    fn with<Other>(&self, tree: Other) -> SavedPart<Other> {
        SavedPart {
            name: self.name,
            lower: self.lower,
            upper: self.upper,
            incumbent: self.incumbent.clone(),
            tree,
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct SavedParts(pub(super) Vec<SavedPart>);

impl SavedParts {
    /// To be raised with any change to the bytes, or to what a node or a row means.
    pub const FORMAT: u32 = 1;

    pub fn to_bytes(&self) -> Vec<u8> {
        self.to_bytes_within(WARM_BYTES)
    }

    pub(super) fn to_bytes_within(&self, warm_bytes: usize) -> Vec<u8> {
        let per_node = warm_bytes / self.nodes().max(1);
        let pack =
            |part: &SavedPart| part.with(PackedTree::new(&part.tree, per_node * part.tree.shards().count()));
        postcard::to_allocvec(&self.0.iter().map(pack).collect::<Vec<_>>()).expect("every length is known")
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let packed: Vec<SavedPart<PackedTree>> = postcard::from_bytes(bytes).ok()?;
        let mut parts = Vec::new();
        for SavedPart { name, lower, upper, incumbent, tree } in packed {
            let tree = tree.unpack(incumbent.len()).filter(|tree| lower.max(tree.floor) <= upper)?;
            parts.push(SavedPart { name, lower, upper, incumbent, tree });
        }
        Some(Self(parts))
    }

    pub(super) fn by_name(self) -> HashMap<Fingerprint, SavedPart> {
        self.0.into_iter().map(|part| (part.name, part)).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many nodes are open.
    pub fn nodes(&self) -> usize {
        self.0.iter().map(|part| part.tree.shards().count()).sum()
    }

    /// The shards that have open nodes.
    pub fn open_shards(&self) -> BTreeSet<usize> {
        self.0.iter().flat_map(|part| part.tree.shards().flatten()).collect()
    }

    /// Deals the nodes to shards 1 to `count`. A lower bound means more work, so the dealing goes there
    /// and back.
    pub fn deal(&mut self, count: usize) {
        let mut shards = (1..=count).chain((1..=count).rev()).cycle();
        for part in &mut self.0 {
            part.tree.deal(&mut shards);
        }
    }

    pub fn of_shard(&self, shard: usize) -> Self {
        Self(self.0.iter().map(|part| part.with(part.tree.of_shard(shard))).collect())
    }

    /// Takes in what has become of [`Self::of_shard`] since the last dealing. Doing so twice does no harm.
    /// The bounds of both rest on `sources`.
    pub fn take_back(&mut self, shard: usize, left: Self, sources: &[Source]) -> Result<()> {
        let mut left = left.by_name();
        for part in &mut self.0 {
            let Some(theirs) = left.remove(&part.name) else { continue };
            if theirs.upper < part.upper {
                (part.upper, part.incumbent) = (theirs.upper, theirs.incumbent);
            }
            let bounds =
                [part.lower, theirs.lower].map(|value| LowerBound { value, sources: sources.to_vec() });
            part.lower = merge(bounds, part.upper)?.value;
            part.tree.take_back(shard, theirs.tree);
            part.tree.prune(part.upper);
        }
        Ok(())
    }
}
