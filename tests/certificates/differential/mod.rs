//! Every way to solve a question must meet every other, on instances that are too large for brute force.
//!
//! With `MATCHCERT_SOAK_MINUTES` set, each test takes new seeds for that long.

mod cases;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use matchcert::{Checkpoint, Sharding, SolveOptions, Status};

use crate::ENGINES;
use crate::harness::{Folder, veripb};
use cases::{Answer, Case};

/// One method alone may need hours where all together need a second. Its bounds must hold wherever it stops.
const ONE_METHOD_LIMIT: Option<Duration> = Some(Duration::from_millis(1500));
const SHARDS: usize = 3;

fn seeds(usual: u64) -> impl Iterator<Item = u64> {
    let minutes = std::env::var("MATCHCERT_SOAK_MINUTES").map_or(0, |minutes| minutes.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(60 * minutes);
    (0..).take_while(move |&seed| seed < usual || Instant::now() < end)
}

/// One case, with the answer of the default search.
struct Trial {
    case: Case,
    seed: u64,
    optimum: u64,
    /// How often that search reported a better bound.
    reports: usize,
}

impl Trial {
    fn new(seed: u64) -> Self {
        let mut trial = Self { case: Case::new(seed), seed, optimum: 0, reports: 0 };
        let (mut options, reports) = (trial.options(), Arc::new(AtomicUsize::new(0)));
        let counter = Arc::clone(&reports);
        options.on_progress(move |_| _ = counter.fetch_add(1, Relaxed));
        println!("seed {seed}");
        let answer = trial.case.solve(&options, false);
        assert_eq!(answer.status, Status::Optimal, "seed {seed}");
        (trial.optimum, trial.reports) = (answer.bounds.1, reports.load(Relaxed));
        trial
    }

    fn options(&self) -> SolveOptions {
        let mut options = SolveOptions::default();
        (options.threads, options.seed) = (Some(1), self.seed);
        options
    }

    /// Solves it in one way. The bounds must have the optimum between them, and no method may fail.
    fn solve(&self, way: &str, change: impl FnOnce(&mut SolveOptions)) -> Answer {
        let mut options = self.options();
        change(&mut options);
        println!("seed {}, {way}", self.seed);
        let answer = self.case.solve(&options, way.starts_with("direct"));
        let holds = |(lower, upper): (u64, u64)| (lower..=upper).contains(&self.optimum);
        let is_sound = holds(answer.bounds) && answer.direct.is_none_or(holds);
        let has_failed = answer.warnings.iter().any(|warning| warning.contains("failed"));
        assert!(
            is_sound && !has_failed,
            "seed {}, {way}: {answer:?}, but the optimum is {}",
            self.seed,
            self.optimum
        );
        answer
    }

    fn settle(&self, way: &str, change: impl FnOnce(&mut SolveOptions)) -> Answer {
        let answer = self.solve(way, change);
        let are_met =
            answer.status == Status::Optimal && answer.direct.is_none_or(|(lower, upper)| lower == upper);
        assert!(are_met, "seed {}, {way}: {answer:?}", self.seed);
        answer
    }

    fn decide_bounds(&self) {
        let within = self.solve("bound met", |options| options.cost_bound = Some(self.optimum.into()));
        assert_eq!(within.bounds.1, self.optimum, "seed {}", self.seed);
        if let Some(less) = self.optimum.checked_sub(1) {
            let beyond = self.solve("bound missed", |options| options.cost_bound = Some(less.into()));
            assert_eq!(beyond.status, Status::ExceedsBound, "seed {}", self.seed);
        }
    }

    /// Returns whether any run was cut short.
    fn resume(&self) -> bool {
        let (folder, mut runs) = (Folder::new(), 0);
        while (self.solve("resumed", |options| {
            options.checkpoint = Some(Checkpoint::new(folder.path("c")));
            stop_after(options, (self.reports / 3 + 3) << (runs / 2));
        }))
        .status
            != Status::Optimal
        {
            runs += 1;
        }
        runs > 0
    }

    /// Returns whether the shards were left some work, and finished it.
    fn shard(&self) -> bool {
        let folder = Folder::new();
        let whole = |sharding| {
            let mut checkpoint = Checkpoint::new(folder.path("c"));
            checkpoint.sharding = Some(sharding);
            Some(checkpoint)
        };
        let split = self.solve("split", |options| {
            options.checkpoint = whole(Sharding::Split(SHARDS));
            stop_after(options, self.reports.saturating_sub(1 + self.seed as usize % 4));
        });
        let is_finished = |number: usize| {
            let shard = self.solve("shard", |options| {
                options.checkpoint = Some(Checkpoint::new(folder.path(&format!("c.{number}"))));
                options.time_limit = ONE_METHOD_LIMIT;
            });
            !shard.warnings.iter().any(|warning| warning.contains("unfinished"))
        };
        let are_finished = (1..=SHARDS).filter(|&number| is_finished(number)).count() == SHARDS;
        let merged = self.solve("merged", |options| options.checkpoint = whole(Sharding::Merge));
        assert!(merged.status == Status::Optimal || !are_finished, "seed {}: {merged:?}", self.seed);
        split.status != Status::Optimal && are_finished
    }

    /// Counts the ways that were really put to the test.
    fn try_every_way(&self, counts: &mut BTreeMap<String, usize>) {
        let mut count = |way: &str, counts_now: bool| {
            *counts.entry(way.to_owned()).or_default() += usize::from(counts_now)
        };
        self.settle("two threads", |options| options.threads = Some(2));
        count("direct", self.settle("direct", |options| options.seed += 1).direct.is_some());
        self.settle("direct without presolve", |options| options.presolve = false);
        self.decide_bounds();
        for &engine in &ENGINES[1..] {
            let way = format!("{engine:?}");
            let answer = self.solve(&way, |options| {
                (options.engine, options.time_limit, options.presolve) =
                    (engine, ONE_METHOD_LIMIT, !self.seed.is_multiple_of(5));
            });
            count(&way, answer.status == Status::Optimal);
        }
        count("resumed", self.resume());
        count("sharded", self.shard());
        count("seeds", true);
    }

    /// Returns whether the proof reaches the optimum.
    fn prove(&self) -> bool {
        let folder = Folder::new();
        let answer = self.solve("proof", |options| {
            (options.proof, options.time_limit) = (Some(folder.path("p")), ONE_METHOD_LIMIT);
            options.presolve = !self.seed.is_multiple_of(5);
        });
        let (lower, upper) = (answer.bounds.0 + answer.overhead, answer.bounds.1 + answer.overhead);
        let printed = veripb(folder.path("p")).unwrap_or_default();
        let stated = format!("VERIFIED BOUNDS {lower} <= obj <= {upper}\n");
        assert!(printed.contains(&stated), "seed {}: {answer:?}, {printed}", self.seed);
        lower == upper
    }
}

/// Stops the search at the same place on every machine.
fn stop_after(options: &mut SolveOptions, reports: usize) {
    let (interrupt, count) = (Arc::new(AtomicBool::new(false)), AtomicUsize::new(1));
    options.interrupt = Some(Arc::clone(&interrupt));
    options.on_progress(move |_| interrupt.store(count.fetch_add(1, Relaxed) >= reports, Relaxed));
}

fn compare(usual: u64, has_veripb: bool) {
    let mut counts = BTreeMap::new();
    for trial in seeds(usual).map(Trial::new) {
        trial.try_every_way(&mut counts);
        if has_veripb {
            *counts.entry("proved".to_owned()).or_default() += usize::from(trial.prove());
        }
    }
    println!("{counts:?}");
    assert!(counts.values().all(|&count| count > 0), "{counts:?}");
}

#[test]
fn all_ways_meet() {
    compare(18, false);
}

#[test]
#[ignore = "needs VeriPB"]
fn all_ways_meet_what_veripb_accepts() {
    compare(12, true);
}
