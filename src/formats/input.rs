//! What every reader takes, and what it gives back.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use super::cells::{Cell, csv_text};
use super::source::{file_and_sheet, label, read_bytes};
use crate::Result;
use crate::text::printable;

/// A file to read: on disk, on standard input, or in memory.
#[derive(Clone, Debug)]
pub struct Input {
    path: PathBuf,
    content: Option<Arc<Vec<u8>>>,
    /// For a table in memory, how many of its rows are the header.
    pub(super) header_rows: Option<usize>,
}

impl Input {
    /// The file at this path. `-` is standard input, and `BOOK.xlsx#SHEET` is one sheet of a workbook.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), content: None, header_rows: None }
    }

    /// A file's content. `name` stands in messages, and its extension and sheet count as a path's do.
    pub fn bytes(name: impl Into<PathBuf>, content: impl Into<Vec<u8>>) -> Self {
        Self { path: name.into(), content: Some(Arc::new(content.into())), header_rows: None }
    }

    /// A table in memory, whose first `header_rows` rows are its header. `name` stands in messages.
    ///
    /// ```
    /// use matchcert::formats::{Cell, GraphOptions, Input, read_graph};
    ///
    /// let arcs = [[1, 2], [2, 1]].map(|arc| arc.map(Cell::Integer));
    /// let reading = read_graph(&Input::table("arcs", 0, arcs), &GraphOptions::default())?;
    /// assert_eq!(reading.value.arcs().len(), 2);
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    pub fn table(
        name: impl Into<PathBuf>,
        header_rows: usize,
        rows: impl IntoIterator<Item: IntoIterator<Item = Cell>>,
    ) -> Self {
        let quoted = |cell: Cell| format!("\"{}\"", csv_text(&cell.text("\n")).replace('"', "\"\""));
        let csv: String = rows.into_iter().map(|row| row.into_iter().map(quoted).join(",") + "\n").collect();
        Self { header_rows: Some(header_rows), ..Self::bytes(name, csv) }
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
    /// For each table, its layout as the flags that would state it.
    pub layouts: Vec<String>,
    /// For each table, one row as it was understood: "Uma: Elm first, Ash last".
    pub examples: Vec<String>,
}

impl<T> Reading<T> {
    /// The rows that a summary has for the input, each with its label: `read`, `layout` or `example`.
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let layouts = self.layouts.iter().map(|layout| ("layout", layout));
        let examples = self.examples.iter().map(|example| ("example", example));
        let rows = [("read", &self.description)].into_iter().chain(layouts).chain(examples);
        rows.map(|(label, text)| (label, printable(text).into_owned())).collect()
    }

    /// Runs a reader, which returns a value and its description. Its error and its warnings get the
    /// name of the file.
    pub(crate) fn of(
        input: &Input,
        read: impl FnOnce(&mut Vec<String>) -> Result<(T, String)>,
    ) -> Result<Self> {
        let (file, mut warnings) = (input.label(), Vec::new());
        let (value, description) = read(&mut warnings).map_err(|error| error.in_file(&file))?;
        let warnings = warnings.iter().map(|warning| format!("{file}: {warning}")).collect();
        Ok(Self { value, description, warnings, layouts: Vec::new(), examples: Vec::new() })
    }
}
