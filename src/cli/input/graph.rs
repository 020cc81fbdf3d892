//! The flags of every command that reads a graph.

use std::path::Path;

use serde::Serialize;

use crate::cli::output::warn;
use crate::formats::{GraphFormat, label, parse_graph, read_bytes};
use crate::{Digraph, Result};

#[derive(Clone, Debug, Default, Serialize, clap::Args)]
pub(in crate::cli) struct GraphFlags {
    /// The graph's format, where the file does not settle it
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    graph_format: Option<GraphFormat>,
}

impl GraphFlags {
    /// The graph in a file, or on standard input for `-`.
    pub fn read(&self, path: &Path) -> Result<Digraph> {
        let mut warnings = Vec::new();
        let graph = parse_graph(&read_bytes(path)?, path, self.graph_format, &mut warnings);
        for warning in warnings {
            warn(format_args!("{}: {warning}", label(path)));
        }
        graph
    }
}
