//! The flags of every command that takes costs and held interviews.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::input::{MarketFlags, warned};
use crate::formats::{CostFiles, Reading};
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
        let market = flags.reading(path)?;
        self.files().apply(Reading { warnings: Vec::new(), ..market }).map(warned)
    }
}
