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
//! | get a market | [`Market::read`], [`Market::from_json`], [`Market::builder`] |
//! | find a minimum certificate | [`solve()`] |
//! | test or explain one | [`verify`], [`explain`] |
//! | run Lazy Gale-Shapley | [`lazy_gale_shapley`], or [`lazy_gale_shapley_with`] your own [`Interviewer`] |
//! | run a live market | [`next_interviews`] |
//! | find the policy with the fewest expected interviews | [`optimal_policy`] |
//! | go between feedback arc sets and certificates | [`Reduction`] |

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
pub use lazy::{
    AwaitedReport, Departure, DepartureKind, Interviewer, LazyRun, Round, lazy_gale_shapley,
    lazy_gale_shapley_with, next_interviews,
};
pub use market::{Market, MarketBuilder, Pair, Preferences};
pub use policy::{
    ConflictingProfile, DecisionTree, Distribution, Fraction, InterviewOutcome, Policy, PolicyOptions,
    optimal_policy,
};
pub use reduction::{FeedbackArcSet, Reduction};
pub use solve::{Engine, Progress, Solution, SolveOptions, Status, solve};
