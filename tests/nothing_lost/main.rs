//! No command loses a file or an answer: not through `-o`, and not on a signal.

#[path = "../harness/mod.rs"]
mod harness;
mod names;
mod outputs;
#[cfg(target_os = "linux")]
mod signals;
#[cfg(unix)]
mod size_limit;

use harness::{Folder, assert_tells};

const MARKET: &str = include_str!("../../instances/figure-4.json");
