//! The search for a minimum certificate.

mod options;
mod solution;

pub use options::{Engine, Progress, SolveOptions};
pub use solution::{Solution, Status};
