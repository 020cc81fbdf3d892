//! The `sweep` command: `fas --check`, plain and diligent, on many graphs.

use itertools::Itertools;

use super::Exit;
use super::meter::Meter;
use super::output::OutputArgs;
use super::search::SearchArgs;
use crate::experiment::{Graphs, Tally, sweep};
use crate::text::counted;
use crate::text::table;
use crate::{Result, Terms};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  matchcert sweep --vertices 4
  matchcert sweep --vertices 20 --arcs 60 --random 50 --seed 1")]
pub(super) struct Args {
    /// Try every simple digraph with up to N vertices (at most 5), or with --random, graphs of exactly N
    #[arg(long, value_name = "N", default_value_t = 4)]
    vertices: usize,
    /// Try this many random graphs, seeded from --seed up
    #[arg(long, value_name = "COUNT")]
    random: Option<usize>,
    /// The arcs of each random graph [default: three for each vertex, or half of all]
    #[arg(long, value_name = "M", requires = "random")]
    arcs: Option<usize>,
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let output = args.output.choose_summary_or(&[])?;
    let graphs = match args.random {
        Some(count) => Graphs::Random { vertices: args.vertices, arcs: args.arcs, count },
        None => Graphs::UpTo(args.vertices),
    };
    let options = args.search.options(Terms::default());
    let tally = Meter::show(args.quiet, |meter| {
        sweep(graphs, &options, |done, all| meter.say(format!("checked {done} of {all} graphs")))
    })?;
    output.print(&tally, || summary(&tally))?;
    Ok(if !tally.disagreements.is_empty() {
        Exit::No
    } else if tally.interrupted || tally.open > 0 {
        Exit::Stopped
    } else {
        Exit::Done
    })
}

fn summary(tally: &Tally) -> String {
    let mut rows = Vec::new();
    for (vertices, minima) in &tally.minima {
        let range = [minima.keys().min(), minima.keys().max()].into_iter().flatten().dedup().join(" to ");
        rows.push(vec![vertices.to_string(), minima.values().sum::<usize>().to_string(), range]);
    }
    let mut text = table(&["vertices", "graphs that agree", "minimum FAS"], &rows);
    for arcs in &tally.disagreements {
        let arcs = arcs.iter().map(|(tail, head)| format!("{tail} -> {head}"));
        text += &format!("disagreement on {}\n", arcs.format(", "));
    }
    format!(
        "{text}{}{}, plain and diligent: {}, {} left open",
        if tally.interrupted { "interrupted after " } else { "" },
        counted(tally.graphs, "graph"),
        counted(tally.disagreements.len(), "disagreement"),
        tally.open,
    )
}
