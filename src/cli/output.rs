//! Where results go: standard output, or a file that is written whole or not at all.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::Serialize;

use super::named_files::check_spared;
use crate::OutputFormat::{self, Json, JsonLines, Text};
use crate::Result;
use crate::files::{cannot_write, write_whole};
pub(super) use crate::formats::Versioned;
use crate::text::printable;

/// The flags of every command that prints a result.
#[derive(Clone, Debug, Default, clap::Args)]
pub(super) struct OutputArgs {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Write the result to FILE, whole or not at all; its extension, such as .json, picks the format
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl OutputArgs {
    /// The file to write, unless the result goes to standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// Picks the format by the file's name, among those that the other flags leave `offered`. The first is
    /// the default. Every command calls this before any work, and can write in no other way.
    pub fn choose(&self, offered: &[OutputFormat]) -> Result<Output<'_>> {
        let is_json_asked = self.json && offered.iter().copied().any(is_json);
        let offered =
            offered.iter().copied().filter(|&format| !is_json_asked || is_json(format)).collect_vec();
        let format = self.file().map_or(Ok(offered[0]), |file| OutputFormat::for_name(file, &offered))?;
        Ok(Output { file: self.file(), format })
    }

    /// For a result that [`Output::print`] takes, and that may have `others` of its own.
    pub fn choose_summary_or(&self, others: &[OutputFormat]) -> Result<Output<'_>> {
        self.choose(&[&[Text, Json, JsonLines], others].concat())
    }

    /// Refuses to overwrite inputs that the command line does not name itself, such as those in a folder.
    pub fn check_spares(&self, inputs: &[PathBuf]) -> Result<()> {
        self.file().map_or(Ok(()), |file| check_spared(file, inputs.iter().map(PathBuf::as_path)))
    }
}

fn is_json(format: OutputFormat) -> bool {
    matches!(format, Json | JsonLines)
}

/// A place for the result, and a format that its name allows.
pub(super) struct Output<'a> {
    file: Option<&'a Path>,
    pub format: OutputFormat,
}

impl Output<'_> {
    pub const STANDARD: Self = Self { file: None, format: Text };

    pub fn is_json(&self) -> bool {
        is_json(self.format)
    }

    /// Prints `value` as JSON if that was asked for, and otherwise the text for people.
    pub fn print(&self, value: &impl Serialize, for_people: impl FnOnce() -> String) -> Result<()> {
        self.write(|out| {
            if self.is_json() {
                serde_json::to_writer(&mut *out, value)?;
                writeln!(out)
            } else {
                writeln!(out, "{}", for_people().trim_end())
            }
        })
    }

    /// Writes whatever `content` produces. A reader that closes the pipe early is no error.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        if let Some(path) = self.file {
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
