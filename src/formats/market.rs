//! Which format a market has, and the reader for it.

use std::path::Path;

use super::source::{decode, extension, label, read_bytes};
use super::{ScoreOptions, glasgow, long_csv, scores};
use crate::{Error, Market, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum MarketFormat {
    Json,
    Csv,
    Smti,
    Hrt,
}

impl MarketFormat {
    pub fn of_extension(path: &Path) -> Option<Self> {
        clap::ValueEnum::from_str(&extension(path), false).ok()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct MarketOptions {
    pub format: Option<MarketFormat>,
    pub ignore_lower_quotas: bool,
    /// Makes the file the applicants' matrix of scores.
    pub scores: Option<ScoreOptions>,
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
    options: &MarketOptions,
    warnings: &mut Vec<String>,
) -> Result<Market> {
    let market = decode(bytes).and_then(|text| match &options.scores {
        Some(options) => scores::read(&text, options, warnings),
        None => match options.format.map_or_else(|| detect(&text, path), |format| Ok(Some(format)))? {
            Some(MarketFormat::Json) => Market::from_json(&text),
            Some(MarketFormat::Csv) => long_csv::read(&text, warnings),
            format => glasgow::read(&text, format, options.ignore_lower_quotas, warnings),
        },
    });
    market.map_err(|error| error.in_file(label(path)))
}

/// The format, unless it is one of the two Glasgow formats and the lists must settle which.
fn detect(text: &str, path: &Path) -> Result<Option<MarketFormat>> {
    let named = MarketFormat::of_extension(path);
    let start = text.trim_start();
    if start.is_empty() {
        Err(Error::input("the file is empty", "check it, or the command that made it"))
    } else if start.starts_with('{') {
        Ok(Some(MarketFormat::Json))
    } else if long_csv::is_recognised(text) {
        Ok(Some(MarketFormat::Csv))
    } else if named.is_some() {
        Ok(named)
    } else if glasgow::is_recognised(text) {
        Ok(None)
    } else if start.starts_with('[') {
        Ok(Some(MarketFormat::Json))
    } else {
        Err(Error::input(
            "this is not a market in JSON, in CSV with a header, or in a Glasgow format",
            "pass --market-format to see what is wrong; for a matrix of scores, pass --employer-scores",
        ))
    }
}
