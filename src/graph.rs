//! Directed graphs with named vertices.

use rustc_hash::FxHashMap;

/// A directed graph. Self-loops and parallel arcs are allowed, and arcs are numbered as added.
///
/// ```
/// let graph: matchcert::Digraph = [("a", "b"), ("b", "a")].into_iter().collect();
/// assert_eq!((graph.vertices().len(), graph.arcs().len()), (2, 2));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Digraph {
    pub(crate) names: Vec<String>,
    /// `(tail, head)`, as indices into `names`.
    pub(crate) arcs: Vec<(usize, usize)>,
    indices: FxHashMap<String, usize>,
}

impl Digraph {
    /// A graph with no vertices.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a vertex, unless one of exactly this name exists.
    pub fn add_vertex(&mut self, name: &str) {
        self.index_of(name);
    }

    /// Adds an arc, and its ends if they are new.
    pub fn add_arc(&mut self, tail: &str, head: &str) {
        let arc = (self.index_of(tail), self.index_of(head));
        self.arcs.push(arc);
    }

    /// The vertices, in the order they first appeared.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// The arcs as `(tail, head)`, in the order they were added.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.arcs.iter().map(|&(tail, head)| (self.names[tail].as_str(), self.names[head].as_str()))
    }

    fn index_of(&mut self, name: &str) -> usize {
        if let Some(&index) = self.indices.get(name) {
            return index;
        }
        self.indices.insert(name.to_owned(), self.names.len());
        self.names.push(name.to_owned());
        self.names.len() - 1
    }
}

impl<S: AsRef<str>> FromIterator<(S, S)> for Digraph {
    fn from_iter<I: IntoIterator<Item = (S, S)>>(arcs: I) -> Self {
        let mut graph = Self::new();
        for (tail, head) in arcs {
            graph.add_arc(tail.as_ref(), head.as_ref());
        }
        graph
    }
}
