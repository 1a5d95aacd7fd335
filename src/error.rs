//! The error type for reading a file: what went wrong, and at which byte.

use std::ops::Range;
use std::sync::Arc;
use std::{fmt, io};

use crate::Limit;

/// The result of anything that reads a file.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`]. Programs should act on the class; the message is for people and may
/// change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file is in none of the formats that this crate reads.
    UnknownFormat,
    /// The file ends too early.
    Truncated,
    /// The file breaks a rule of its format.
    Corrupt,
    /// The file may be valid, but uses a feature that this crate does not read.
    Unsupported,
    /// The file exceeds one of the [`Limits`](crate::Limits), or the available memory.
    Limit,
    /// The source failed to read or seek.
    Io,
    /// More of a stream must arrive first. Only the npm package reads streams.
    #[doc(hidden)]
    Waiting,
}

/// The reason why a file could not be read. It displays as the cause followed by the byte offset.
#[derive(Clone, Debug)]
pub struct Error(Box<ErrorInner>);

#[derive(Clone, Debug)]
struct ErrorInner {
    kind: ErrorKind,
    reason: String,
    offset: Option<u64>,
    limit: Option<Limit>,
    /// For [`ErrorKind::Waiting`], the byte range of the stream that must arrive before the read
    /// can succeed.
    needs: Option<Range<u64>>,
    source: Option<Arc<io::Error>>,
}

impl Error {
    /// Returns the class of the error.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Returns the byte offset at which the error was found. An I/O error has none.
    #[must_use]
    pub fn offset(&self) -> Option<u64> {
        self.0.offset
    }

    /// Returns a human-readable cause, without the offset or any advice. The wording may change.
    #[must_use]
    pub fn reason(&self) -> &str {
        &self.0.reason
    }

    /// Returns the limit that the file exceeds, if raising a limit would help.
    #[must_use]
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }

    /// Returns the byte range of a stream that must arrive before the failed read can succeed. Not
    /// part of the crate's API.
    #[doc(hidden)]
    #[must_use]
    pub fn needs(&self) -> Option<Range<u64>> {
        self.0.needs.clone()
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, offset: u64, reason: String) -> Self {
        let offset = Some(offset);
        Self(Box::new(ErrorInner { kind, reason, offset, limit: None, needs: None, source: None }))
    }

    pub(crate) fn waiting(needs: Range<u64>) -> Self {
        let mut error = Self::new(ErrorKind::Waiting, needs.end, String::new());
        error.0.needs = Some(needs);
        error
    }

    /// Creates the error for a file that ends inside `part`, such as "the header".
    pub(crate) fn truncated(offset: u64, part: &str) -> Self {
        Self::new(ErrorKind::Truncated, offset, format!("the file ends inside {part}"))
    }

    pub(crate) fn corrupt(offset: u64, cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Corrupt, offset, cause.into())
    }

    /// Creates the error for binary data whose LF bytes have become CR LF, because a transfer, an
    /// editor or a pipe treated the data as text.
    pub(crate) fn converted_to_crlf(offset: u64) -> Self {
        let cause = "the file's line ends were converted to CRLF, as if it were text, \
            which has changed its binary data";
        Self::corrupt(offset, cause)
    }

    /// Creates the error for binary data that a shell has decoded as characters and encoded again.
    pub(crate) fn reencoded_as_text(offset: u64) -> Self {
        let cause = "the file was re-encoded as text, for example by PowerShell's \">\", \
            which has changed its binary data";
        Self::corrupt(offset, cause)
    }

    /// Creates the error for an unsupported `feature`, such as "LZMA compression".
    pub(crate) fn unsupported(offset: u64, feature: &str) -> Self {
        Self::new(ErrorKind::Unsupported, offset, format!("{feature} is not supported"))
    }

    /// Creates the error for a failed allocation. `what` names its purpose, such as "the canvas".
    pub(crate) fn out_of_memory(offset: u64, what: &str) -> Self {
        Self::new(ErrorKind::Limit, offset, format!("{what} does not fit in memory"))
    }

    pub(crate) fn over_limit(offset: u64, cause: String, limit: Limit) -> Self {
        let mut error = Self::new(ErrorKind::Limit, offset, cause);
        error.0.limit = Some(limit);
        error
    }

    /// Whether the error is *damage*: a truncated or corrupt file. `partial` tolerates damage.
    pub(crate) fn is_damage(&self) -> bool {
        matches!(self.kind(), ErrorKind::Truncated | ErrorKind::Corrupt)
    }

    pub(crate) fn is_waiting(&self) -> bool {
        self.kind() == ErrorKind::Waiting
    }

    /// Returns the source's original I/O error. If there is no such error, or a clone of `self`
    /// still shares it, returns a new `io::Error` that wraps the cause.
    #[cfg(feature = "image")]
    pub(crate) fn into_io(mut self) -> io::Error {
        match self.0.source.take().map(Arc::try_unwrap) {
            Some(Ok(source)) => source,
            Some(Err(shared)) => io::Error::new(shared.kind(), shared),
            None => io::Error::other(self),
        }
    }
}

impl From<io::Error> for Error {
    fn from(source: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, 0, "the file could not be read".into());
        error.0.offset = None;
        error.0.source = Some(Arc::new(source));
        error
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reason())?;
        if let Some(limit) = self.limit() {
            write!(f, "; raise limits.{} to read it", limit.field_name())?;
        }
        self.offset().map_or(Ok(()), |offset| write!(f, " (at byte {offset})"))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}
