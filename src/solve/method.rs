//! The methods that can work on a part, and which of them each [`Engine`] uses.

use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::board::Job;
use super::{Engine, ilp, local, sat, tree};
use crate::problem::Problem;
use crate::{Error, Result};

/// A count of elementary steps, scaled to be roughly nanoseconds. On one thread the methods take
/// turns by this and not by the clock, which makes a run repeatable.
pub(super) type Ticks = u64;

/// How long a turn should be.
pub(super) const TURN: Ticks = 500_000;

/// The outcome of one turn.
pub(super) enum Turn {
    /// It worked this long, and now deserves this share of its thread, where 1 is a full claim.
    Worked { ticks: Ticks, share: f64 },
    /// It has nothing to do until another thread makes progress.
    Idle,
    /// It has nothing more to contribute.
    Retired,
}

/// A method at work on one part. It reports through its [`Job`].
pub(super) trait Worker {
    /// Does a little work, and returns soon after the job's stop is due. An error ends this worker only.
    fn take_turn(&mut self) -> std::result::Result<Turn, String>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Annealing,
    Weighting,
    BranchAndCut,
    Microlp,
    #[cfg(feature = "highs")]
    Highs,
    Varisat,
    #[cfg(feature = "cadical")]
    Cadical,
    #[cfg(test)]
    Broken,
}

#[cfg(feature = "highs")]
const HIGHS: Option<Method> = Some(Method::Highs);
#[cfg(not(feature = "highs"))]
const HIGHS: Option<Method> = None;
#[cfg(feature = "cadical")]
const CADICAL: Option<Method> = Some(Method::Cadical);
#[cfg(not(feature = "cadical"))]
const CADICAL: Option<Method> = None;

impl Method {
    pub fn of_engine(engine: Engine) -> Result<Vec<Method>> {
        let (ilp, sat) = (HIGHS.unwrap_or(Method::Microlp), CADICAL.unwrap_or(Method::Varisat));
        let missing = |feature: &str| {
            let fix = format!("build with --features {feature}, or choose another --engine");
            Error::input(format!("the engine {feature} is not in this build"), fix)
        };
        let mut methods = match engine {
            Engine::Auto => vec![Method::BranchAndCut, sat, ilp],
            Engine::Ilp => vec![ilp],
            Engine::Sat => vec![sat],
            Engine::Microlp => vec![Method::Microlp],
            Engine::Varisat => vec![Method::Varisat],
            Engine::Highs => vec![HIGHS.ok_or_else(|| missing("highs"))?],
            Engine::Cadical => vec![CADICAL.ok_or_else(|| missing("cadical"))?],
        };
        methods.extend([Method::Annealing, Method::Weighting]);
        Ok(methods)
    }

    pub fn name(self) -> &'static str {
        match self {
            Method::Annealing => "annealing",
            Method::Weighting => "row weighting",
            Method::BranchAndCut => "branch and cut",
            Method::Microlp => "microlp",
            #[cfg(feature = "highs")]
            Method::Highs => "highs",
            Method::Varisat => "varisat",
            #[cfg(feature = "cadical")]
            Method::Cadical => "cadical",
            #[cfg(test)]
            Method::Broken => "broken",
        }
    }

    /// Whether it proves lower bounds, and so would finish by itself.
    pub fn is_exact(self) -> bool {
        !matches!(self, Method::Annealing | Method::Weighting)
    }

    /// How long the methods ahead of it on its thread run before it starts. Most parts are closed by
    /// the cheap ones before a solver could be set up, and a simplex takes long turns on a large one.
    pub fn delay(self, problem: &Problem) -> Ticks {
        match self {
            Method::Annealing | Method::BranchAndCut => 0,
            Method::Weighting => 4 * TURN,
            _ if self == Method::Microlp || Some(self) == HIGHS => {
                (4000 + 2 * problem.size() as Ticks) * TURN
            }
            _ => (80 + problem.size() as Ticks / 20) * TURN,
        }
    }

    pub fn start<'a>(self, job: Job<'a>, seed: u64) -> Box<dyn Worker + 'a> {
        let rng = SmallRng::seed_from_u64(seed);
        match self {
            Method::Annealing => Box::new(local::Annealing::new(job, rng)),
            Method::Weighting => Box::new(local::Weighting::new(job, rng)),
            Method::BranchAndCut => Box::new(tree::BranchAndCut::new(job, rng)),
            Method::Microlp => Box::new(ilp::CuttingPlanes::<ilp::Microlp>::new(job, self, rng)),
            #[cfg(feature = "highs")]
            Method::Highs => Box::new(ilp::CuttingPlanes::<ilp::Highs>::new(job, self, rng)),
            Method::Varisat => Box::new(sat::CoreGuided::<sat::Varisat>::new(job, self, rng)),
            #[cfg(feature = "cadical")]
            Method::Cadical => Box::new(sat::CoreGuided::<sat::Cadical>::new(job, self, rng)),
            #[cfg(test)]
            Method::Broken => panic!("broken on purpose"),
        }
    }
}
