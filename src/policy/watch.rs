//! Stopping a search for a policy, and telling how far it is.

use std::cell::Cell;
use std::fmt::{self, Debug};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::PolicyOptions;
use crate::stop::Stop;
use crate::{Error, Result};

/// A step takes microseconds, so the clock and the observer are spared all but one in so many.
const STEPS_BETWEEN_LOOKS: u64 = 256;

/// How far the search for a policy is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PolicyProgress {
    /// The states that have been looked at. The last states of a run need no look, and some need several.
    pub states: u64,
    /// The estimate of all the states in the market.
    pub estimated_states: u64,
    /// Whether the policy is found, and it remains to decide if a dominant one exists.
    pub testing_dominance: bool,
}

/// The search keeps nothing after a panic in it, so the options stay unwind safe.
#[derive(Clone)]
pub(super) struct Observer(pub Arc<AssertUnwindSafe<Box<Observe>>>);

type Observe = dyn Fn(PolicyProgress) + Send + Sync;

impl Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer")
    }
}

pub(super) struct Watch {
    stop: Stop,
    observer: Option<Observer>,
    progress: Cell<PolicyProgress>,
}

impl Watch {
    pub fn new(options: &PolicyOptions, estimated_states: u64) -> Self {
        Self {
            stop: Stop::new(options.time_limit, options.interrupt.clone()),
            observer: options.observer.clone(),
            progress: Cell::new(PolicyProgress { estimated_states, ..PolicyProgress::default() }),
        }
    }

    pub fn begin_dominance(&self) {
        self.progress.update(|progress| PolicyProgress { testing_dominance: true, ..progress });
    }

    /// Counts one state, and fails if it is time to stop.
    pub fn step(&self) -> Result<()> {
        let progress = self.progress.get();
        self.progress.set(PolicyProgress { states: progress.states + 1, ..progress });
        if !progress.states.is_multiple_of(STEPS_BETWEEN_LOOKS) {
            return Ok(());
        }
        if let Some(Observer(observe)) = &self.observer {
            (observe.0)(progress);
        }
        if self.stop.is_due() {
            return Err(Error::stopped(
                "give it more time, or use `matchcert next`, which works at any size",
            ));
        }
        Ok(())
    }
}
