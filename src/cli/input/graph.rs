//! The flags of every command that reads a graph.

use std::path::Path;

use serde::Serialize;

use super::{TableFlags, warned};
use crate::formats::{Column, GraphFormat, GraphOptions, Input, Reading, Sheet, read_graph};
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
    pub fn reading(&self, path: &Path, tables: &TableFlags) -> Result<Reading<Digraph>> {
        self.reading_of(&Input::path(path), tables)
    }

    pub fn reading_of(&self, input: &Input, tables: &TableFlags) -> Result<Reading<Digraph>> {
        let options = self.options(tables.columns(&[Sheet::Graph])?, tables.decimals);
        read_graph(input, &options).map(warned)
    }

    pub fn options(&self, columns: Vec<Column>, decimals: Option<u32>) -> GraphOptions {
        GraphOptions { format: self.graph_format, weighted: self.weighted, columns, decimals }
    }
}
