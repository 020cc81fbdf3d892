//! Minimising a [`Problem`](crate::problem::Problem). Nothing here knows of markets.
//!
//! Presolve splits the problem into parts, and a portfolio of methods works on each. The methods
//! share `incumbent` and `worker`, which know none of them; only `launch` knows them all.

mod aim;
mod covers;
mod cuts;
mod engine;
mod first_bound;
mod ilp;
mod incumbent;
mod launch;
mod local;
mod log;
mod method;
mod minimize;
mod neighbourhood;
mod optima;
mod portfolio;
mod referee;
mod resume;
mod sat;
mod scheduler;
mod settings;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;
mod worker;

pub(crate) use aim::Aim;
pub(crate) use cuts::{CycleStep, Minimal, Origin, Row, short_cycles};
pub use engine::Engine;
pub(crate) use local::without_needless;
pub(crate) use log::{Log, NodeId, Reason};
pub(crate) use minimize::{GRACE, Outcome};
pub(crate) use optima::Membership;
pub(crate) use resume::{Resumption, SavedParts, SearchState};
pub(crate) use settings::Search;
pub(crate) use worker::Ticks;
