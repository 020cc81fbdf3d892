//! What a file's name promises of its content, so that nothing else is written under it.
//!
//! An extension that names a format is a promise. Any other, such as `.out` or `.7`, and a name with
//! none, takes whatever is asked for.

use std::path::Path;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::destination::Destination;
use super::write_whole;
use crate::{Error, Result};

/// The format of a file that matchcert writes.
///
/// ```
/// use matchcert::OutputFormat::{self, Csv, Json, Text};
///
/// assert_eq!(OutputFormat::for_name("round.CSV", &[Text, Json, Csv])?, Csv);
/// assert_eq!(OutputFormat::for_name("round.out", &[Text, Json, Csv])?, Text);
/// assert!(Csv.save("round.xlsx", b"employer,applicant\n").is_err());
/// # Ok::<(), matchcert::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum OutputFormat {
    /// A summary for people.
    Text,
    /// One JSON value.
    Json,
    /// A JSON value on each line.
    JsonLines,
    /// A sheet with commas.
    Csv,
    /// A web page.
    Html,
    /// The language of Graphviz.
    Dot,
    /// A graph, as an arc on each line.
    Arcs,
    /// A Glasgow market without capacities.
    Smti,
    /// A Glasgow market with capacities.
    Hrt,
    /// An integer program in CPLEX's format.
    Lp,
    /// An integer program in MPS.
    Mps,
    /// A weighted MaxSAT model.
    Wcnf,
    /// A pseudo-Boolean model.
    Opb,
    /// A SAT model.
    Cnf,
    /// A saved search.
    Checkpoint,
    /// Tables for a LaTeX document.
    Latex,
    /// A plot.
    Svg,
    /// A workbook in Excel's format.
    Xlsx,
}

/// Each format's name in messages, and its extensions with the usual one first.
const WRITTEN: [(OutputFormat, &str, &str); 18] = [
    (OutputFormat::Text, "a summary in text", "txt md"),
    (OutputFormat::Json, "JSON", "json"),
    (OutputFormat::JsonLines, "JSON Lines", "jsonl ndjson"),
    (OutputFormat::Csv, "CSV", "csv"),
    (OutputFormat::Html, "HTML", "html htm"),
    (OutputFormat::Dot, "DOT", "dot gv"),
    (OutputFormat::Arcs, "a list of arcs", "arcs edges edgelist el ncol"),
    (OutputFormat::Smti, "Glasgow smti", "smti"),
    (OutputFormat::Hrt, "Glasgow hrt", "hrt"),
    (OutputFormat::Lp, "an LP model", "lp"),
    (OutputFormat::Mps, "an MPS model", "mps"),
    (OutputFormat::Wcnf, "a WCNF model", "wcnf dimacs"),
    (OutputFormat::Opb, "an OPB model", "opb veripb"),
    (OutputFormat::Cnf, "a CNF model", "cnf dimacs"),
    (OutputFormat::Checkpoint, "a checkpoint", "checkpoint"),
    (OutputFormat::Latex, "LaTeX", "tex"),
    (OutputFormat::Svg, "an SVG image", "svg"),
    (OutputFormat::Xlsx, "a workbook", "xlsx"),
];

/// What other extensions promise. Nothing here is ever written under a name that the user gives.
const UNWRITTEN: [(&str, &str); 10] = [
    ("a workbook in another form", "xlsm xlsb xltx xls ods fods numbers"),
    ("a table in another form", "tsv tab psv parquet feather arrow orc avro dbf dta sav sas7bdat"),
    ("an image", "svgz png jpg jpeg gif bmp tif tiff webp avif heic ico eps ps emf wmf"),
    ("a document", "pdf doc docx odt rtf pages ppt pptx odp epub typ xhtml mht mhtml ipynb"),
    ("an archive", "gz gzip tgz bz2 xz lzma lz4 zst br zip 7z rar tar"),
    (
        "data in another form",
        "xml yaml yml toml ini pickle pkl npy npz h5 hdf5 rds rda rdata db sqlite sqlite3",
    ),
    ("a program", "py r jl js css sql sh exe"),
    ("a model or proof in another form", "pbp wbo nl gms mzn fzn smt2 drat lrat"),
    (
        "a graph in another format",
        "adj adjlist al mat lop pace mtx gml net paj pajek graphml gexf dl gw leda",
    ),
    ("a graph in another format", "gdf tgf lgl g6 d6 s6 mmd soc soi toc toi"),
];

impl OutputFormat {
    /// The first of the `offered` formats that may be written under this name, and under the name of the
    /// file that it is a link to.
    ///
    /// # Errors
    /// If the name promises something else. The error lists the endings that would do.
    pub fn for_name(path: impl AsRef<Path>, offered: &[Self]) -> Result<Self> {
        let (path, mut fitting) = (path.as_ref(), offered.to_vec());
        let target = match Destination::of(path) {
            Ok(Destination::File { target, .. }) => Some(target),
            _ => None,
        };
        for name in std::iter::once(path).chain(target.as_deref()) {
            let extension = extension_of(name);
            let Some(promise) = promise_of(&extension) else { continue };
            if !fitting.iter().any(|format| format.goes_by(&extension)) {
                return Err(mismatch(promise, &fitting).in_file(name.display()));
            }
            fitting.retain(|format| format.goes_by(&extension));
        }
        fitting.first().copied().ok_or_else(|| Error::input("no format was offered", "offer at least one"))
    }

    /// Writes `content`, which is in this format, whole or not at all. A pipe or a device is added to.
    ///
    /// # Errors
    /// If the name promises another format, or the file cannot be written. An earlier file is then as it was.
    pub fn save(self, path: impl AsRef<Path>, content: &[u8]) -> Result<()> {
        Self::for_name(&path, &[self])?;
        write_whole(path.as_ref(), |out| out.write_all(content))
    }

    /// Checks the name of a file that is gone on from. One that has content keeps its name, and is judged by
    /// its reader.
    pub(crate) fn check_new(self, path: &Path) -> Result<()> {
        let has_content = path.metadata().is_ok_and(|found| found.len() > 0);
        if has_content { Ok(()) } else { Self::for_name(path, &[self]).map(drop) }
    }

    fn entry(self) -> (&'static str, &'static str) {
        let &(_, noun, extensions) = WRITTEN.iter().find(|entry| entry.0 == self).expect("each has a row");
        (noun, extensions)
    }

    fn goes_by(self, extension: &str) -> bool {
        is_among(extension, self.entry().1)
            || extension == "txt" && !matches!(self, Self::Checkpoint | Self::Xlsx)
    }
}

/// In lower case, and without the sheet of `BOOK.xlsx#SHEET`.
fn extension_of(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    extension.split('#').next().unwrap_or_default().trim().to_ascii_lowercase()
}

fn promise_of(extension: &str) -> Option<&'static str> {
    let mut known = WRITTEN.into_iter().map(|(_, noun, extensions)| (noun, extensions)).chain(UNWRITTEN);
    known.find(|(_, extensions)| is_among(extension, extensions)).map(|(noun, _)| noun)
}

fn is_among(extension: &str, extensions: &str) -> bool {
    extensions.split(' ').contains(&extension)
}

fn mismatch(promise: &str, offered: &[OutputFormat]) -> Error {
    let nouns = offered.iter().map(|format| format.entry().0).join(" or ");
    let endings = offered.iter().flat_map(|format| format.entry().1.split(' ').next()).join(" or .");
    Error::input(
        format!("the name says {promise}, but what is asked for is {nouns}"),
        format!("end the name in .{endings}"),
    )
}

#[cfg(test)]
mod tests {
    use super::OutputFormat::{Checkpoint, Cnf, Csv, Json, Text};
    use super::*;

    #[test]
    fn only_a_known_extension_is_a_promise() {
        let chosen = |name| OutputFormat::for_name(name, &[Text, Json, Csv]).ok();
        for name in ["a", "a.txt", "a.out", "a.json.bak", "seed-0.5", "a.xlsx.log"] {
            assert_eq!(chosen(name), Some(Text), "{name}");
        }
        assert_eq!(["a.JSON", "a.xlsx.csv"].map(chosen), [Some(Json), Some(Csv)]);
        for name in ["a.XLSX", "a.xlsx#Sheet1", "a.json.gz", "a.tsv", "a.html", "a.lp"] {
            assert_eq!(chosen(name), None, "{name}");
        }
        assert!(
            Cnf.check_new(Path::new("a.dimacs")).is_ok() && Checkpoint.check_new(Path::new("a.txt")).is_err()
        );
    }

    #[cfg(unix)]
    #[test]
    fn the_file_behind_a_link_has_its_say() {
        let folder = tempfile::tempdir().unwrap();
        let [link, book] = ["latest.csv", "book.xlsx"].map(|name| folder.path().join(name));
        std::fs::write(&book, "precious").unwrap();
        std::os::unix::fs::symlink(&book, &link).unwrap();
        assert!(Csv.save(&link, b"a,b\n").unwrap_err().problem().contains("a workbook"));
        assert_eq!(std::fs::read_to_string(book).unwrap(), "precious");
    }
}
