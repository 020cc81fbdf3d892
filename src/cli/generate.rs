//! The `generate` command.

use serde_json::json;

use super::Exit;
use super::output::OutputArgs;
use crate::OutputFormat::{Arcs, Csv, Json, JsonLines};
use crate::Result;
use crate::formats::json::VERSION;
use crate::formats::{MarketFormat, MarketWriter, write_arcs, write_json};
use crate::generate::{Family, Instance, Parameters, Recipe};

#[derive(Debug, clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Example:
  matchcert generate identical-tiers --size 20 --tier-size 5 --seed 1 -o market.json
  matchcert generate de-bruijn --size 100 --degree 3"
)]
pub(super) struct Args {
    /// The kind of market or graph
    family: Family,
    /// The number of employers, or of vertices
    #[arg(short = 'n', long, aliases = ["employers", "vertices"], value_name = "N", default_value_t = 10)]
    size: usize,
    /// A seed gives the same bytes on every platform
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    parameters: Parameters,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let Args { family, size, seed, output, parameters } = args;
    let output =
        output.choose(if family.is_of_graphs() { &[Arcs, Json, JsonLines] } else { &[Json, Csv] })?;
    match (Recipe { family, size, parameters, seed }).make()? {
        Instance::Market(market) if output.format == Csv => {
            let writer = MarketWriter::new(&market, MarketFormat::Csv, &[])?;
            output.write(|out| writer.write(out))?;
        }
        Instance::Market(market) => output.write(|out| write_json(&market, out))?,
        Instance::Graph(graph) if output.is_json() => {
            let (vertices, arcs): (Vec<_>, Vec<_>) = (graph.vertices().collect(), graph.arcs().collect());
            output.print(&json!({"version": VERSION, "vertices": vertices, "arcs": arcs}), String::new)?;
        }
        Instance::Graph(graph) => output.write(|out| write_arcs(&graph, out))?,
    }
    Ok(Exit::Done)
}
