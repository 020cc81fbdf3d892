//! What the caller of [`solve`](crate::solve) may choose.

use std::fmt::{self, Debug};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::{Certificate, Terms};

/// Who decides what presolve leaves. Every choice is complete and exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Engine {
    /// All methods side by side, sharing their bounds.
    #[default]
    Auto,
    /// The best integer programming solver in this build.
    Ilp,
    /// The best SAT solver in this build.
    Sat,
    /// Integer programming on microlp.
    Microlp,
    /// Integer programming on HiGHS; needs the feature `highs`.
    Highs,
    /// Core-guided search on varisat.
    Varisat,
    /// Core-guided search on CaDiCaL; needs the feature `cadical`, which is on by default.
    Cadical,
}

/// Both bounds on the size of a minimum certificate, at one moment of a run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the run began.
    pub seconds: f64,
    /// No certificate is smaller.
    pub lower_bound: usize,
    /// The best certificate so far.
    pub size: usize,
}

impl Progress {
    /// The same moment, not counting `overhead` interviews.
    pub(crate) fn less(self, overhead: usize) -> Self {
        Self {
            lower_bound: self.lower_bound.saturating_sub(overhead),
            size: self.size.saturating_sub(overhead),
            ..self
        }
    }
}

/// Options for [`solve`](crate::solve). Start from the default and set the fields you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The goal, and whether the certificate is diligent.
    pub terms: Terms,
    /// Who searches.
    pub engine: Engine,
    /// When to settle for the best certificate so far.
    pub time_limit: Option<Duration>,
    /// The most threads to search on; by default, one for each core. With one thread and no time
    /// limit, a seed always gives the same certificate.
    pub threads: Option<usize>,
    /// Seeds the local search.
    pub seed: u64,
    /// Stop as soon as it is known whether this many interviews suffice.
    pub bound: Option<usize>,
    /// Whether to simplify the problem first. On by default.
    pub presolve: bool,
    /// A valid certificate to start from; the result is no larger.
    pub start: Option<Certificate>,
    /// Set this flag from any thread to stop as a time limit does.
    pub interrupt: Option<Arc<AtomicBool>>,
    pub(crate) observer: Option<Observer>,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self {
            terms: Terms::default(),
            engine: Engine::Auto,
            time_limit: None,
            threads: None,
            seed: 0,
            bound: None,
            presolve: true,
            start: None,
            interrupt: None,
            observer: None,
        }
    }
}

impl SolveOptions {
    /// Calls `observe` whenever a bound improves, from whichever thread improved it.
    pub fn on_progress(&mut self, observe: impl Fn(Progress) + Send + Sync + 'static) {
        self.observer = Some(Observer(Arc::new(observe)));
    }
}

#[derive(Clone)]
pub(crate) struct Observer(pub Arc<dyn Fn(Progress) + Send + Sync>);

impl Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer")
    }
}
