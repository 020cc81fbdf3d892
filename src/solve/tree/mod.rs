//! Branch and cut on a first-order relaxation, with every bound proved in integer arithmetic.

mod ascent;
mod branching;
mod cutting;
mod frontier;
mod relaxation;

use std::sync::Arc;

use rand::SeedableRng;
use rand::rngs::SmallRng;

use branching::{Brancher, Choice};
use cutting::Cutter;
pub(super) use frontier::Frontier;
use frontier::Node;
use relaxation::{Relaxation, Snapshot};

use super::board::Job;
use super::cuts::Row;
use super::local::Trimmer;
use super::method::{Method, Ticks, Turn, Worker};

macro_rules! knob {
    ($name:literal, $default:expr) => {{
        static V: std::sync::LazyLock<f32> = std::sync::LazyLock::new(|| {
            std::env::var(concat!("K_", $name)).map_or($default, |v| v.parse().unwrap())
        });
        *V
    }};
}
pub(crate) use knob;

/// The rows that matter at the optimum of the root's relaxation, as a start for another solver.
pub(super) fn root_rows(job: Job, rng: &mut SmallRng) -> Vec<Arc<Row>> {
    const BUDGET: Ticks = 300_000_000;
    let (mut relaxation, mut cutter) =
        (Relaxation::new(job.problem), Cutter::new(job, SmallRng::from_rng(rng)));
    relaxation.load(&Snapshot::root(job.problem), None);
    cutter.begin(true);
    while cutter.round(&mut relaxation) && relaxation.ticks < BUDGET && !job.stop.is_due() {}
    relaxation.load(&relaxation.snapshot(0.1), None);
    relaxation.rows().to_vec()
}

pub(super) struct BranchAndCut<'a> {
    job: Job<'a>,
    number: usize,
    relaxation: Relaxation<'a>,
    cutter: Cutter<'a>,
    brancher: Brancher,
    trimmer: Trimmer<'a>,
    /// The node in the relaxation.
    current: Option<Node>,
    /// Nodes for which the frontier had no room.
    held: Vec<Node>,
    spent: Ticks,
    spent_rounding: Ticks,
    nodes: usize,
}

impl<'a> BranchAndCut<'a> {
    pub fn new(job: Job<'a>, rng: SmallRng) -> Self {
        Self {
            job,
            number: job.frontier().join(),
            relaxation: Relaxation::new(job.problem),
            cutter: Cutter::new(job, rng),
            brancher: Brancher::new(job.problem),
            trimmer: Trimmer::new(job.problem),
            current: None,
            held: Vec::new(),
            spent: 0,
            spent_rounding: 0,
            nodes: 0,
        }
    }

    fn open(&mut self) -> Option<Node> {
        let node = self.held.pop().or_else(|| self.job.frontier().claim(self.number, self.job.problem))?;
        self.relaxation.load(&node.start, node.decision);
        self.cutter.begin(node.depth == 0);
        self.nodes += 1;
        Some(node)
    }

    /// One round of work on a node; returns it if it needs more.
    fn work_on(&mut self, mut node: Node) -> Option<Node> {
        if node.bound.whole() >= self.job.cutoff() {
            return None;
        }
        let is_rising = self.cutter.round(&mut self.relaxation);
        node.bound = node.bound.max(self.relaxation.prove_and_fix(self.job.cutoff()));
        if node.depth == 0 && knob!("LOG", 0.0) > 0.0 {
            let x = self.relaxation.point();
            eprintln!(
                "root {:.3} est {:.3} primal {:.3} rows {} nz {} ub {} ms {}",
                node.bound.approximate(),
                self.cutter.estimate,
                x.iter().zip(&self.job.problem.costs).map(|(x, &c)| x * c as f32).sum::<f32>(),
                self.relaxation.rows().len(),
                self.relaxation.matrix.terms.total(),
                self.job.upper(),
                self.spent / 1000000
            );
        }
        if node.bound.whole() < self.job.cutoff() && self.spent_rounding * 12 <= self.spent {
            self.trimmer.round(self.job, &self.relaxation.point());
            self.spent_rounding += self.trimmer.take_ticks();
        }
        let cutoff = self.job.cutoff();
        if node.bound.whole() >= cutoff {
            return None;
        }
        if is_rising {
            return Some(node);
        }
        let batches = if node.depth < knob!("TOP", 4.0) as usize { 4 } else { knob!("BA", 1.0) as usize };
        match self.brancher.choose(&mut self.relaxation, self.cutter.estimate, cutoff, batches) {
            Choice::Pruned => {}
            Choice::Fixed => return Some(node),
            Choice::Leaf => {
                self.job.offer(
                    &(0..self.job.problem.vars()).map(|var| self.relaxation.is_on(var)).collect::<Vec<_>>(),
                );
            }
            Choice::Branch(var, bounds) => {
                let start = Arc::new(self.relaxation.snapshot(knob!("KEEP", 0.1)));
                for (value, bound) in [false, true].into_iter().zip(bounds) {
                    let (bound, start) = (bound.max(node.bound), Arc::clone(&start));
                    self.held.push(Node {
                        bound,
                        depth: node.depth + 1,
                        start,
                        decision: Some((var, value)),
                    });
                }
            }
        }
        None
    }
}

impl Worker for BranchAndCut<'_> {
    fn take_turn(&mut self) -> Result<Turn, String> {
        let frontier = self.job.frontier();
        let Some(node) = self.current.take().or_else(|| self.open()) else {
            return Ok(if frontier.is_abandoned() { Turn::Retired } else { Turn::Idle });
        };
        let before = self.spent + self.spent_rounding;
        self.current = self.work_on(node);
        let least = frontier.settle(self.number, &mut self.held, self.current.as_ref());
        self.job.raise(
            least.map_or(u64::MAX, |bound| bound.whole()).min(self.job.cutoff()),
            Method::BranchAndCut,
        );
        self.spent += std::mem::take(&mut self.relaxation.ticks) + self.cutter.take_ticks();
        if knob!("LOG", 0.0) > 0.0 && self.current.is_none() && self.nodes.is_power_of_two() {
            eprintln!(
                "nodes {} least {:?} rows {} nz {} ms {}",
                self.nodes,
                least.map(|b| b.approximate()),
                self.relaxation.rows().len(),
                self.relaxation.matrix.terms.total(),
                self.spent / 1000000
            );
        }
        Ok(Turn::Worked { ticks: self.spent + self.spent_rounding - before, share: 1.0 })
    }
}

impl Drop for BranchAndCut<'_> {
    fn drop(&mut self) {
        self.job.frontier().abandon();
        if knob!("LOG", 0.0) > -1.0 && self.nodes > 1 && std::env::var("K_STAT").is_ok() {
            eprint!("[n={} t={}ms] ", self.nodes, self.spent / 1000000);
        }
    }
}
