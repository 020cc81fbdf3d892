//! The page of a graph and its feedback arc set.

use serde::Serialize;

use super::certificate::{PageOptions, draw};
use super::claims::Stated;
use super::{Content, Page};
use crate::export::verify_arcs_file;
use crate::formats::{Input, Reading};
use crate::reduction::check_goal;
use crate::text::printable;
use crate::{ArcsFlaw, Digraph, Reduction, Result};

/// What the page of a market adds where that is the market of a graph. Its claims then count arcs.
#[derive(Debug, Serialize)]
pub(super) struct Removal {
    vertices: usize,
    arcs: usize,
    removed: Vec<[String; 2]>,
}

/// Checks an answer as [`verify_arcs_file`] does, and draws its arcs and their certificate in the graph's
/// market. A wrong answer gives its flaw instead.
///
/// ```
/// use matchcert::formats::Input;
/// use matchcert::report::{PageOptions, arcs_page};
///
/// let graph = matchcert::Digraph::read("instances/triangle.edges")?;
/// let solved = matchcert::feedback_arc_set(&graph, &Default::default())?.to_json();
/// let page = arcs_page(&graph, &Input::bytes("solved.json", solved), &PageOptions::default())?;
/// assert!(page.is_ok_and(|page| page.html().contains("<script")));
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If the answer cannot be read, or the goal is not the employer-optimal one.
pub fn arcs_page(
    graph: &Digraph,
    answer: &Input,
    options: &PageOptions,
) -> Result<std::result::Result<Page, ArcsFlaw>> {
    let answer = &answer.rereadable()?;
    let stated = Stated::read(answer);
    let terms =
        stated.terms(options.goal, options.diligent).map_err(|error| error.in_file(answer.label()))?;
    check_goal(terms)?;
    let Reading { value: found, warnings: from_reader, .. } = verify_arcs_file(answer, graph)?;
    if let Some(flaw) = found.flaw {
        return Ok(Err(flaw));
    }
    let (reduction, mut warnings) = (Reduction::new(graph)?, Vec::new());
    let certificate = reduction.certificate(&found.indices, terms.diligent)?;
    // The bounds in a certificate of the market count interviews.
    let stated = if stated.has("arcs") { stated } else { Stated::default() };
    let mut drawing = draw(reduction.market(), &certificate, terms, options, &mut warnings)?;
    drawing.claims = stated.claims_or_warn(terms, found.size, found.cost, &mut warnings);
    let names = |(tail, head): &(String, String)| [tail, head].map(|name| printable(name).into_owned());
    let removed = found.arcs.iter().map(names).collect();
    drawing.graph = Some(Removal { vertices: graph.vertices().len(), arcs: graph.arcs().len(), removed });
    let own = warnings.iter().map(|warning| format!("{}: {warning}", answer.label()));
    Ok(Ok(Page {
        title: printable(&options.title).into_owned(),
        content: Content::Certificate(Box::new(drawing)),
        warnings: from_reader.into_iter().chain(own).collect(),
    }))
}
