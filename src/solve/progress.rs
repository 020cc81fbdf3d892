//! Both bounds over time.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::SolveOptions;

/// A longer history is thinned by half.
const LONGEST_HISTORY: usize = 1000;

/// Both bounds on the size of a minimum certificate, at one moment of a run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the run began. Zero stands for no time, and is left out when serialised.
    #[serde(default, skip_serializing_if = "is_untimed")]
    pub seconds: f64,
    /// No certificate is smaller.
    pub lower_bound: usize,
    /// The best certificate so far.
    pub size: usize,
}

fn is_untimed(seconds: &f64) -> bool {
    *seconds == 0.0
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

/// Keeps the moments of a run, and passes each on to the caller's observer.
pub(super) struct History<'a> {
    options: &'a SolveOptions,
    began: Instant,
    moments: Mutex<Vec<Progress>>,
}

impl<'a> History<'a> {
    pub fn begin(options: &'a SolveOptions) -> Self {
        Self { options, began: Instant::now(), moments: Mutex::default() }
    }

    pub fn record(&self, lower_bound: usize, size: usize) {
        let progress = Progress { seconds: self.seconds(), lower_bound, size };
        let mut moments = self.moments.lock().unwrap_or_else(PoisonError::into_inner);
        if moments.len() == LONGEST_HISTORY {
            *moments = moments.iter().copied().step_by(2).collect();
        }
        moments.push(progress);
        if let Some(observer) = &self.options.observer {
            observer.0(progress);
        }
    }

    /// The moments, with the last one again at the end of the run.
    pub fn end(self) -> Vec<Progress> {
        let seconds = self.seconds();
        let mut moments = self.moments.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(&last) = moments.last() {
            moments.push(Progress { seconds, ..last });
        }
        moments
    }

    /// In whole microseconds, which print short, and never zero.
    fn seconds(&self) -> f64 {
        self.began.elapsed().as_micros().max(1) as f64 / 1e6
    }
}
