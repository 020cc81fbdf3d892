//! Finds the fewest interviews that prove which stable matching is optimal.

mod batch;
mod certificate;
mod cli;
mod error;
mod formats;
mod generate;
mod goal;
mod graph;
mod lazy;
mod market;
mod policy;
mod report;
mod solve;
mod text;

pub use certificate::{Certificate, Flaw, Rankings, Reason, Verdict, explain, verify};
pub use cli::run_command_line;
pub use error::{Error, ErrorKind, Result};
pub use formats::*;
pub use goal::{Goal, Terms};
pub use graph::Digraph;
pub use lazy::*;
pub use market::{Market, MarketBuilder, Pair, Preferences};
pub use policy::*;
pub use solve::{Engine, Progress, Solution, SolveOptions, Status};
