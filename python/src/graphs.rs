//! Graphs, their feedback arc sets, and their markets.

use std::collections::HashMap;

use matchcert::formats::{self, GraphOptions};
use matchcert::{Cost, Digraph, FasOptions, Reduction, summary};
use pyo3::prelude::*;

use crate::errors::{Outcome, unlocked};
use crate::files::{Source, TypedCell};
use crate::market::Market;
use crate::options::Keywords;
use crate::solving::{linked, style, with_proof_error};
use crate::task::{Task, finished};
use crate::values::{list, optional, plain, progress, proof, record};

/// The vertices, the arcs, and perhaps the weights.
pub type Graph = (Vec<String>, Vec<(String, String)>, Option<Vec<f64>>);

/// `matchcert._graph.NamedGraph`.
#[derive(FromPyObject)]
pub struct NamedGraph {
    names: Vec<String>,
    vertices: Vec<Py<PyAny>>,
    /// The positions of each arc's ends among the vertices.
    ends: Vec<(usize, usize)>,
    arcs: Vec<Py<PyAny>>,
    weights: Option<Vec<TypedCell>>,
}

impl NamedGraph {
    fn built(&self) -> matchcert::Result<Digraph> {
        let mut graph = Digraph::new();
        for name in &self.names {
            graph.add_vertex(name);
        }
        for &(tail, head) in &self.ends {
            graph.add_arc(&self.names[tail], &self.names[head]);
        }
        let Some(weights) = &self.weights else { return Ok(graph) };
        graph.with_weights(weights.iter().map(|weight| weight.cost(None)).collect::<Result<Vec<_>, _>>()?)
    }
}

pub fn listed(graph: &Digraph) -> Graph {
    (
        graph.vertices().map(str::to_owned).collect(),
        graph.arcs().map(|(tail, head)| (tail.to_owned(), head.to_owned())).collect(),
        graph.weights().map(|weights| weights.iter().copied().map(Cost::to_f64).collect()),
    )
}

pub fn graph_options(keywords: &Keywords) -> Outcome<GraphOptions> {
    let mut options = GraphOptions::default();
    (options.format, options.weighted) = (keywords.choice("graph_format")?, keywords.flag("weighted")?);
    (options.columns, options.decimals) = (keywords.columns()?, keywords.whole("decimals")?);
    Ok(options)
}

/// A graph, the labelled rows that say how it was read, and the warnings.
type Read = (Graph, Vec<(&'static str, String)>, Vec<String>);

#[pyfunction]
pub fn read_graph(py: Python, source: Source, options: Keywords) -> Outcome<Read> {
    let options = graph_options(&options)?;
    unlocked(py, || {
        let reading = formats::read_graph(&source.0, &options)?;
        Ok((listed(&reading.value), reading.summary(), reading.warnings))
    })
}

#[pyfunction]
pub fn rounded(weights: Vec<TypedCell>, options: Keywords) -> Outcome<Vec<f64>> {
    let decimals = options.whole("decimals")?;
    weights.iter().map(|weight| Ok(weight.cost(decimals)?.to_f64())).collect()
}

#[pyfunction]
pub fn feedback_arc_set(graph: NamedGraph, options: Keywords) -> Outcome<Task> {
    let mut fas = FasOptions::default();
    (fas.solve, fas.check) = (options.search()?, options.flag("check")?);
    fas.start = options.get("start", "an earlier result, or the positions of its arcs")?;
    Task::start(move |link| {
        fas.solve = linked(fas.solve, link);
        let found = matchcert::feedback_arc_set(&graph.built()?, &fas)?;
        let (json, summary) =
            (found.to_json(), summary::feedback_arc_set(&found, graph.arcs.len(), &style(&fas.solve)));
        finished(with_proof_error(&found.warnings, found.proof_error.as_ref()), move |py| {
            let vertices: HashMap<&String, _> = graph.names.iter().zip(&graph.vertices).collect();
            record!(
                py,
                FeedbackArcSet {
                    status: found.status.to_string(),
                    size: found.size,
                    lower_bound: found.lower_bound,
                    cost: plain(py, &found.cost)?,
                    cost_lower_bound: plain(py, &found.cost_lower_bound)?,
                    stopped: found.stopped,
                    proved_by: &found.proved_by,
                    stats: plain(py, &found.stats)?,
                    proof: optional(py, found.proof.as_ref(), proof)?,
                    progress: list(py, &found.progress, progress)?,
                    arcs: Vec::from_iter(found.indices.iter().map(|&index| &graph.arcs[index])),
                    indices: &found.indices,
                    order: Vec::from_iter(found.order.iter().map(|name| vertices.get(name).copied())),
                    certificate_size: found.certificate_size,
                    check: plain(py, &found.check)?,
                    _json: json,
                    _summary: summary,
                }
            )
        })
    })
}

#[pyfunction]
pub fn reduce(py: Python, graph: NamedGraph) -> Outcome<Market> {
    unlocked(py, || Ok(Reduction::new(&graph.built()?)?.market().clone().into()))
}
