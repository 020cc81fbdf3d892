//! Runs several methods on several parts with a few threads.
//!
//! Each thread has a fixed set of methods, since some solvers cannot move between threads. It
//! always gives the next turn to the worker that has had the least time for its share.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::board::{Board, Job, lock};
use super::method::{Method, TURN, Ticks, Turn, Worker};
use super::minimize::Run;
use crate::{Error, Result};

/// Works until the board is settled or the run is stopped, and returns the failures on the way.
pub(super) fn race(run: &Run, board: &Board) -> Result<Vec<String>> {
    if board.is_settled() {
        return Ok(Vec::new());
    }
    let threads =
        run.options.threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
    let lanes = lanes(&run.methods, threads);
    let exact = lanes.iter().flatten().filter(|method| method.is_exact()).count();
    let race = Race {
        jobs: board.jobs().map(|job| (job, AtomicUsize::new(exact))).collect(),
        by_the_clock: lanes.len() > 1,
        failures: Mutex::default(),
    };
    thread::scope(|scope| {
        for (lane, number) in lanes.iter().zip(0_u64..).skip(1) {
            let (race, seed) = (&race, run.options.seed ^ number.rotate_right(16));
            if let Err(error) = thread::Builder::new().spawn_scoped(scope, move || race.run_lane(lane, seed))
            {
                lock(&race.failures).push(format!("a thread could not start: {error}"));
            }
        }
        race.run_lane(&lanes[0], run.options.seed);
    });
    let failures = lock(&race.failures).iter().sorted().dedup().cloned().collect_vec();
    if board.is_settled() || run.stop.is_due() {
        Ok(failures)
    } else {
        Err(Error::internal(format!("no engine could finish: {}", failures.join("; "))))
    }
}

/// The methods of each thread. The first method leads, and has a thread to itself if there are two.
fn lanes(methods: &[Method], threads: usize) -> Vec<Vec<Method>> {
    // Beyond this the search tree's one queue is the bottleneck.
    const MOST_THREADS: usize = 64;
    let (&leader, others) = methods.split_first().expect("every engine has a method");
    let shares_its_work = leader == Method::BranchAndCut;
    let count = threads.clamp(1, if shares_its_work { MOST_THREADS } else { 2 });
    let mut lanes = vec![if shares_its_work { vec![leader] } else { Vec::new() }; count];
    lanes[0] = vec![leader];
    let helpers = (1..count.max(2)).map(|lane| lane % count).cycle();
    others.iter().zip(helpers).for_each(|(&method, lane)| lanes[lane].push(method));
    lanes
}

struct Race<'a> {
    /// Each with the number of exact workers that have not given up on it.
    jobs: Vec<(Job<'a>, AtomicUsize)>,
    by_the_clock: bool,
    failures: Mutex<Vec<String>>,
}

impl<'a> Race<'a> {
    fn run_lane(&self, methods: &[Method], seed: u64) {
        let seats = self.jobs.iter().cartesian_product(methods).collect_vec();
        let mut workers: Vec<Option<Box<dyn Worker + 'a>>> = seats.iter().map(|_| None).collect();
        // A solver that was asked for by name has no rival to wait for.
        let has_rivals = methods.contains(&Method::BranchAndCut);
        let defers = |method: Method| has_rivals || !method.is_exact();
        let first_turn = |(seat, &((job, _), &method)): (usize, &(&(Job, _), &Method))| {
            Reverse((if defers(method) { method.delay(job.problem) } else { 0 }, seat))
        };
        let mut queue: BinaryHeap<_> = seats.iter().enumerate().map(first_turn).collect();
        let mut idle_turns = 0;
        while let Some(Reverse((due, seat))) = queue.pop() {
            let ((job, exact_workers), &method) = seats[seat];
            let mut worker = workers[seat].take();
            if job.stop.is_due() || exact_workers.load(Relaxed) == 0 {
                continue;
            }
            let began = Instant::now();
            let turn = || {
                worker.get_or_insert_with(|| method.start(*job, seed.wrapping_add(seat as u64))).take_turn()
            };
            let charge = match catch_unwind(AssertUnwindSafe(turn))
                .unwrap_or_else(|_| Err("it panicked".to_owned()))
            {
                Ok(Turn::Worked { ticks, share }) => {
                    idle_turns = 0;
                    let spent = if self.by_the_clock { began.elapsed().as_nanos() as Ticks } else { ticks };
                    (spent as f64 / if defers(method) { share } else { 1.0 }) as Ticks + 1
                }
                Ok(Turn::Idle) => {
                    idle_turns += 1;
                    if idle_turns > queue.len() {
                        thread::sleep(Duration::from_micros(100));
                    }
                    // It goes behind the next in line, and saves up no claim while it waits.
                    queue.peek().map_or(0, |&Reverse((next, _))| next - due) + TURN / 8
                }
                ended => {
                    lock(&self.failures)
                        .extend(ended.err().map(|cause| format!("{} failed: {cause}", method.name())));
                    exact_workers.fetch_sub(usize::from(method.is_exact()), Relaxed);
                    continue;
                }
            };
            if !job.stop.is_due() {
                workers[seat] = worker;
                queue.push(Reverse((due.saturating_add(charge), seat)));
            }
        }
    }
}
