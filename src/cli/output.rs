//! Where results go: standard output, or a file that is written whole or not at all.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::named_files::check_spared;
use crate::files::{cannot_write, write_whole};
pub(super) use crate::formats::Versioned;
use crate::text::printable;
use crate::{Error, Result};

/// The flags of every command that prints a result.
#[derive(Clone, Debug, Default, clap::Args)]
pub(super) struct OutputArgs {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Write the result to FILE, whole or not at all; a name that ends in .json implies --json
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl OutputArgs {
    /// The file to write, unless the result goes to standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// Whether the file's name ends in this extension, in any letter case.
    pub fn is_named(&self, extension: &str) -> bool {
        self.file().and_then(Path::extension).is_some_and(|end| end.eq_ignore_ascii_case(extension))
    }

    pub fn wants_json(&self) -> bool {
        self.json || self.is_named("json")
    }

    /// Refuses a name that ends in `.csv` unless CSV is what will be written.
    pub fn check_csv(&self, has_csv: bool) -> Result<()> {
        let Some(file) = self.file().filter(|_| self.is_named("csv")) else { return Ok(()) };
        let error = match (has_csv, self.json) {
            (true, false) => return Ok(()),
            (true, true) => {
                Error::input("--json asks for JSON, but the name says CSV", "keep one of the two")
            }
            (false, _) => Error::input("this result has no CSV form", "end the name in .json or .txt"),
        };
        Err(error.in_file(file.display()))
    }

    /// Refuses to overwrite inputs that the command line does not name itself, such as those in a folder.
    pub fn check_spares(&self, inputs: &[PathBuf]) -> Result<()> {
        self.file().map_or(Ok(()), |file| check_spared(file, inputs.iter().map(PathBuf::as_path)))
    }

    /// Prints `value` as JSON if that was asked for, and otherwise the text for people.
    pub fn print(&self, value: &impl Serialize, for_people: impl FnOnce() -> String) -> Result<()> {
        self.check_csv(false)?;
        self.write(|out| {
            if self.wants_json() {
                serde_json::to_writer(&mut *out, value)?;
                writeln!(out)
            } else {
                writeln!(out, "{}", for_people().trim_end())
            }
        })
    }

    /// Writes whatever `content` produces. A reader that closes the pipe early is no error.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        if let Some(path) = self.file() {
            return write_whole(path, content);
        }
        let mut out = BufWriter::new(io::stdout().lock());
        match content(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(cannot_write("standard output", &error))
            }
            _ => Ok(()),
        }
    }
}

/// Prints a line on standard error; unlike `eprintln!`, never panics when that is closed.
pub(super) fn tell(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Tells the user of something that did not stop the command.
pub(super) fn warn(message: impl Display) {
    tell(format_args!("warning: {}", printable(&message.to_string())));
}
