//! One market's comparison. The solver is told nothing of what Lazy Gale-Shapley found.

use std::collections::BTreeSet;
use std::time::Instant;

use serde::Serialize;

use super::sources::{Point, Source};
use crate::cli::output::warn;
use crate::text::abridged;
use crate::{LazyRun, Market, Pair, Result, Solution, SolveOptions, Status, Terms, lazy_gale_shapley, solve};

/// A minimum, a ratio or an equality that is not proved is `None`.
#[derive(Debug, Default, Serialize)]
pub(super) struct Row {
    pub name: String,
    #[serde(flatten)]
    pub point: Option<Point>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    pub possible: usize,
    pub lazy: usize,
    pub diligent_minimum: Option<usize>,
    pub minimum: Option<usize>,
    pub guaranteed_minimum: bool,
    pub same_interviews: Option<bool>,
    pub diligent_lower_bound: usize,
    pub diligent_size: usize,
    pub lower_bound: usize,
    pub size: usize,
    #[serde(flatten)]
    pub ratios: Ratios,
    #[serde(flatten)]
    pub times: Times,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<Difference>,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct Ratios {
    pub lazy_over_diligent: Option<f64>,
    pub diligent_over_minimum: Option<f64>,
    pub possible_over_minimum: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct Times {
    pub lazy_seconds: f64,
    pub diligent_seconds: f64,
    pub minimum_seconds: f64,
}

/// How the two diligent certificates differ, where theory says that they cannot.
#[derive(Debug, Serialize)]
pub(super) struct Difference {
    only_lazy: Vec<Pair>,
    only_solver: Vec<Pair>,
}

impl Ratios {
    pub fn new(possible: f64, lazy: f64, diligent: Option<f64>, minimum: Option<f64>) -> Self {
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
    pub fn measure(source: &Source, market: &Market, options: &SolveOptions) -> Result<Self> {
        let goal = options.terms.goal;
        let exact = |terms| timed(|| solve(market, &SolveOptions { terms, ..options.clone() }));
        let (lazy, lazy_seconds) = timed(|| lazy_gale_shapley(market, goal))?;
        let (diligent, diligent_seconds) = exact(Terms::diligent(goal))?;
        let (plain, minimum_seconds) = exact(Terms::plain(goal))?;
        diligent.warnings.iter().chain(&plain.warnings).for_each(warn);
        let times = Times { lazy_seconds, diligent_seconds, minimum_seconds };
        let (point, seed) = match source {
            Source::File(_) => (None, None),
            Source::Drawn(recipe, point) => (Some(point.clone()), Some(recipe.seed)),
        };
        Ok(Self { name: source.name(), point, seed, times, ..Self::of(&lazy, &diligent, &plain) })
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

    pub fn is_proved(&self) -> bool {
        self.diligent_minimum.is_some() && self.minimum.is_some()
    }

    pub fn disagreement(&self) -> Option<String> {
        let Difference { only_lazy, only_solver } = self.difference.as_ref()?;
        let [lazy, solver] =
            [only_lazy, only_solver].map(|pairs| abridged(pairs.iter().map(Pair::to_string), usize::MAX));
        Some(format!(
            "Lazy Gale-Shapley and the solver disagree\n  only lazy:   {lazy}\n  only solver: {solver}"
        ))
    }
}

fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let start = Instant::now();
    Ok((work()?, start.elapsed().as_micros() as f64 / 1e6))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Goal;

    fn figure_4() -> (LazyRun, Solution) {
        let market = Market::from_json(include_str!("../../../instances/figure-4.json")).unwrap();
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
