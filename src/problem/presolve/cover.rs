//! Rules of vertex cover, on the *edges*: the requirements that one of two variables be chosen.
//!
//! A variable is *pure* if it is in edges and nothing else, and only a pure one is ever swapped out.
//! Both rules are from Xiao and Nagamochi (2013).
//!
//! **Unconfined.** Suppose that no optimum has any variable of a set `S`, so all have its neighbours. Let
//! `u` be pure, with one neighbour `s` in `S`, no dearer than `u`. If all other neighbours of `u` are
//! neighbours of `S`, swapping `u` for `s` gives an optimum with `s`, so the supposition is false. If all
//! but one are, no optimum has that one either. Starting from `S = {v}`, this may show that some optimum has `v`.
//!
//! **Funnel.** Let `u` and `v` be pure neighbours of equal cost, and the other neighbours of `v` a clique,
//! none dearer. A solution with both can swap `v` for the one of the clique that it may lack. So some
//! optimum has exactly one of the two, and with it all other neighbours of the other. That is an edge from
//! each neighbour of `u` to each of `v`, in place of both. With two neighbours this is the *folding* of `v`.

use std::collections::VecDeque;

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use crate::problem::{Cost, Gate, Problem, Var};
use crate::stop::Stop;

/// A funnel may add this many edges. Later funnels take most of them away again.
const MOST_NEW_EDGES: usize = 400;
/// The set that may confine a variable is given up at this size.
const LARGEST_SET: usize = 12;

/// What was done, for the way between the solutions.
#[derive(Debug, Default)]
pub(super) struct Folding {
    pub saved: Cost,
    reductions: Vec<Reduction>,
}

#[derive(Debug)]
enum Reduction {
    /// Some optimum has the variable. The swaps take any solution to one that has it.
    Sure { var: Var, swaps: Vec<Swap> },
    /// The clique is the other neighbours of `v`.
    Funnel { u: Var, v: Var, clique: Vec<Var> },
}

/// It keeps a solution one if `needs` is chosen, and no earlier swap of its list applies.
#[derive(Clone, Copy, Debug)]
struct Swap {
    dropped: Var,
    added: Var,
    needs: Option<Var>,
}

impl Folding {
    /// Rewrites the edges, if a rule applies. The sure variables are in none, and must then be turned on.
    pub fn apply(problem: &mut Problem, stop: &Stop) -> Option<Self> {
        let mut graph = CoverGraph::new(problem);
        while let Some(var) = graph.pending.pop_front() {
            if stop.is_due() {
                break;
            }
            graph.is_pending[var] = false;
            graph.reduce(var);
        }
        let CoverGraph { neighbours, folding, .. } = graph;
        if folding.reductions.is_empty() {
            return None;
        }
        let required = std::mem::take(&mut problem.required);
        problem.required = required.into_iter().filter(|&gate| edge(problem, gate).is_none()).collect();
        for (x, others) in neighbours.iter().enumerate() {
            for &y in others.iter().filter(|&&y| x < y) {
                let either = problem.circuit.or(problem.circuit.gate_of(x), problem.circuit.gate_of(y));
                problem.required.push(either);
            }
        }
        Some(folding)
    }

    pub fn sure(&self) -> impl Iterator<Item = Var> {
        self.reductions.iter().filter_map(|reduction| match *reduction {
            Reduction::Sure { var, .. } => Some(var),
            Reduction::Funnel { .. } => None,
        })
    }

    pub fn lift(&self, mut chosen: Vec<bool>) -> Vec<bool> {
        for reduction in self.reductions.iter().rev() {
            if let Reduction::Funnel { u, v, clique } = reduction {
                chosen[*u] = clique.iter().all(|&var| chosen[var]);
                chosen[*v] = !chosen[*u];
            }
        }
        chosen
    }

    pub fn project(&self, mut chosen: Vec<bool>) -> Vec<bool> {
        for reduction in &self.reductions {
            match reduction {
                // Each swap makes an earlier one apply, and the first adds the variable.
                Reduction::Sure { var, swaps } => {
                    while !chosen[*var]
                        && let Some(swap) = swaps.iter().find(|swap| swap.needs.is_none_or(|var| chosen[var]))
                    {
                        (chosen[swap.dropped], chosen[swap.added]) = (false, true);
                    }
                }
                Reduction::Funnel { u, v, clique } if chosen[*u] && chosen[*v] => {
                    for &var in clique {
                        chosen[var] = true;
                    }
                }
                Reduction::Funnel { .. } => {}
            }
        }
        chosen
    }
}

/// Complementary variables cost nothing, and cannot be swapped in at will.
fn edge(problem: &Problem, gate: Gate) -> Option<(Var, Var)> {
    problem.edge(gate).filter(|&(x, y)| problem.costs[x] > 0 && problem.costs[y] > 0)
}

struct CoverGraph<'a> {
    costs: &'a [Cost],
    neighbours: Vec<FxHashSet<Var>>,
    is_pure: Vec<bool>,
    pending: VecDeque<Var>,
    is_pending: Vec<bool>,
    /// For each variable, its neighbours in the set that is being tried.
    neighbours_in_set: Vec<u32>,
    folding: Folding,
}

impl<'a> CoverGraph<'a> {
    fn new(problem: &'a Problem) -> Self {
        let (uses, mut neighbours) = (problem.uses(), vec![FxHashSet::default(); problem.vars()]);
        let mut in_edges = vec![0; problem.vars()];
        for &gate in &problem.required {
            let Some((x, y)) = edge(problem, gate) else { continue };
            neighbours[x].insert(y);
            neighbours[y].insert(x);
            if uses[gate.index()] == 1 {
                in_edges[x] += 1;
                in_edges[y] += 1;
            }
        }
        let is_pure = |var: Var| uses[problem.circuit.gate_of(var).index()] == in_edges[var];
        Self {
            costs: &problem.costs,
            is_pure: (0..problem.vars()).map(is_pure).collect(),
            pending: (0..problem.vars())
                .filter(|&var| !neighbours[var].is_empty())
                .sorted_by_key(|&var| neighbours[var].len())
                .collect(),
            is_pending: neighbours.iter().map(|others| !others.is_empty()).collect(),
            neighbours_in_set: vec![0; problem.vars()],
            neighbours,
            folding: Folding::default(),
        }
    }

    fn reduce(&mut self, var: Var) {
        if let Some(swaps) = self.unconfine(var) {
            self.take(var, swaps);
        } else if let Some(u) = self.funnel_at(var) {
            self.fold(u, var);
        }
    }

    /// The swaps that bring `var` into a solution, if it is unconfined.
    fn unconfine(&mut self, var: Var) -> Option<Vec<Swap>> {
        let (mut set, mut swaps, mut next) = (Vec::new(), Vec::new(), Some(var));
        while let Some(member) = next.filter(|_| set.len() < LARGEST_SET) {
            set.push(member);
            for &neighbour in &self.neighbours[member] {
                self.neighbours_in_set[neighbour] += 1;
            }
            let Some(swap) = self.swap_into(&set) else { break };
            swaps.push(swap);
            next = swap.needs;
        }
        for &neighbour in set.iter().flat_map(|&member| &self.neighbours[member]) {
            self.neighbours_in_set[neighbour] = 0;
        }
        next.is_none().then_some(swaps)
    }

    /// A swap for a solution that lacks all of `set`; if possible, one that needs nothing.
    fn swap_into(&self, set: &[Var]) -> Option<Swap> {
        let candidates = set.iter().flat_map(|&s| self.neighbours[s].iter().map(move |&u| (s, u)));
        let mut first = None;
        for (s, u) in candidates.filter(|&(s, u)| {
            self.is_pure[u] && self.neighbours_in_set[u] == 1 && self.costs[s] <= self.costs[u]
        }) {
            let mut outside =
                self.neighbours[u].iter().filter(|&&w| w != s && self.neighbours_in_set[w] == 0);
            let swap = Swap { dropped: u, added: s, needs: outside.next().copied() };
            if swap.needs.is_none() {
                return Some(swap);
            }
            if outside.next().is_none() {
                first = first.or(Some(swap));
            }
        }
        first
    }

    /// The `u` of a funnel with this `v`.
    fn funnel_at(&self, v: Var) -> Option<Var> {
        let around = &self.neighbours[v];
        if !self.is_pure[v] || around.iter().any(|&other| self.costs[other] > self.costs[v]) {
            return None;
        }
        // Every two neighbours that are apart must include `u`, so the first such two are the only candidates.
        let first_apart = |without: Option<Var>| {
            let others = around.iter().copied().filter(|&other| Some(other) != without);
            others.array_combinations().find(|[x, y]| !self.neighbours[*x].contains(y))
        };
        first_apart(None)?.into_iter().sorted_by_key(|&u| self.neighbours[u].len()).find(|&u| {
            let new_edges = (self.neighbours[u].len() - 1) * (around.len() - 1);
            self.is_pure[u]
                && self.costs[u] == self.costs[v]
                && (new_edges <= MOST_NEW_EDGES || around.len() == 2)
                && first_apart(Some(u)).is_none()
        })
    }

    fn fold(&mut self, u: Var, v: Var) {
        let common = self.neighbours[u].intersection(&self.neighbours[v]).copied().collect_vec();
        for var in common {
            self.take(var, vec![Swap { dropped: v, added: var, needs: None }]);
        }
        let of_u = self.remove(u).into_iter().filter(|&var| var != v).collect_vec();
        let clique = self.remove(v);
        for (&x, &y) in iproduct!(&of_u, &clique) {
            self.neighbours[x].insert(y);
            self.neighbours[y].insert(x);
        }
        self.folding.saved += self.costs[v];
        self.folding.reductions.push(Reduction::Funnel { u, v, clique });
    }

    fn take(&mut self, var: Var, swaps: Vec<Swap>) {
        self.remove(var);
        self.folding.reductions.push(Reduction::Sure { var, swaps });
    }

    /// Takes away a variable's edges, and returns its neighbours, to which a rule may now apply.
    fn remove(&mut self, var: Var) -> Vec<Var> {
        let others = std::mem::take(&mut self.neighbours[var]).into_iter().collect_vec();
        for &other in &others {
            self.neighbours[other].remove(&var);
            if !std::mem::replace(&mut self.is_pending[other], true) {
                self.pending.push_back(other);
            }
        }
        others
    }
}
