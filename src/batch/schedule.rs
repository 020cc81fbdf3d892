//! Which instances are due, and solving them side by side.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};

use itertools::Itertools;

use super::checkpoints::Checkpoints;
use super::child::cannot_start;
use super::journal::Journal;
use super::results::Saved;
use super::task::{Attempt, Task};
use super::{BatchOptions, Record, Summary, find_inputs};
use crate::stop::Stop;
use crate::{Error, Result};

/// News from a running batch.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Something that did not stop the batch.
    Warning(&'a str),
    /// A record is on disk.
    #[non_exhaustive]
    Saved {
        /// The record, without its `result`.
        record: &'a Record,
        /// How many this run has saved, with this one.
        done: usize,
        /// How many this run set out to solve.
        due: usize,
    },
}

/// Solves the named files and those below the named folders, and appends each result to the JSON Lines
/// file `results` as it comes. What that file already settles is not solved again.
///
/// On an interrupt, the running instances save their best answers and the others stay pending.
///
/// # Errors
/// If there is nothing to solve, the results cannot be read or saved, or no solver can be started. A bad
/// input or a crashed solver is no error, but a [`Record`] that says so.
pub fn run(
    inputs: &[PathBuf],
    results: &Path,
    options: &BatchOptions,
    mut on_event: impl FnMut(Event),
) -> Result<Summary> {
    options.check()?;
    let mut own_files = options.side_files();
    own_files.extend(options.leave_out.iter().map(PathBuf::as_path).chain([results]));
    let mut files = find_inputs(inputs, &own_files)?;
    if files.is_empty() {
        let fix = "name markets, graphs or a folder of them, other than the results file";
        return Err(Error::input("there is nothing to solve", fix));
    }
    if let Some(shard) = options.shard {
        files = shard.of(files);
    }
    let stop = Stop::new(None, options.solve.interrupt.clone());
    let mut journal = Journal::open(results, &stop, |message| on_event(Event::Warning(message)))?;
    let checkpoints = Checkpoints::beside(results, |message| on_event(Event::Warning(message)));
    let tasks = files
        .iter()
        .take_while(|_| !stop.is_due())
        .map(|path| Task::new(path, options, &checkpoints))
        .collect_vec();
    let mut due = Vec::new();
    for task in &tasks {
        let earlier = journal.results().get(&task.instance);
        if earlier.is_none_or(|saved| task.is_due_after(&saved.record)) {
            due.push((task, earlier.cloned()));
        }
    }
    let solved_now = solve_each(due, options.jobs, &mut journal, &stop, on_event)?;
    let saved = tasks.iter().filter_map(|task| journal.results().get(&task.instance));
    Ok(Summary::new(saved, files.len(), solved_now))
}

/// Runs each task from its earlier result, saves the records as they come, and counts them.
fn solve_each(
    due: Vec<(&Task, Option<Saved>)>,
    jobs: usize,
    journal: &mut Journal,
    stop: &Stop,
    on_event: impl FnMut(Event),
) -> Result<usize> {
    let total = due.len();
    let jobs = jobs.max(1).min(total);
    let queue = Mutex::new(due.into_iter());
    let next = || queue.lock().ok()?.next();
    let abandoned = Arc::new(AtomicBool::new(false));
    let stop = &stop.or(Arc::clone(&abandoned));
    std::thread::scope(|scope| {
        let (sender, attempts) = mpsc::channel();
        let started = std::iter::repeat_n(sender, jobs).try_for_each(|sender| {
            let work = move || {
                while let Some((task, earlier)) = next().filter(|_| !stop.is_due()) {
                    let _ = sender.send(task.run(earlier.as_ref(), jobs, stop));
                }
            };
            std::thread::Builder::new().spawn_scoped(scope, work).map(drop).map_err(cannot_start)
        });
        let saved = started.and_then(|()| save_each(attempts, total, journal, on_event));
        // After a failure, such as a full disk, further work would be lost.
        abandoned.store(true, Ordering::Relaxed);
        saved
    })
}

fn save_each(
    attempts: mpsc::Receiver<Result<Attempt>>,
    due: usize,
    journal: &mut Journal,
    mut on_event: impl FnMut(Event),
) -> Result<usize> {
    let mut done = 0;
    for attempt in attempts {
        match attempt? {
            Attempt::Finished(saved) => {
                let record = saved.record.clone();
                journal.append(*saved)?;
                done += 1;
                for warning in &record.warnings {
                    on_event(Event::Warning(warning));
                }
                on_event(Event::Saved { record: &record, done, due });
            }
            Attempt::Outdated(input) => {
                on_event(Event::Warning(&format!(
                    "{input}: changed during the batch, so it is left for the next"
                )));
            }
            Attempt::Cancelled => {}
        }
    }
    Ok(done)
}
