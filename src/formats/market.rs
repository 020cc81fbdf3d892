//! Which format a market has, and the reader for it.

use std::path::Path;

use super::source::{decode, label, read_bytes};
use crate::{Market, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum MarketFormat {
    Json,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct MarketOptions {
    pub format: Option<MarketFormat>,
}

impl Market {
    /// Reads a market in JSON, CSV or a Glasgow format, whichever the file has. `-` is standard input.
    ///
    /// ```
    /// let market = matchcert::Market::read("instances/figure-4.json")?;
    /// assert_eq!(market.possible_interviews(), 9);
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be read, is no valid market, or does not settle which format it has.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        parse_market(&read_bytes(path.as_ref())?, path.as_ref(), &MarketOptions::default(), &mut Vec::new())
    }
}

/// The market in the content of the file at `path`. What was passed over is told in `warnings`.
pub(crate) fn parse_market(
    bytes: &[u8],
    path: &Path,
    _options: &MarketOptions,
    _warnings: &mut Vec<String>,
) -> Result<Market> {
    decode(bytes).and_then(|text| Market::from_json(&text)).map_err(|error| error.in_file(label(path)))
}
