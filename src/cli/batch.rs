//! The `batch` command.

mod child;
mod flags;
mod summary;
mod task;

use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};

use itertools::Itertools;

use super::Exit;
use super::input::label;
use super::output::{tell, warn};
use super::signals::interrupt_flag;
use crate::batch::{Journal, Results, Saved, Shard, find_inputs, is_same_file, listed_in};
use crate::stop::Stop;
use crate::{Error, Result};
use flags::{SolverArgs, SolverFlags};
use summary::{Summary, SummaryArgs};
use task::Task;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  matchcert batch instances/figure-*.json --results results.jsonl --time-limit 60 --jobs 2

The same command resumes where it stopped. The time limit is for each instance.")]
pub(super) struct Args {
    /// Markets, graphs and folders of them; with --merge, results files
    #[arg(required_unless_present = "files_from")]
    inputs: Vec<PathBuf>,
    /// Append each result to this JSON Lines file, and skip what it already has
    #[arg(long, value_name = "FILE", required_unless_present_any = ["merge", "child"])]
    results: Option<PathBuf>,
    /// Also take the paths in this file, one on each line
    #[arg(long, value_name = "FILE")]
    files_from: Option<PathBuf>,
    /// Solve this many instances at once, sharing out the cores
    #[arg(short, long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,
    /// Solve only part I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Try again where the saved result is an error
    #[arg(long)]
    retry_errors: bool,
    /// Solve nothing: summarise results files, and add them to --results if that is given
    #[arg(long, conflicts_with_all = ["shard", "retry_errors", "bound", "TermsArgs", "SearchArgs"])]
    merge: bool,
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
    /// Run the command in INPUTS on behalf of a batch
    #[arg(long, hide = true)]
    child: bool,
    #[command(flatten)]
    summary: SummaryArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

pub(super) fn run(mut args: Args) -> Result<Exit> {
    if args.child {
        return child::serve(&args.inputs);
    }
    if let Some(list) = &args.files_from {
        args.inputs.extend(listed_in(list)?);
    }
    args.check_output()?;
    let stop = Stop::new(None, Some(interrupt_flag()));
    match &args.results {
        Some(results) if !args.merge => solve_all(&args, results, &stop),
        _ => merge(&args, &stop),
    }
}

impl Args {
    fn check_output(&self) -> Result<()> {
        let Some(output) = self.summary.output.file() else { return Ok(()) };
        let mut precious = self.results.iter().chain(self.inputs.iter().filter(|_| self.merge));
        if output.extension().is_some_and(|end| end == "jsonl")
            || precious.any(|file| is_same_file(file, output))
        {
            let fix = "give the results file to --results, and another name to -o";
            return Err(Error::input("-o writes the summary, not the results", fix).in_file(label(output)));
        }
        self.summary.output.check_writable()
    }

    /// The inputs of this shard.
    fn files(&self, side_files: &[&Path]) -> Result<Vec<PathBuf>> {
        let own = [self.results.as_deref(), self.files_from.as_deref(), self.summary.output.file()];
        let own = own.into_iter().flatten().chain(side_files.iter().copied()).collect_vec();
        let files = find_inputs(&self.inputs, &own)?;
        if files.is_empty() {
            let fix = "name markets, graphs or a folder of them, other than the results file";
            return Err(Error::input("there is nothing to solve", fix));
        }
        Ok(self.shard.iter().fold(files, |files, shard| shard.of(files)))
    }
}

fn solve_all(args: &Args, results: &Path, stop: &Stop) -> Result<Exit> {
    let flags = SolverFlags::new(&args.solver)?;
    let files = args.files(&flags.side_files())?;
    let Some(mut journal) = Journal::open(results, stop, warn)? else { return Ok(Exit::Stopped) };
    let tasks = files.iter().take_while(|_| !stop.is_due()).map(|path| Task::new(path, &flags)).collect_vec();
    let due = tasks.iter().filter_map(|task| match journal.results().get(&task.instance) {
        None => Some((task, None)),
        Some(saved) => {
            let is_retried = args.retry_errors && saved.record.error.is_some();
            (is_retried || saved.record.deserves(flags.time_limit())).then(|| (task, Some(saved.clone())))
        }
    });
    let solved_now = solve_each(due.collect(), args, &mut journal, stop)?;
    let saved = tasks.iter().filter_map(|task| journal.results().get(&task.instance));
    let summary = Summary::new(saved, files.len(), solved_now);
    args.summary.print(&summary)?;
    Ok(if stop.is_due() { Exit::Stopped } else { summary.exit() })
}

/// Runs each task from its earlier result, saves the records as they come, and counts them.
fn solve_each(
    due: Vec<(&Task, Option<Saved>)>,
    args: &Args,
    journal: &mut Journal,
    stop: &Stop,
) -> Result<usize> {
    let total = due.len();
    let jobs = usize::from(args.jobs).min(total);
    let queue = Mutex::new(due.into_iter());
    let next = || queue.lock().ok()?.next();
    let abandoned = Arc::new(AtomicBool::new(false));
    let stop = &stop.or(Arc::clone(&abandoned));
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let mut outcome = Ok(0);
        for sender in std::iter::repeat_n(sender, jobs) {
            let job = std::thread::Builder::new().spawn_scoped(scope, move || {
                while let Some((task, earlier)) = next().filter(|_| !stop.is_due()) {
                    let _ = sender.send(task.run(earlier.as_ref(), jobs, stop));
                }
            });
            outcome = outcome.and(job.map(|_| 0).map_err(child::cannot_start));
        }
        let outcome = outcome.and_then(|none| {
            receiver.iter().filter_map(Result::transpose).try_fold(none, |count, saved| {
                let saved = saved?;
                let progress = format!("[{}/{total}] {}", count + 1, summary::one_line(&saved.record));
                saved.record.warnings.iter().for_each(warn);
                journal.append(saved)?;
                if !args.quiet {
                    tell(progress);
                }
                Ok(count + 1)
            })
        });
        // After a failure, such as a full disk, further work would be lost.
        abandoned.store(true, Ordering::Relaxed);
        outcome
    })
}

fn merge(args: &Args, stop: &Stop) -> Result<Exit> {
    let mut merged = Results::default();
    for path in &args.inputs {
        let read = if path == Path::new("-") {
            merged.read(io::stdin().lock())
        } else {
            let unreadable = |error| Error::input(format!("cannot read: {error}"), "name a results file");
            File::open(path).map_err(unreadable).and_then(|file| merged.read(BufReader::new(file)))
        };
        read.map_err(|error| error.in_file(label(path)))?;
    }
    let print = |results: &Results| {
        let summary = Summary::new(results.iter(), results.iter().count(), 0);
        args.summary.print(&summary).and(Ok(Exit::Done))
    };
    let Some(path) = &args.results else { return print(&merged) };
    let Some(mut journal) = Journal::open(path, stop, warn)? else { return Ok(Exit::Stopped) };
    for saved in merged.iter() {
        let present = journal.results().get(&saved.record.instance);
        if present.is_none_or(|present| saved.record.improves_on(&present.record)) {
            journal.append(saved.clone())?;
        }
    }
    print(journal.results())
}
