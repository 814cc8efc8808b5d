//! Why a file was refused.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use refinet_core::Stopped;

/// A fault in a file's content, with its line and column where it has them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    line_and_column: Option<(usize, usize)>,
    cause: String,
    kind: ReadErrorKind,
}

/// What kind of fault a [`ReadError`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The system could not read the file.
    Io(std::io::ErrorKind),
    /// The content is in no known format, or breaks the rules of its format.
    Invalid,
    /// It is a project of a later format version.
    NewerVersion,
    /// It is over one of the limits on what a file may hold.
    TooLarge,
    /// The budget ended first.
    Stopped(Stopped),
}

impl ReadError {
    /// What kind of fault it is.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// Where the fault is, if it is in one place. Both count from 1.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.line_and_column
    }

    pub(crate) fn of_kind(self, kind: ReadErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn new(cause: impl Display) -> Self {
        Self { line_and_column: None, cause: cause.to_string(), kind: ReadErrorKind::Invalid }
    }

    /// Both count from 1.
    pub(crate) fn on_line(line: usize, column: usize, cause: impl Display) -> Self {
        Self { line_and_column: Some((line, column)), ..Self::new(cause) }
    }

    /// At a byte offset of `text`.
    pub(crate) fn at(text: &str, offset: usize, cause: impl Display) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line = before.rsplit('\n').next().unwrap_or_default();
        Self::on_line(before.matches('\n').count() + 1, line.chars().count() + 1, cause)
    }
}

impl Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.line_and_column {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl From<Stopped> for ReadError {
    fn from(stopped: Stopped) -> Self {
        Self::new(format_args!("it was not read to the end, because {stopped}"))
            .of_kind(ReadErrorKind::Stopped(stopped))
    }
}

/// Why something cannot be written in a format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct WriteError(String);

impl WriteError {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self(cause.to_string())
    }
}

impl From<Stopped> for WriteError {
    fn from(stopped: Stopped) -> Self {
        Self::new(format_args!("it cannot be drawn, because {stopped}"))
    }
}

impl From<fmt::Error> for WriteError {
    fn from(cause: fmt::Error) -> Self {
        Self::new(cause)
    }
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    #[error("{}: {cause}", path.display())]
    Refused { path: PathBuf, cause: String },
    #[error(transparent)]
    NotSaved(#[from] crate::storage::SaveError),
}

impl FileError {
    pub(crate) fn new(path: &Path, cause: impl Display) -> Self {
        Self::Refused { path: path.to_owned(), cause: cause.to_string() }
    }
}
