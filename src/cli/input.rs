//! The flags of every command that reads a market or a graph.

mod scores;

use std::path::Path;

use serde::Serialize;

use super::output::warn;
pub(super) use crate::formats::label;
use crate::formats::{GraphFormat, MarketFormat, MarketOptions, parse_graph, parse_market, read_bytes};
use crate::{Digraph, Market, Result};
use scores::ScoreFlags;

#[derive(Clone, Debug, Default, Serialize, clap::Args)]
pub(super) struct MarketFlags {
    /// The market's format, where the file does not settle it
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    market_format: Option<MarketFormat>,
    /// Draw the truth with this seed wherever the market leaves it open
    #[arg(long, value_name = "N")]
    truth_seed: Option<u64>,
    /// Read a Glasgow file as if its lower quotas were 0
    #[arg(long)]
    ignore_lower_quotas: bool,
    #[command(flatten)]
    #[serde(flatten)]
    scores: ScoreFlags,
}

impl MarketFlags {
    /// The market in a file, or on standard input for `-`.
    pub fn read(&self, path: &Path) -> Result<Market> {
        self.parse(&read_bytes(path)?, path)
    }

    /// The market in the content of the file at `path`.
    pub fn parse(&self, bytes: &[u8], path: &Path) -> Result<Market> {
        let options = MarketOptions {
            format: self.market_format,
            ignore_lower_quotas: self.ignore_lower_quotas,
            scores: self.scores.options(self.truth_seed)?,
        };
        let market = with_warnings(path, |warnings| parse_market(bytes, path, &options, warnings))?;
        Ok(self.truth_seed.into_iter().fold(market, Market::with_random_truth))
    }
}

#[derive(Clone, Debug, Default, Serialize, clap::Args)]
pub(super) struct GraphFlags {
    /// The graph's format, where the file does not settle it
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    graph_format: Option<GraphFormat>,
}

impl GraphFlags {
    /// The graph in a file, or on standard input for `-`.
    pub fn read(&self, path: &Path) -> Result<Digraph> {
        self.parse(&read_bytes(path)?, path)
    }

    /// The graph in the content of the file at `path`.
    pub fn parse(&self, bytes: &[u8], path: &Path) -> Result<Digraph> {
        with_warnings(path, |warnings| parse_graph(bytes, path, self.graph_format, warnings))
    }
}

fn with_warnings<T>(path: &Path, parse: impl FnOnce(&mut Vec<String>) -> T) -> T {
    let mut warnings = Vec::new();
    let parsed = parse(&mut warnings);
    for warning in warnings {
        warn(format_args!("{}: {warning}", label(path)));
    }
    parsed
}
