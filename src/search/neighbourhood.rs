//! Large neighbourhood search (Shaw, 1998): keep the chosen variables outside a region, and solve the
//! rest exactly. With most arcs dead for good, presolve leaves a small problem.

use std::collections::VecDeque;

use itertools::Itertools;
use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

use super::Search;
use super::incumbent::Job;
use super::local::Patience;
use super::worker::{Ticks, Turn, Worker};
use crate::problem::{Cost, Groups, Problem};

/// How many chosen variables the first region has. It grows while the searches finish, and shrinks otherwise.
const FIRST_REGION: f32 = 30.0;
const GROWTH: f32 = 1.15;
/// The work of one search, and what its presolve is taken to cost for each item of the problem.
const WORK: Ticks = 60_000_000;
const PRESOLVE_PER_ITEM: Ticks = 400;

pub(super) struct Neighbourhoods<'a> {
    job: Job<'a>,
    search: Search,
    rng: SmallRng,
    patience: Patience,
    /// What touches each gate and each node; the nodes come after the gates.
    adjacent: Groups<usize>,
    /// As cheap as the incumbent, from which it wanders.
    current: Vec<bool>,
    region: f32,
}

impl<'a> Neighbourhoods<'a> {
    /// `search` says how to solve a neighbourhood.
    pub fn new(job: Job<'a>, search: Search, rng: SmallRng) -> Self {
        let search = Search { work_limit: Some(WORK), ..search };
        let (adjacent, current) = (adjacency(job.problem), job.incumbent());
        Self { job, search, rng, patience: Patience::default(), adjacent, current, region: FIRST_REGION }
    }

    /// For each gate, whether it is among the chosen variables nearest to a random one.
    fn draw_region(&mut self) -> Vec<bool> {
        let circuit = &self.job.problem.circuit;
        let chosen = self
            .current
            .iter()
            .positions(|&chosen| chosen)
            .map(|var| circuit.gate_of(var).index())
            .collect_vec();
        let mut is_chosen = vec![false; self.adjacent.len()];
        for &gate in &chosen {
            is_chosen[gate] = true;
        }
        let (mut is_reached, mut left) = (vec![false; self.adjacent.len()], self.region as usize);
        let mut pending = VecDeque::from_iter(chosen.choose(&mut self.rng).copied());
        while let Some(item) = pending.pop_front().filter(|_| left > 0) {
            if !std::mem::replace(&mut is_reached[item], true) {
                left -= usize::from(is_chosen[item]);
                pending.extend(self.adjacent[item].iter().filter(|&&next| !is_reached[next]));
            }
        }
        is_reached
    }
}

fn adjacency(problem: &Problem) -> Groups<usize> {
    let (circuit, gates) = (&problem.circuit, problem.circuit.len());
    let mut links = Vec::new();
    for gate in circuit.gates() {
        links.extend(circuit.inputs(gate).iter().map(|input| (gate.index(), input.index())));
    }
    for arc in &problem.arcs {
        links.push((gates + arc.tail, gates + arc.head));
        if !arc.is_hard() {
            links.extend([arc.tail, arc.head].map(|node| (gates + node, arc.kill.index())));
        }
    }
    Groups::by_key(gates + problem.nodes, links.iter().flat_map(|&(x, y)| [(x, y), (y, x)]))
}

impl Worker for Neighbourhoods<'_> {
    fn take_turn(&mut self) -> Result<Turn, String> {
        let problem = self.job.problem;
        if problem.cost(&self.current) > self.job.upper() {
            self.current = self.job.incumbent();
        }
        let (region, mut rest) = (self.draw_region(), problem.clone());
        let mut kept: Cost = 0;
        for var in (0..problem.vars())
            .filter(|&var| self.current[var] && !region[problem.circuit.gate_of(var).index()])
        {
            kept += std::mem::take(&mut rest.costs[var]);
        }
        // To be told of the present solution ends the search sooner, but leaves no way to an equal one.
        let (before, is_told) = (problem.cost(&self.current), self.rng.random());
        self.search.target = (before - kept).checked_sub(1).filter(|_| is_told);
        self.search.seed = self.rng.random();
        let outcome = self.search.minimize(rest, is_told.then(|| self.current.clone()), &|_| ());
        let outcome = outcome.map_err(|error| error.problem().to_owned())?;
        let cost = problem.cost(&outcome.chosen);
        let is_settled = cost < before || kept + outcome.lower >= before;
        self.region = if is_settled { self.region * GROWTH } else { (self.region / GROWTH).max(2.0) };
        let succeeded = self.job.offer(&outcome.chosen);
        if cost <= before {
            self.current = outcome.chosen;
        }
        if kept == 0 {
            // The region is the whole part, which is the tree's to solve.
            return Ok(Turn::Retired);
        }
        let work = if is_settled { WORK / 3 } else { WORK };
        Ok(self.patience.turn(work + PRESOLVE_PER_ITEM * problem.size() as Ticks, succeeded))
    }
}
