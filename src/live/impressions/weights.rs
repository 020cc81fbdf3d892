//! How much of an opinion the impression, the reputation and the surprise each explain, and how that is learnt.
//!
//! With all of these standard normal, `b` the consensus and `r` the reliability:
//!
//! ```text
//! impression = b reputation + √(1 − b²) noise
//! opinion    = r impression + √(1 − r²) (k missed + l surprise + √(1 − k² − l²) taste)
//! ```
//!
//! `missed` is the part of the reputation that the agent's own impression does not show. Priors alone tell
//! only `b`, so a side that copies one master list is not taken to be right for agreeing.

use rand::Rng;
use rand_distr::{Exp1, StandardNormal};

/// The organiser's guess is the mean of `atanh r`, with this deviation: 0.8 then means about 0.4 to 0.95.
const DOUBT_OF_GUESS: f64 = 0.35;
/// Where each agent errs on its own, `k` is about this share of `b`. Shared errors make it less.
const MISSED_FOR_CONSENSUS: f64 = 0.8;
const DOUBT_OF_MISSED: f64 = 0.2;
const DOUBT_OF_SURPRISE: f64 = 0.3;
/// The bounds on `b`, `r` and `k² + l²` leave every variance above 0.
const MOST_CONSENSUS: f64 = 0.98;
const MOST_RELIABILITY: f64 = 0.9995;
const MOST_SHARED: f64 = 0.9;
/// The sizes of the Metropolis steps. A small market takes the long ones, and a large one the short.
const STEPS: [f64; 4] = [0.1, 0.03, 0.01, 0.002];

/// `b`, `r`, `k` and `l`.
#[derive(Clone, Copy)]
pub(super) struct Weights([f64; 4]);

/// An opinion as a normal variable, given the impression, the reputation and the surprise.
#[derive(Clone, Copy)]
pub(super) struct Regression {
    pub slopes: [f64; 3],
    pub variance: f64,
}

impl Regression {
    pub fn mean(&self, given: [f64; 3]) -> f64 {
        self.slopes.iter().zip(given).map(|(slope, value)| slope * value).sum()
    }
}

/// The count of some rows of numbers, and the sum of each product of two columns.
pub(super) struct Moments<const N: usize> {
    count: f64,
    products: [[f64; N]; N],
}

impl<const N: usize> Moments<N> {
    pub fn new() -> Self {
        Self { count: 0.0, products: [[0.0; N]; N] }
    }

    pub fn add(&mut self, row: [f64; N]) {
        self.count += 1.0;
        for (products, x) in self.products.iter_mut().zip(row) {
            products.iter_mut().zip(row).for_each(|(product, y)| *product += x * y);
        }
    }

    /// Twice the negative log likelihood that this combination of the columns is noise of this variance.
    fn misfit(&self, combination: [f64; N], variance: f64) -> f64 {
        let with = |products: &[f64; N]| {
            products.iter().zip(combination).map(|(product, y)| product * y).sum::<f64>()
        };
        let squares: f64 =
            self.products.iter().zip(combination).map(|(products, x)| x * with(products)).sum();
        squares / variance + self.count * libm::log(variance)
    }
}

impl Weights {
    pub fn guessed(reliability: f64) -> Self {
        Self([0.5, reliability.min(MOST_RELIABILITY), 0.5 * MISSED_FOR_CONSENSUS, DOUBT_OF_SURPRISE])
    }

    pub fn consensus(self) -> f64 {
        self.0[0]
    }

    pub fn reliability(self) -> f64 {
        self.0[1]
    }

    pub fn regression(self) -> Regression {
        let [b, r, k, l] = self.0;
        let rest = (1.0 - r * r).sqrt();
        let on_reputation = rest * k / (1.0 - b * b).sqrt();
        Regression {
            slopes: [r - b * on_reputation, on_reputation, rest * l],
            variance: rest * rest * (1.0 - k * k - l * l),
        }
    }

    /// Some Metropolis steps. `listed` has the impression and the reputation of every list entry, and `met`
    /// those, the surprise and the opinion of the ranked ones.
    pub fn relearn(&mut self, guess: f64, listed: &Moments<2>, met: &Moments<4>, rng: &mut impl Rng) {
        let mut misfit = self.misfit(guess, listed, met);
        for (step, which) in itertools::iproduct!(STEPS, 0..self.0.len()) {
            let mut moved = *self;
            moved.0[which] += step * rng.sample::<f64, _>(StandardNormal);
            let then = moved.misfit(guess, listed, met);
            if then < misfit + 2.0 * rng.sample::<f64, _>(Exp1) {
                (*self, misfit) = (moved, then);
            }
        }
    }

    /// Twice the negative log of the posterior density.
    fn misfit(self, guess: f64, listed: &Moments<2>, met: &Moments<4>) -> f64 {
        let [b, r, k, l] = self.0;
        if self.0.iter().any(|&weight| weight < 0.0)
            || b > MOST_CONSENSUS
            || r > MOST_RELIABILITY
            || k * k + l * l > MOST_SHARED
        {
            return f64::INFINITY;
        }
        let deviations = [
            (libm::atanh(r) - libm::atanh(guess.min(MOST_RELIABILITY))) / DOUBT_OF_GUESS,
            (k - MISSED_FOR_CONSENSUS * b) / DOUBT_OF_MISSED,
            l / DOUBT_OF_SURPRISE,
        ];
        let prior = deviations.iter().map(|z| z * z).sum::<f64>() + 2.0 * libm::log(1.0 - r * r);
        let Regression { slopes: [x, y, z], variance } = self.regression();
        prior + listed.misfit([1.0, -b], 1.0 - b * b) + met.misfit([x, y, z, -1.0], variance)
    }
}
