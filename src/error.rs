//! The one error type: a kind that programs can test, a message for people, and a place.

use std::fmt;

/// The result of anything that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, in the terms of `TrefoilError.code`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ErrorKind {
    /// A document, query or search does not parse.
    Syntax,
    /// The input is in no format that is read, or the data does not fit the output format.
    Format,
    /// A snapshot is damaged or too new.
    Snapshot,
    /// A class, property or prefix is not known.
    UnknownName,
    /// Too deep, too large, or out of memory.
    Limit,
    /// A deadline has passed.
    Timeout,
    /// Persisted data is damaged.
    Storage,
    /// A wrong argument, or a call at the wrong time.
    Usage,
}

impl ErrorKind {
    /// The spelling that JavaScript sees.
    pub fn code(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Format => "format",
            Self::Snapshot => "snapshot",
            Self::UnknownName => "unknown-name",
            Self::Limit => "limit",
            Self::Timeout => "timeout",
            Self::Storage => "storage",
            Self::Usage => "usage",
        }
    }
}

/// A failure with its cause and place. It is one pointer wide, so results stay cheap.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    line: Option<u32>,
    column: Option<u32>,
    suggestions: Vec<String>,
}

impl Error {
    /// An error without a place. The message names the cause and leaves the place to [`Self::at`].
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::with_message(kind, message.into())
    }

    #[inline(never)]
    fn with_message(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details { kind, message, line: None, column: None, suggestions: Vec::new() }))
    }

    /// An error of the kind [`ErrorKind::Syntax`].
    pub fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    /// An error of the kind [`ErrorKind::Format`].
    pub fn format(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Format, message)
    }

    /// An error of the kind [`ErrorKind::Limit`].
    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// An error of the kind [`ErrorKind::Usage`].
    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    /// Places the error. Both count from 1, and a column counts characters.
    #[must_use]
    pub fn at(mut self, line: u32, column: u32) -> Self {
        self.0.line = Some(line);
        self.0.column = Some(column);
        self
    }

    /// Places the error at a byte of a text that is all in memory.
    #[must_use]
    pub fn at_offset(self, text: &str, offset: usize) -> Self {
        let before = text.get(..offset).unwrap_or(text);
        self.at(
            before.matches('\n').count() as u32 + 1,
            before.rsplit('\n').next().unwrap_or_default().chars().count() as u32 + 1,
        )
    }

    /// Gives the error a line, unless it has one.
    #[must_use]
    pub fn on_line(mut self, line: u32) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// Adds what the person may have meant, best first.
    #[must_use]
    pub fn suggesting(mut self, suggestions: Vec<String>) -> Self {
        self.0.suggestions = suggestions;
        self
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line, from 1.
    pub fn line(&self) -> Option<u32> {
        self.0.line
    }

    /// The column, from 1.
    pub fn column(&self) -> Option<u32> {
        self.0.column
    }

    /// What the person may have meant.
    pub fn suggestions(&self) -> &[String] {
        &self.0.suggestions
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        match (self.line(), self.column()) {
            (Some(line), Some(column)) => write!(f, " (line {line}, column {column})"),
            (Some(line), None) => write!(f, " (line {line})"),
            _ => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
