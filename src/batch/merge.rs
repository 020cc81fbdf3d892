//! Joining the results of several runs.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::journal::Journal;
use super::{BatchOptions, Event, Record, Results, Summary};
use crate::formats::label;
use crate::stop::Stop;
use crate::{Error, Result};

/// Sums up results files, keeping the best certificate and the best lower bound of each instance,
/// whatever their order. Of results for different versions of an input, it keeps the newer. `-` is standard input.
///
/// With `into`, it appends to that file what is new to it or got further, and sums up that file. It waits
/// for a batch that has the file, until `interrupt` is raised.
///
/// # Errors
/// If a file cannot be read or holds something else, an answer refutes a lower bound, or `into` cannot be written.
pub fn merge(
    files: &[PathBuf],
    into: Option<&Path>,
    interrupt: Option<Arc<AtomicBool>>,
    mut on_event: impl FnMut(Event),
) -> Result<Summary> {
    let mut warn = |message: &str| on_event(Event::Warning(message));
    let mut merged = Results::default();
    for path in files {
        let in_file = |error: Error| error.in_file(label(path));
        for saved in read(path).map_err(in_file)?.iter() {
            if !is_stale(&saved.record, &merged, Tie::ToTheNew, |news| {
                warn(&format!("{}: {news}", label(path)))
            }) {
                merged.insert(saved.clone()).map_err(in_file)?;
            }
        }
    }
    let Some(path) = into else { return Ok(Summary::of_all(&merged)) };
    let mut journal = Journal::open(path, &Stop::new(None, interrupt), &mut warn)?;
    for saved in merged.iter() {
        let tell = |news: &str| warn(&format!("{}: {news}", path.display()));
        if is_stale(&saved.record, journal.results(), Tie::ToThePresent, tell) {
            continue;
        }
        if let Some(better) =
            journal.results().improved_by(saved).map_err(|error| error.in_file(path.display()))?
        {
            journal.append(better)?;
        }
    }
    Ok(Summary::of_all(journal.results()))
}

/// Which of two results stays when nothing tells their age.
#[derive(PartialEq)]
enum Tie {
    ToTheNew,
    ToThePresent,
}

/// Whether `results` has one for a later version of the input than `new` is for. The file on disk decides, or
/// else the time of the runs.
fn is_stale(new: &Record, results: &Results, tie: Tie, tell: impl FnOnce(&str)) -> bool {
    let Some(present) = results.of_other_content(&new.instance) else { return false };
    let on_disk = BatchOptions::hash_on_disk(&new.instance);
    let age = |record: &Record| (record.instance.hash == on_disk, record.ended_at);
    let is_stale = age(new) < age(present) || age(new) == age(present) && tie == Tie::ToThePresent;
    let kept = if is_stale { present } else { new };
    let reason = if age(kept).0 {
        "that for the file as it is now"
    } else if age(new) != age(present) {
        "that of the later run"
    } else if is_stale {
        "the one that this file had"
    } else {
        "the one in this file"
    };
    tell(&format!("there is also a result for other content of {}; {reason} is kept", new.instance.input));
    is_stale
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
