//! Finds the fewest interviews that prove which stable matching is optimal.

mod batch;
mod certificate;
mod cli;
mod compile;
mod error;
mod export;
mod formats;
mod generate;
mod goal;
mod graph;
mod lazy;
mod market;
mod policy;
mod problem;
mod reduction;
mod report;
mod solve;
mod stop;
mod text;

pub use certificate::{Certificate, Flaw, Rankings, Reason, Verdict, explain, verify};
pub use cli::run_command_line;
pub use error::{Error, ErrorKind, Result};
pub use goal::{Goal, Terms};
pub use graph::Digraph;
pub use lazy::*;
pub use market::{Market, MarketBuilder, Pair, Preferences};
pub use policy::*;
pub use reduction::{FeedbackArcSet, Reduction};
pub use solve::{Engine, Progress, Solution, SolveOptions, Status, solve};
