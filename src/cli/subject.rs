//! The flags of every command that takes a market or a graph.

use std::path::Path;

use super::costs::CostFlags;
use super::input::{GraphFlags, MarketFlags, label, warned};
use crate::formats::{FileKind, Input, Reading, detect, read_graph, read_market};
use crate::{Digraph, Error, Market, Result};

#[derive(Debug, clap::Args)]
pub(super) struct SubjectFlags {
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    pub costs: CostFlags,
    #[command(flatten)]
    market: MarketFlags,
}

pub(super) enum Subject {
    Market(Box<Reading<Market>>),
    Graph(Reading<Digraph>),
}

impl SubjectFlags {
    /// A flag of either kind says what the file is. Without one, it is a graph only if it is no market,
    /// sound or damaged. Warnings are printed.
    pub fn read(&self, path: &Path) -> Result<Subject> {
        let (input, is_graph) = (Input::path(path).rereadable()?, is_set(&self.graph));
        let is_market = is_set(&self.market) || is_set(&self.costs);
        let graph = || Ok(Subject::Graph(warned(read_graph(&input, &self.graph.options())?)));
        if is_graph && is_market {
            let cause = "some flags are for a graph, and others for a market";
            return Err(Error::input(cause, "leave out those of one kind").in_file(label(path)));
        } else if is_graph {
            return graph();
        }
        match read_market(&input, &self.market.options()?) {
            Ok(market) => Ok(Subject::Market(Box::new(warned(self.costs.files().apply(market)?)))),
            Err(error) if detect(&input).ok() != Some(FileKind::Graph) => Err(error),
            Err(_) if is_market => {
                let fix = "leave out the flags that are for a market; a graph's costs come with --weighted";
                Err(Error::input("this seems to be a graph", fix).in_file(label(path)))
            }
            Err(_) => graph(),
        }
    }
}

fn is_set<Flags: Default + serde::Serialize>(flags: &Flags) -> bool {
    serde_json::to_value(flags).ok() != serde_json::to_value(Flags::default()).ok()
}
