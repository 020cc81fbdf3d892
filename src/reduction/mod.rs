//! Theorem 4.4: feedback arc set as a market. `docs/reduction.md` has the picture and the proof.

mod check;
mod gadgets;

use std::collections::HashSet;

use serde::Serialize;

pub(crate) use check::Check;
use gadgets::Gadgets;

use crate::certificate::resolve_valid;
use crate::cost::CostScale;
use crate::problem::topological_places;
use crate::solve::solve_with_ids;
use crate::{Certificate, Digraph, Error, Goal, Market, Result, Solution, SolveOptions, Status, Terms};

/// The market of a graph, and both directions of the proof that ties the two together.
///
/// Arcs are named by their index in [`Digraph::arcs`].
///
/// ```
/// use matchcert::{Digraph, Reduction, SolveOptions, Terms, verify};
///
/// let triangle: Digraph = [("a", "b"), ("b", "c"), ("c", "a")].into_iter().collect();
/// let reduction = Reduction::new(&triangle)?;
/// assert_eq!(reduction.solve(&SolveOptions::default())?.arcs.len(), 1);
///
/// let certificate = reduction.certificate(&[2], false)?;
/// assert_eq!(certificate.interviews.len(), 1 + 2 * 3);
/// assert!(verify(reduction.market(), &certificate, Terms::default())?.valid);
/// assert_eq!(reduction.feedback_arcs(&certificate)?, [2]);
/// # Ok::<(), matchcert::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reduction<'a> {
    graph: &'a Digraph,
    gadgets: Gadgets,
}

/// A checked feedback arc set, and the certificate that it was read from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FeedbackArcSet {
    /// Whether the number of arcs is proved to be the minimum.
    pub status: Status,
    /// The arcs to remove, as indices into [`Digraph::arcs`].
    pub arcs: Vec<usize>,
    /// No feedback arc set is smaller.
    pub lower_bound: usize,
    /// The solution of the market.
    pub solution: Solution,
}

/// How a graph was made simple: each loop became a triangle, and each repeated arc a path of two.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Subdivision {
    pub self_loops: usize,
    pub parallel_arcs: usize,
    /// The `n` of the theorem: the graph's vertices and the new ones.
    pub simple_vertices: usize,
}

impl<'a> Reduction<'a> {
    /// Builds the market. Self-loops and parallel arcs are subdivided first, which keeps the minimum.
    ///
    /// # Errors
    /// If the market would be past the limits on size.
    pub fn new(graph: &'a Digraph) -> Result<Self> {
        Ok(Self { graph, gadgets: Gadgets::new(graph)? })
    }

    /// The market.
    pub fn market(&self) -> &Market {
        &self.gadgets.market
    }

    /// How much larger a minimum certificate is than a minimum feedback arc set: `2n`, or `3n` if
    /// diligent, where `n` counts the vertices after subdividing.
    pub fn overhead(&self, diligent: bool) -> usize {
        self.subdivision().simple_vertices * (2 + usize::from(diligent))
    }

    pub(crate) fn subdivision(&self) -> Subdivision {
        self.gadgets.subdivision
    }

    /// The certificate for a feedback arc set: its arcs, and [`overhead`](Self::overhead) more.
    ///
    /// # Errors
    /// If an index is no arc, or a cycle is left.
    pub fn certificate(&self, arcs: &[usize], diligent: bool) -> Result<Certificate> {
        if let Some(arc) = arcs.iter().find(|&&arc| arc >= self.graph.arcs.len()) {
            return Err(Error::input(
                format!("the graph has no arc number {arc}"),
                "arcs are numbered from 0",
            ));
        }
        if !self.breaks_every_cycle(arcs) {
            return Err(Error::input("these arcs leave a cycle", "give a feedback arc set of this graph"));
        }
        Ok(Certificate::new(self.market().all_named(self.gadgets.interviews(arcs, diligent).iter())))
    }

    /// The feedback arc set that a certificate names, at least `2n` smaller than it.
    ///
    /// # Errors
    /// If the certificate is not valid.
    pub fn feedback_arcs(&self, certificate: &Certificate) -> Result<Vec<usize>> {
        let (.., interviews) = resolve_valid(self.market(), certificate, Terms::default())?;
        Ok(self.gadgets.arcs(&interviews))
    }

    /// Solves the market as any other, and reads the arcs from the interviews. The `bound` and the
    /// progress reports of `options` count arcs, and its goal must be the employer-optimal one.
    ///
    /// # Errors
    /// As [`solve`](crate::solve()).
    pub fn solve(&self, options: &SolveOptions) -> Result<FeedbackArcSet> {
        if options.terms.goal != Goal::EmployerOptimal {
            return Err(Error::input(
                "the reduction holds for the goal employer-optimal only",
                "use that goal",
            ));
        }
        let overhead = self.overhead(options.terms.diligent);
        let mut shifted = SolveOptions {
            bound: options
                .target()
                .map(|arcs| (CostScale::default().units_within(arcs) as usize).saturating_add(overhead)),
            cost_bound: None,
            ..options.clone()
        };
        if let Some(observer) = options.observer.clone() {
            shifted.on_progress(move |progress| observer.0(progress.less(overhead)));
        }
        let (solution, interviews) = solve_with_ids(self.market(), &shifted)?;
        let arcs = self.gadgets.arcs(&interviews);
        let lower_bound = solution.lower_bound.saturating_sub(overhead);
        if !self.breaks_every_cycle(&arcs) || arcs.len() < lower_bound {
            return Err(Error::internal("the arcs read from the certificate contradict the reduction"));
        }
        let is_closed = solution.status == Status::Feasible && arcs.len() == lower_bound;
        Ok(FeedbackArcSet {
            status: if is_closed { Status::Optimal } else { solution.status },
            arcs,
            lower_bound,
            solution,
        })
    }

    fn breaks_every_cycle(&self, arcs: &[usize]) -> bool {
        let removed: HashSet<usize> = arcs.iter().copied().collect();
        let kept = self.graph.arcs.iter().enumerate().filter(|(index, _)| !removed.contains(index));
        topological_places(self.graph.names.len(), kept.map(|(_, &arc)| arc)).is_some()
    }
}
