//! One input, from its path to its record.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use itertools::Itertools;
use serde_json::Value;

use super::child::{self, Ended, cannot_start};
use super::flags::SolverFlags;
use crate::batch::{Failure, Instance, Kind, Record, Saved, fingerprint, name_of};
use crate::cli::Exit;
use crate::cli::output::warn;
use crate::stop::Stop;
use crate::{Error, Result};

/// How much of a crashed solver's messages a record keeps.
const LAST_LINES: usize = 10;

pub(super) struct Task<'a> {
    path: &'a Path,
    flags: &'a SolverFlags<'a>,
    pub instance: Instance,
    /// Why there is no point in starting a solver.
    obstacle: Option<Error>,
}

impl<'a> Task<'a> {
    pub fn new(path: &'a Path, flags: &'a SolverFlags) -> Self {
        let found = Kind::of_file(path, flags.hints());
        let kind = found.clone().unwrap_or(Kind::Market);
        let hash = hash(path, kind, flags);
        let instance =
            Instance { input: name_of(path), hash: hash.clone().ok(), kind, options: flags.options(kind) };
        Self { path, flags, instance, obstacle: hash.and(found).err() }
    }

    /// Solves it, going on from the `earlier` result. Nothing if there is nothing worth saving.
    pub fn run(&self, earlier: Option<&Saved>, jobs: usize, stop: &Stop) -> Result<Option<Saved>> {
        let earlier = earlier.map(Saved::whole).transpose()?;
        let mut record = earlier.map_or_else(|| Record::new(self.instance.clone()), Record::continued);
        record.time_limit = self.flags.time_limit();
        if let Some(error) = &self.obstacle {
            record.fail(Failure::Input, error.to_string());
            return Saved::new(record).map(Some);
        }
        let began = Instant::now();
        let mut ended = self.solve(record.result.as_ref(), jobs, stop).map_err(cannot_start)?;
        if ended.exited_with(Exit::BadInput) && record.result.is_some() {
            record.warnings.push(format!("{}: could not start from the saved answer", self.instance.input));
            ended = self.solve(None, jobs, stop).map_err(cannot_start)?;
            if answer(&ended).is_some() {
                record.lower_bound = None;
            }
        }
        record.seconds = ((record.seconds + began.elapsed().as_secs_f64()) * 1e3).round() / 1e3;
        if hash(self.path, self.instance.kind, self.flags).ok() != self.instance.hash {
            warn(format_args!(
                "{}: changed during the batch, so it is left for the next",
                self.instance.input
            ));
            return Ok(None);
        }
        let (warnings, complaints): (Vec<&str>, Vec<&str>) =
            ended.messages.lines().partition(|line| line.starts_with("warning: "));
        record.warnings.extend(warnings.iter().map(|line| line.replacen("warning: ", "", 1)));
        if let Some((size, lower_bound, result)) = answer(&ended) {
            record.answer(size, lower_bound, result);
            record.interrupted = record.is_unfinished() && ended.exited_with(Exit::Stopped);
        } else if ended.exited_with(Exit::BadInput) {
            record.fail(Failure::Input, complaints.join("\n").replacen("error: ", "", 1));
        } else if stop.is_due() || ended.was_cancelled() {
            return Ok(None);
        } else {
            record.fail(Failure::Solver, self.describe_crash(&ended, &complaints));
        }
        Saved::new(record).map(Some)
    }

    fn solve(&self, start: Option<&Value>, jobs: usize, stop: &Stop) -> io::Result<Ended> {
        let mut command = self.flags.command(self.instance.kind, jobs);
        let mut start_file = None;
        if let Some(start) = start {
            let file = start_file.insert(tempfile::NamedTempFile::with_prefix("matchcert-start-")?);
            file.write_all(start.to_string().as_bytes())?;
            command.extend([OsString::from("--start"), file.path().into()]);
        }
        command.extend([OsString::from("--"), self.path.into()]);
        child::run(&command, self.flags.time_limit(), stop)
    }

    fn describe_crash(&self, ended: &Ended, complaints: &[&str]) -> String {
        let cause = if ended.hung {
            "the solver ran past its time limit and was killed".to_owned()
        } else {
            format!("the solver ended without an answer ({})", ended.status)
        };
        let fix = "try fewer --jobs if memory ran out, or another --engine; --retry-errors runs it again";
        let error = Error::input(cause, fix).in_file(&self.instance.input);
        let last_words = complaints.iter().tail(LAST_LINES).map(|line| format!("\n  {line}")).join("");
        format!("{error}{last_words}")
    }
}

fn hash(path: &Path, kind: Kind, flags: &SolverFlags) -> Result<String> {
    fingerprint(path, &if kind == Kind::Market { flags.side_files() } else { Vec::new() })
}

/// The size, the lower bound and the whole answer. One that was printed in full had been checked,
/// whatever became of the child afterwards.
fn answer(ended: &Ended) -> Option<(u64, u64, Value)> {
    let result: Value = serde_json::from_slice(&ended.output).ok()?;
    Some((result["size"].as_u64()?, result["lower_bound"].as_u64()?, result))
}
