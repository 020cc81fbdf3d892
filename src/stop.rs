//! When to give up: at a deadline, or when a flag is raised.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The default never stops.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    deadline: Option<Instant>,
    flags: Vec<Arc<AtomicBool>>,
}

impl Stop {
    pub fn new(limit: Option<Duration>, flag: Option<Arc<AtomicBool>>) -> Self {
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { deadline, flags: flag.into_iter().collect() }
    }

    #[cfg(test)]
    pub fn due() -> Self {
        Self::new(Some(Duration::ZERO), None)
    }

    /// The same, and also stopped by `flag`.
    pub fn or(&self, flag: Arc<AtomicBool>) -> Self {
        Self { deadline: self.deadline, flags: self.flags.iter().cloned().chain([flag]).collect() }
    }

    /// The same, with a later deadline.
    pub fn with_grace(&self, grace: Duration) -> Self {
        Self { deadline: self.deadline.and_then(|deadline| deadline.checked_add(grace)), ..self.clone() }
    }

    /// For work that follows a search. It gets its `grace` even if the search was stopped.
    pub fn for_last_step(&self, grace: Duration) -> Self {
        if self.is_due() { Self::new(Some(grace), None) } else { self.with_grace(grace) }
    }

    /// The same, with half the time that is left.
    pub fn halved(&self) -> Self {
        Self { deadline: self.time_left().map(|left| Instant::now() + left / 2), ..self.clone() }
    }

    /// The time until the deadline, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn is_due(&self) -> bool {
        self.flags.iter().any(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// For a loop whose steps are too short to read the clock at each.
    pub fn is_due_at(&self, step: usize) -> bool {
        const PERIOD: usize = 256;
        step % PERIOD == PERIOD - 1 && self.is_due()
    }
}
