//! The pages of results from `compare` and `batch`.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Content, Page};
use crate::batch::{Record, Results};
use crate::{Error, Result};

/// What `compare --json` prints.
#[derive(Serialize, Deserialize)]
pub(super) struct Comparison {
    markets: Vec<Compared>,
    #[serde(default)]
    means: Vec<Compared>,
}

/// One market, or the means over the seeds at one point of a sweep.
#[derive(Serialize, Deserialize)]
struct Compared {
    name: Option<String>,
    n: Option<usize>,
    parameter: Option<String>,
    value: Option<Value>,
    guaranteed_minimum: Option<bool>,
    possible: Option<f64>,
    lazy: f64,
    diligent_minimum: Option<f64>,
    diligent_lower_bound: Option<f64>,
    diligent_size: Option<f64>,
    minimum: Option<f64>,
    lower_bound: Option<f64>,
    size: Option<f64>,
    lazy_seconds: Option<f64>,
    diligent_seconds: Option<f64>,
    minimum_seconds: Option<f64>,
}

/// The latest result of `batch` for each input and options.
#[derive(Serialize)]
pub(super) struct Batch {
    runs: Vec<Record>,
}

impl Page {
    /// Draws the output of `compare --json` or the file of `batch`, whichever `text` is.
    pub fn of_results(title: &str, text: &str) -> Result<Self> {
        // The first value is the whole of a JSON file, or the first line of a batch.
        let first: Value =
            serde_json::Deserializer::from_str(text).into_iter().flatten().next().unwrap_or_default();
        if let Some(version) = first["version"].as_u64().filter(|&version| version > 1) {
            let cause = format!("the file has format version {version}, which is newer than version 1");
            return Err(Error::input(cause, "install a newer matchcert"));
        }
        let content = match first.get("markets") {
            Some(_) => Content::Comparison(comparison(text)?),
            None => Content::Batch(batch(text)?),
        };
        Ok(Self { title: title.to_owned(), content })
    }
}

fn comparison(text: &str) -> Result<Comparison> {
    serde_json::from_str(text).map_err(|fault| {
        Error::input(format!("the comparison is damaged: {fault}"), "write it again with compare --json")
    })
}

fn batch(text: &str) -> Result<Batch> {
    let mut results = Results::default();
    let read = results.read(text.as_bytes());
    let runs: Vec<Record> = results.iter().map(|saved| saved.record.clone()).collect();
    if runs.is_empty() {
        return Err(Error::input(
            "there are no whole results of compare --json or batch here",
            "name such a file, or else a market and then its certificate, as solve --json writes it",
        ));
    }
    read.map(|_| Batch { runs })
}
