//! What a caller can say of a market beyond its file.

mod flat;

use std::path::Path;

use super::layout::{Role, Sheet};
use super::source::{extension, file_of};
use super::{Column, Input};
use crate::market::Side;
use crate::{Error, Result};
pub(crate) use flat::{FlatOptions, Sided};

/// A format that holds a whole market in one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MarketFormat {
    /// JSON, which holds everything
    Json,
    /// A row for each agent and candidate
    Csv,
    /// Glasgow, without capacities
    Smti,
    /// Glasgow, with capacities
    Hrt,
}

impl MarketFormat {
    /// The format that a file's extension names, if any.
    pub fn of_extension(path: &Path) -> Option<Self> {
        clap::ValueEnum::from_str(&extension(path), false).ok()
    }
}

/// How to read a market. The default suits any file that holds a whole market and shows its format.
///
/// In JSON the keys are the command's flags, as in `{"employer_ranks": "e.csv", "truth_seed": 1}`.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(try_from = "FlatOptions")]
#[non_exhaustive]
pub struct MarketOptions {
    /// The format, where the file does not settle it.
    pub format: Option<MarketFormat>,
    /// Draws the truth wherever the market leaves it open.
    pub truth_seed: Option<u64>,
    /// Reads the market as if its lower quotas were 0.
    pub ignore_lower_quotas: bool,
    /// Takes each agent's strict order as its truth, and cuts it into tiers of this many for its prior.
    pub coarsen: Option<usize>,
    /// The employers' half of the market. The main input is then the applicants' half.
    pub employers: Option<EmployerSheet>,
    /// With `employers`: a row for each employer, with its name and its seats.
    pub capacities: Option<Input>,
    /// With matrices: what the employers' numbers mean.
    pub employer_scale: Scale,
    /// With matrices: what the applicants' numbers mean.
    pub applicant_scale: Scale,
    /// With `employers`: lists a pair only if each accepts the other.
    pub mutual_only: bool,
    /// What the columns of the tables hold, where they do not show it.
    pub columns: Vec<Column>,
}

impl MarketOptions {
    /// The files on disk that are part of the market besides the main one.
    pub(crate) fn side_files(&self) -> Vec<&Path> {
        self.side_inputs().map(|input| file_of(input.name())).collect()
    }

    pub(super) fn side_inputs(&self) -> impl Iterator<Item = &Input> {
        self.employers.iter().map(EmployerSheet::input).chain(&self.capacities)
    }

    /// Refuses options that are out of range, or that would have no effect.
    pub(super) fn check(&self) -> Result<()> {
        let scales = Side::BOTH.map(|side| self.scale(side));
        let is_sound = |scale: &Scale| match scale.precision {
            Precision::Exact => true,
            Precision::Step(size) | Precision::Margin(size) => size > 0.0 && size.is_finite(),
        };
        let (cause, fix) = if self.coarsen == Some(0) {
            ("a tier cannot hold 0 candidates", "give --coarsen a number of 1 or more")
        } else if !scales.iter().all(|scale| is_sound(scale) && scale.unacceptable.is_none_or(f64::is_finite))
        {
            (
                "a step, a margin or a limit is out of range",
                "give finite numbers, and steps and margins above 0",
            )
        } else if self.employers.is_none() && scales != [Scale::default(); 2] {
            return Err(Self::scales_unused());
        } else if self.coarsen.is_some() && scales.iter().any(|scale| scale.precision != Precision::Exact) {
            ("--coarsen and a step or a margin would both set the prior", "keep one of the two")
        } else if self.employers.is_none() && (self.capacities.is_some() || self.mutual_only) {
            (
                "--capacities and --mutual-only are for a market in two sheets",
                "remove them, or give the employers' sheet",
            )
        } else if self.employers.is_some() && self.format.is_some() {
            ("--market-format is for a market in one file", "remove it")
        } else {
            return Ok(());
        };
        Err(Error::input(cause, fix))
    }

    pub(super) fn scales_unused() -> Error {
        let cause = "--unacceptable, --score-step and --score-margin are for matrices";
        Error::input(cause, "remove them, or give a side's preferences as scores or ranks")
    }

    /// The tables that a market may be read from.
    pub(crate) fn sheets(&self) -> &'static [Sheet] {
        match (&self.employers, &self.capacities) {
            (None, _) => &[Sheet::Market],
            (_, None) => &[Sheet::Applicants, Sheet::Employers],
            _ => &[Sheet::Applicants, Sheet::Employers, Sheet::Capacities],
        }
    }

    pub(super) fn scale(&self, side: Side) -> Scale {
        match side {
            Side::Employer => self.employer_scale,
            Side::Applicant => self.applicant_scale,
        }
    }
}

/// The employers' half of a market that comes in two sheets.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum EmployerSheet {
    /// A row for each applicant and a column for each employer. Higher is better.
    Scores(Input),
    /// The same matrix, but lower is better.
    Ranks(Input),
    /// A row for each employer, with its name, perhaps its seats, and its choices.
    Choices(Input),
}

impl EmployerSheet {
    pub(super) fn role(&self) -> Role {
        match self {
            Self::Scores(_) => Role::Scores,
            Self::Ranks(_) => Role::Ranks,
            Self::Choices(_) => Role::Choices,
        }
    }

    pub(super) fn input(&self) -> &Input {
        let (Self::Scores(input) | Self::Ranks(input) | Self::Choices(input)) = self;
        input
    }
}

/// What the numbers of one side's matrix mean.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scale {
    /// This number and all worse ones are unacceptable, as an empty cell is. Among ranks, 0 marks only
    /// itself and those below.
    pub unacceptable: Option<f64>,
    /// How well the numbers are known before any interview.
    pub precision: Precision,
}

/// How well an agent knows its scores before any interview.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Precision {
    /// Only equal scores are tied.
    #[default]
    Exact,
    /// Scores from one multiple of this up to the next are tied.
    Step(f64),
    /// Two scores can be told apart only if they differ by more than this.
    Margin(f64),
}
