//! The flags that say what a table holds, which every command that reads one has once.

use std::path::Path;

use crate::formats::{Column, MarketFormat, Sheet};
use crate::{Error, Result};

#[derive(Clone, Debug, Default, clap::Args)]
pub(in crate::cli) struct TableFlags {
    /// Say what some columns hold, by heading, letter or range, as in applicants.choices=C:F or weight=votes
    #[arg(long, value_name = "[SHEET.]ROLE=COLUMNS", value_parser = column)]
    column: Vec<Column>,
    /// Round costs and weights to N decimal places
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=12))]
    pub decimals: Option<u32>,
}

impl TableFlags {
    /// The stated columns, each with the one of the command's `sheets` that it is for.
    pub fn columns(&self, sheets: &[Sheet]) -> Result<Vec<Column>> {
        Column::among(&self.column, sheets)
    }
}

/// Whether a market's file may be a table, by its name.
pub(super) fn may_be_table(path: &Path) -> bool {
    MarketFormat::of_extension(path).is_none_or(|format| format == MarketFormat::Csv)
}

fn column(text: &str) -> std::result::Result<Column, String> {
    text.parse().map_err(|error: Error| format!("{}; {}", error.problem(), error.fix()))
}
