//! The constraints on places as a graph, so that a path or a cycle can be added up.
//!
//! It starts as the model's graph and only grows. Along a path the inner places cancel, and around a
//! cycle all do.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::implications::Implications;
use super::steps::{Id, Term};
use crate::compile::Literal;

/// The constraint `excuse + place(head) − place(tail) ≥ 1`; or `≥ 0`, between two places of one node.
#[derive(Clone, Copy)]
pub(super) struct Precedence {
    pub tail: usize,
    pub head: usize,
    pub excuse: Option<Term>,
    pub id: Id,
}

impl Precedence {
    pub fn kill(&self) -> Option<Literal> {
        self.excuse.map(|(_, kill)| kill)
    }

    fn is_live(&self, known: &Implications) -> bool {
        self.kill().is_none_or(|kill| known.is_false(kill))
    }
}

#[derive(Default)]
pub(super) struct Places {
    /// Each place as a sum of terms.
    sums: Vec<Vec<Term>>,
    out: Vec<Vec<Precedence>>,
    heads_by_kill: FxHashMap<Literal, Vec<usize>>,
}

impl Places {
    pub fn add_place(&mut self, sum: Vec<Term>) -> usize {
        self.sums.push(sum);
        self.out.push(Vec::new());
        self.sums.len() - 1
    }

    /// A new place that is `place + shift`.
    pub fn add_shifted(&mut self, place: usize, shift: Term) -> usize {
        self.add_place(self.sums[place].iter().copied().chain([shift]).collect())
    }

    pub fn add(&mut self, precedence: Precedence) {
        self.out[precedence.tail].push(precedence);
        if let Some(kill) = precedence.kill() {
            self.heads_by_kill.entry(kill).or_default().push(precedence.head);
        }
    }

    /// `place(head) − place(tail)`.
    pub fn gap(&self, tail: usize, head: usize) -> Vec<Term> {
        let before = self.sums[tail].iter().map(|&(factor, literal)| (-factor, literal));
        self.sums[head].iter().copied().chain(before).collect()
    }

    /// A shortest path of live arcs between two different places.
    pub fn path(&self, from: usize, to: usize, known: &Implications) -> Option<Vec<Precedence>> {
        let mut reached_by: FxHashMap<usize, Precedence> = FxHashMap::default();
        let mut pending = VecDeque::from([from]);
        while let Some(place) = pending.pop_front() {
            // The newest arcs first, since they are the short cuts.
            for &arc in self.out[place].iter().rev().filter(|arc| arc.is_live(known)) {
                if arc.head == to {
                    let before = |arc: &Precedence| reached_by.get(&arc.tail).copied();
                    return Some(std::iter::successors(Some(arc), before).collect());
                }
                if arc.head != from && !reached_by.contains_key(&arc.head) {
                    reached_by.insert(arc.head, arc);
                    pending.push_back(arc.head);
                }
            }
        }
        None
    }

    /// A cycle of live arcs. There was none before the supposition, so it has an arc that this revived.
    pub fn cycle(&self, known: &Implications) -> Option<Vec<Precedence>> {
        let starts = known.false_variables().iter().filter_map(|kill| self.heads_by_kill.get(kill)).flatten();
        // Depth first. A place is on the path until it has been left.
        let mut is_left: FxHashMap<usize, bool> = FxHashMap::default();
        for &start in starts {
            if is_left.contains_key(&start) {
                continue;
            }
            is_left.insert(start, false);
            let mut path = vec![(start, self.out[start].iter())];
            while let Some((place, untried)) = path.last_mut() {
                let Some(&arc) = untried.find(|arc| arc.is_live(known)) else {
                    is_left.insert(*place, true);
                    path.pop();
                    continue;
                };
                match is_left.get(&arc.head) {
                    Some(true) => {}
                    Some(false) if arc.head == arc.tail => return Some(vec![arc]),
                    Some(false) => return Some([self.path(arc.head, arc.tail, known)?, vec![arc]].concat()),
                    None => {
                        is_left.insert(arc.head, false);
                        path.push((arc.head, self.out[arc.head].iter()));
                    }
                }
            }
        }
        None
    }
}
