//! The `reduce` command.

use std::path::PathBuf;

use super::Exit;
use super::input::{GraphFlags, TableFlags, label};
use super::output::{OutputArgs, warn};
use crate::formats::write_json;
use crate::{OutputFormat, Reduction, Result};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert reduce instances/triangle.edges | matchcert solve -")]
pub(super) struct Args {
    /// The graph, or - for standard input
    graph: PathBuf,
    /// Print the market's costs instead, as a sheet for solve --costs
    #[arg(long, requires = "weighted")]
    print_costs: bool,
    #[command(flatten)]
    input: GraphFlags,
    #[command(flatten)]
    tables: TableFlags,
    #[command(flatten)]
    output: OutputArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let output =
        args.output.choose(&[if args.print_costs { OutputFormat::Csv } else { OutputFormat::Json }])?;
    let graph = args.input.reading(&args.graph, &args.tables)?.value;
    let reduction = Reduction::new(&graph).map_err(|error| error.in_file(label(&args.graph)))?;
    if !reduction.subdivision().is_needless() {
        warn(reduction.subdivision());
    }
    if args.print_costs {
        output.write(|out| reduction.write_costs(out))?;
    } else {
        if graph.weights().is_some() {
            warn("a market's file has no place for costs; get them with --print-costs");
        }
        output.write(|out| write_json(reduction.market(), out))?;
    }
    Ok(Exit::Done)
}
