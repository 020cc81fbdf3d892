//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) over orders of the nodes.
//!
//! The live arcs form no cycle exactly when some order makes every backward arc dead. Each arc has
//! a price for killing it; a move takes one node out and puts it back among its neighbours, at a
//! place drawn by the price of the arcs that would point backward. Variables with several uses
//! would spoil these prices, so each run takes those of the best solution as already paid for.

use itertools::Itertools;
use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use super::{Patience, Trimmer};
use crate::problem::{Cost, Groups, Kind, Problem};
use crate::search::incumbent::Job;
use crate::search::worker::{TURN, Ticks, Turn, Worker};

/// Temperatures, in units of a typical cost. Above the first an order is all but random, and below
/// the last it no longer moves. A run that starts from the incumbent goes no higher than the second.
const HOT: f32 = 0.42;
const WARM: f32 = 0.3;
const COLD: f32 = 0.15;
/// Where costs differ, the small ones still move at `COLD`, so cooling goes on to this share of it.
const COLDER: f32 = 0.3;
/// Where costs differ, a typical one is this many steps of price. Otherwise it is one.
const FINE_STEPS: Cost = 32;
/// A place that costs this many typical costs more than the best is never drawn.
const WIDEST_EXCESS: usize = 8;
/// How many shared variables a run sets against the best solution, on average.
const FLIPS: f64 = 2.0;
/// Prices are capped at this many typical costs, or at twice the dearest variable. So a hard arc may
/// point backward for a while; trimming repairs that.
const DEAREST: Cost = 12;
/// No price is higher, so that the sums along a node's neighbours fit their type.
const HIGHEST_PRICE: Cost = 1 << 14;
/// The sweeps of the first run and of the longest. It is unknown how slowly a problem must be cooled.
const FIRST_SWEEPS: usize = 40;
const MOST_SWEEPS: usize = 20_000;

/// The costs as small whole prices, which index a table of odds.
struct Tariff {
    prices: Vec<Cost>,
    /// The price of a typical cost.
    steps: Cost,
    highest: Cost,
    coldest: f32,
}

impl Tariff {
    fn of(problem: &Problem) -> Self {
        let typical = problem.typical_cost();
        // Presolve joins some variables of cost 1, which still leaves the typical cost near 1.
        if typical < 1.5 {
            let prices = problem.costs.iter().map(|&cost| cost.min(DEAREST)).collect();
            return Self { prices, steps: 1, highest: DEAREST, coldest: COLD };
        }
        let price =
            |&cost: &Cost| ((cost as f32 / typical * FINE_STEPS as f32).ceil() as Cost).min(HIGHEST_PRICE);
        let prices = problem.costs.iter().map(price).collect_vec();
        let highest = (2 * prices.iter().max().unwrap_or(&0)).clamp(DEAREST * FINE_STEPS, HIGHEST_PRICE);
        Self { prices, steps: FINE_STEPS, highest, coldest: COLD * COLDER }
    }
}

pub(in crate::search) struct Annealing<'a> {
    job: Job<'a>,
    rng: SmallRng,
    trimmer: Trimmer<'a>,
    patience: Patience,
    tariff: Tariff,
    is_shared: Vec<bool>,
    /// The shared variables that this run takes as chosen, and what each gate costs given those.
    paid: Vec<bool>,
    prices: Vec<Cost>,
    /// Each node's neighbours, with what it costs to move from before one to after it.
    neighbours: Groups<(u32, i32)>,
    /// The order: nodes sort by their keys, which leave room between them.
    keys: Vec<u32>,
    best: (Cost, Vec<u32>),
    sweep: usize,
    sweeps: usize,
    runs: usize,
    hottest: f32,
}

impl<'a> Annealing<'a> {
    pub fn new(job: Job<'a>, rng: SmallRng) -> Self {
        let (problem, circuit) = (job.problem, &job.problem.circuit);
        let uses = problem.uses();
        let several = circuit.gates().filter(|gate| uses[gate.index()] > 1);
        let shared = circuit.reached_from(several.chain(problem.required.iter().copied()));
        let is_shared = (0..problem.vars()).map(|var| shared[circuit.gate_of(var).index()]).collect();
        let (patience, paid, prices, neighbours, keys, best) = Default::default();
        let trimmer = Trimmer::new(problem);
        Self {
            job,
            rng,
            trimmer,
            patience,
            tariff: Tariff::of(problem),
            is_shared,
            paid,
            prices,
            neighbours,
            keys,
            best,
            sweep: 0,
            sweeps: 0,
            runs: 0,
            hottest: 0.0,
        }
    }

    fn begin_run(&mut self) {
        let problem = self.job.problem;
        let shared = self.is_shared.iter().filter(|&&shared| shared).count();
        let doubt = (FLIPS / shared as f64).min(0.5);
        let best = self.job.incumbent().into_iter().zip(&self.is_shared);
        self.paid = best.map(|(chosen, &shared)| shared && chosen != self.rng.random_bool(doubt)).collect();
        let price = |var: usize| if self.paid[var] { 0 } else { self.tariff.prices[var] };
        let highest = self.tariff.highest;
        self.prices = problem.circuit.fold(price, (0, |x, y| (x + y).min(highest)), (highest, Cost::min));
        let priced = problem.arcs.iter().map(|arc| (arc, self.prices[arc.kill.index()] as i32));
        let ends = priced.filter(|&(_, price)| price > 0);
        let ends = ends.flat_map(|(arc, price)| {
            [(arc.tail, (arc.head as u32, price)), (arc.head, (arc.tail as u32, -price))]
        });
        self.neighbours = Groups::by_key(problem.nodes, ends);
        self.keys = (0..problem.nodes as u32).collect();
        self.keys.shuffle(&mut self.rng);
        self.hottest = HOT;
        // Every other run only warms the best order, which suits graphs too large to cool from scratch.
        if let Some(places) = problem
            .live_order(&problem.circuit.evaluate(&self.job.incumbent()))
            .filter(|_| self.runs % 2 == 1)
        {
            self.keys = places.into_iter().map(|place| place as u32).collect();
            self.hottest = self.rng.random_range(self.tariff.coldest..WARM);
        }
        self.best = (Cost::MAX, Vec::new());
        self.runs += 1;
        (self.sweep, self.sweeps) = (0, (FIRST_SWEEPS * self.runs.div_ceil(2).pow(2)).min(MOST_SWEEPS));
    }

    fn do_sweep(&mut self) -> Ticks {
        let temperature =
            self.hottest + (self.tariff.coldest - self.hottest) * self.sweep as f32 / self.sweeps as f32;
        let step_odds = libm::expf(-1.0 / (temperature * self.tariff.steps as f32));
        let odds = std::iter::successors(Some(1.0), |odds| Some(odds * step_odds));
        let odds = odds
            .take(WIDEST_EXCESS * self.tariff.steps as usize)
            .take_while(|odds: &f32| odds.is_normal())
            .collect_vec();
        let spacing = u32::MAX / (self.keys.len() as u32 + 1);
        let order = (0..self.keys.len()).sorted_unstable_by_key(|&node| self.keys[node]).collect_vec();
        for (node, place) in order.into_iter().zip(1..) {
            self.keys[node] = place * spacing;
        }
        let backward = self.job.problem.arcs.iter().filter(|arc| self.keys[arc.tail] >= self.keys[arc.head]);
        let cost = backward.map(|arc| self.prices[arc.kill.index()]).sum();
        if cost < self.best.0 {
            self.best = (cost, self.keys.clone());
        }
        let mut line = Vec::new();
        for node in 0..self.keys.len() {
            line.clear();
            line.extend(
                self.neighbours[node].iter().map(|&(other, change)| (self.keys[other as usize], change)),
            );
            self.keys[node] = draw_place(&mut line, &odds, &mut self.rng);
        }
        self.sweep += 1;
        20 * self.neighbours.total() as Ticks + 80 * self.keys.len() as Ticks
    }

    /// Turns the run's best order into a solution, and says whether that was a new best.
    fn end_run(&mut self) -> bool {
        let (problem, circuit) = (self.job.problem, &self.job.problem.circuit);
        let keys = &self.best.1;
        let mut pending = problem
            .arcs
            .iter()
            .filter(|arc| keys[arc.tail] >= keys[arc.head])
            .map(|arc| arc.kill)
            .collect_vec();
        let mut point = self.paid.iter().map(|&paid| 0.5 * f32::from(paid)).collect_vec();
        let mut is_seen = vec![false; circuit.len()];
        while let Some(gate) = pending.pop() {
            let inputs = circuit.inputs(gate).iter().copied();
            match circuit.kind(gate) {
                _ if std::mem::replace(&mut is_seen[gate.index()], true) => {}
                Kind::Var(var) => point[var as usize] = 1.0,
                Kind::And => pending.extend(inputs),
                Kind::Or => pending.extend(inputs.min_by_key(|input| self.prices[input.index()])),
            }
        }
        // With all shared variables too, this is a solution unless a hard arc points backward.
        let chosen =
            point.iter().zip(&self.is_shared).map(|(&value, &shared)| shared || value > 0.0).collect();
        match self.trimmer.trim(chosen, |var| point[var], self.job.stop) {
            Some(trimmed) => self.job.offer(&trimmed),
            None => self.trimmer.round(self.job, &point),
        }
    }
}

/// A key among the neighbours in `line`, each gap drawn with the `odds` of its excess cost.
fn draw_place(line: &mut [(u32, i32)], odds: &[f32], rng: &mut SmallRng) -> u32 {
    line.sort_unstable_by_key(|&(key, _)| key);
    let (mut cost, mut least) = (0, 0);
    for (_, change) in line.iter_mut() {
        cost = change.saturating_add(cost);
        *change = cost;
        least = least.min(cost);
    }
    let odds_of = |cost: i32| odds.get(cost.abs_diff(least) as usize).copied().unwrap_or(0.0);
    let mut ticket =
        rng.random::<f32>() * (odds_of(0) + line.iter().map(|&(_, cost)| odds_of(cost)).sum::<f32>());
    let (mut low, mut cost) = (0, 0);
    for &(high, next_cost) in line.iter() {
        ticket -= odds_of(cost);
        if ticket < 0.0 {
            return rng.random_range(low..=high);
        }
        (low, cost) = (high, next_cost);
    }
    rng.random_range(low..=u32::MAX)
}

impl Worker for Annealing<'_> {
    fn take_turn(&mut self) -> Result<Turn, String> {
        if self.job.problem.arcs.is_empty() {
            return Ok(Turn::Retired);
        }
        if self.sweep == self.sweeps {
            self.begin_run();
        }
        let mut ticks = 0;
        while ticks < TURN && self.sweep < self.sweeps {
            ticks += self.do_sweep();
        }
        let succeeded = self.sweep == self.sweeps && self.end_run();
        Ok(self.patience.turn(ticks + self.trimmer.take_ticks(), succeeded))
    }
}
