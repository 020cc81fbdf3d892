//! The one error type: what went wrong, where, and how to fix it.

use std::fmt::{self, Display};

use crate::text::printable;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a market or an option is wrong, or past a stated limit.
    Input,
    /// This crate or one of its solvers failed.
    Internal,
    /// A time limit or an interrupt ended work that has no partial answer to give.
    Stopped,
}

/// A failure, displayed as `file: place: cause` with the fix on a second line.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    place: Option<String>,
    cause: String,
    /// Several faults of the one kind.
    items: Vec<String>,
    fix: String,
}

impl Error {
    /// Whose fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line, cell or agent at fault, from the outside in.
    pub fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }

    /// What is wrong.
    pub fn problem(&self) -> &str {
        &self.0.cause
    }

    /// Each instance of the problem, where there are several.
    pub fn items(&self) -> &[String] {
        &self.0.items
    }

    /// What to do about it.
    pub fn fix(&self) -> &str {
        &self.0.fix
    }

    pub(crate) fn input(cause: impl Display, fix: impl Display) -> Self {
        Self::new(ErrorKind::Input, cause, fix)
    }

    pub(crate) fn internal(cause: impl Display) -> Self {
        let fix = "this is a fault in matchcert or a solver; please report it with the input";
        Self::new(ErrorKind::Internal, cause, fix)
    }

    pub(crate) fn stopped(fix: impl Display) -> Self {
        Self::new(ErrorKind::Stopped, "stopped before there was an answer", fix)
    }

    fn new(kind: ErrorKind, cause: impl Display, fix: impl Display) -> Self {
        let (cause, fix) = (cause.to_string(), fix.to_string());
        Self(Box::new(Details { kind, file: None, place: None, cause, items: Vec::new(), fix }))
    }

    /// Names a line or an agent. Places added later go in front, so they read from the outside in.
    pub(crate) fn at(mut self, place: impl Display) -> Self {
        self.0.place = Some(match self.0.place.take() {
            Some(inner) => format!("{place}, {inner}"),
            None => place.to_string(),
        });
        self
    }

    /// For a caller that knows a better fix.
    pub(crate) fn with_fix(mut self, fix: impl Display) -> Self {
        self.0.fix = fix.to_string();
        self
    }

    /// Lists the instances of the problem, each on a line of its own.
    pub(crate) fn listing(mut self, items: Vec<String>) -> Self {
        self.0.items = items;
        self
    }

    /// Names the file, unless code closer to the fault already has.
    pub(crate) fn in_file(mut self, file: impl Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// For a result's field that says why a part of it is missing.
    pub(crate) fn serialize_as_text<S: serde::Serializer>(
        error: &Option<Self>,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        serde::Serialize::serialize(&error.as_ref().map(Self::to_string), serializer)
    }
}

impl Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for part in [&self.file, &self.place].into_iter().flatten() {
            write!(f, "{}: ", printable(part))?;
        }
        writeln!(f, "{}", printable(&self.cause))?;
        for item in &self.items {
            writeln!(f, "  {}", printable(item))?;
        }
        write!(f, "  fix: {}", printable(&self.fix))
    }
}
