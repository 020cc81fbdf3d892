//! Processes that a test signals, watched through `/proc`.

use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

/// A running command, which a failing test does not leave behind.
pub struct Running(pub Child);

impl Running {
    pub fn signal(&self, name: &str) {
        signal(self.0.id(), name);
    }

    pub fn ignores(&self, signal: u32) -> bool {
        has_in_mask(self.0.id(), "SigIgn:", signal)
    }

    pub fn ended(&mut self) -> Option<ExitStatus> {
        self.0.try_wait().unwrap()
    }

    pub fn exit_code(mut self) -> Option<i32> {
        eventually(|| self.ended()).code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// Waits until SIGTERM is caught, which comes after the other signals.
pub fn await_handlers(id: u32) {
    eventually(|| has_in_mask(id, "SigCgt:", 15).then_some(()));
}

fn has_in_mask(id: u32, field: &str, signal: u32) -> bool {
    let mask = status(id, field).and_then(|mask| u64::from_str_radix(&mask, 16).ok());
    mask.is_some_and(|mask| mask & (1 << (signal - 1)) != 0)
}

pub fn status(id: u32, field: &str) -> Option<String> {
    let text = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
    text.lines().find_map(|line| Some(line.strip_prefix(field)?.trim().to_owned()))
}

pub fn signal(id: u32, name: &str) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {id}")]).status().unwrap().success());
}

pub fn eventually<T>(mut found: impl FnMut() -> Option<T>) -> T {
    for _ in 0..60_000 {
        if let Some(found) = found() {
            return found;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    panic!("it never happened")
}
