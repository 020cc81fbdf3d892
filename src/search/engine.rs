//! The engines that a caller can name.

use serde::{Deserialize, Serialize};

/// Who decides what presolve leaves. Every choice is complete and exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Engine {
    /// All methods side by side, sharing their bounds.
    #[default]
    Auto,
    /// The best integer programming solver in this build.
    Ilp,
    /// The best SAT solver in this build.
    Sat,
    /// Integer programming on microlp.
    Microlp,
    /// Integer programming on HiGHS; needs the feature `highs`.
    Highs,
    /// Core-guided search on varisat.
    Varisat,
    /// Core-guided search on CaDiCaL; needs the feature `cadical`, which is on by default.
    Cadical,
}
