//! Light cycles, by one shortest-path search from each node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use crate::problem::Groups;
use crate::search::worker::Ticks;

/// Lengths are integers; this stands for the weight 1.
const UNIT: u32 = 1 << 24;
/// A cycle through an arc this heavy is not light enough to be worth a row.
const HEAVIEST_ARC: f32 = 0.99;
/// On a graph with fewer nodes, the toll on an arc is no larger than with this many.
const FEWEST_TOLLS: u32 = 250;
/// The budget of one call, for each arc and in all. A search from every node would be quadratic.
const WORK_PER_ARC: Ticks = 5000;
const MOST_WORK: Ticks = 100_000_000;

#[derive(Clone, Copy, Default)]
struct Step {
    head: u32,
    length: u32,
    id: u32,
}

/// An arc with a weight of at least 0. Its `id` means something only to the caller.
pub(super) struct Weighted {
    pub tail: usize,
    pub head: usize,
    pub weight: f32,
    pub id: usize,
}

/// Calls `found` with the ids along cycles that weigh less than 1; it says whether the cycle was of
/// use. The search has a budget, but if no weight is a fraction it finds a cycle whenever there is one.
pub(super) fn light_cycles(
    nodes: usize,
    arcs: impl Iterator<Item = Weighted>,
    rng: &mut SmallRng,
    mut found: impl FnMut(&[usize]) -> bool,
) -> Ticks {
    // A small toll on each arc favours short cycles; a whole cycle's tolls stay under one half.
    let toll = (UNIT / 2 / (nodes as u32).max(FEWEST_TOLLS)).max(1);
    let steps = arcs.filter(|arc| arc.weight < HEAVIEST_ARC).map(|Weighted { tail, head, weight, id }| {
        (tail, Step { head: head as u32, length: (weight * UNIT as f32) as u32 + toll, id: id as u32 })
    });
    let steps: Vec<_> = steps.collect();
    let must_find = steps.iter().all(|(_, step)| step.length == toll);
    let mut graph = ShrinkingGraph::new(nodes, steps);
    let budget = (WORK_PER_ARC * graph.out.total() as Ticks).min(MOST_WORK);
    let mut sources: Vec<usize> = (0..nodes).collect();
    sources.shuffle(rng);
    let mut reached_by = vec![(0, 0); nodes];
    let (mut heap, mut touched, mut closing, mut cycle) =
        (BinaryHeap::new(), Vec::new(), Vec::new(), Vec::new());
    let (mut ticks, mut any_of_use) = (30 * graph.out.total() as Ticks, false);
    for source in sources {
        if graph.distance[source] == 0 || (ticks > budget && (any_of_use || !must_find)) {
            continue;
        }
        heap.push(Reverse(source as u64));
        while let Some(Reverse(entry)) = heap.pop() {
            let (distance, node) = ((entry >> 32) as u32, entry as u32 as usize);
            if distance > graph.distance[node] {
                continue;
            }
            ticks += 40 + 4 * graph.out[node].len() as Ticks;
            for step in &graph.out[node] {
                let (head, distance) = (step.head as usize, distance + step.length);
                if distance >= UNIT {
                    continue;
                } else if head == source {
                    closing.push((node, step.id as usize));
                } else if distance < graph.distance[head] {
                    (graph.distance[head], reached_by[head]) = (distance, (node, step.id as usize));
                    touched.push(head);
                    heap.push(Reverse(u64::from(distance) << 32 | head as u64));
                }
            }
        }
        for last in closing.drain(..) {
            let before = |&(tail, _): &(usize, usize)| (tail != source).then(|| reached_by[tail]);
            cycle.clear();
            cycle.extend(std::iter::successors(Some(last), before).map(|(_, id)| id));
            ticks += 60 * cycle.len() as Ticks;
            any_of_use |= found(&cycle);
        }
        touched.drain(..).for_each(|node| graph.distance[node] = u32::MAX);
        // Later searches need not find the cycles through this node again.
        graph.remove(source);
    }
    ticks
}

/// A graph that loses, with each node removed, those left without a way in or a way out.
struct ShrinkingGraph {
    out: Groups<Step>,
    tails: Groups<usize>,
    /// The ways in and out that each node has left.
    ways: Vec<[usize; 2]>,
    /// Zero for a removed node, so that no search enters it.
    distance: Vec<u32>,
}

impl ShrinkingGraph {
    fn new(nodes: usize, steps: Vec<(usize, Step)>) -> Self {
        let out = Groups::by_key(nodes, steps.iter().copied());
        let tails = Groups::by_key(nodes, steps.iter().map(|&(tail, step)| (step.head as usize, tail)));
        let ways = (0..nodes).map(|node| [tails[node].len(), out[node].len()]).collect();
        let mut graph = Self { out, tails, ways, distance: vec![u32::MAX; nodes] };
        for node in 0..nodes {
            if graph.ways[node].contains(&0) {
                graph.remove(node);
            }
        }
        graph
    }

    fn remove(&mut self, node: usize) {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            if std::mem::take(&mut self.distance[node]) == 0 {
                continue;
            }
            let heads = self.out[node].iter().map(|step| (step.head as usize, 0));
            for (neighbour, way) in heads.chain(self.tails[node].iter().map(|&tail| (tail, 1))) {
                self.ways[neighbour][way] -= 1;
                if self.ways[neighbour][way] == 0 {
                    pending.push(neighbour);
                }
            }
        }
    }
}
