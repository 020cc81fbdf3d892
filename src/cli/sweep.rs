//! The `sweep` command: `fas --check`, plain and diligent, on many graphs.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering;

use itertools::Itertools;
use serde::Serialize;

use super::Exit;
use super::output::OutputArgs;
use super::search::SearchArgs;
use super::signals::interrupt_flag;
use super::table::table;
use crate::generate::random_digraph;
use crate::text::counted;
use crate::{Digraph, Error, Goal, Reduction, Result, SolveOptions, Terms};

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
    random: Option<u64>,
    /// The arcs of each random graph [default: three for each vertex, or half of all]
    #[arg(long, value_name = "M", requires = "random")]
    arcs: Option<usize>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    search: SearchArgs,
}

#[derive(Default, Serialize)]
struct Tally {
    graphs: usize,
    /// Graphs on which the time limit left the sizes open.
    open: usize,
    interrupted: bool,
    /// The arcs of each graph on which the theorem seemed to fail.
    disagreements: Vec<Vec<(String, String)>>,
    /// How many graphs had each minimum, by their number of vertices.
    minima: BTreeMap<usize, BTreeMap<usize, usize>>,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    args.output.check_writable()?;
    // Threads cost more to start than a small graph does to solve.
    let threads = args.search.threads.map_or(1, usize::from);
    let options = SolveOptions { threads: Some(threads), ..args.search.options(Terms::default()) };
    let mut tally = Tally::default();
    for graph in graphs(&args)? {
        if tally.check(&graph?, &options)?.is_break() {
            break;
        }
    }
    args.output.print(&tally, || tally.summary())?;
    Ok(match () {
        () if !tally.disagreements.is_empty() => Exit::No,
        () if tally.interrupted || tally.open > 0 => Exit::Stopped,
        () => Exit::Done,
    })
}

fn graphs(args: &Args) -> Result<Box<dyn Iterator<Item = Result<Digraph>>>> {
    let (vertices, seed) = (args.vertices, args.search.seed);
    if let Some(count) = args.random {
        let arcs = args.arcs.unwrap_or(vertices.saturating_mul(vertices.saturating_sub(1).min(6)) / 2);
        return Ok(Box::new(
            (0..count).map(move |index| random_digraph(vertices, arcs, seed.wrapping_add(index))),
        ));
    }
    if vertices > 5 {
        let fix = "use --vertices 5 or less, or sample them with --random COUNT";
        return Err(Error::input(format!("there are over a billion digraphs on {vertices} vertices"), fix));
    }
    Ok(Box::new((1..=vertices).flat_map(every_digraph).map(Ok)))
}

fn every_digraph(vertices: usize) -> impl Iterator<Item = Digraph> {
    let names = (1..=vertices).map(|vertex| vertex.to_string()).collect_vec();
    (0..vertices).permutations(2).powerset().map(move |arcs| {
        let mut graph = Digraph::new();
        names.iter().for_each(|name| graph.add_vertex(name));
        arcs.iter().for_each(|arc| graph.add_arc(&names[arc[0]], &names[arc[1]]));
        graph
    })
}

impl Tally {
    fn check(&mut self, graph: &Digraph, options: &SolveOptions) -> Result<ControlFlow<()>> {
        let reduction = Reduction::new(graph)?;
        let mut checks = Vec::new();
        for terms in [Terms::plain(Goal::EmployerOptimal), Terms::diligent(Goal::EmployerOptimal)] {
            let options = SolveOptions { terms, ..options.clone() };
            checks.push(reduction.check(&reduction.solve(&options)?, &options)?);
        }
        self.graphs += 1;
        if checks.iter().any(|check| check.disagrees()) {
            self.disagreements
                .push(graph.arcs().map(|(tail, head)| (tail.to_owned(), head.to_owned())).collect());
        } else if checks.iter().any(|check| check.sizes_agree.is_none()) {
            self.open += 1;
        } else {
            *self
                .minima
                .entry(graph.vertices().len())
                .or_default()
                .entry(checks[0].direct_size)
                .or_default() += 1;
        }
        self.interrupted = interrupt_flag().load(Ordering::Relaxed);
        Ok(if self.interrupted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    fn summary(&self) -> String {
        let row = |(vertices, minima): (&usize, &BTreeMap<usize, usize>)| {
            let range = minima.keys().next().into_iter().chain(minima.keys().last()).dedup().join(" to ");
            vec![vertices.to_string(), minima.values().sum::<usize>().to_string(), range]
        };
        let failures = self.disagreements.iter().map(|arcs| {
            format!(
                "disagreement on {}\n",
                arcs.iter().map(|(tail, head)| format!("{tail} -> {head}")).format(", ")
            )
        });
        format!(
            "{}{}{}{}, plain and diligent: {}, {} left open",
            table(
                &["vertices", "graphs that agree", "minimum FAS"],
                &self.minima.iter().map(row).collect_vec()
            ),
            failures.format(""),
            if self.interrupted { "interrupted after " } else { "" },
            counted(self.graphs, "graph"),
            counted(self.disagreements.len(), "disagreement"),
            self.open,
        )
    }
}
