//! What every reader takes, and what it gives back.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::source::{file_and_sheet, label, read_bytes};
use crate::Result;

/// A file to read: on disk, on standard input, or in memory.
#[derive(Clone, Debug)]
pub struct Input {
    path: PathBuf,
    content: Option<Arc<Vec<u8>>>,
}

impl Input {
    /// The file at this path. `-` is standard input, and `BOOK.xlsx#SHEET` is one sheet of a workbook.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), content: None }
    }

    /// A file's content. `name` stands in messages, and its extension and sheet count as a path's do.
    pub fn bytes(name: impl Into<PathBuf>, content: impl Into<Vec<u8>>) -> Self {
        Self { path: name.into(), content: Some(Arc::new(content.into())) }
    }

    /// The path or the name, as it was given.
    pub(crate) fn name(&self) -> &Path {
        &self.path
    }

    /// The name in messages.
    pub(crate) fn label(&self) -> String {
        label(&self.path)
    }

    /// The file's extension in lower case, or nothing.
    pub(crate) fn extension(&self) -> String {
        super::source::extension(file_and_sheet(&self.path).0)
    }

    pub(super) fn is_in_memory(&self) -> bool {
        self.content.is_some()
    }

    /// The same, in memory if it is a stream, which can be read only once.
    pub(crate) fn rereadable(&self) -> Result<Self> {
        let is_file = self.path != Path::new("-") && file_and_sheet(&self.path).0.is_file();
        Ok(if is_file || self.content.is_some() {
            self.clone()
        } else {
            Self::bytes(&self.path, self.content()?)
        })
    }

    pub(crate) fn content(&self) -> Result<Cow<'_, [u8]>> {
        match &self.content {
            Some(content) => Ok(Cow::Borrowed(content)),
            None => read_bytes(&self.path).map(Cow::Owned),
        }
    }
}

/// What a reader made of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading<T> {
    /// What was read.
    pub value: T,
    /// One line with the format and the counts, from which a person can tell a misread.
    pub description: String,
    /// What was passed over or taken on a guess. Each starts with the name of its file.
    pub warnings: Vec<String>,
}

impl<T> Reading<T> {
    /// Runs a reader, which returns a value and its description. Its error and its warnings get the
    /// name of the file.
    pub(crate) fn of(
        input: &Input,
        read: impl FnOnce(&mut Vec<String>) -> Result<(T, String)>,
    ) -> Result<Self> {
        let (file, mut warnings) = (input.label(), Vec::new());
        let (value, description) = read(&mut warnings).map_err(|error| error.in_file(&file))?;
        let warnings = warnings.iter().map(|warning| format!("{file}: {warning}")).collect();
        Ok(Self { value, description, warnings })
    }
}
