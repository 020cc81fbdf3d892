//! The files that people have: markets, graphs, certificates and rankings.
//!
//! [`source`] turns bytes into clean text. Each market reader fills a `Draft`, which does the validating.

mod cells;
mod glasgow;
mod graph;
mod json;
mod long_csv;
mod market;
mod numbers;
mod roster;
mod scores;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod writing;

pub(crate) use cells::csv_text;
pub(crate) use graph::{GraphFormat, parse_graph, write_arcs};
pub(crate) use json::write_json;
pub(crate) use market::{MarketFormat, MarketOptions, parse_market};
pub(crate) use scores::{Precision, ScoreOptions};
pub(crate) use source::{label, read_bytes, read_text};
pub(crate) use writing::{Loss, write_market};
