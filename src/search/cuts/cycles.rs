//! Light cycles, by one shortest-path search from each node.
//!
//! Each search runs forward and backward at once (Pohl, 1971). The two sides meet half way, which in a
//! sparse graph takes about the square root of the nodes that one side alone would visit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use crate::groups::Groups;
use crate::search::tuning::cycles::*;
use crate::search::worker::{TURN, Ticks};
use crate::stop::Stop;

/// Lengths are integers; this stands for the weight 1.
const UNIT: u32 = 1 << 24;

const FORWARD: usize = 0;
const BACKWARD: usize = 1;
const UNREACHED: u32 = u32::MAX;

/// An arc, as seen from one end.
#[derive(Clone, Copy, Default)]
struct Step {
    to: u32,
    /// An index into the lengths.
    id: u32,
}

/// An arc with a weight of at least 0. Its `id` means something only to the caller.
pub(super) struct Weighted {
    pub tail: usize,
    pub head: usize,
    pub weight: f32,
    pub is_hard: bool,
    pub id: usize,
}

/// A toll on each arc favours short cycles, whose rows are the strong ones, and keeps a search near its
/// source. On a large graph it starts high, and follows how many cycles can pay it.
#[derive(Clone, Copy)]
pub(super) struct LightCycles {
    nodes: usize,
    toll: u32,
    /// A whole cycle of these stays under one half.
    least_toll: u32,
    most_toll: u32,
    /// The share of the budget for each arc that is spent.
    pub thoroughness: f32,
    pub ticks: Ticks,
}

impl LightCycles {
    pub fn new(nodes: usize) -> Self {
        let least_toll = (UNIT / 2 / (nodes as u32).max(FEWEST_TOLLS)).max(1);
        let toll = if nodes < LARGE_GRAPH { least_toll } else { (UNIT as f32 * FIRST_TOLL) as u32 };
        Self { nodes, toll, least_toll, most_toll: toll, thoroughness: 1.0, ticks: 0 }
    }

    /// Calls `found` with the ids along cycles that weigh less than 1; it says whether the cycle was of
    /// use. The search has a budget and a stop, but if no weight is a fraction it finds a cycle whenever there is one.
    pub fn find(
        &mut self,
        arcs: impl Iterator<Item = Weighted>,
        rng: &mut SmallRng,
        stop: &Stop,
        mut found: impl FnMut(&[usize]) -> bool,
    ) {
        let arcs: Vec<_> = arcs.filter(|arc| arc.weight < HEAVIEST_ARC).collect();
        loop {
            let was_least = self.toll == self.least_toll;
            let PassResult { cycles, nodes } = self.pass(&arcs, rng, stop, &mut found);
            if cycles <= nodes / FEW_CYCLES {
                self.toll = (self.toll / 2).max(self.least_toll);
            } else if cycles > nodes / MANY_CYCLES {
                self.toll = (self.toll * 2).min(self.most_toll);
            }
            if cycles > 0 || was_least {
                return;
            }
        }
    }

    fn pass(
        &mut self,
        arcs: &[Weighted],
        rng: &mut SmallRng,
        stop: &Stop,
        found: &mut impl FnMut(&[usize]) -> bool,
    ) -> PassResult {
        let must_find = self.toll == self.least_toll && arcs.iter().all(|arc| arc.weight == 0.0);
        let budget =
            ((WORK_PER_ARC as f32 * self.thoroughness) as Ticks * arcs.len() as Ticks).min(MOST_WORK);
        let length = |arc: &Weighted| (arc.weight * UNIT as f32) as u32 + self.toll;
        let mut search = CycleSearch::new(self.nodes, arcs, arcs.iter().map(length).collect());
        let mut sources: Vec<usize> =
            (0..self.nodes).filter(|&node| !search.graph.is_removed[node]).collect();
        sources.shuffle(rng);
        let mut count = 0;
        for source in sources {
            let is_spent = search.ticks > budget || search.ticks > TURN && stop.is_due();
            if is_spent && (count > 0 || !must_find) {
                break;
            }
            if !search.graph.is_removed[source] {
                search.meet(source);
                count += search.report(source, found);
                // Later searches need not find the cycles through this node again.
                search.graph.remove(source);
            }
        }
        self.ticks += search.ticks;
        PassResult {
            cycles: count,
            nodes: search.graph.is_removed.iter().filter(|&&is_done| is_done).count(),
        }
    }
}

/// The cycles of a pass that were of use, and the nodes that it got through within its budget.
struct PassResult {
    cycles: usize,
    nodes: usize,
}

/// How one side of a search has reached a node.
#[derive(Clone, Copy)]
struct Label {
    distance: u32,
    from: u32,
    by: u32,
    /// The arc at the source that this path began with.
    first: u32,
}

/// An arc from a node that the forward side has reached to one that the backward side has.
#[derive(Clone, Copy)]
struct Meeting {
    length: u32,
    ends: [u32; 2],
    id: u32,
}

struct CycleSearch<'a> {
    arcs: &'a [Weighted],
    lengths: Vec<u32>,
    graph: ShrinkingGraph,
    labels: Vec<[Label; 2]>,
    /// Each entry is a distance and a node in one number.
    heaps: [BinaryHeap<Reverse<u64>>; 2],
    labelled: Vec<usize>,
    /// The lightest meeting for each arc into the source.
    meetings: Vec<(u32, Meeting)>,
    is_on_cycle: Vec<bool>,
    ticks: Ticks,
}

impl<'a> CycleSearch<'a> {
    fn new(nodes: usize, arcs: &'a [Weighted], lengths: Vec<u32>) -> Self {
        Self {
            arcs,
            lengths,
            graph: ShrinkingGraph::new(nodes, arcs),
            labels: vec![[Label { distance: UNREACHED, from: 0, by: 0, first: 0 }; 2]; nodes],
            heaps: Default::default(),
            labelled: Vec::new(),
            meetings: Vec::new(),
            is_on_cycle: vec![false; nodes],
            ticks: 30 * arcs.len() as Ticks,
        }
    }

    fn meet(&mut self, source: usize) {
        for node in self.labelled.drain(..) {
            self.labels[node][FORWARD].distance = UNREACHED;
            self.labels[node][BACKWARD].distance = UNREACHED;
        }
        self.labelled.push(source);
        for side in [FORWARD, BACKWARD] {
            self.labels[source][side].distance = 0;
            self.heaps[side].clear();
            self.heaps[side].push(Reverse(source as u64));
        }
        let (mut lightest, mut visits_left) = (UNIT, FURTHER_VISITS);
        while let [Some(&Reverse(forward)), Some(&Reverse(backward))] =
            self.heaps.each_ref().map(BinaryHeap::peek)
        {
            // No cycle that is yet to be seen is lighter than these two together.
            let radii = [forward, backward].map(|entry| (entry >> 32) as u32);
            let is_further = radii[FORWARD] + radii[BACKWARD] >= lightest;
            if radii[FORWARD] + radii[BACKWARD] >= UNIT || is_further && visits_left == 0 {
                break;
            }
            visits_left -= usize::from(is_further);
            let side = usize::from(self.heaps[BACKWARD].len() <= self.heaps[FORWARD].len());
            let node = [forward, backward][side] as u32 as usize;
            self.heaps[side].pop();
            if radii[side] == self.labels[node][side].distance {
                lightest = lightest.min(self.visit(source, node, side, UNIT - radii[1 - side]));
            }
        }
    }

    /// Follows the arcs of a node as far as `reach`, and returns the lightest cycle that they close.
    fn visit(&mut self, source: usize, node: usize, side: usize, reach: u32) -> u32 {
        let (here, mut lightest) = (self.labels[node][side], UNIT);
        let steps = &self.graph.steps[side][node];
        self.ticks += 50 + 6 * steps.len() as Ticks;
        for step in steps {
            let (next, distance) = (step.to as usize, here.distance + self.lengths[step.id as usize]);
            if distance >= UNIT || self.graph.is_removed[next] {
                continue;
            }
            let (first, beyond) =
                (if node == source { step.id } else { here.first }, self.labels[next][1 - side]);
            let length = distance.saturating_add(beyond.distance);
            if length < UNIT {
                let mut ends = [step.to; 2];
                ends[side] = node as u32;
                let last = if side == BACKWARD {
                    first
                } else if next == source {
                    step.id
                } else {
                    beyond.first
                };
                let meeting = Meeting { length, ends, id: step.id };
                match self.meetings.iter_mut().find(|(known, _)| *known == last) {
                    Some((_, known)) if length < known.length => *known = meeting,
                    Some(_) => {}
                    None => self.meetings.push((last, meeting)),
                }
                lightest = lightest.min(length);
            }
            if distance < reach.min(self.labels[next][side].distance) {
                self.labels[next][side] = Label { distance, from: node as u32, by: step.id, first };
                self.labelled.push(next);
                self.heaps[side].push(Reverse(u64::from(distance) << 32 | next as u64));
            }
        }
        lightest
    }

    /// Passes on the cycle of each meeting, unless its two paths cross. Returns how many were of use.
    fn report(&mut self, source: usize, found: &mut impl FnMut(&[usize]) -> bool) -> usize {
        let (mut count, mut cycle, mut nodes) = (0, Vec::new(), Vec::new());
        for (_, Meeting { ends, id, length }) in self.meetings.drain(..) {
            cycle.clear();
            cycle.push(id as usize);
            let mut is_simple = true;
            for side in [FORWARD, BACKWARD] {
                let mut node = ends[side] as usize;
                while node != source {
                    is_simple &= !std::mem::replace(&mut self.is_on_cycle[node], true);
                    nodes.push(node);
                    let label = self.labels[node][side];
                    cycle.push(label.by as usize);
                    node = label.from as usize;
                }
            }
            for node in nodes.drain(..) {
                self.is_on_cycle[node] = false;
            }
            self.ticks += 60 * cycle.len() as Ticks;
            if is_simple && found(&cycle.iter().map(|&index| self.arcs[index].id).collect::<Vec<_>>()) {
                count += 1;
                cycle.retain(|&index| !self.arcs[index].is_hard);
                let rise = (RISE * (UNIT - length) as f32) as u32 / cycle.len().max(1) as u32;
                for &index in &cycle {
                    self.lengths[index] = (self.lengths[index] + rise).min(UNIT);
                }
            }
        }
        count
    }
}

/// A graph that loses, with each node removed, those left without a way in or a way out.
struct ShrinkingGraph {
    /// Forward and backward.
    steps: [Groups<Step>; 2],
    /// The steps that each node has left, forward and backward.
    ways: Vec<[u32; 2]>,
    is_removed: Vec<bool>,
    pending: Vec<usize>,
}

impl ShrinkingGraph {
    fn new(nodes: usize, arcs: &[Weighted]) -> Self {
        let steps = [FORWARD, BACKWARD].map(|side| {
            let ends = arcs.iter().map(|arc| [arc.tail, arc.head]).enumerate();
            Groups::by_key(
                nodes,
                ends.map(|(id, ends)| (ends[side], Step { to: ends[1 - side] as u32, id: id as u32 })),
            )
        });
        let ways = (0..nodes).map(|node| steps.each_ref().map(|steps| steps[node].len() as u32)).collect();
        let mut graph = Self { steps, ways, is_removed: vec![false; nodes], pending: Vec::new() };
        for node in 0..nodes {
            if graph.ways[node].contains(&0) {
                graph.remove(node);
            }
        }
        graph
    }

    fn remove(&mut self, node: usize) {
        self.pending.push(node);
        while let Some(node) = self.pending.pop() {
            if std::mem::replace(&mut self.is_removed[node], true) {
                continue;
            }
            for side in [FORWARD, BACKWARD] {
                for step in &self.steps[side][node] {
                    let ways = &mut self.ways[step.to as usize][1 - side];
                    *ways -= 1;
                    if *ways == 0 {
                        self.pending.push(step.to as usize);
                    }
                }
            }
        }
    }
}
