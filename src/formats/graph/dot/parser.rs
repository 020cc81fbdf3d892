//! The statements of DOT, and the edges that Graphviz makes of them.
//!
//! `a -> b [key=k]` names one edge however often it is written, and in a strict graph so does `a -> b`. An edge
//! takes the defaults that hold when it is first named. A subgraph is known only in the body that opened it, and
//! has its vertices and its defaults when it is opened again.

use std::collections::BTreeSet;

use itertools::{Either, Itertools};
use rustc_hash::FxHashMap;

use super::tokens::Token::{self, Id, Mark};
use crate::formats::graph::collector::{Collector, claimed_arcs, undirected};
use crate::formats::source::at_line;
use crate::{Error, Result};

/// The parser recurses, so braces nest no deeper.
const DEEPEST: usize = 40;

const DIRECT: &str = "write digraph, and -> for each arc";

/// The attributes of an edge that bear on its meaning.
const KEPT: [&str; 5] = ["key", "weight", "label", "dir", "style"];

type Attributes<'a> = [Option<&'a str>; KEPT.len()];

fn overridden<'a>(earlier: Attributes<'a>, later: Attributes<'a>) -> Attributes<'a> {
    std::array::from_fn(|index| later[index].or(earlier[index]))
}

pub(super) struct Edge<'a> {
    pub tail: usize,
    pub head: usize,
    pub line: usize,
    attributes: Attributes<'a>,
}

impl Edge<'_> {
    /// An empty value is none, and so takes a default back.
    pub fn get(&self, name: &str) -> Option<&str> {
        let value = self.attributes[KEPT.iter().position(|kept| *kept == name)?]?;
        Some(value.trim()).filter(|value| !value.is_empty())
    }
}

#[derive(Default)]
struct Subgraph<'a> {
    defaults: Attributes<'a>,
    vertices: BTreeSet<usize>,
    named: FxHashMap<&'a str, usize>,
}

#[derive(Default)]
struct Parser<'a> {
    rest: &'a [(Token<'a>, usize)],
    /// The line of the last token that was taken.
    line: usize,
    is_strict: bool,
    /// The graph itself is the first.
    subgraphs: Vec<Subgraph<'a>>,
    edges: Vec<Edge<'a>>,
    /// The edges that can be named again, by their ends and their key.
    known: FxHashMap<(usize, usize, Option<&'a str>), usize>,
}

/// The edges of the one digraph that the tokens spell. Its vertices are added to `graph`.
pub(super) fn edges<'a>(tokens: &'a [(Token, usize)], graph: &mut Collector) -> Result<Vec<Edge<'a>>> {
    let mut parser = Parser { rest: tokens, line: 1, ..Parser::default() };
    parser.digraph(graph).map_err(|error| at_line(parser.line)(error))?;
    Ok(parser.edges)
}

impl<'a> Parser<'a> {
    /// Takes the next token, if it is picked.
    fn take<T>(&mut self, pick: impl Fn(&'a Token<'a>) -> Option<T>) -> Option<T> {
        let ((token, line), rest) = self.rest.split_first()?;
        pick(token).inspect(|_| (self.rest, self.line) = (rest, *line))
    }

    fn mark(&mut self, mark: &str) -> bool {
        self.take(|token| (*token == Mark(mark)).then_some(())).is_some()
    }

    fn id(&mut self) -> Option<&'a str> {
        self.take(|token| if let Id(id) = token { Some(id.as_ref()) } else { None })
    }

    fn expect(&mut self, mark: &str) -> Result<()> {
        if self.mark(mark) { Ok(()) } else { Err(self.broken(mark)) }
    }

    fn name(&mut self) -> Result<&'a str> {
        self.id().ok_or_else(|| self.broken("a name"))
    }

    fn broken(&mut self, wanted: &str) -> Error {
        let found = match self.take(Some) {
            Some(Mark("--")) => return undirected("an edge \"--\"", DIRECT),
            Some(Mark(mark)) => (*mark).to_owned(),
            Some(Id(id)) => format!("\"{id:.40}\""),
            None => "the end".to_owned(),
        };
        let fix =
            "check the braces, brackets and arrows; quote a keyword that is a name; keep one graph in a file";
        Error::input(format!("the DOT is broken: it has {found} in place of {wanted}"), fix)
    }

    fn digraph(&mut self, graph: &mut Collector) -> Result<()> {
        self.is_strict = self.mark("strict");
        if self.mark("graph") {
            return Err(undirected("a DOT \"graph\"", DIRECT));
        }
        self.expect("digraph")?;
        self.id();
        self.subgraphs.push(Subgraph::default());
        self.body(&[0], graph)?;
        while self.mark(";") {}
        if self.rest.is_empty() { Ok(()) } else { Err(self.broken("the end")) }
    }

    /// The statements of the last of the subgraphs that are `open`, in their braces.
    fn body(&mut self, open: &[usize], graph: &mut Collector) -> Result<()> {
        if open.len() > DEEPEST {
            let cause = format!("subgraphs are nested more than {DEEPEST} deep");
            return Err(Error::input(cause, "that is the limit; flatten them"));
        }
        self.expect("{")?;
        while !self.mark("}") {
            if self.mark("edge") {
                let (given, own) = (self.attributes()?, &mut self.subgraphs[open[open.len() - 1]]);
                own.defaults = overridden(own.defaults, given);
            } else if self.mark("node") || self.mark("graph") {
                self.attributes()?;
            } else if let [(Id(_), _), (Mark("="), _), (Id(_), _), rest @ ..] = self.rest {
                self.rest = rest;
            } else if !self.mark(";") {
                self.chain(open, graph)?;
            }
        }
        Ok(())
    }

    fn attributes(&mut self) -> Result<Attributes<'a>> {
        let mut attributes = Attributes::default();
        while self.mark("[") {
            while !self.mark("]") {
                let (name, (), value) = (self.name()?, self.expect("=")?, self.name()?);
                let name = if name == "Weight" { "weight" } else { name };
                attributes = overridden(attributes, KEPT.map(|kept| (kept == name).then_some(value)));
                while self.mark(",") || self.mark(";") {}
            }
        }
        Ok(attributes)
    }

    /// One end of an arrow: a subgraph by its index, or a list of vertices.
    fn end(&mut self, open: &[usize], graph: &mut Collector) -> Result<Either<usize, Vec<usize>>> {
        if self.mark("subgraph") || matches!(self.rest, [(Mark("{"), _), ..]) {
            let (name, new) = (self.id(), self.subgraphs.len());
            let named = &mut self.subgraphs[open[open.len() - 1]].named;
            let own = name.map_or(new, |name| *named.entry(name).or_insert(new));
            self.subgraphs.extend((own == new).then(Subgraph::default));
            return self.body(&[open, &[own]].concat(), graph).and(Ok(Either::Left(own)));
        }
        let mut vertices = Vec::new();
        while vertices.is_empty() || self.mark(",") {
            vertices.push(graph.vertex(self.name()?)?);
            // A port only says where an edge touches its vertex.
            while self.mark(":") {
                self.name()?;
            }
        }
        open[1..].iter().for_each(|&around| self.subgraphs[around].vertices.extend(&vertices));
        Ok(Either::Right(vertices))
    }

    /// Ends with arrows between them, or one end alone.
    fn chain(&mut self, open: &[usize], graph: &mut Collector) -> Result<()> {
        let mut ends = vec![self.end(open, graph)?];
        while self.mark("->") {
            ends.push(self.end(open, graph)?);
        }
        let (given @ [key, ..], line) = (self.attributes()?, self.line);
        let defaults = open.iter().map(|&own| self.subgraphs[own].defaults).reduce(overridden);
        let mut attributes = overridden(defaults.unwrap_or_default(), given);
        // A key is never a default.
        attributes[0] = key;
        for arrow in ends.windows(2) {
            let members = |own: usize| Vec::from_iter(self.subgraphs[own].vertices.clone());
            let [tails, heads] = [0, 1].map(|end| arrow[end].clone().right_or_else(members));
            claimed_arcs(tails.len() as u128 * heads.len() as u128)?;
            for (&tail, &head) in tails.iter().cartesian_product(&heads) {
                let (name, new) = ((tail, head, key.filter(|_| !self.is_strict)), self.edges.len());
                let can_recur = self.is_strict || key.is_some();
                let index = if can_recur { *self.known.entry(name).or_insert(new) } else { new };
                let Some(edge) = self.edges.get_mut(index) else {
                    claimed_arcs(new as u128 + 1)?;
                    self.edges.push(Edge { tail, head, line, attributes });
                    continue;
                };
                // A strict graph has no room for an edge with another key, so Graphviz drops that one.
                if key.is_none() || key == edge.attributes[0] {
                    edge.attributes = overridden(edge.attributes, given);
                }
            }
        }
        Ok(())
    }
}
