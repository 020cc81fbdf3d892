//! Means over the seeds at each point of a sweep.

use serde::Serialize;

use super::row::{Ratios, Row, Times};
use super::sources::Point;

/// The ratios are ratios of the means. A minimum is `None` unless it is proved for every seed.
#[derive(Debug, Serialize)]
pub(super) struct Mean {
    #[serde(flatten)]
    pub point: Option<Point>,
    pub seeds: usize,
    pub guaranteed: usize,
    pub possible: f64,
    pub lazy: f64,
    pub diligent_minimum: Option<f64>,
    pub minimum: Option<f64>,
    pub diligent_lower_bound: f64,
    pub diligent_size: f64,
    pub lower_bound: f64,
    pub size: f64,
    #[serde(flatten)]
    pub ratios: Ratios,
    #[serde(flatten)]
    pub times: Times,
}

impl Mean {
    /// None for markets from files.
    pub fn of_each_point(rows: &[Row]) -> Vec<Self> {
        rows.chunk_by(|x, y| x.point == y.point).map(Self::of).filter(|mean| mean.point.is_some()).collect()
    }

    pub fn of(rows: &[Row]) -> Self {
        let mean = |value: &dyn Fn(&Row) -> f64| rows.iter().map(value).sum::<f64>() / rows.len() as f64;
        let count = |value: fn(&Row) -> usize| mean(&|row| value(row) as f64);
        let proved = |value: fn(&Row) -> Option<usize>| {
            rows.iter().map(value).sum::<Option<usize>>().map(|total| total as f64 / rows.len() as f64)
        };
        let (possible, lazy) = (count(|row| row.possible), count(|row| row.lazy));
        let (diligent_minimum, minimum) = (proved(|row| row.diligent_minimum), proved(|row| row.minimum));
        Self {
            point: rows.first().and_then(|row| row.point.clone()),
            seeds: rows.len(),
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
