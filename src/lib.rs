//! Finds the fewest interviews that prove which stable matching is optimal.

mod certificate;
mod cli;
mod error;
mod goal;
mod graph;
mod market;
mod solve;
mod text;

pub use certificate::{Certificate, Flaw, Rankings, Reason, Verdict, explain, verify};
pub use cli::run_command_line;
pub use error::{Error, ErrorKind, Result};
pub use goal::{Goal, Terms};
pub use graph::Digraph;
pub use market::{Market, MarketBuilder, Pair, Preferences};
pub use solve::{Engine, Progress, Solution, SolveOptions, Status};
