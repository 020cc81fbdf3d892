//! The long CSV: one row for each agent and candidate.
//!
//! The columns are `side`, `agent`, `candidate` and `tier`, and perhaps `rank` and `capacity`. A row
//! with no candidate only states that the agent exists.

mod levels;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::{holds_name, write};
