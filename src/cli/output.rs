//! Where results go: standard output, or a file that is written whole or not at all.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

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

    pub fn wants_json(&self) -> bool {
        self.json || self.file().and_then(Path::extension).is_some_and(|end| end.eq_ignore_ascii_case("json"))
    }

    /// Fails now if the file cannot be written, so that a long search is not lost at its end.
    pub fn check_writable(&self) -> Result<()> {
        let Some(path) = self.file() else { return Ok(()) };
        Destination::open(path).map(drop).map_err(|error| cannot_write(path.display(), &error))
    }

    /// Prints `value` as JSON if that was asked for, and otherwise the text for people.
    pub fn print(&self, value: &impl Serialize, for_people: impl FnOnce() -> String) -> Result<()> {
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
        match self.file() {
            Some(path) => write_file(path, content),
            None => match buffered(io::stdout().lock(), content) {
                Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                    Err(cannot_write("standard output", &error))
                }
                _ => Ok(()),
            },
        }
    }
}

/// A JSON object that starts with the version of its format.
#[derive(Serialize)]
pub(super) struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    pub content: T,
}

impl<T> Versioned<T> {
    pub fn new(content: T) -> Self {
        Self { version: 1, content }
    }
}

/// Replaces the file in one step, so that a failure or a kill leaves the old one as it was.
pub(super) fn write_file(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let written = Destination::open(path).and_then(|destination| match destination {
        Destination::Device => buffered(std::fs::OpenOptions::new().write(true).open(path)?, content),
        Destination::File { draft, target } => {
            buffered(draft.as_file(), content)?;
            draft.as_file().sync_all()?;
            draft.persist(target).map(drop).map_err(|failed| failed.error)
        }
    });
    written.map_err(|error| cannot_write(path.display(), &error))
}

enum Destination {
    /// A pipe or a device such as `/dev/null`, which must be written to and never replaced.
    Device,
    File {
        draft: tempfile::NamedTempFile,
        target: PathBuf,
    },
}

impl Destination {
    fn open(path: &Path) -> io::Result<Self> {
        let existing = std::fs::metadata(path).ok();
        match &existing {
            Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Some(found) if !found.is_file() => return Ok(Self::Device),
            _ => {}
        }
        // Follow a link, so that it stays one.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(Path::new("."));
        let draft = tempfile::Builder::new()
            .prefix(".matchcert-")
            .make_in(folder, |name| std::fs::File::create_new(name))?;
        if let Some(found) = existing {
            draft.as_file().set_permissions(found.permissions())?;
        }
        Ok(Self::File { draft, target })
    }
}

fn buffered(target: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(target);
    content(&mut out)?;
    out.flush()
}

fn cannot_write(file: impl Display, error: &io::Error) -> Error {
    Error::input(
        format!("cannot write: {error}"),
        "name a file in a folder that exists, is writable and has room",
    )
    .in_file(file)
}

/// Prints a line on standard error; unlike `eprintln!`, never panics when that is closed.
pub(super) fn tell(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Tells the user of something that did not stop the command.
pub(super) fn warn(message: impl Display) {
    tell(format_args!("warning: {}", printable(&message.to_string())));
}
