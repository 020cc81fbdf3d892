//! Joining the results of several runs.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::journal::Journal;
use super::{Event, Results, Summary};
use crate::formats::label;
use crate::stop::Stop;
use crate::{Error, Result};

/// Sums up results files, keeping the best certificate and the best lower bound of each instance,
/// whatever their order. `-` is standard input.
///
/// With `into`, it appends to that file what is new to it or got further, and sums up that file. It waits
/// for a batch that has the file, until `interrupt` is raised.
///
/// # Errors
/// If a file cannot be read or holds something else, or `into` cannot be written.
pub fn merge(
    files: &[PathBuf],
    into: Option<&Path>,
    interrupt: Option<Arc<AtomicBool>>,
    mut on_event: impl FnMut(Event),
) -> Result<Summary> {
    let mut warn = |message: &str| on_event(Event::Warning(message));
    let mut merged = Results::default();
    for path in files {
        for saved in read(path).map_err(|error| error.in_file(label(path)))?.iter() {
            let instance = &saved.record.instance;
            if merged.has_other_content(instance) {
                warn(&format!(
                    "{}: has a result for other content of {}, which is kept",
                    label(path),
                    instance.input
                ));
            }
            merged.insert(saved.clone())?;
        }
    }
    let Some(path) = into else { return Ok(Summary::of_all(&merged)) };
    let mut journal = Journal::open(path, &Stop::new(None, interrupt), warn)?;
    for saved in merged.iter() {
        if let Some(better) = journal.results().improved_by(saved)? {
            journal.append(better)?;
        }
    }
    Ok(Summary::of_all(journal.results()))
}

fn read(path: &Path) -> Result<Results> {
    let mut results = Results::default();
    if path == Path::new("-") {
        results.read(io::stdin().lock())?;
    } else {
        let unreadable = |error| Error::input(format!("cannot read: {error}"), "name a results file");
        results.read(BufReader::new(File::open(path).map_err(unreadable)?))?;
    }
    Ok(results)
}
