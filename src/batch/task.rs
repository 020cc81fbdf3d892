//! One input, from its path to its record.

use std::path::{Path, PathBuf};
use std::time::{Instant, UNIX_EPOCH};

use itertools::Itertools;
use serde::Deserialize;

use super::checkpoints::Checkpoints;
use super::child::{Ended, cannot_start, in_child, in_thread};
use super::instance::{name_of, sha256};
use super::job::{Job, Reply};
use super::record::Figures;
use super::results::Saved;
use super::{BatchOptions, Failure, Instance, Kind, Record};
use crate::formats::{FileKind, Input, detect_expecting, read_graph, read_market};
use crate::stop::Stop;
use crate::{Error, Result};

/// A proof's name shows this much of the input's, which keeps it well within what file systems allow.
const LONGEST_NAME: usize = 60;
/// Enough hexadecimal digits that two instances of one name all but never share them.
const TAG_DIGITS: usize = 12;

pub(super) struct Task<'a> {
    path: &'a Path,
    options: &'a BatchOptions,
    checkpoints: &'a Checkpoints,
    pub instance: Instance,
    /// Why there is no point in starting a solver.
    obstacle: Option<Error>,
}

/// What came of running a task.
pub(super) enum Attempt {
    Finished(Box<Saved>),
    /// This input changed while it was being solved.
    Outdated(String),
    Cancelled,
}

impl<'a> Task<'a> {
    pub fn new(path: &'a Path, options: &'a BatchOptions, checkpoints: &'a Checkpoints) -> Self {
        let found = kind_of(path, options);
        let kind = found.clone().unwrap_or(Kind::Market);
        let hash = options.hash(path, kind);
        let instance =
            Instance { input: name_of(path), hash: hash.clone().ok(), kind, options: options.question(kind) };
        Self { path, options, checkpoints, instance, obstacle: hash.and(found).err() }
    }

    /// Whether another run can add anything to this record of the instance.
    pub fn is_due_after(&self, record: &Record) -> bool {
        let has_more_time = record.had_less_time_than(self.time_limit());
        let lacks_proof = self.proof_stem().is_some_and(|stem| {
            let is_recorded = record.proof.as_ref().is_some_and(|proof| proof.stem == name_of(&stem));
            let is_there = ["opb", "pbp"].iter().all(|end| stem.with_added_extension(end).is_file());
            !is_recorded || !is_there || record.has_partial_proof() && has_more_time
        });
        match record.failure {
            None => lacks_proof || record.is_unfinished() && has_more_time,
            Some(_) if self.options.retry_errors => true,
            Some(Failure::Solver) => has_more_time,
            // With an answer, it was the proof that could not be written.
            Some(Failure::Input) => lacks_proof && record.size.is_some(),
        }
    }

    /// Solves it, going on from the `earlier` result, as one of `jobs` that run at once.
    pub fn run(&self, earlier: Option<&Saved>, jobs: usize, stop: &Stop) -> Result<Attempt> {
        let earlier = earlier.map(Saved::whole).transpose()?;
        let mut record = earlier.map_or_else(|| Record::new(self.instance.clone()), Record::continued);
        record.time_limit = self.time_limit();
        if let Some(error) = &self.obstacle {
            record.fail(Failure::Input, error.to_string());
            return Ok(Attempt::Finished(Box::new(Saved::new(record)?)));
        }
        let mut job = Job::new(self.path, self.instance.kind, self.options, jobs);
        job.start = record.result.as_ref().map(ToString::to_string);
        job.proof = self.proof_stem();
        // A proof cannot rest on a saved search.
        let checkpoint = self.checkpoints.file(&self.tagged_name()).filter(|_| job.proof.is_none());
        job.checkpoint = checkpoint.map(PathBuf::into_os_string);
        let began = Instant::now();
        let ended = match &self.options.worker {
            Some(worker) => in_child(&job, worker, stop),
            None => in_thread(&job, stop),
        };
        record.seconds = ((record.seconds + began.elapsed().as_secs_f64()) * 1e3).ceil() / 1e3;
        record.ended_at = UNIX_EPOCH.elapsed().ok().map(|time| time.as_millis() as u64);
        if self.options.hash(self.path, self.instance.kind).ok() != self.instance.hash {
            self.checkpoints.discard(&self.tagged_name());
            return Ok(Attempt::Outdated(self.instance.input.clone()));
        }
        match ended.map_err(cannot_start)? {
            Ended::Replied(reply) => self.note(*reply, &mut record)?,
            Ended::Cancelled => return Ok(Attempt::Cancelled),
            Ended::Crashed { cause, last_words } => {
                let fix =
                    "try fewer --jobs if memory ran out, or another --engine; --retry-errors runs it again";
                let error = Error::input(cause, fix).in_file(&self.instance.input);
                record.fail(Failure::Solver, [error.to_string()].iter().chain(&last_words).join("\n  "));
            }
        }
        if record.failure.is_none() && !record.is_unfinished() {
            self.checkpoints.discard(&self.tagged_name());
        }
        Ok(Attempt::Finished(Box::new(Saved::new(record)?)))
    }

    fn note(&self, reply: Reply, record: &mut Record) -> Result<()> {
        record.warnings = reply.warnings;
        record.read = reply.read.or(record.read.take());
        if let Some(result) = reply.result {
            if reply.start_refused {
                record
                    .warnings
                    .push(format!("{}: could not start from the saved answer", self.instance.input));
                (record.restarted, record.lower_bound, record.cost_lower_bound) = (true, None, None);
            }
            let figures = Figures::deserialize(&result).map_err(Error::internal)?;
            let proof = self.proof_stem().filter(|_| reply.failure.is_none());
            match record.answered(figures, result, proof.as_deref().map(name_of)) {
                Ok(answered) => *record = answered,
                Err(fault) => record.fail(Failure::Solver, fault.to_string()),
            }
            record.interrupted = reply.interrupted && (record.is_unfinished() || record.has_partial_proof());
        }
        if let Some((failure, message)) = reply.failure {
            record.fail(failure, message);
        }
        Ok(())
    }

    fn time_limit(&self) -> Option<f64> {
        self.options.solve.time_limit.map(|limit| limit.as_secs_f64())
    }

    fn proof_stem(&self) -> Option<PathBuf> {
        let mut stem = self.options.solve.proof.clone()?.into_os_string();
        if !stem.to_string_lossy().ends_with(std::path::is_separator) {
            stem.push("-");
        }
        stem.push(self.tagged_name());
        Some(stem.into())
    }

    /// The input's name for people, and a tag that no other question has.
    fn tagged_name(&self) -> String {
        let name = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '-' };
        let name: String = name.chars().map(plain).take(LONGEST_NAME).collect();
        let (input, options) = self.instance.key();
        let tag = sha256(
            [&input, &options, self.instance.hash.as_deref().unwrap_or_default()].join("\n").as_bytes(),
        );
        format!("{name}-{}", &tag[..TAG_DIGITS])
    }
}

fn kind_of(path: &Path, options: &BatchOptions) -> Result<Kind> {
    let input = Input::path(path);
    let found = detect_expecting(&input, options.expected_kind());
    match found.or_else(|error| kind_by_formats(&input, options).ok_or(error))? {
        FileKind::Market => Ok(Kind::Market),
        FileKind::Graph => Ok(Kind::Graph),
        other => Err(other.refused(FileKind::Market).in_file(input.label())),
    }
}

/// With a format named for each kind, a file that shows neither may still read in just one of them.
fn kind_by_formats(input: &Input, options: &BatchOptions) -> Option<FileKind> {
    options.market.format.and(options.graph.format)?;
    match (read_market(input, &options.market).is_ok(), read_graph(input, &options.graph).is_ok()) {
        (true, false) => Some(FileKind::Market),
        (false, true) => Some(FileKind::Graph),
        _ => None,
    }
}
