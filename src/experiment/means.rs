//! Means over the seeds at each point of a sweep.

use serde::{Deserialize, Serialize};

use super::Live;
use super::row::{Ratios, Row, Times};
use super::sources::Point;

/// The mean of each field of [`Row`] at one point of a sweep.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mean {
    /// The place in the sweep.
    #[serde(flatten)]
    pub point: Option<Point>,
    /// How many markets the means are over.
    pub seeds: usize,
    /// How many more were asked for, but failed or were left untried.
    #[serde(default)]
    pub missing_seeds: usize,
    /// How many are in the setting of Theorem 5.2.
    pub guaranteed: usize,
    /// The interviews if everyone meets.
    pub possible: f64,
    /// The interviews of Lazy Gale-Shapley.
    pub lazy: f64,
    /// The diligent minimum, if it is proved for every seed.
    pub diligent_minimum: Option<f64>,
    /// The plain minimum, if it is proved for every seed.
    pub minimum: Option<f64>,
    /// The lower bound on the diligent minimum.
    pub diligent_lower_bound: f64,
    /// The upper bound on it.
    pub diligent_size: f64,
    /// The lower bound on the plain minimum.
    pub lower_bound: f64,
    /// The upper bound on it.
    pub size: f64,
    /// The ratios of the means, not the means of the ratios.
    #[serde(flatten)]
    pub ratios: Ratios,
    /// The mean times.
    #[serde(flatten)]
    pub times: Times,
    /// The live runs, if they were asked for.
    #[serde(flatten)]
    pub live: Option<Live<f64>>,
}

impl Mean {
    pub(super) fn of_each_point(rows: &[Row], seeds: usize) -> Vec<Self> {
        let mean = |rows: &[Row]| Self { missing_seeds: seeds - rows.len(), ..Self::of(rows) };
        rows.chunk_by(|x, y| x.point == y.point).map(mean).collect()
    }

    pub(crate) fn of(rows: &[Row]) -> Self {
        let mean = |value: &dyn Fn(&Row) -> f64| rows.iter().map(value).sum::<f64>() / rows.len() as f64;
        let count = |value: fn(&Row) -> usize| mean(&|row| value(row) as f64);
        let proved = |value: fn(&Row) -> Option<usize>| {
            rows.iter().map(value).sum::<Option<usize>>().map(|total| total as f64 / rows.len() as f64)
        };
        let (possible, lazy) = (count(|row| row.possible), count(|row| row.lazy));
        let (diligent_minimum, minimum) = (proved(|row| row.diligent_minimum), proved(|row| row.minimum));
        let live: Vec<_> = rows.iter().filter_map(|row| row.live.as_ref()).collect();
        Self {
            live: (!live.is_empty()).then(|| Live::mean(&live, diligent_minimum)),
            point: rows.first().and_then(|row| row.point.clone()),
            seeds: rows.len(),
            missing_seeds: 0,
            guaranteed: rows.iter().filter(|row| row.guaranteed_minimum).count(),
            possible,
            lazy,
            diligent_minimum,
            minimum,
            diligent_lower_bound: count(|row| row.diligent_lower_bound),
            diligent_size: count(|row| row.diligent_size),
            lower_bound: count(|row| row.lower_bound),
            size: count(|row| row.size),
            ratios: Ratios::new(possible, lazy, diligent_minimum, minimum),
            times: Times {
                lazy_seconds: mean(&|row| row.times.lazy_seconds),
                diligent_seconds: mean(&|row| row.times.diligent_seconds),
                minimum_seconds: mean(&|row| row.times.minimum_seconds),
            },
        }
    }
}
