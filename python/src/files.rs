//! What is read, as a file or as a table of typed cells, and what is saved.

use std::io::{self, Write};
use std::path::PathBuf;

use matchcert::formats::{Cell, Input, Worksheet};
use matchcert::{Cost, OutputFormat};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBool, PyFloat, PyInt, PyList};

use crate::errors::{Failure, Outcome, bad_input, unlocked};

/// `matchcert._sources.File` or `matchcert._tables.Table`.
pub struct Source(pub Input);

impl FromPyObject<'_, '_> for Source {
    type Error = PyErr;

    fn extract(source: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let name: PathBuf = source.getattr("name")?.extract()?;
        let Some(rows) = source.getattr_opt("rows")? else {
            let content: Option<PyBackedBytes> = source.getattr("content")?.extract()?;
            return Ok(Self(
                content.map_or_else(|| Input::path(&name), |bytes| Input::bytes(&name, &*bytes)),
            ));
        };
        let rows: Vec<Vec<TypedCell>> = rows.extract()?;
        let rows = rows.into_iter().map(|row| row.into_iter().map(|cell| cell.0));
        Ok(Self(Input::table(name, source.getattr("header_rows")?.extract()?, rows)))
    }
}

/// `matchcert._cells.Cell`.
pub struct TypedCell(Cell);

impl FromPyObject<'_, '_> for TypedCell {
    type Error = PyErr;

    fn extract(cell: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(if cell.is_none() {
            Cell::Empty
        } else if cell.is_instance_of::<PyFloat>() {
            Cell::Number(cell.extract()?)
        } else if cell.is_instance_of::<PyBool>() {
            Cell::Bool(cell.extract()?)
        } else if cell.is_instance_of::<PyInt>() {
            Cell::Integer(cell.extract()?)
        } else if cell.is_instance_of::<PyList>() {
            Cell::List(cell.extract::<Vec<Self>>()?.into_iter().map(|item| item.0).collect())
        } else {
            let refused = |_| bad_input("a text has half of a surrogate pair".to_owned(), "decode it again");
            Cell::Text(cell.extract().map_err(refused)?)
        }))
    }
}

impl TypedCell {
    /// The decimal that the cell means, rounded to `decimals` places.
    pub fn cost(&self, decimals: Option<u32>) -> matchcert::Result<Cost> {
        let text = match &self.0 {
            Cell::Text(text) => text.clone(),
            Cell::Integer(number) => number.to_string(),
            Cell::Number(number) => number.to_string(),
            Cell::Bool(truth) => truth.to_string(),
            _ => String::new(),
        };
        Cost::rounded(&text, decimals)
    }
}

pub fn written(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<String> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    Ok(String::from_utf8(bytes).map_err(io::Error::other)?)
}

fn output_format(word: &str) -> Outcome<OutputFormat> {
    serde_json::from_value(word.into())
        .map_err(|_| bad_input(format!("{word:?} is no format"), "name another"))
}

/// The first of the formats that may be written under this name.
#[pyfunction]
pub fn format_for_name(path: PathBuf, offered: Vec<String>) -> Outcome<String> {
    let formats = offered.iter().map(|word| output_format(word)).collect::<Outcome<Vec<_>>>()?;
    let chosen = OutputFormat::for_name(path, &formats)?;
    Ok(offered
        .into_iter()
        .zip(formats)
        .find(|(_, format)| *format == chosen)
        .map(|(word, _)| word)
        .unwrap_or_default())
}

/// Writes the text whole or not at all; for a workbook it is CSV. A name that promises another format is bad input, and any other
/// failure is the system's.
#[pyfunction]
pub fn save(py: Python, path: PathBuf, format: &str, text: &str) -> Outcome<()> {
    let format = OutputFormat::for_name(&path, &[output_format(format)?])?;
    unlocked(py, || {
        let mut workbook = Vec::new();
        if format == OutputFormat::Xlsx {
            sheet(text)?.write_workbook(&mut workbook)?;
        }
        format.save(&path, if workbook.is_empty() { text.as_bytes() } else { &workbook }).map_err(|error| {
            let problem = error.problem().to_owned();
            Failure(match system_code(&problem) {
                Some(code) => PyOSError::new_err((code, problem, path.clone().into_os_string())),
                None => PyOSError::new_err(error.to_string()),
            })
        })
    })
}

fn sheet(csv: &str) -> matchcert::Result<Worksheet> {
    Worksheet::read(&Input::bytes("<sheet>", csv))
}

/// The headings and then the rows of a form, as names and not as CSV guards them.
#[pyfunction]
pub fn sheet_rows(csv: &str) -> Outcome<Vec<Vec<String>>> {
    let sheet = sheet(csv)?;
    Ok([&[sheet.headings().to_vec()], sheet.rows()].concat())
}

#[pyfunction]
pub fn save_forms(py: Python, folder: PathBuf, csv: &str) -> Outcome<Vec<PathBuf>> {
    unlocked(py, || Ok(sheet(csv)?.save_for_each_agent(&folder)?))
}

/// The number with which Rust ends a system's message, and by which Python picks a kind of `OSError`.
fn system_code(problem: &str) -> Option<i32> {
    problem.rsplit_once("(os error ")?.1.strip_suffix(')')?.parse().ok().filter(|_| cfg!(unix))
}
