//! The flags of every command that reads a market.

mod graph;
mod tables;

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::output::warn;
pub(super) use crate::formats::label;
use crate::formats::{
    Column, FlatOptions, Input, MarketFormat, MarketOptions, Reading, Sheet, Sided, read_market,
};
use crate::text::folded;
use crate::{Market, Result};
pub(super) use graph::GraphFlags;
pub(super) use tables::TableFlags;

const SHEETS: &str = "A sheet for each side (MARKET is then the applicants')";
const MATRICES: &str = "Matrices (SIDE is employers or applicants; without it, both)";

#[derive(Clone, Debug, Default, Serialize, clap::Args)]
#[command(group = clap::ArgGroup::new("employer_sheet").conflicts_with("market_format"))]
pub(super) struct MarketFlags {
    /// The market's format, where the file does not settle it: json, csv, smti or hrt
    #[arg(long, value_name = "FORMAT", ignore_case = true, hide_possible_values = true)]
    market_format: Option<MarketFormat>,
    /// Draw the truth with this seed wherever the market leaves it open
    #[arg(long, value_name = "N")]
    truth_seed: Option<u64>,
    /// Take each strict order as the truth, and cut it into tiers of N for the prior
    #[arg(long, value_name = "N")]
    coarsen: Option<usize>,
    /// Read the market as if its lower quotas were 0
    #[arg(long)]
    ignore_lower_quotas: bool,
    #[command(flatten)]
    #[serde(skip)]
    pub tables: TableFlags,
    /// A row for each employer, with its name, perhaps its seats, and its choices
    #[arg(long, value_name = "FILE", group = "employer_sheet", help_heading = SHEETS)]
    employer_choices: Option<PathBuf>,
    /// The employers' matrix of scores; higher is better
    #[arg(long, value_name = "FILE", group = "employer_sheet", help_heading = SHEETS)]
    employer_scores: Option<PathBuf>,
    /// The employers' matrix of ranks; lower is better
    #[arg(long, value_name = "FILE", group = "employer_sheet", help_heading = SHEETS)]
    employer_ranks: Option<PathBuf>,
    /// A row for each employer, with its name and its seats [default: 1 each]
    #[arg(long, value_name = "FILE", requires = "employer_sheet", help_heading = SHEETS)]
    capacities: Option<PathBuf>,
    /// List a pair only if each accepts the other
    #[arg(long, requires = "employer_sheet", help_heading = SHEETS)]
    mutual_only: bool,
    /// A score or rank of X or worse is unacceptable, as an empty cell is
    #[arg(long, value_name = "[SIDE=]X", value_parser = sided, allow_negative_numbers = true)]
    #[arg(requires = "employer_sheet", help_heading = MATRICES)]
    unacceptable: Vec<Sided>,
    /// Scores or ranks are known in steps of X, which gives tiers
    #[arg(long, value_name = "[SIDE=]X", value_parser = positive)]
    #[arg(requires = "employer_sheet", help_heading = MATRICES)]
    score_step: Vec<Sided>,
    /// Only scores or ranks more than X apart can be told apart, which gives a partial order
    #[arg(long, value_name = "[SIDE=]X", value_parser = positive)]
    #[arg(requires = "employer_sheet", help_heading = MATRICES)]
    score_margin: Vec<Sided>,
}

impl MarketFlags {
    /// The market in a file, or on standard input for `-`. Warnings are printed.
    pub fn read(&self, path: &Path) -> Result<Market> {
        Ok(self.reading(path)?.value)
    }

    /// As [`Self::read`], with the line that says what was read.
    pub fn reading(&self, path: &Path) -> Result<Reading<Market>> {
        Ok(self.reading_beside(&Input::path(path), &[])?.0)
    }

    /// As [`Self::reading`], for a command that reads `others` too, with the columns that are stated for them.
    pub fn reading_beside(&self, input: &Input, others: &[Sheet]) -> Result<(Reading<Market>, Vec<Column>)> {
        let (options, columns) = self.options_beside(tables::may_be_table(input.name()), others)?;
        Ok((warned(read_market(input, &options)?), columns))
    }

    pub fn options(&self) -> Result<MarketOptions> {
        Ok(self.options_beside(true, &[])?.0)
    }

    pub fn options_beside(&self, is_table: bool, others: &[Sheet]) -> Result<(MarketOptions, Vec<Column>)> {
        let mut options = self.without_columns()?;
        let own = if is_table || options.employers.is_some() { options.sheets() } else { &[] };
        let columns = self.tables.columns(&[own, others].concat())?;
        options.columns = Column::of(&columns, own);
        if self.tables.decimals.is_some()
            && !others.iter().any(|sheet| matches!(sheet, Sheet::Costs | Sheet::Graph))
        {
            warn("--decimals rounds costs and weights, and none are read");
        }
        Ok((options, Column::of(&columns, others)))
    }

    fn without_columns(&self) -> Result<MarketOptions> {
        let flags = self.clone();
        MarketOptions::try_from(FlatOptions {
            market_format: flags.market_format,
            truth_seed: flags.truth_seed,
            coarsen: flags.coarsen,
            ignore_lower_quotas: flags.ignore_lower_quotas,
            employer_choices: flags.employer_choices,
            employer_scores: flags.employer_scores,
            employer_ranks: flags.employer_ranks,
            capacities: flags.capacities,
            mutual_only: flags.mutual_only,
            unacceptable: flags.unacceptable,
            score_step: flags.score_step,
            score_margin: flags.score_margin,
            column: Vec::new(),
        })
    }
}

/// Prints a reader's warnings.
pub(super) fn warned<T>(reading: Reading<T>) -> Reading<T> {
    for warning in &reading.warnings {
        warn(warning);
    }
    reading
}

pub(super) fn sided(text: &str) -> std::result::Result<Sided, &'static str> {
    let (side, number) = text.split_once('=').unwrap_or(("both", text));
    let (employers, applicants) = match folded(side).trim_end_matches('s') {
        "employer" => (true, false),
        "applicant" => (false, true),
        "both" => (true, true),
        _ => return Err("the side is employers or applicants"),
    };
    let value = number.trim().parse().ok().filter(|value: &f64| value.is_finite());
    Ok(Sided { employers, applicants, value: value.ok_or("write a number such as 0.5, or employers=0.5")? })
}

fn positive(text: &str) -> std::result::Result<Sided, &'static str> {
    Some(sided(text)?).filter(|sided| sided.value > 0.0).ok_or("the number must be above 0")
}

/// The summary's rows for what was read, with their labels in a column of this width.
pub(super) fn read_rows<T>(reading: &Reading<T>, width: usize) -> Vec<String> {
    reading.summary().into_iter().map(|(label, text)| format!("{label:<width$}{text}")).collect()
}
