//! The result of every method that works in short steps.

use std::ops::Range;

use crate::{Error, Result};

/// What one step has achieved. Until the result is `Ready`, the caller takes another step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "bindings",
    derive(serde::Serialize),
    serde(tag = "state", content = "value", rename_all = "lowercase")
)]
pub enum Progress<T = ()> {
    /// The step did some work, and more is left.
    Busy,
    /// The next step needs these bytes of a stream, and none of the bytes before them. Take that
    /// step when the bytes have arrived, or when the stream pauses.
    Waiting(Range<u64>),
    /// The work has a result.
    Ready(T),
}

impl Progress {
    pub(crate) const DONE: Self = Self::Ready(());
}

impl<T> Progress<T> {
    /// Changes the result, if there is one.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Progress<U> {
        match self {
            Self::Busy => Progress::Busy,
            Self::Waiting(needed) => Progress::Waiting(needed),
            Self::Ready(value) => Progress::Ready(change(value)),
        }
    }

    /// The result, if there is one. Waiting becomes an error, for a caller that cannot wait.
    pub(crate) fn without_waiting(self) -> Result<Option<T>> {
        match self {
            Self::Busy => Ok(None),
            Self::Waiting(needed) => Err(Error::waiting(needed)),
            Self::Ready(value) => Ok(Some(value)),
        }
    }
}

/// Takes steps until there is a result. It is for sources that block, and so never report `Waiting`.
pub(crate) fn complete<T, E: From<Error>>(
    mut step: impl FnMut() -> Result<Progress<T>, E>,
) -> Result<T, E> {
    loop {
        if let Some(value) = step()?.without_waiting()? {
            return Ok(value);
        }
    }
}

/// Gives the value of a `Ready`, and returns any other progress from the calling function.
macro_rules! ready {
    ($progress:expr) => {
        match $progress {
            $crate::progress::Progress::Busy => return Ok($crate::progress::Progress::Busy),
            $crate::progress::Progress::Waiting(needed) => {
                return Ok($crate::progress::Progress::Waiting(needed));
            }
            $crate::progress::Progress::Ready(value) => value,
        }
    };
}

pub(crate) use ready;
