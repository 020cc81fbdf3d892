//! Live markets: whom to interview next, without knowing the truth.

mod round;

pub use round::{AwaitedReport, Round, next_interviews};
