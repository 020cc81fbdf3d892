//! A topological order that is kept up as arcs come alive (Pearce and Kelly, 2007).

use itertools::Itertools;

use crate::problem::{Edge, Groups, Problem};
use crate::search::worker::Ticks;

/// The visits are shared out among the arcs, so that reviving them all does not take quadratic time.
const VISITS_IN_ALL: usize = 10_000_000;
const LEAST_VISITS: usize = 30;

pub(super) struct LiveOrder<'a> {
    arcs: &'a [Edge],
    out: Groups<usize>,
    into: Groups<usize>,
    is_live: Vec<bool>,
    places: Vec<usize>,
    is_visited: Vec<bool>,
    /// The nodes that the current insertion has to move.
    visited: Vec<usize>,
    /// A longer search gives up, and takes the arc to close a cycle.
    pub most_visits: usize,
    pub ticks: Ticks,
}

impl<'a> LiveOrder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (out, into) = (problem.arcs_by_tail(), problem.arcs_by_head());
        let (is_live, places, visited) = Default::default();
        Self {
            arcs: &problem.arcs,
            out,
            into,
            is_live,
            places,
            is_visited: vec![false; problem.nodes],
            visited,
            most_visits: LEAST_VISITS + VISITS_IN_ALL / problem.arcs.len().max(1),
            ticks: 0,
        }
    }

    /// Starts again from these values of the gates, whose live arcs follow `places`.
    pub fn reset(&mut self, values: &[bool], places: Vec<usize>) {
        self.is_live = self.arcs.iter().map(|arc| !values[arc.kill.index()]).collect();
        self.places = places;
    }

    pub fn kill(&mut self, arc: usize) {
        self.is_live[arc] = false;
    }

    /// Brings an arc to life, unless it would close a cycle or that is too costly to rule out.
    pub fn revive(&mut self, arc: usize) -> bool {
        let Edge { tail, head, .. } = self.arcs[arc];
        if self.places[tail] >= self.places[head] {
            let later = self.search(head, tail, true);
            let is_acyclic = later.is_some() && self.search(tail, head, false).is_some();
            if let Some(later) = later.filter(|_| is_acyclic) {
                self.reorder(later);
            }
            self.visited.drain(..).for_each(|node| self.is_visited[node] = false);
            if !is_acyclic {
                return false;
            }
        }
        self.is_live[arc] = true;
        true
    }

    /// Visits what `from` reaches without passing the place of `goal`, and returns how many nodes have
    /// been visited in all; `None` if it reaches `goal` or gives up.
    fn search(&mut self, from: usize, goal: usize, forward: bool) -> Option<usize> {
        let mut next = self.visited.len();
        self.visited.push(from);
        while let Some(&node) = self.visited.get(next) {
            next += 1;
            let arcs = if forward { &self.out[node] } else { &self.into[node] };
            self.ticks += 20 + 5 * arcs.len() as Ticks;
            for &arc in arcs.iter().filter(|&&arc| self.is_live[arc]) {
                let other = if forward { self.arcs[arc].head } else { self.arcs[arc].tail };
                if other == goal || next > self.most_visits {
                    return None;
                }
                if (self.places[other] < self.places[goal]) == forward
                    && !std::mem::replace(&mut self.is_visited[other], true)
                {
                    self.visited.push(other);
                }
            }
        }
        (from != goal).then_some(next)
    }

    /// Moves the first `later` visited nodes behind the others, within the places that they all hold.
    fn reorder(&mut self, later: usize) {
        let (behind, ahead) = self.visited.split_at_mut(later);
        behind.sort_unstable_by_key(|&node| self.places[node]);
        ahead.sort_unstable_by_key(|&node| self.places[node]);
        let free =
            behind.iter().map(|&node| self.places[node]).merge(ahead.iter().map(|&node| self.places[node]));
        for (&node, place) in ahead.iter().chain(&*behind).zip(free.collect_vec()) {
            self.places[node] = place;
        }
    }
}
