//! Live markets: whom to interview next, without knowing the truth.
//!
//! A step goes from the rankings to a `Situation`, in which withdrawals and revisions have been made; to
//! a `Belief`, which hides the truth and draws others; to a `Plan`, which asks the checker whether the
//! market is done and else a policy for a round. Where the priors are in doubt, or the season's `Allowance`
//! is too small for a certificate, the round is rationed instead. `docs/live-method.md` has the method.

mod allowance;
mod amendment;
mod belief;
mod deadline;
mod explanation;
mod floors;
mod forecast;
mod impressions;
mod last_round;
mod options;
mod own;
mod plan;
mod polytope;
mod rationing;
mod revision;
mod round;
mod rules;
mod run;
mod sampler;
mod selection;
mod sheets;
mod situation;
mod step;
mod timetable;
mod votes;
mod withdrawn;

pub use explanation::{CandidateOutcome, Explanation, OutcomeKind};
pub use forecast::{EstimatedReliability, Forecast};
pub use options::{LiveOptions, LivePolicy, PerSide};
pub use own::{BlindPolicy, OwnPolicy, View};
pub use revision::Revision;
pub use round::{AwaitedReport, Round};
pub use run::{FallibleInterviewer, LiveRun, Unfinished, UnfinishedCause, run_live, run_live_with};
pub use step::{next_interviews, next_round};
