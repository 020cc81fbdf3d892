//! A market from two matrices of scores or of ranks.
//!
//! The exact numbers give the truth. How coarsely they are known beforehand gives the prior.

mod direction;
mod layout;
mod matrix;
mod preferences;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::roster::Roster;
use super::{Input, MarketOptions, Table, capacities};
use crate::market::{AgentDraft, BySide, Draft, MAX_LISTED, Side, Symbol, described};
use crate::{Error, Market, Result};
pub(super) use direction::Direction;
pub(super) use layout::is_recognised;
use matrix::Matrix;
use preferences::Scored;

/// Reads the market of which `applicants` is the applicants' matrix.
pub(super) fn read(
    applicants: &Table,
    employers: &Input,
    direction: Direction,
    options: &MarketOptions,
    warnings: &mut BySide<Vec<String>>,
) -> Result<Market> {
    let BySide([of_employers, of_applicants]) = warnings;
    let by_applicants =
        Matrix::read(applicants, direction, options.applicant_scale.unacceptable, of_applicants)?;
    direction.check(Side::Applicant, &by_applicants, of_applicants)?;
    if by_applicants.side_of_rows == Some(Side::Employer) {
        of_applicants
            .push("the rows are read as applicants, though the corner speaks of employers".to_owned());
    }
    let mut draft = Draft::default();
    for side in Side::BOTH {
        let named = |name: &String| AgentDraft { name: name.clone(), ..AgentDraft::default() };
        draft.agents[side] = by_applicants.names[side].iter().map(named).collect();
    }
    let roster = Roster::of(&draft)?;
    let by_employers = Table::read(employers).and_then(|table| {
        let matrix = Matrix::read(&table, direction, options.employer_scale.unacceptable, of_employers)?;
        let matrix = matrix.aligned(&by_applicants, &roster, of_employers)?;
        direction.check(Side::Employer, &matrix, of_employers)?;
        Ok(matrix)
    });
    let by_employers = by_employers.map_err(|error| error.in_file(employers.label()))?;
    if !by_applicants.seats.is_empty() && by_applicants.seats != by_employers.seats {
        capacities::assign(by_applicants.seats.clone(), &mut draft)?;
    }
    if !by_employers.seats.is_empty() {
        capacities::assign(by_employers.seats.clone(), &mut draft)
            .map_err(|error| error.in_file(employers.label()))?;
    }
    if let Some(input) = &options.capacities {
        capacities::read(input, &mut draft, options)?;
    }
    add_preferences(&mut draft, &BySide([by_employers, by_applicants]), options)?;
    draft.finish()
}

/// The error for a matrix that came without its flag.
pub(super) fn needs_flag() -> Error {
    Error::input(
        "this seems to be one side's matrix of scores or ranks",
        "give the applicants' matrix as the market, and the employers' with --employer-scores \
         if higher is better, or with --employer-ranks if lower is",
    )
}

fn add_preferences(draft: &mut Draft, matrices: &BySide<Matrix>, options: &MarketOptions) -> Result<()> {
    // A tie that was broken at random must not be cut into tiers, as if the agent knew the outcome.
    let mut rng = options.truth_seed.filter(|_| options.coarsen.is_none()).map(ChaCha8Rng::seed_from_u64);
    let mut comparisons_left = MAX_LISTED;
    for side in Side::BOTH {
        let candidates: Vec<Symbol> =
            matrices[side].names[side.other()].iter().map(|name| draft.symbol(name)).collect();
        let mut lists: Vec<Vec<Scored>> = vec![Vec::new(); draft.agents[side].len()];
        for (pair, score) in matrices[side].scores() {
            if !options.mutual_only || matrices[side.other()].accepts(pair) {
                let candidate = candidates[pair[side.other()] as usize];
                lists[pair[side] as usize].push(Scored { candidate, score });
            }
        }
        for (agent, list) in draft.agents[side].iter_mut().zip(lists) {
            let precision = options.scale(side).precision;
            let located = |error: Error| error.at(described(side, &agent.name));
            agent.truth = precision.truth(&list, rng.as_mut()).map_err(located)?;
            agent.above = precision.comparisons(&list, &mut comparisons_left).map_err(located)?;
            agent.tiers = Some(precision.tiers(list));
        }
    }
    Ok(())
}
