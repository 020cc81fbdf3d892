//! What the caller of a batch may choose, and which of it makes a different question.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::instance::{fingerprint, set_fields};
use super::{Instance, Kind, Shard};
use crate::files::check_writable;
use crate::formats::{CostFiles, FileKind, GraphOptions, MarketOptions, file_of};
use crate::parallel::cores;
use crate::{Error, Result, SolveOptions};

/// Options for [`run`](super::run). Start from the default and set the fields you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BatchOptions {
    /// How to solve each instance; the time limit and the threads are for each. Its `proof` is the start
    /// of a stem for each. A graph has no goal, and `start`, `checkpoint`, `alternatives`, `explain` and an
    /// observer are not used.
    pub solve: SolveOptions,
    /// How to read each market. Its side files must be on disk.
    pub market: MarketOptions,
    /// How to read each graph.
    pub graph: GraphOptions,
    /// The costs and the held interviews of each market.
    pub costs: CostFiles,
    /// How many instances to solve at once. The default, 0, means one.
    pub jobs: usize,
    /// The cores that the jobs share out, unless `solve.threads` is set. By default, all.
    pub cores: Option<usize>,
    /// Solve only this part of the inputs.
    pub shard: Option<Shard>,
    /// Try again where the saved result is an error.
    pub retry_errors: bool,
    /// Files that are no inputs, though a folder or a name gives them.
    pub leave_out: Vec<PathBuf>,
    /// A program that calls [`serve`](super::serve), and its arguments; the input's path is added to them.
    /// With it each instance has a process of its own, so that the batch survives a hang or a lack of
    /// memory. Without it, instances are solved on threads.
    pub worker: Option<Vec<OsString>>,
}

impl BatchOptions {
    /// Refuses now what would fail for every instance.
    pub(super) fn check(&self) -> Result<()> {
        let paths = (&self.market, &self.costs, &self.solve.proof);
        serde_json::to_value(paths).map_err(|fault| Error::input(fault, "give each file a path in UTF-8"))?;
        if self.side_files().contains(&Path::new("-")) {
            let cause = "a batch cannot read a side file from standard input";
            return Err(Error::input(cause, "save it as a file, which can be read for each instance"));
        }
        if let Some(stem) = &self.solve.proof {
            let mut probe = stem.clone().into_os_string();
            probe.push("-.opb");
            check_writable(Path::new(&probe)).map_err(|error| {
                Error::input(error.problem(), "give --proof a stem in a folder that exists and is writable")
                    .in_file(stem.display())
            })?;
        }
        Ok(())
    }

    /// The files that are part of every market, in the order that its hash takes them.
    pub(super) fn side_files(&self) -> Vec<&Path> {
        let mut files = self.market.side_files();
        files.extend(self.costs.costs.iter().chain(&self.costs.held).map(|path| file_of(path)));
        files
    }

    /// The hash of an input as it is now.
    pub(super) fn hash(&self, path: &Path, kind: Kind) -> Result<String> {
        fingerprint(path, &if kind == Kind::Market { self.side_files() } else { Vec::new() })
    }

    /// The hash that a saved instance would have now, if its files are here.
    pub(super) fn hash_on_disk(instance: &Instance) -> Option<String> {
        let (saved, path) = (json!(instance.options), Path::new(&instance.input));
        let mut options = Self::default();
        if instance.kind == Kind::Market {
            options.market = MarketOptions::deserialize(&saved).ok()?;
            options.costs = CostFiles::deserialize(&saved).ok()?;
        }
        let is_ordinary = |file: &Path| file != Path::new("-") && file.is_file();
        let are_here = is_ordinary(path) && options.side_files().into_iter().all(is_ordinary);
        are_here.then(|| options.hash(path, instance.kind).ok())?
    }

    /// The kind that the options speak of, if they speak of just one.
    pub(super) fn expected_kind(&self) -> Option<FileKind> {
        match (self.market.format, self.graph.format) {
            _ if self.market.employers.is_some() => Some(FileKind::Market),
            (Some(_), None) => Some(FileKind::Market),
            (None, Some(_)) => Some(FileKind::Graph),
            _ => None,
        }
    }

    /// The options that make this a different question; time, threads and proofs only say how to work on it.
    pub(super) fn question(&self, kind: Kind) -> Map<String, Value> {
        let solve = &self.solve;
        let mut options = set_fields(json!({
            "goal": (kind == Kind::Market).then_some(solve.terms.goal),
            "diligent": solve.terms.diligent,
            "bound": solve.target(),
            "engine": solve.engine,
            "seed": solve.seed,
            "no_presolve": !solve.presolve,
        }));
        match kind {
            Kind::Market => {
                options.extend(set_fields(json!(self.market)));
                options.extend(set_fields(json!(self.costs)));
            }
            Kind::Graph => options.extend(set_fields(json!(self.graph))),
        }
        options
    }

    /// The threads for each of `jobs` instances that run at once, unless one instance may take them all.
    pub(super) fn threads_each(&self, jobs: usize) -> Option<usize> {
        let shared = self.cores.or_else(|| (jobs > 1).then(cores));
        self.solve.threads.or(shared.map(|cores| (cores / jobs).max(1)))
    }
}
