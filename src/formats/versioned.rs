//! The version that every saved result starts with.

use serde::Serialize;

use super::json::VERSION;

/// A JSON object that starts with the version of its format.
#[derive(Serialize)]
pub(crate) struct Versioned<T> {
    version: u64,
    #[serde(flatten)]
    pub content: T,
}

impl<T> Versioned<T> {
    pub fn new(content: T) -> Self {
        Self { version: VERSION, content }
    }
}
