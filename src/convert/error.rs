//! Why a file cannot be converted.

use std::fmt;

use crate::Error;
use crate::encoding::EncodeError;

/// The reason why a file cannot be converted as requested.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ConvertError {
    /// The file cannot be read.
    Read(Error),
    /// The target cannot be written with these options.
    Write(EncodeError),
    /// The file lacks the frame that was asked for.
    #[non_exhaustive]
    NoSuchFrame {
        /// The index of the requested frame.
        frame: u64,
        /// The index of the file's last frame.
        last: u64,
    },
}

impl From<Error> for ConvertError {
    fn from(error: Error) -> Self {
        Self::Read(error)
    }
}

impl From<EncodeError> for ConvertError {
    fn from(error: EncodeError) -> Self {
        Self::Write(error)
    }
}

impl fmt::Display for ConvertError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(error) => error.fmt(f),
            Self::Write(error) => error.fmt(f),
            Self::NoSuchFrame { frame, last } => {
                write!(f, "there is no frame {frame}: the last is frame {last}")
            }
        }
    }
}

impl std::error::Error for ConvertError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Read(error) => error.source(),
            _ => None,
        }
    }
}
