//! The first signal asks for the best answer so far, and the second ends the process.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};

/// A flag that SIGINT, SIGTERM and SIGHUP set from the first call on, instead of ending the process.
pub(super) fn interrupt_flag() -> Arc<AtomicBool> {
    static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        let flag = Arc::default();
        // Without a handler a signal still ends the run, only with no answer.
        let _ = catch(Arc::clone(&flag));
        flag
    });
    Arc::clone(&FLAG)
}

#[cfg(not(unix))]
fn catch(flag: Arc<AtomicBool>) -> std::io::Result<()> {
    for &signal in signal_hook::consts::TERM_SIGNALS {
        signal_hook::flag::register_conditional_default(signal, Arc::clone(&flag))?;
        signal_hook::flag::register(signal, Arc::clone(&flag))?;
    }
    Ok(())
}

#[cfg(unix)]
use unix::catch;

#[cfg(unix)]
mod unix {
    use std::io::{self, IsTerminal};
    use std::sync::Arc;
    use std::sync::atomic::AtomicBool;
    use std::time::{Duration, Instant};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    /// A signal this soon after the first is the same request: `timeout` signals the process, then its group.
    const ECHO: Duration = Duration::from_millis(100);
    /// A closing terminal hangs up twice: through the shell, and again when the shell has gone.
    const HANGUP_ECHO: Duration = Duration::from_secs(1);

    pub fn catch(flag: Arc<AtomicBool>) -> io::Result<()> {
        let caught = if is_under_nohup() { &[SIGINT, SIGTERM][..] } else { &[SIGHUP, SIGINT, SIGTERM] };
        for &signal in caught {
            signal_hook::flag::register(signal, Arc::clone(&flag))?;
        }
        let signals = Signals::new(caught)?;
        std::thread::Builder::new().spawn(move || end_at_the_second(signals)).map(drop)
    }

    fn end_at_the_second(mut signals: Signals) {
        let mut first = None;
        for signal in signals.forever() {
            let since_first = first.get_or_insert_with(Instant::now).elapsed();
            if since_first > if signal == SIGHUP { HANGUP_ECHO } else { ECHO } {
                crate::files::discard_drafts();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        }
    }

    /// Whether SIGHUP is being ignored. Where the system does not say, only a run on a terminal catches it.
    fn is_under_nohup() -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
            Some(ignored) => ignored & (1 << (SIGHUP - 1)) != 0,
            None => !io::stderr().is_terminal(),
        }
    }
}
