//! The front door: compile a market, search, and check the answer.

mod options;
mod progress;
mod solution;

pub use options::SolveOptions;
use progress::History;
pub use progress::Progress;
pub use solution::{Solution, Status};

use crate::certificate::{check_own, resolve_valid};
use crate::compile::{compile, compile_fully};
use crate::market::{Market, Matching, Pair, PairSet, Side};
use crate::problem::{Cost, Problem, necessary};
use crate::search::{Bounds, GRACE, Outcome};
use crate::stop::Stop;
use crate::{Error, Result, Terms};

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
    let (terms, mut search, history) = (options.terms, options.search()?, History::begin(options));
    search.target = options.bound.map(|bound| bound as Cost);
    let truth = terms.goal.supported_truth(market)?;
    let start = options.start.as_ref().map(|start| resolve_valid(market, start, terms)).transpose()?;
    let start = start.map(|(_, matching, interviews)| (matching, interviews));
    let (mut outcome, mut forced) = (Outcome::default(), 0);
    let (matching, interviews) = match compile(market, &truth, terms, &search.stop.with_grace(GRACE)) {
        Some((problem, legend)) => {
            let start =
                start.map(|(matching, interviews)| legend.encode(market, &truth, &matching, &interviews));
            let observe = |Bounds { lower, upper }| history.record(lower as usize, upper as usize);
            outcome = search.minimize(problem, start, &observe)?;
            forced = legend.with_forced(&outcome.necessary).len();
            legend.decode(market, &outcome.chosen)
        }
        None => start.unwrap_or_else(|| {
            let side = terms.goal.favoured().unwrap_or(Side::Employer);
            (Matching::optimal(market, &truth, side), PairSet::of(market, market.pair_ids()))
        }),
    };
    check_own(market, &truth, &matching, &interviews, terms)?;
    let size = interviews.len();
    let (status, stopped) = verdict(Bounds { lower: outcome.lower, upper: size as Cost }, search.target)?;
    let solution = Solution {
        status,
        size,
        lower_bound: outcome.lower as usize,
        possible: market.possible_interviews(),
        forced,
        terms,
        stopped,
        proved_by: outcome.proved_by,
        warnings: outcome.warnings,
        matching: market.all_named(matching.pairs().iter()),
        interviews: market.all_named(interviews.iter()),
        history: history.end(),
    };
    Ok((solution, interviews))
}

/// The status of a checked solution, and whether the question is still open.
fn verdict(Bounds { lower, upper }: Bounds, target: Option<Cost>) -> Result<(Status, bool)> {
    if upper < lower {
        return Err(Error::internal(format!("a lower bound of {lower} was claimed, but {upper} suffice")));
    }
    Ok(match target {
        Some(target) if lower > target => (Status::ExceedsBound, false),
        _ if upper == lower => (Status::Optimal, false),
        _ => (Status::Feasible, target.is_none_or(|target| upper > target)),
    })
}

/// Solves a problem that does not come from a market, as these options say.
pub(crate) fn minimize(problem: Problem, options: &SolveOptions) -> Result<Outcome> {
    let (mut search, history) = (options.search()?, History::begin(options));
    search.target = options.bound.map(|bound| bound as Cost);
    search.minimize(problem, None, &|Bounds { lower, upper }| history.record(lower as usize, upper as usize))
}

/// The interviews that are in every certificate, which [`Solution::forced`] counts. It takes
/// polynomial time. For [`Goal::Stable`](crate::Goal::Stable) the list may be incomplete.
///
/// # Errors
/// If the market lacks a truth or is outside the goal's test.
pub fn forced_interviews(market: &Market, terms: Terms) -> Result<Vec<Pair>> {
    Ok(market.all_named(forced_ids(market, terms)?.iter()))
}

pub(crate) fn forced_ids(market: &Market, terms: Terms) -> Result<PairSet> {
    let (problem, legend) = compile_fully(market, terms)?;
    Ok(legend.with_forced(&necessary(&problem, &Stop::default())))
}
