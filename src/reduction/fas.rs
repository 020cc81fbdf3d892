//! The front door for graphs: a feedback arc set by way of the market, within the time limit.

use std::time::{Duration, Instant};

use itertools::Itertools;

use super::direct::solve_directly;
use super::subdivision::subdivide;
use super::{Check, FasSolution, Reduction, Subdivision, Weights, check_goal, cycles};
use crate::search::{GRACE, Outcome};
use crate::stop::Stop;
use crate::{Cost, Digraph, Error, Progress, Result, Solution, SolveOptions};

/// Up to this many vertices and arcs, the whole market is built and checked within the grace of a stop.
const SMALL_GRAPH: usize = 20_000;

/// Compiling a market, presolving it and checking its answer take 11 to 17 times as long as building it. With less
/// time than that the search would never begin, so doubt goes to the direct search.
const WORK_PER_BUILD: u32 = 20;
/// The steps of a direct search that cannot be cut short take about this many times as long as finding the cycles.
const DIRECT_WORK_PER_PASS: u32 = 10;

/// Options for [`feedback_arc_set`]. Start from the default and set the fields you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FasOptions {
    /// How to solve the market, as for [`Reduction::solve`]. Its `start` is not used.
    pub solve: SolveOptions,
    /// A feedback arc set to start from, as indices into [`Digraph::arcs`]; the result weighs no more.
    pub start: Option<Vec<usize>>,
    /// Also solve the graph directly, with the same time limit again, and compare.
    pub check: bool,
}

/// Finds a minimum feedback arc set, the lightest if the graph has weights, or the best one within the
/// time limit.
///
/// ```
/// use matchcert::{Digraph, FasOptions, feedback_arc_set};
///
/// let graph = Digraph::from_iter([("a", "b"), ("b", "a")]).with_weights([2.into(), 7.into()])?;
/// let found = feedback_arc_set(&graph, &FasOptions::default())?;
/// assert_eq!((found.size, found.cost), (1, Some(2.into())));
/// assert_eq!(found.order, ["b", "a"]);
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If the start leaves a cycle, and otherwise as [`Reduction::new`] and [`Reduction::solve`].
pub fn feedback_arc_set(graph: &Digraph, options: &FasOptions) -> Result<FasSolution> {
    let (stop, terms) =
        (Stop::new(options.solve.time_limit, options.solve.interrupt.clone()), options.solve.terms);
    check_goal(terms)?;
    let recorder = options.solve.recorder();
    let options = &FasOptions {
        solve: SolveOptions { recorder: recorder.clone(), ..options.solve.clone() },
        ..options.clone()
    };
    if let Some(start) = &options.start {
        cycles::check_feedback_arcs(graph, start)?;
    }
    let weights = Weights::of(graph)?;
    // A proof speaks of the market that `reduce` prints, however large that is.
    let found = if graph.names.len() + graph.arcs.len() <= SMALL_GRAPH || options.solve.proof.is_some() {
        search(&Reduction::new(graph)?, options.start.as_deref(), options, &stop, Duration::ZERO)?
    } else {
        search_cyclic_part(graph, &weights, options, &stop)?
    };

    let Found { arcs, market, direct, check } = found;
    let lower = market.as_ref().map_or(direct.lower.value, |market| weights.units_within(market.lower));
    let order =
        cycles::order_without(graph, &arcs).ok_or_else(|| Error::internal("the arcs leave a cycle"))?;
    let (bounds, target) = (weights.bounds(lower, &arcs)?, weights.target(&options.solve));
    let subdivision = subdivide(graph).1;
    let name = |vertex: usize| graph.names[vertex].clone();
    let mut answer = FasSolution {
        status: bounds.status(target),
        size: arcs.len(),
        lower_bound: weights.fewest_arcs(lower),
        weighted: graph.weights().is_some(),
        cost: weights.stated(bounds.upper),
        cost_lower_bound: weights.stated(lower),
        vertices: graph.names.len(),
        subdivision,
        diligent: terms.diligent,
        certificate_size: arcs.len() + subdivision.overhead(terms.diligent),
        certificate_lower_bound: None,
        stopped: bounds.is_open(target),
        proved_by: direct.lower.proved_by(),
        proof: None,
        proof_error: None,
        warnings: direct.warnings,
        stats: None,
        check,
        arcs: arcs.iter().map(|&arc| (name(graph.arcs[arc].0), name(graph.arcs[arc].1))).collect(),
        order: order.into_iter().map(name).collect(),
        progress: Vec::new(),
        indices: arcs,
        checked_vertices: None,
    };
    if let Some(Solved { solution, subdivision, .. }) = market {
        let (overhead, states_size) =
            (subdivision.overhead(terms.diligent), solution.proof.is_some() && !answer.weighted);
        answer.checked_vertices = Some(subdivision.simple_vertices);
        answer.certificate_lower_bound = states_size.then_some(solution.lower_bound);
        // With weights a moment's size is only a bound, which counts free interviews too.
        let in_arcs = |moment: Progress| Progress { size: moment.size.min(graph.arcs.len()), ..moment };
        answer.progress = solution.saved_history().map(|moment| in_arcs(moment.less(overhead))).collect();
        (answer.proved_by, answer.warnings) = (solution.proved_by, solution.warnings);
        (answer.proof, answer.proof_error) = (solution.proof, solution.proof_error);
    }
    recorder.end_phase("answer");
    answer.stats = recorder.stats();
    Ok(answer)
}

#[derive(Default)]
struct Found {
    arcs: Vec<usize>,
    /// `None` if there was no time to build one.
    market: Option<Solved>,
    /// Of the search that then took its place, if there was time for that.
    direct: Outcome,
    check: Option<Check>,
}

/// The solution of a market, which may be that of a part of the graph.
struct Solved {
    solution: Solution,
    subdivision: Subdivision,
    /// No feedback arc set weighs less.
    lower: Cost,
}

/// Solves the market, and keeps back `reserve` of the time that is left for checking the answer.
fn search(
    reduction: &Reduction,
    start: Option<&[usize]>,
    options: &FasOptions,
    stop: &Stop,
    reserve: Duration,
) -> Result<Found> {
    options.solve.recorder.end_phase("reduction");
    let diligent = options.solve.terms.diligent;
    let start = start.map(|arcs| reduction.certificate(arcs, diligent)).transpose()?;
    let time_limit = stop.time_left().map(|left| left.saturating_sub(reserve));
    let found =
        reduction.solve(&SolveOptions { start, time_limit, names_pairs: false, ..options.solve.clone() })?;
    let check = options.check.then(|| reduction.check(&found, &options.solve)).transpose()?;
    let lower = found.solution.cost_lower_bound.unwrap_or((found.lower_bound as u64).into());
    let market = Solved { solution: found.solution, subdivision: reduction.subdivision(), lower };
    Ok(Found { arcs: found.arcs, market: Some(market), check, ..Found::default() })
}

/// Solves the market of the arcs that lie on a cycle, since no other is in a minimum. Where even that
/// market is too large for the time limit, the graph is searched directly.
fn search_cyclic_part(
    graph: &Digraph,
    weights: &Weights,
    options: &FasOptions,
    stop: &Stop,
) -> Result<Found> {
    let before_cycles = Instant::now();
    let cyclic = cycles::cyclic_arcs(graph);
    let (began, one_pass) = (Instant::now(), before_cycles.elapsed());
    let share = stop.time_left().map(|left| left.saturating_add(GRACE) / WORK_PER_BUILD);
    // A check or a checkpoint needs the market, however long that takes.
    let is_needed = options.check || options.solve.checkpoint.is_some() || cyclic.len() <= SMALL_GRAPH / 2;
    let building =
        if is_needed { Stop::default() } else { Stop::new(share, options.solve.interrupt.clone()) };
    let part = graph.restricted_to(&cyclic);
    let Some(reduction) = Reduction::unless_stopped(&part, &building)?.filter(|_| !building.is_due()) else {
        let mut arcs = cycles::against_the_scores(graph, weights, &cyclic);
        if let Some(start) =
            options.start.as_ref().filter(|start| weights.total(start) <= weights.total(&arcs))
        {
            arcs = start.iter().copied().sorted().dedup().collect();
        }
        if stop.is_due() || stop.time_left().is_some_and(|left| left < DIRECT_WORK_PER_PASS * one_pass) {
            return Ok(Found { arcs, ..Found::default() });
        }
        let rest = SolveOptions { time_limit: stop.time_left(), ..options.solve.clone() };
        let (arcs, direct) = solve_directly(graph, weights, Some(&arcs), &rest)?;
        return Ok(Found { arcs, direct, ..Found::default() });
    };
    let in_part =
        |start: &Vec<usize>| start.iter().filter_map(|arc| cyclic.binary_search(arc).ok()).collect_vec();
    let start = options.start.as_ref().map(in_part);
    let mut found = search(&reduction, start.as_deref(), options, stop, began.elapsed())?;
    for arc in &mut found.arcs {
        *arc = cyclic[*arc];
    }
    Ok(found)
}
