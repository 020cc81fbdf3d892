//! One market's comparison. The solver is told nothing of what Lazy Gale-Shapley found.

use std::collections::BTreeSet;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::sources::{Point, Source};
use super::{CompareOptions, Live};
use crate::text::abridged;
use crate::{LazyRun, Pair, Result, Solution, SolveOptions, Status, Terms, lazy_gale_shapley, solve};

/// One market's comparison. A minimum, a ratio or an equality that is not proved is `None`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// The market's file, or its place in the sweep.
    pub name: String,
    /// For a file, the line that says what was read.
    #[serde(skip)]
    pub read: Option<String>,
    /// Its place in a sweep.
    #[serde(flatten)]
    pub point: Option<Point>,
    /// Its seed in a sweep.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// The interviews if everyone meets.
    pub possible: usize,
    /// The interviews of Lazy Gale-Shapley.
    pub lazy: usize,
    /// The size of a minimum diligent certificate.
    pub diligent_minimum: Option<usize>,
    /// The size of a minimum plain certificate.
    pub minimum: Option<usize>,
    /// Whether the market is in the setting of Theorem 5.2.
    pub guaranteed_minimum: bool,
    /// Whether Lazy Gale-Shapley and the solver chose the same diligent certificate.
    pub same_interviews: Option<bool>,
    /// No diligent certificate is smaller.
    pub diligent_lower_bound: usize,
    /// The smallest diligent certificate that was found.
    pub diligent_size: usize,
    /// No plain certificate is smaller.
    pub lower_bound: usize,
    /// The smallest plain certificate that was found.
    pub size: usize,
    /// The counts over each other.
    #[serde(flatten)]
    pub ratios: Ratios,
    /// How long each run took.
    #[serde(flatten)]
    pub times: Times,
    /// The live runs, if they were asked for.
    #[serde(flatten)]
    pub live: Option<Live<usize>>,
    /// Present only if the policy and the solver contradict the theory.
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    pub difference: Option<Difference>,
}

/// Ratios of proved counts. One over zero is `None`.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ratios {
    /// What it costs not to know the truth.
    pub lazy_over_diligent: Option<f64>,
    /// What it costs that every matched pair must meet.
    pub diligent_over_minimum: Option<f64>,
    /// What it costs to interview everyone.
    pub possible_over_minimum: Option<f64>,
}

/// The time of each run.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Times {
    /// Of Lazy Gale-Shapley.
    pub lazy_seconds: f64,
    /// Of the search for the diligent minimum.
    pub diligent_seconds: f64,
    /// Of the search for the plain minimum.
    pub minimum_seconds: f64,
}

/// How the two diligent certificates differ, where theory says that they cannot.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The interviews that only Lazy Gale-Shapley held.
    pub only_lazy: Vec<Pair>,
    /// Those that only the solver chose.
    pub only_solver: Vec<Pair>,
}

impl Ratios {
    pub(super) fn new(possible: f64, lazy: f64, diligent: Option<f64>, minimum: Option<f64>) -> Self {
        let ratio =
            |over: Option<f64>, under: Option<f64>| Some(over? / under?).filter(|ratio| ratio.is_finite());
        Self {
            lazy_over_diligent: ratio(Some(lazy), diligent),
            diligent_over_minimum: ratio(diligent, minimum),
            possible_over_minimum: ratio(Some(possible), minimum),
        }
    }
}

impl Row {
    pub(super) fn measure(
        source: &Source,
        options: &CompareOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let (market, read) = source.market(warnings)?;
        let (market, goal) = (&*market, options.search.terms.goal);
        let exact = |terms| timed(|| solve(market, &SolveOptions { terms, ..options.search.clone() }));
        let (lazy, lazy_seconds) = timed(|| lazy_gale_shapley(market, goal))?;
        let (diligent, diligent_seconds) = exact(Terms::diligent(goal))?;
        let (plain, minimum_seconds) = exact(Terms::plain(goal))?;
        warnings.extend(diligent.warnings.iter().chain(&plain.warnings).cloned());
        let times = Times { lazy_seconds, diligent_seconds, minimum_seconds };
        let (point, seed) = match source {
            Source::Given(..) | Source::File(..) => (None, None),
            Source::Drawn(recipe, point) => (Some(point.clone()), Some(recipe.seed)),
        };
        let row = Self::of(&lazy, &diligent, &plain);
        let is_live = options.lookahead || !options.deadlines.is_empty();
        let live = is_live.then(|| Live::measure(market, options, row.diligent_minimum)).transpose()?;
        Ok(Self { name: source.name(), read, point, seed, times, live, ..row })
    }

    fn of(lazy: &LazyRun, diligent: &Solution, plain: &Solution) -> Self {
        let proved = [diligent, plain].map(|found| (found.status == Status::Optimal).then_some(found.size));
        let [diligent_minimum, minimum] = proved;
        let [held, found] = [&lazy.interviews, &diligent.interviews].map(BTreeSet::from_iter);
        // In the guaranteed setting every diligent certificate contains the policy's interviews.
        let off_guarantee = !held.is_subset(&found) || (diligent_minimum.is_some() && held != found);
        let disagrees = (lazy.guaranteed_minimum && off_guarantee) || diligent.lower_bound > lazy.size;
        let only =
            |these: &BTreeSet<&Pair>, those| these.difference(those).map(|&pair| pair.clone()).collect();
        let [diligent_count, count] = proved.map(|size| size.map(|size| size as f64));
        Self {
            possible: lazy.possible,
            lazy: lazy.size,
            diligent_minimum,
            minimum,
            guaranteed_minimum: lazy.guaranteed_minimum,
            same_interviews: diligent_minimum.map(|_| held == found),
            diligent_lower_bound: diligent.lower_bound,
            diligent_size: diligent.size,
            lower_bound: plain.lower_bound,
            size: plain.size,
            ratios: Ratios::new(lazy.possible as f64, lazy.size as f64, diligent_count, count),
            difference: disagrees
                .then(|| Difference { only_lazy: only(&held, &found), only_solver: only(&found, &held) }),
            ..Self::default()
        }
    }

    /// Whether both minima are proved.
    pub fn is_proved(&self) -> bool {
        self.diligent_minimum.is_some() && self.minimum.is_some()
    }

    pub(crate) fn disagreement(&self) -> Option<String> {
        let Difference { only_lazy, only_solver } = self.difference.as_ref()?;
        let [lazy, solver] =
            [only_lazy, only_solver].map(|pairs| abridged(pairs.iter().map(Pair::to_string), usize::MAX));
        Some(format!(
            "Lazy Gale-Shapley and the solver disagree\n  only lazy:   {lazy}\n  only solver: {solver}"
        ))
    }
}

pub(super) fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let start = Instant::now();
    Ok((work()?, start.elapsed().as_micros() as f64 / 1e6))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Goal, Market};

    fn figure_4() -> (LazyRun, Solution) {
        let market = Market::from_json(include_str!("../../instances/figure-4.json")).unwrap();
        let options = SolveOptions { terms: Terms::diligent(Goal::default()), ..SolveOptions::default() };
        (lazy_gale_shapley(&market, Goal::default()).unwrap(), solve(&market, &options).unwrap())
    }

    #[test]
    fn sets_of_equal_size_that_differ_are_a_disagreement() {
        let (mut lazy, exact) = figure_4();
        assert_eq!(Row::of(&lazy, &exact, &exact).disagreement(), None);
        lazy.interviews[0] = Pair::new("e3", "a3");
        let said = Row::of(&lazy, &exact, &exact).disagreement().unwrap();
        assert!(said.ends_with("only lazy:   e3:a3\n  only solver: e1:a1"), "{said}");
    }

    #[test]
    fn a_stopped_search_claims_neither_equality_nor_disagreement() {
        let (lazy, mut stopped) = figure_4();
        stopped.interviews.push(Pair::new("e3", "a3"));
        (stopped.status, stopped.lower_bound, stopped.size) = (Status::Feasible, 3, 6);
        let row = Row::of(&lazy, &stopped, &stopped);
        assert_eq!(
            (row.diligent_minimum, row.same_interviews, row.ratios.lazy_over_diligent),
            (None, None, None)
        );
        assert_eq!((row.diligent_lower_bound, row.diligent_size, row.disagreement()), (3, 6, None));
    }
}
