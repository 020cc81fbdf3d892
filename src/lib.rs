//! Finds the fewest interviews that prove which stable matching is optimal.
//!
//! In a two-sided market, people know their preferences only roughly, and interviews refine them. A
//! *certificate* is a set of interviews after which the optimal stable matching is certain.
//!
//! ```
//! use matchcert::{Market, SolveOptions, Status, solve, verify};
//!
//! // Neither employer can tell the two applicants apart before meeting them.
//! let market = Market::from_json(r#"{
//!     "employers": {"lab": {"truth": ["ann", "bo"]}, "shop": {"truth": ["ann", "bo"]}},
//!     "applicants": {"ann": ["lab", "shop"], "bo": ["shop", "lab"]}
//! }"#)?;
//! let solution = solve(&market, &SolveOptions::default())?;
//! assert_eq!((solution.status, solution.size, solution.possible), (Status::Optimal, 2, 4));
//! assert!(verify(&market, &solution.certificate(), solution.terms)?.valid);
//! # Ok::<(), matchcert::Error>(())
//! ```
//!
//! | to | call |
//! |---|---|
//! | get a market | [`Market::read`], [`Market::builder`]; with options and warnings, [`formats::read_market`] |
//! | give it costs or held interviews | [`Market::with_costs`], [`Market::with_held`] |
//! | find a minimum certificate | [`solve()`]; [`SolveOptions`] asks for a proof, a checkpoint or the alternatives |
//! | test or explain one | [`verify`], [`explain`] |
//! | run Lazy Gale-Shapley | [`lazy_gale_shapley`], or [`lazy_gale_shapley_with`] your own [`Interviewer`] |
//! | run a live market | [`next_round`], or [`run_live_with`] your own [`FallibleInterviewer`] |
//! | try a policy of your own | [`experiment::OwnPolicy`] |
//! | find the policy with the fewest expected interviews, or the best guarantee | [`optimal_policy`] |
//! | look for a small market on which a claim fails | [`refute()`] |
//! | find a minimum feedback arc set | [`feedback_arc_set`]; [`Reduction`] is its market, and [`export::verify_arcs_file`] tests one |
//! | make, run and show many instances | [`generate`], [`batch`], [`experiment`], [`report`] |
//! | tell a result in words | [`summary`] |
//! | use another solver | [`export`] |
//! | save a result, whole or not at all | [`OutputFormat::save`] |

pub mod batch;
pub mod experiment;
pub mod export;
pub mod formats;
pub mod generate;
pub mod report;
pub mod summary;

mod bounds;
mod certificate;
mod cli;
mod compile;
mod cost;
mod error;
mod files;
mod goal;
mod graph;
mod groups;
mod lazy;
mod live;
mod market;
mod parallel;
mod policy;
mod problem;
mod proof;
mod reduction;
mod refute;
mod search;
mod solve;
mod stats;
mod stop;
mod text;

pub use bounds::Status;
pub use certificate::{
    Certificate, Flaw, Rankings, Reason, Unacceptable, Verdict, Withdrawals, explain, verify,
};
pub use cli::{run_command_line, run_hosted_command_line};
pub use cost::Cost;
pub use error::{Error, ErrorKind, Result};
pub use files::OutputFormat;
pub use goal::{Goal, Terms};
pub use graph::Digraph;
pub use lazy::{
    Departure, DepartureKind, Interviewer, LazyRun, Trace, TraceEvent, TraceStep, lazy_gale_shapley,
    lazy_gale_shapley_traced, lazy_gale_shapley_with,
};
pub use live::{
    AwaitedReport, CandidateOutcome, EstimatedReliability, Explanation, FallibleInterviewer, Forecast,
    LiveOptions, LivePolicy, LiveRun, OutcomeKind, PerSide, Revision, Round, Unfinished, UnfinishedCause,
    next_interviews, next_round, run_live, run_live_with,
};
pub use market::{Lists, Market, MarketBuilder, Pair, Preferences};
pub use policy::{
    ConflictingProfile, DecisionTree, Distribution, Fraction, InterviewOutcome, Objective, Policy,
    PolicyOptions, PolicyProgress, optimal_policy,
};
pub use proof::Proof;
pub use reduction::{
    ArcsFlaw, Check, FasOptions, FasSolution, FeedbackArcSet, Reduction, Subdivision, feedback_arc_set,
};
pub use refute::{PriorKind, Refutation, RefuteOptions, RefuteProgress, refute};
pub use search::Engine;
pub use solve::{
    Alternatives, Checkpoint, Progress, Sharding, Solution, SolveOptions, forced_interviews, solve,
};
pub use stats::{MethodStats, PhaseStats, RuleStats, Stats};
