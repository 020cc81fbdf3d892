//! A market from two matrices of scores, in which a higher score is better.
//!
//! The exact scores give the truth. How coarsely they are known beforehand gives the prior.

mod capacities;
mod matrix;
mod preferences;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::roster::Roster;
use super::{Input, MarketOptions, Table};
use crate::market::{AgentDraft, BySide, Draft, MAX_LISTED, Side, Symbol, described};
use crate::{Error, Market, Result};
use matrix::Matrix;
use preferences::Scored;

/// Reads the market of which `applicants` is the applicants' matrix.
pub(super) fn read(
    applicants: &Table,
    employers: &Input,
    options: &MarketOptions,
    warnings: &mut Vec<String>,
) -> Result<Market> {
    let by_applicants = Matrix::read(applicants, options.applicant_scale.unacceptable)?;
    let mut draft = Draft::default();
    for side in Side::BOTH {
        let named = |name: &String| AgentDraft { name: name.clone(), ..AgentDraft::default() };
        draft.agents[side] = by_applicants.names[side].iter().map(named).collect();
    }
    let roster = Roster::of(&draft)?;
    let by_employers = with_file(employers, |table| {
        Matrix::read(table, options.employer_scale.unacceptable)?.aligned(&by_applicants, &roster, warnings)
    })?;
    if let Some(input) = &options.capacities {
        with_file(input, |table| capacities::read(table, &roster, &mut draft.agents[Side::Employer]))?;
    }
    add_preferences(&mut draft, &BySide([by_employers, by_applicants]), options)?;
    draft.finish()
}

fn with_file<T>(input: &Input, read: impl FnOnce(&Table) -> Result<T>) -> Result<T> {
    read(&Table::read(input)?).map_err(|error| error.in_file(input.label()))
}

fn add_preferences(draft: &mut Draft, matrices: &BySide<Matrix>, options: &MarketOptions) -> Result<()> {
    let mut rng = options.truth_seed.map(ChaCha8Rng::seed_from_u64);
    let mut comparisons_left = MAX_LISTED;
    for side in Side::BOTH {
        let candidates: Vec<Symbol> =
            matrices[side].names[side.other()].iter().map(|name| draft.symbol(name)).collect();
        let mut lists: Vec<Vec<Scored>> = vec![Vec::new(); draft.agents[side].len()];
        for &(pair, score) in matrices[side].scores() {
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
