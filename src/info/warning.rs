//! Problems that do not stop a file from being read.

use crate::{Error, ErrorKind};

/// Something wrong or doubtful that did not stop a file from being read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Warning {
    /// The class of the warning, for programs.
    pub kind: WarningKind,
    /// The cause followed by the byte offset, for people.
    pub message: String,
    /// The cause alone.
    pub reason: String,
    /// Where in the file the trouble was found.
    pub offset: Option<u64>,
    /// The frame that it is about, counted from 0; none for a wrapper or a font. A frame whose header
    /// is damaged has no picture, so its warning comes with a neighbour's.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub frame: Option<u64>,
}

/// The class of a [`Warning`]. The first three are errors that reading went on after.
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
    /// The file breaks a rule of its format, but can be read all the same. From a conversion, it can
    /// also mean that another program will refuse or misread the result.
    Irregular,
    /// Some of the file is not read, or has no effect on the picture.
    Ignored,
    /// The file does not say how it is to be shown, so the likeliest way was taken.
    Guessed,
}

impl Warning {
    fn new(kind: WarningKind, offset: u64, cause: &str) -> Self {
        Self { kind, ..Self::of(&Error::corrupt(offset, cause)) }
    }

    /// For damage, or something unsupported, that reading goes on after.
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

    /// Whether something could not be read.
    pub(crate) fn is_loss(&self) -> bool {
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

    /// For a conversion, where the cause has no place in the source.
    pub(crate) fn without_offset(kind: WarningKind, cause: &str) -> Self {
        Self { kind, message: cause.into(), reason: cause.into(), offset: None, frame: None }
    }

    /// For bytes after a frame that may be more of its pixels.
    pub(crate) fn left_over(offset: u64, len: u64) -> Self {
        let unit = if len == 1 { "byte is" } else { "bytes are" };
        let doubt = "the header may not describe the pixels as they are stored";
        Self::ignored(offset, &format!("{len} {unit} left over, so {doubt}"))
    }
}
