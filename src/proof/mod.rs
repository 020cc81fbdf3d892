//! Proofs of both bounds that VeriPB checks. `docs/proofs.md` says what its verdict means.
//!
//! The [`Prover`] is the search's [`Log`], and writes each step as it is told of it. Nothing here
//! needs to be trusted but the model: a wrong step makes the checker refuse the proof.

mod derivation;
mod implications;
mod model;
mod part;
mod places;
mod presolve;
mod steps;
mod tree;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde::Serialize;

use derivation::{Derivation, unjustified};
pub(crate) use model::ProofModel;
use part::PartProof;
use steps::Steps;
use tree::Trees;

use crate::files::DraftFile;
use crate::problem::{Cost, Fate, Part, PresolveLog, Problem, Var};
use crate::search::{Log, NodeId, Outcome, Reason};
use crate::{Error, Result};

/// The two files with which VeriPB checks the bounds of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// `STEM.opb`: the model, which depends on the market and the terms alone.
    pub model: PathBuf,
    /// `STEM.pbp`: the steps.
    pub steps: PathBuf,
}

impl Proof {
    pub(crate) fn at(stem: &Path) -> Self {
        let named = |extension| {
            let mut name = stem.as_os_str().to_owned();
            name.push(extension);
            PathBuf::from(name)
        };
        Self { model: named(".opb"), steps: named(".pbp") }
    }

    /// The shell command that checks it. Its flag `-e` makes VeriPB reject a step that is only assumed.
    pub fn command(&self) -> String {
        let nowhere = if cfg!(windows) { "NUL" } else { "/dev/null" };
        format!("veripb -e {nowhere} {} {}", shell_word(&self.model), shell_word(&self.steps))
    }
}

fn shell_word(path: &Path) -> String {
    // A name that begins with a dash would be taken for a flag.
    let path = path.to_string_lossy();
    let path = if path.starts_with('-') { format!("./{path}") } else { path.into_owned() };
    shlex::try_quote(&path).map_or_else(|_| path.clone(), String::from)
}

impl Serialize for Proof {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let (model, steps) = (self.model.to_string_lossy(), self.steps.to_string_lossy());
        serde_json::json!({"model": model, "steps": steps, "command": self.command()}).serialize(serializer)
    }
}

/// A proof that is being written. A failure ends the proof but not the search, and waits for the end.
pub(crate) struct Prover<'a> {
    model: &'a ProofModel<'a>,
    files: Proof,
    model_file: DraftFile,
    state: Mutex<State>,
}

struct State {
    derivation: Derivation,
    trees: Trees,
    failure: Option<Error>,
}

impl<'a> Prover<'a> {
    /// # Errors
    /// If a file cannot be created, which is better known before a long search.
    pub fn begin(model: &'a ProofModel<'a>, stem: &Path) -> Result<Self> {
        let files = Proof::at(stem);
        let mut model_file = DraftFile::create(&files.model)?;
        let steps =
            Steps::new(DraftFile::create(&files.steps)?, model.constraints(), model.formula.last_variable);
        let failure = model.write(&mut model_file).err().map(|error| model_file.failure(&error));
        let state = State { derivation: Derivation::new(model, steps), trees: Trees::default(), failure };
        Ok(Self { model, files, model_file, state: Mutex::new(state) })
    }

    /// Concludes with the bounds of the search, and puts both files in place, or neither.
    pub fn finish(self, outcome: &Outcome) -> Result<Proof> {
        let state = self.state.into_inner().map_err(|_| unjustified("a step that panicked"))?;
        if let Some(failure) = state.failure {
            return Err(failure);
        }
        let Derivation { mut steps, ledger, .. } = state.derivation;
        // With nothing to pay, any constraint implies the bound of 0.
        let lower = if ledger.is_empty() { 1 } else { steps.sum(ledger) };
        let upper = self.model.problem.constant + self.model.problem.cost(&outcome.chosen);
        let solution = self.model.assignment(&outcome.chosen).ok_or_else(|| unjustified("its solution"))?;
        DraftFile::commit([
            self.model_file,
            steps.conclude((outcome.lower.value, lower), upper, &solution)?,
        ])?;
        Ok(self.files)
    }

    /// Takes one step, unless the proof has failed.
    fn step<T: Default>(&self, step: impl FnOnce(&mut Derivation, &mut Trees) -> Result<T>) -> T {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let State { derivation, trees, failure } = &mut *state;
        if failure.is_some() || derivation.steps.has_failed() || self.state.is_poisoned() {
            return T::default();
        }
        step(derivation, trees).unwrap_or_else(|error| {
            *failure = Some(error);
            T::default()
        })
    }
}

impl PresolveLog for Prover<'_> {
    fn rewritten(&self, problem: &Problem, fates: &[Fate], origins: &[Var]) {
        self.step(|derivation, _| derivation.rewrite(problem, fates, origins));
    }

    fn cancelled(&self, opposite: [Var; 2], saved: Cost) {
        self.step(|derivation, _| derivation.cancel(opposite, saved));
    }
}

impl Log for Prover<'_> {
    fn part(&self, part: &Part, unit: Cost) -> NodeId {
        self.step(|derivation, trees| Ok(trees.plant(PartProof::new(derivation, part, unit)?)))
    }

    fn bounded(&self, node: NodeId, reason: Reason) {
        self.step(|_, trees| {
            trees.bound(node, reason);
            Ok(())
        });
    }

    fn fixed(&self, node: NodeId, reason: &Reason, fixings: &[(Var, bool)]) {
        self.step(|derivation, trees| trees.fix(derivation, node, reason, fixings));
    }

    fn branched(&self, node: NodeId, var: Var) -> [NodeId; 2] {
        self.step(|_, trees| Ok(trees.branch(node, var)))
    }

    fn closed(&self, node: NodeId) {
        self.step(|derivation, trees| trees.close(derivation, node));
    }

    fn concluded(&self, lower_bounds: &[Cost]) {
        self.step(|derivation, trees| trees.conclude(derivation, lower_bounds));
    }
}
