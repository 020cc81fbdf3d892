//! How far a long command is, on standard error: one live line on a terminal, else a line now and then.

use std::io::IsTerminal;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::output::tell;

/// A command that is done sooner shows nothing.
const FIRST_PAUSE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(200);
/// In a log the pauses double up to this, so that a night's run stays readable.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// The latest word from the work.
#[derive(Clone, Default)]
pub(super) struct Meter(Arc<Mutex<String>>);

impl Meter {
    /// Runs `work`, and shows what it says to the meter.
    pub fn show<T>(quiet: bool, work: impl FnOnce(&Meter) -> T) -> T {
        let meter = &Meter::default();
        std::thread::scope(|scope| {
            // Dropping the sender ends the display.
            let (_running, ended) = mpsc::channel();
            if !quiet {
                // Without its thread there is no display, and the work goes on.
                let _ = std::thread::Builder::new().spawn_scoped(scope, move || meter.display(&ended));
            }
            work(meter)
        })
    }

    pub fn say(&self, message: String) {
        if let Ok(mut latest) = self.0.lock() {
            *latest = message;
        }
    }

    fn display(&self, ended: &Receiver<()>) {
        let (began, mut pause) = (Instant::now(), FIRST_PAUSE);
        let live_line = std::io::stderr().is_terminal().then(ProgressBar::new_spinner);
        while ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
            let latest = self.0.lock().map(|latest| latest.clone()).unwrap_or_default();
            let message = format!("{:>6} s  {latest}", began.elapsed().as_secs());
            if let Some(line) = &live_line {
                line.set_message(message);
                pause = REDRAW;
            } else {
                tell(message);
                pause = LONGEST_PAUSE.min(2 * pause);
            }
        }
        if let Some(line) = live_line {
            line.finish_and_clear();
        }
    }
}
