//! Both bounds on standard error during a long search: one live line on a terminal, else plain rows.

use std::io::IsTerminal;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::output::tell;
use crate::{Progress, SolveOptions};

/// Runs `search` with `options` and shows its progress. A short search shows nothing.
pub(super) fn with_progress<T>(
    mut options: SolveOptions,
    quiet: bool,
    search: impl FnOnce(&SolveOptions) -> T,
) -> T {
    if quiet {
        return search(&options);
    }
    let (sender, receiver) = mpsc::channel();
    options.on_progress(move |progress| sender.send(progress).unwrap_or(()));
    std::thread::scope(|scope| {
        // Without its thread there is no display, and the search goes on.
        let _ = std::thread::Builder::new().spawn_scoped(scope, || display(receiver));
        // Dropping the options closes the channel, which ends the display.
        let options = options;
        search(&options)
    })
}

fn display(receiver: Receiver<Progress>) {
    let (began, is_terminal) = (Instant::now(), std::io::stderr().is_terminal());
    let pause = Duration::from_millis(if is_terminal { 200 } else { 1000 });
    let (mut latest, mut shown, mut line) = (None, None, None);
    let mut due = began + pause;
    loop {
        match receiver.recv_timeout(due.saturating_duration_since(Instant::now())) {
            Ok(progress) => latest = Some(progress.objective()),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if Instant::now() < due {
            continue;
        }
        due = Instant::now() + pause;
        let Some((lower, size)) = latest else { continue };
        let gap = if lower < size { 100.0 * (1.0 - lower.to_f64() / size.to_f64()) } else { 0.0 };
        if is_terminal {
            let line = line.get_or_insert_with(|| spinner().with_elapsed(began.elapsed()));
            line.set_message(format!(
                "at least {lower}, at most {size} (gap {gap:.1}%); Ctrl-C keeps the best so far"
            ));
        } else if shown != latest {
            if shown.is_none() {
                tell(format_args!("{:>8} {:>9} {:>9} {:>7}", "seconds", "lower", "size", "gap"));
            }
            tell(format_args!("{:>8.1} {lower:>9} {size:>9} {gap:>6.1}%", began.elapsed().as_secs_f64()));
            shown = latest;
        }
    }
    if let Some(line) = line {
        line.finish_and_clear();
    }
}

fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed_precise} {msg}");
    ProgressBar::new_spinner().with_style(style.expect("the template is well formed"))
}
