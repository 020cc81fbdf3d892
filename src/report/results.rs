//! The pages of results from `compare` and `batch`.

use serde::Serialize;
use serde_json::Value;

use super::{Content, Page};
use crate::batch::{Record, Results};
use crate::experiment::Comparison;
use crate::{Error, Result};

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
        let content = match first.get("markets") {
            Some(_) => {
                let Comparison { markets, means, pending, .. } = Comparison::from_json(text)?;
                Content::Comparison { markets, means, pending }
            }
            None => Content::Batch(batch(text)?),
        };
        Ok(Self { title: title.to_owned(), content })
    }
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
