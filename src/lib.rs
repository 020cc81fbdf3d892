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

pub mod batch;
pub mod experiment;
pub mod export;
pub mod formats;
pub mod generate;
pub mod report;

mod certificate;
mod cli;
mod compile;
mod cost;
mod error;
mod files;
mod goal;
mod graph;
mod lazy;
mod live;
mod market;
mod policy;
mod problem;
mod proof;
mod reduction;
mod search;
mod solve;
mod stop;
mod text;

pub use certificate::*;
pub use cli::run_command_line;
pub use cost::Cost;
pub use error::{Error, ErrorKind, Result};
pub use goal::{Goal, Terms};
pub use graph::*;
pub use lazy::*;
#[allow(unused_imports)]
pub use live::*;
pub use market::*;
pub use policy::*;
pub use proof::Proof;
pub use reduction::*;
pub use search::Engine;
pub use solve::*;
