//! Problems that do not stop a file from being read.

use crate::{Error, ErrorKind};

/// A problem or a doubt that did not stop a file from being read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Warning {
    /// The class of the warning, for programs.
    pub kind: WarningKind,
    /// The cause followed by the byte offset, for people.
    pub message: String,
    /// The cause, without the offset.
    pub reason: String,
    /// The byte offset at which the problem was found.
    pub offset: Option<u64>,
    /// The index of the frame that the warning is about, or `None` if it is about a compression
    /// wrapper or a Plan 9 font. A frame whose header is damaged has no picture, so its warning is
    /// returned with a neighbouring frame.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub frame: Option<u64>,
}

/// The class of a [`Warning`]. `Truncated`, `Corrupt` and `Unsupported` are errors after which
/// reading continued.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum WarningKind {
    /// The file ends too early.
    Truncated,
    /// The file is damaged.
    Corrupt,
    /// A frame uses something that this crate does not read.
    Unsupported,
    /// The file breaks a rule of its format, but can still be read. In a conversion's warnings,
    /// this kind can also mean that another program will refuse or misread the result.
    Irregular,
    /// Some of the file is not read, or has no effect on the picture.
    Ignored,
    /// The file does not say how to display it, so the likeliest interpretation was used.
    Guessed,
}

impl Warning {
    fn new(kind: WarningKind, offset: u64, cause: &str) -> Self {
        Self { kind, ..Self::of(&Error::corrupt(offset, cause)) }
    }

    /// Converts an error after which reading continues into a warning. The error is about a
    /// truncated or corrupt file, or an unsupported feature.
    pub(crate) fn of(error: &Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Truncated => WarningKind::Truncated,
            ErrorKind::Unsupported => WarningKind::Unsupported,
            _ => WarningKind::Corrupt,
        };
        let message = error.to_string();
        let reason = error.reason().into();
        Self { kind, message, reason, offset: error.offset(), frame: None }
    }

    /// Whether the warning means that part of the file could not be read.
    pub(crate) fn is_read_failure(&self) -> bool {
        matches!(
            self.kind,
            WarningKind::Truncated | WarningKind::Corrupt | WarningKind::Unsupported
        )
    }

    pub(crate) fn irregular(offset: u64, cause: &str) -> Self {
        Self::new(WarningKind::Irregular, offset, cause)
    }

    pub(crate) fn ignored(offset: u64, cause: &str) -> Self {
        Self::new(WarningKind::Ignored, offset, cause)
    }

    pub(crate) fn guessed(offset: u64, cause: &str) -> Self {
        Self::new(WarningKind::Guessed, offset, cause)
    }

    /// Creates a warning for a conversion, whose cause has no offset in the source file.
    pub(crate) fn without_offset(kind: WarningKind, cause: &str) -> Self {
        Self { kind, message: cause.into(), reason: cause.into(), offset: None, frame: None }
    }

    /// Creates the warning for `len` unexplained bytes after a frame, which may be more of the
    /// frame's pixels.
    pub(crate) fn left_over(offset: u64, len: u64) -> Self {
        let unit = if len == 1 { "byte is" } else { "bytes are" };
        let doubt = "the header may not describe the pixels as they are stored";
        Self::ignored(offset, &format!("{len} {unit} left over, so {doubt}"))
    }
}
