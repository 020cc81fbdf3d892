//! Theorem 4.4 on many graphs: each is solved as a market, plain and diligent, and directly.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use crate::generate::{DEFAULT_ARCS_PER_VERTEX, random_digraph};
use crate::stop::Stop;
use crate::{Digraph, Error, Goal, Reduction, Result, SolveOptions, Terms};

/// There are a million digraphs on five vertices, and a billion on six.
const MOST_VERTICES: usize = 5;

/// The graphs of a [`sweep`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Graphs {
    /// Every simple digraph with up to this many vertices, which is at most 5.
    UpTo(usize),
    /// Random simple digraphs, seeded from the options' seed up.
    Random {
        /// The vertices of each.
        vertices: usize,
        /// The arcs of each; by default three for each vertex, or half of all.
        arcs: Option<usize>,
        /// How many to draw.
        count: usize,
    },
}

/// What a [`sweep`] found.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// How many graphs were tried.
    pub graphs: usize,
    /// Those on which the time limit or an interrupt left the sizes open.
    pub open: usize,
    /// Whether an interrupt ended the sweep.
    pub interrupted: bool,
    /// The arcs of each graph on which the theorem seemed to fail.
    pub disagreements: Vec<Vec<(String, String)>>,
    /// For each number of vertices, how many graphs had each minimum.
    pub minima: BTreeMap<usize, BTreeMap<usize, usize>>,
}

/// Checks on each graph that its minimum certificate and its minimum feedback arc set agree.
///
/// `options.terms` is ignored, the time limit is for each search, and the default is one thread.
/// `on_progress` is told how many graphs are done, and how many there are.
///
/// ```
/// use matchcert::experiment::{Graphs, sweep};
///
/// let tally = sweep(Graphs::UpTo(2), &Default::default(), |_done, _all| {})?;
/// assert_eq!((tally.graphs, tally.disagreements.len()), (5, 0));
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If the graphs are too many or cannot be drawn, or a search fails.
pub fn sweep(
    graphs: Graphs,
    options: &SolveOptions,
    mut on_progress: impl FnMut(usize, usize),
) -> Result<Tally> {
    // Threads cost more to start than a small graph does to solve.
    let options = SolveOptions { threads: options.threads.or(Some(1)), ..options.clone() };
    let (all, interrupt) = (graphs.count()?, Stop::new(None, options.interrupt.clone()));
    let mut tally = Tally::default();
    for graph in graphs.each(options.seed) {
        on_progress(tally.graphs, all);
        tally.check(&graph?, &options)?;
        tally.interrupted = interrupt.is_due();
        if tally.interrupted {
            break;
        }
    }
    Ok(tally)
}

impl Graphs {
    fn count(self) -> Result<usize> {
        match self {
            Graphs::Random { count, .. } => Ok(count),
            Graphs::UpTo(most @ ..=MOST_VERTICES) => Ok((1..=most).map(|n| 1 << (n * (n - 1))).sum()),
            Graphs::UpTo(vertices) => Err(Error::input(
                format!("there are over a billion digraphs on {vertices} vertices"),
                format!("use --vertices {MOST_VERTICES} or less, or sample them with --random COUNT"),
            )),
        }
    }

    fn each(self, seed: u64) -> Box<dyn Iterator<Item = Result<Digraph>>> {
        match self {
            Graphs::UpTo(most) => Box::new((1..=most).flat_map(every_digraph).map(Ok)),
            Graphs::Random { vertices, arcs, count } => {
                let half_of_all = vertices.saturating_mul(vertices.saturating_sub(1)) / 2;
                let arcs = arcs.unwrap_or(half_of_all.min(vertices.saturating_mul(DEFAULT_ARCS_PER_VERTEX)));
                let seeds = (0..count as u64).map(move |index| seed.wrapping_add(index));
                Box::new(seeds.map(move |seed| random_digraph(vertices, arcs, seed)))
            }
        }
    }
}

fn every_digraph(vertices: usize) -> impl Iterator<Item = Digraph> {
    let names = (1..=vertices).map(|vertex| vertex.to_string()).collect_vec();
    (0..vertices).permutations(2).powerset().map(move |arcs| {
        let mut graph = Digraph::new();
        for name in &names {
            graph.add_vertex(name);
        }
        for arc in arcs {
            graph.add_arc(&names[arc[0]], &names[arc[1]]);
        }
        graph
    })
}

impl Tally {
    fn check(&mut self, graph: &Digraph, options: &SolveOptions) -> Result<()> {
        let reduction = Reduction::new(graph)?;
        let mut checks = Vec::new();
        for terms in [Terms::plain(Goal::EmployerOptimal), Terms::diligent(Goal::EmployerOptimal)] {
            let options = SolveOptions { terms, ..options.clone() };
            checks.push(reduction.check(&reduction.solve(&options)?, &options)?);
        }
        self.graphs += 1;
        if checks.iter().any(|check| check.disagrees()) {
            let arcs = graph.arcs().map(|(tail, head)| (tail.to_owned(), head.to_owned()));
            self.disagreements.push(arcs.collect());
        } else if checks.iter().any(|check| check.sizes_agree.is_none()) {
            self.open += 1;
        } else {
            let minima = self.minima.entry(graph.vertices().len()).or_default();
            *minima.entry(checks[0].direct_size).or_default() += 1;
        }
        Ok(())
    }
}
