//! The test of a feedback arc set. It looks at the graph alone, and shares nothing with the search.

use std::collections::HashMap;
use std::fmt::{self, Display};

use serde::Serialize;

use crate::Digraph;
use crate::certificate::chordless_cycle;
use crate::text::{abridged, composed, printable};

/// Why an answer is no feedback arc set of a graph. Displays as a sentence without its full stop.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ArcsFlaw {
    /// The graph lacks an arc, or has fewer copies of it.
    #[non_exhaustive]
    MissingArc {
        /// Its tail and head.
        arc: (String, String),
    },
    /// A cycle is left.
    #[non_exhaustive]
    Cycle {
        /// Each has an arc to the next, and the last to the first.
        vertices: Vec<String>,
    },
    /// The answer states an order of the vertices, which is not one that all other arcs follow.
    #[non_exhaustive]
    WrongOrder {
        /// What is wrong with it.
        cause: String,
    },
}

impl Display for ArcsFlaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST_CYCLE_SHOWN: usize = 12;
        let sentence = match self {
            Self::MissingArc { arc: (tail, head) } => {
                format!("the graph has no further arc {tail} -> {head}")
            }
            Self::Cycle { vertices } => {
                format!("a cycle is left, through {}", abridged(vertices, LONGEST_CYCLE_SHOWN))
            }
            Self::WrongOrder { cause } => format!("the stated order is wrong: {cause}"),
        };
        f.write_str(&printable(&sentence))
    }
}

impl Digraph {
    /// The indices of these arcs. Each mention of a parallel arc takes one copy, the lightest first.
    pub(crate) fn find_arcs(&self, named: &[(String, String)]) -> Result<Vec<usize>, ArcsFlaw> {
        let mut copies: HashMap<_, Vec<usize>> = HashMap::new();
        for (arc, &ends) in self.arcs.iter().enumerate() {
            copies.entry(ends).or_default().push(arc);
        }
        if let Some(weights) = self.weights() {
            for copies in copies.values_mut() {
                copies.sort_by_key(|&arc| std::cmp::Reverse(weights[arc]));
            }
        }
        let mut take = |(tail, head): &(String, String)| {
            copies.get_mut(&(self.find_saved(tail)?, self.find_saved(head)?))?.pop()
        };
        named.iter().map(|arc| take(arc).ok_or_else(|| ArcsFlaw::MissingArc { arc: arc.clone() })).collect()
    }

    /// A graph read from a file has its accents composed, but an older answer may not.
    fn find_saved(&self, name: &str) -> Option<usize> {
        self.find_vertex(name).or_else(|| self.find_vertex(&composed(name)))
    }

    /// What is wrong with removing these arcs, and with the `order` that is said to be left.
    pub(crate) fn flaw_without(&self, removed: &[usize], order: Option<&[String]>) -> Option<ArcsFlaw> {
        let mut is_kept = vec![true; self.arcs.len()];
        removed.iter().for_each(|&arc| is_kept[arc] = false);
        let mut kept = vec![Vec::new(); self.names.len()];
        for (&(tail, head), _) in self.arcs.iter().zip(is_kept).filter(|&(_, is_kept)| is_kept) {
            kept[tail].push((head, tail));
        }
        if let Some(cycle) = chordless_cycle(&kept) {
            let vertices = cycle.into_iter().map(|vertex| self.names[vertex].clone()).collect();
            return Some(ArcsFlaw::Cycle { vertices });
        }
        self.fault_of(order?, &kept).map(|cause| ArcsFlaw::WrongOrder { cause })
    }

    fn fault_of(&self, order: &[String], kept: &[Vec<(usize, usize)>]) -> Option<String> {
        let mut places = vec![None; self.names.len()];
        for (place, name) in order.iter().enumerate() {
            let Some(vertex) = self.find_saved(name) else { return Some(format!("{name} is no vertex")) };
            if places[vertex].replace(place).is_some() {
                return Some(format!("{name} is in it twice"));
            }
        }
        if let Some(vertex) = places.iter().position(Option::is_none) {
            return Some(format!("{} is not in it", self.names[vertex]));
        }
        let &(head, tail) = kept.iter().flatten().find(|&&(head, tail)| places[head] < places[tail])?;
        Some(format!("the arc {} -> {} stays, and runs against it", self.names[tail], self.names[head]))
    }
}
