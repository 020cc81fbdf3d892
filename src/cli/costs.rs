//! The flags of every command that takes costs and held interviews.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::input::{MarketFlags, warned};
use crate::formats::{Column, CostFiles, Input, Reading, Sheet};
use crate::{Market, Result};

#[derive(Clone, Debug, Default, Serialize, clap::Args)]
pub(super) struct CostFlags {
    /// A sheet with the columns employer, applicant and cost; other pairs cost 1
    #[arg(long, value_name = "FILE")]
    costs: Option<PathBuf>,
    /// Interviews already held, which cost nothing: a certificate, or the columns employer and applicant
    #[arg(long, value_name = "FILE")]
    held: Option<PathBuf>,
}

impl CostFlags {
    pub fn files(&self) -> CostFiles {
        CostFiles { costs: self.costs.clone(), held: self.held.clone(), ..CostFiles::default() }
    }

    /// As [`MarketFlags::reading`], with the costs and the held interviews.
    pub fn reading(&self, flags: &MarketFlags, path: &Path) -> Result<Reading<Market>> {
        priced(self.files(), flags, &Input::path(path), &[]).map(|(market, _)| market)
    }
}

/// The market with the costs and held interviews of `files`, and the columns that are stated for `others`.
pub(super) fn priced(
    files: CostFiles,
    flags: &MarketFlags,
    input: &Input,
    others: &[Sheet],
) -> Result<(Reading<Market>, Vec<Column>)> {
    let (market, columns) = flags.reading_beside(input, &[&files.sheets(), others].concat())?;
    let files = CostFiles {
        columns: Column::of(&columns, &files.sheets()),
        decimals: flags.tables.decimals,
        ..files
    };
    Ok((warned(files.apply(Reading { warnings: Vec::new(), ..market })?), Column::of(&columns, others)))
}
