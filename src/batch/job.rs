//! Solving one file. A job and its reply are plain data, so that they can pass between processes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{BatchOptions, Failure, Kind};
use crate::export::read_start;
use crate::formats::{
    CostFiles, GraphOptions, Input, MarketOptions, Reading, Versioned, label, read_graph, read_market,
};
use crate::{
    Checkpoint, Cost, Engine, Error, ErrorKind, FasOptions, Goal, Result, SolveOptions, Terms,
    feedback_arc_set, solve,
};

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    /// Not a path, which would have to be UTF-8 in JSON.
    pub input: OsString,
    reader: Reader,
    terms: Terms,
    engine: Engine,
    pub time_limit: Option<Duration>,
    threads: Option<usize>,
    seed: u64,
    bound: Option<Cost>,
    presolve: bool,
    /// The result of an earlier run.
    pub start: Option<String>,
    pub proof: Option<PathBuf>,
    pub checkpoint: Option<OsString>,
}

#[derive(Serialize, Deserialize)]
enum Reader {
    Market { options: Box<MarketOptions>, costs: CostFiles },
    Graph(GraphOptions),
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Reply {
    pub read: Option<String>,
    pub warnings: Vec<String>,
    pub start_refused: bool,
    /// What `solve --json` or `fas --json` would print.
    pub result: Option<Value>,
    pub interrupted: bool,
    /// Beside a result, it is the proof that failed.
    pub failure: Option<(Failure, String)>,
}

impl Job {
    /// The job for a file, as one of `jobs` that run at once.
    pub fn new(path: &Path, kind: Kind, options: &BatchOptions, jobs: usize) -> Self {
        let BatchOptions { solve, market, graph, costs, .. } = options;
        let (reader, goal) = match kind {
            Kind::Market => {
                let options = Box::new(market.clone());
                (Reader::Market { options, costs: costs.clone() }, solve.terms.goal)
            }
            Kind::Graph => (Reader::Graph(graph.clone()), Goal::EmployerOptimal),
        };
        Self {
            input: path.into(),
            reader,
            terms: Terms { goal, ..solve.terms },
            engine: solve.engine,
            time_limit: solve.time_limit,
            threads: options.threads_each(jobs),
            seed: solve.seed,
            bound: solve.target(),
            presolve: solve.presolve,
            start: None,
            proof: None,
            checkpoint: None,
        }
    }

    pub fn run(&self, interrupt: Arc<AtomicBool>) -> Reply {
        let mut run = Run { job: self, began: Instant::now(), interrupt, reply: Reply::default() };
        let input = Input::path(&self.input);
        let mut solved = run.solve(&input);
        if let (Err(error), Some(file)) = (&solved, &self.checkpoint)
            && error.file() == Some(&file.to_string_lossy())
            && error.kind() == ErrorKind::Input
            && Checkpoint::discard(file.as_ref())
        {
            run.reply.warnings =
                vec![format!("{}: {}, so the search begins anew", file.display(), error.problem())];
            solved = run.solve(&input);
        }
        if let Err(error) = solved {
            let failure = if error.kind() == ErrorKind::Input { Failure::Input } else { Failure::Solver };
            run.reply.failure = Some((failure, error.in_file(label(input.name())).to_string()));
        }
        Reply { interrupted: run.interrupt.load(Ordering::Relaxed), ..run.reply }
    }
}

struct Run<'a> {
    job: &'a Job,
    began: Instant,
    interrupt: Arc<AtomicBool>,
    reply: Reply,
}

impl Run<'_> {
    fn solve(&mut self, input: &Input) -> Result<()> {
        match &self.job.reader {
            Reader::Market { options, costs } => self.market(input, options, costs),
            Reader::Graph(options) => self.graph(input, options),
        }
    }

    fn market(&mut self, input: &Input, options: &MarketOptions, costs: &CostFiles) -> Result<()> {
        let (market, terms) = (self.noted(costs.apply(read_market(input, options)?)?), self.job.terms);
        let start = self.start(|earlier| Ok(read_start(earlier, &market, terms)?.value));
        let found = solve(&market, &SolveOptions { start, ..self.options() })?;
        let result = json!(found.saved(false));
        self.conclude(result, found.warnings, found.proof_error)
    }

    fn graph(&mut self, input: &Input, options: &GraphOptions) -> Result<()> {
        let graph = self.noted(read_graph(input, options)?);
        let start = self.start(|earlier| graph.read_feedback_arcs(earlier));
        let found = feedback_arc_set(&graph, &FasOptions { solve: self.options(), start, check: false })?;
        self.conclude(json!(Versioned::new(&found)), found.warnings, found.proof_error)
    }

    fn noted<T>(&mut self, reading: Reading<T>) -> T {
        self.reply.read = Some(reading.description);
        self.reply.warnings.extend(reading.warnings);
        reading.value
    }

    /// The earlier answer, if there is one and `read` finds it valid.
    fn start<T>(&mut self, read: impl FnOnce(&Input) -> Result<T>) -> Option<T> {
        let start = read(&Input::bytes("result.json", self.job.start.as_deref()?)).ok();
        self.reply.start_refused = start.is_none();
        start
    }

    /// The options, with the time for reading taken off the limit.
    fn options(&self) -> SolveOptions {
        let job = self.job;
        let checkpoint = |file| Checkpoint { keeps_minimum: false, ..Checkpoint::new(file) };
        SolveOptions {
            terms: job.terms,
            engine: job.engine,
            time_limit: job.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed())),
            threads: job.threads,
            seed: job.seed,
            cost_bound: job.bound,
            presolve: job.presolve,
            proof: job.proof.clone(),
            checkpoint: job.checkpoint.as_ref().map(checkpoint),
            interrupt: Some(Arc::clone(&self.interrupt)),
            ..SolveOptions::default()
        }
    }

    fn conclude(&mut self, result: Value, warnings: Vec<String>, proof_error: Option<Error>) -> Result<()> {
        self.reply.result = Some(result);
        self.reply.warnings.extend(warnings);
        proof_error.map_or(Ok(()), Err)
    }
}
