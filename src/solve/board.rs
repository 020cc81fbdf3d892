//! Where the methods share what they find: each part's best solution and lower bound, and the sums.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use itertools::Itertools;

use super::Progress;
use super::method::Method;
use super::minimize::{Bounds, Run};
use super::tree::Frontier;
use crate::problem::{Cost, Problem};
use crate::stop::Stop;

/// A method that panics is dropped and the others go on, so a poisoned lock is still good.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct Board<'a> {
    run: &'a Run<'a>,
    entries: Vec<Entry<'a>>,
    lower: AtomicU64,
    upper: AtomicU64,
    /// Raised when the question has its answer.
    settled: Arc<AtomicBool>,
    history: Mutex<Vec<Progress>>,
}

struct Entry<'a> {
    problem: &'a Problem,
    /// Both bounds change only while `record` is locked.
    record: Mutex<Record>,
    lower: AtomicU64,
    upper: AtomicU64,
    closed: Arc<AtomicBool>,
    stop: Stop,
    frontier: Frontier,
}

struct Record {
    best: Vec<bool>,
    prover: Option<Method>,
}

impl<'a> Board<'a> {
    /// Takes each part with a first solution; `offset` is the cost outside all parts.
    pub fn new(
        run: &'a Run<'a>,
        parts: impl Iterator<Item = (&'a Problem, Vec<bool>)>,
        offset: Cost,
    ) -> Self {
        let settled = Arc::new(AtomicBool::new(false));
        let stop = run.stop.or(Arc::clone(&settled));
        let tree_bytes = Arc::default();
        let entries = parts.map(|(problem, best)| {
            let cost = problem.cost(&best);
            let closed = Arc::new(AtomicBool::new(cost == 0));
            Entry {
                problem,
                record: Mutex::new(Record { best, prover: None }),
                lower: 0.into(),
                upper: cost.into(),
                stop: stop.or(Arc::clone(&closed)),
                closed,
                frontier: Frontier::new(Arc::clone(&tree_bytes)),
            }
        });
        let entries = entries.collect_vec();
        let upper = offset + entries.iter().map(|entry| entry.upper.load(Relaxed)).sum::<Cost>();
        let board = Self {
            run,
            entries,
            lower: offset.into(),
            upper: upper.into(),
            settled,
            history: Mutex::default(),
        };
        board.announce();
        board
    }

    pub fn jobs(&self) -> impl Iterator<Item = Job<'_>> {
        self.entries.iter().map(|entry| Job { problem: entry.problem, stop: &entry.stop, board: self, entry })
    }

    pub fn is_settled(&self) -> bool {
        self.settled.load(Relaxed)
    }

    pub fn into_bounds(self) -> Bounds {
        let provers = self.entries.iter().filter_map(|entry| lock(&entry.record).prover);
        let mut proved_by = provers.map(|method| method.name().to_owned()).sorted().dedup().collect_vec();
        if self.run.options.presolve || proved_by.is_empty() {
            proved_by.insert(
                0,
                if self.run.options.presolve { "presolve" } else { "forced interviews" }.to_owned(),
            );
        }
        let mut history = std::mem::take(&mut *lock(&self.history));
        history.extend(
            history.last().map(|&last| Progress { seconds: self.run.began.elapsed().as_secs_f64(), ..last }),
        );
        Bounds { lower: self.lower.load(Relaxed) as usize, proved_by, history, ..Bounds::default() }
    }

    fn announce(&self) {
        const LONGEST_HISTORY: usize = 1000;
        let mut history = lock(&self.history);
        let (lower_bound, size) = (self.lower.load(Relaxed) as usize, self.upper.load(Relaxed) as usize);
        if lower_bound >= size
            || self.run.options.bound.is_some_and(|bound| size <= bound || lower_bound > bound)
        {
            self.settled.store(true, Relaxed);
        }
        if history.len() == LONGEST_HISTORY {
            *history = history.iter().copied().step_by(2).collect();
        }
        let progress = Progress { seconds: self.run.began.elapsed().as_secs_f64(), lower_bound, size };
        history.push(progress);
        self.run.options.observer.iter().for_each(|observer| observer.0(progress));
    }
}

/// One part, as a method sees it.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub problem: &'a Problem,
    /// Also due once this part needs no more work.
    pub stop: &'a Stop,
    board: &'a Board<'a>,
    entry: &'a Entry<'a>,
}

impl<'a> Job<'a> {
    pub fn lower(&self) -> Cost {
        self.entry.lower.load(Relaxed)
    }

    pub fn upper(&self) -> Cost {
        self.entry.upper.load(Relaxed)
    }

    /// Only solutions that cost less than this are of interest. It never rises, so a search that
    /// has pruned by earlier values and found nothing has proved the present one a lower bound.
    pub fn cutoff(&self) -> Cost {
        let Some(bound) = self.board.run.options.bound else { return self.upper() };
        let _steady = lock(&self.entry.record);
        let elsewhere = self.board.lower.load(Relaxed) - self.lower();
        self.upper().min((bound as Cost).saturating_add(1).saturating_sub(elsewhere))
    }

    pub fn best(&self) -> Vec<bool> {
        lock(&self.entry.record).best.clone()
    }

    pub fn frontier(&self) -> &'a Frontier {
        &self.entry.frontier
    }

    /// Keeps `chosen` if it is a solution and the best so far, and says whether it was.
    pub fn offer(&self, chosen: &[bool]) -> bool {
        let cost = self.problem.cost(chosen);
        if cost >= self.upper() || !self.problem.is_solution(chosen) {
            return false;
        }
        let mut record = lock(&self.entry.record);
        let before = self.entry.upper.fetch_min(cost, Relaxed);
        if cost < before {
            record.best = chosen.to_vec();
            self.board.upper.fetch_sub(before - cost, Relaxed);
            self.changed();
        }
        cost < before
    }

    /// Records that no solution costs less than `bound`.
    pub fn raise(&self, bound: Cost, prover: Method) {
        if bound <= self.lower() {
            return;
        }
        let mut record = lock(&self.entry.record);
        let before = self.entry.lower.fetch_max(bound, Relaxed);
        if bound > before {
            record.prover = Some(prover);
            self.board.lower.fetch_add(bound - before, Relaxed);
            self.changed();
        }
    }

    fn changed(&self) {
        self.entry.closed.store(self.lower() >= self.upper(), Relaxed);
        self.board.announce();
    }
}
