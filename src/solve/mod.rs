//! The search for a minimum certificate: compile, presolve, split, race the methods, and check.

mod board;
mod cuts;
mod ilp;
mod local;
mod method;
mod minimize;
mod options;
mod portfolio;
mod sat;
mod solution;
#[cfg(test)]
mod tests;
mod tree;

use std::time::Duration;

pub(crate) use cuts::short_cycles;
use minimize::Bounds;
pub(crate) use minimize::minimize;
pub use options::{Engine, Progress, SolveOptions};
pub use solution::{Solution, Status};

use crate::certificate::{check_own, resolve_valid};
use crate::compile::{compile, compile_fully};
use crate::market::{Market, Matching, PairSet, Side};
use crate::problem::necessary;
use crate::stop::Stop;
use crate::{Result, Terms};

/// Compiling and presolving may overrun a time limit by this much, since without them the only
/// certificate at hand is to hold every interview.
const GRACE: Duration = Duration::from_millis(400);

/// Finds a minimum certificate, or the best one within the time limit.
///
/// The certificate has passed the same test as [`verify`](crate::verify) applies.
///
/// ```
/// use matchcert::{Goal, Market, SolveOptions, Status, Terms, solve};
///
/// let market = Market::read("instances/figure-4.json")?;
/// let mut options = SolveOptions::default();
/// options.terms = Terms::diligent(Goal::EmployerOptimal);
/// let solution = solve(&market, &options)?;
/// assert_eq!((solution.status, solution.size), (Status::Optimal, 5));
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If the market lacks a truth or is outside the goal's test, the engine is not in this build, the
/// starting certificate is not valid, or every engine fails.
pub fn solve(market: &Market, options: &SolveOptions) -> Result<Solution> {
    solve_with_ids(market, options).map(|(solution, _)| solution)
}

/// Also returns the solution's interviews as a set.
pub(crate) fn solve_with_ids(market: &Market, options: &SolveOptions) -> Result<(Solution, PairSet)> {
    let (terms, run) = (options.terms, minimize::Run::begin(options)?);
    let truth = terms.goal.supported_truth(market)?;
    let start = options.start.as_ref().map(|start| resolve_valid(market, start, terms)).transpose()?;
    let start = start.map(|(_, matching, interviews)| (matching, interviews));
    let ((matching, interviews), bounds) = match compile(market, &truth, terms, &run.stop.with_grace(GRACE)) {
        Some((problem, legend)) => {
            let start =
                start.map(|(matching, interviews)| legend.encode(market, &truth, &matching, &interviews));
            let (chosen, bounds) = run.minimize(problem, legend.forced.len(), start)?;
            (legend.decode(market, &chosen), bounds)
        }
        None => {
            let matching =
                || Matching::optimal(market, &truth, terms.goal.favoured().unwrap_or(Side::Employer));
            (start.unwrap_or_else(|| (matching(), PairSet::of(market, market.pair_ids()))), Bounds::default())
        }
    };
    check_own(market, &truth, &matching, &interviews, terms)?;
    let size = interviews.len();
    let (status, stopped) = bounds.verdict(size, options.bound)?;
    let solution = Solution {
        status,
        size,
        lower_bound: bounds.lower,
        possible: market.possible_interviews(),
        forced: bounds.forced,
        terms,
        stopped,
        proved_by: bounds.proved_by,
        warnings: bounds.warnings,
        matching: market.all_named(matching.pairs().iter()),
        interviews: market.all_named(interviews.iter()),
        history: bounds.history,
    };
    Ok((solution, interviews))
}

/// The interviews that [`Solution::forced`] counts.
pub(crate) fn forced_interviews(market: &Market, terms: Terms) -> Result<PairSet> {
    let (problem, legend) = compile_fully(market, terms)?;
    let mut chosen = vec![false; problem.vars()];
    necessary(&problem, &Stop::default()).into_iter().for_each(|var| chosen[var] = true);
    Ok(legend.decode(market, &chosen).1)
}
