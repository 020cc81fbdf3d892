//! A market from two matrices of scores, in which a higher score is better.
//!
//! The exact scores give the truth. How coarsely they are known beforehand gives the prior.

mod capacities;
mod matrix;
mod preferences;

use std::path::{Path, PathBuf};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::roster::Roster;
use super::source::{label, read_text};
use crate::market::{AgentDraft, BySide, Draft, MAX_LISTED, Side, Symbol, described};
use crate::{Error, Market, Result};
use matrix::Matrix;
pub(crate) use preferences::Precision;
use preferences::Scored;

/// What goes with the applicants' matrix to make a market.
#[derive(Clone, Debug)]
pub(crate) struct ScoreOptions {
    pub employer_scores: PathBuf,
    pub capacities: Option<PathBuf>,
    /// A score of this or less is unacceptable.
    pub unacceptable: BySide<Option<f64>>,
    pub precision: BySide<Precision>,
    /// Whether to drop a pair that only one of the two accepts.
    pub mutual_only: bool,
    /// Breaks ties in the exact scores.
    pub truth_seed: Option<u64>,
}

/// Reads the market of which `text` is the applicants' matrix.
pub(super) fn read(text: &str, options: &ScoreOptions, warnings: &mut Vec<String>) -> Result<Market> {
    let by_applicants = Matrix::read(text, options.unacceptable[Side::Applicant])?;
    let mut draft = Draft::default();
    for side in Side::BOTH {
        let named = |name: &String| AgentDraft { name: name.clone(), ..AgentDraft::default() };
        draft.agents[side] = by_applicants.names[side].iter().map(named).collect();
    }
    let roster = Roster::of(&draft)?;
    let by_employers = with_file(&options.employer_scores, |text| {
        Matrix::read(text, options.unacceptable[Side::Employer])?.aligned(&by_applicants, &roster, warnings)
    })?;
    if let Some(path) = &options.capacities {
        with_file(path, |text| capacities::read(text, &roster, &mut draft.agents[Side::Employer]))?;
    }
    add_preferences(&mut draft, &BySide([by_employers, by_applicants]), options)?;
    draft.finish()
}

fn with_file<T>(path: &Path, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    read(&read_text(path)?).map_err(|error| error.in_file(label(path)))
}

fn add_preferences(draft: &mut Draft, matrices: &BySide<Matrix>, options: &ScoreOptions) -> Result<()> {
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
            let precision = options.precision[side];
            let located = |error: Error| error.at(described(side, &agent.name));
            agent.truth = precision.truth(&list, rng.as_mut()).map_err(located)?;
            agent.above = precision.comparisons(&list, &mut comparisons_left).map_err(located)?;
            agent.tiers = Some(precision.tiers(list));
        }
    }
    Ok(())
}
