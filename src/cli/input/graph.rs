//! The flags of every command that reads a graph.

use std::path::Path;

use serde::Serialize;

use super::warned;
use crate::formats::{GraphFormat, GraphOptions, Input, Reading, read_graph};
use crate::{Digraph, Result};

#[derive(Clone, Debug, Default, Serialize, clap::Args)]
pub(in crate::cli) struct GraphFlags {
    /// The graph's format, where the file does not settle it
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    graph_format: Option<GraphFormat>,
    /// Count each arc by its weight, from a column, an attribute or a matrix
    #[arg(long)]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    weighted: bool,
}

impl GraphFlags {
    /// The graph in a file, or on standard input for `-`. Warnings are printed.
    pub fn reading(&self, path: &Path) -> Result<Reading<Digraph>> {
        read_graph(&Input::path(path), &self.options()).map(warned)
    }

    pub fn options(&self) -> GraphOptions {
        GraphOptions { format: self.graph_format, weighted: self.weighted, ..GraphOptions::default() }
    }
}
