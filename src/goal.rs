//! What a certificate has to prove.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use crate::market::{Market, Profile, Side, described};
use crate::{Error, Result};

/// The claim about the matching that the interviews must prove.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Goal {
    /// It is the stable matching that the employers like best.
    #[default]
    EmployerOptimal,
    /// It is the stable matching that the applicants like best.
    ApplicantOptimal,
    /// It is stable; any stable matching will do.
    Stable,
}

impl Goal {
    pub(crate) fn favoured(self) -> Option<Side> {
        match self {
            Goal::EmployerOptimal => Some(Side::Employer),
            Goal::ApplicantOptimal => Some(Side::Applicant),
            Goal::Stable => None,
        }
    }

    /// The market's truth, if it has one and this goal supports the market.
    pub(crate) fn supported_truth(self, market: &Market) -> Result<Profile> {
        self.check_supported(market).and_then(|()| market.truth())
    }

    /// Refuses the one kind of market that the polynomial test does not cover: there a cycle can
    /// pass through an agent twice and belong to no profile.
    pub(crate) fn check_supported(self, market: &Market) -> Result<()> {
        let Some(side) = self.favoured() else { return Ok(()) };
        match market.side(side).iter().find(|agent| agent.capacity > 1 && !agent.prior.is_tiers()) {
            None => Ok(()),
            Some(agent) => Err(Error::input(
                format!(
                    "a capacity above 1 with a prior that is not tiers is not supported for the goal {self}"
                ),
                "give this agent tiers without \"above\", or use --goal applicant-optimal or --goal stable",
            )
            .at(described(side, &agent.name))),
        }
    }
}

impl Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Goal::EmployerOptimal => "employer-optimal",
            Goal::ApplicantOptimal => "applicant-optimal",
            Goal::Stable => "stable",
        })
    }
}

/// The kind of certificate that is wanted. The default is a plain, employer-optimal one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Terms {
    /// What is proved about the matching.
    pub goal: Goal,
    /// Whether every matched pair must have had an interview.
    pub diligent: bool,
}

impl Terms {
    /// A certificate in which a pair may be matched without having met.
    pub fn plain(goal: Goal) -> Self {
        Self { goal, diligent: false }
    }

    /// A certificate that contains every matched pair.
    pub fn diligent(goal: Goal) -> Self {
        Self { goal, diligent: true }
    }
}
