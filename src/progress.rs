//! The result of every method that works in short steps.

use std::ops::Range;

use crate::{Error, Result};

/// The result of one step. The caller keeps taking steps until the result is `Ready`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "bindings",
    derive(serde::Serialize),
    serde(tag = "state", content = "value", rename_all = "lowercase")
)]
pub enum Progress<T = ()> {
    /// The step did some work, and more is left.
    Busy,
    /// The next step needs this byte range of a stream. Earlier bytes can be discarded. Take the
    /// next step when the range has arrived, or when the stream pauses.
    Waiting(Range<u64>),
    /// The work has produced this value.
    Ready(T),
}

impl Progress {
    pub(crate) const DONE: Self = Self::Ready(());
}

impl<T> Progress<T> {
    /// Applies `change` to the value of a `Ready`.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Progress<U> {
        match self {
            Self::Busy => Progress::Busy,
            Self::Waiting(needed) => Progress::Waiting(needed),
            Self::Ready(value) => Progress::Ready(change(value)),
        }
    }

    /// Returns the value if it is ready, or `None` if busy. `Waiting` becomes an error, since this
    /// is for callers that cannot wait for a stream.
    pub(crate) fn without_waiting(self) -> Result<Option<T>> {
        match self {
            Self::Busy => Ok(None),
            Self::Waiting(needed) => Err(Error::waiting(needed)),
            Self::Ready(value) => Ok(Some(value)),
        }
    }
}

/// Calls `step` until it is ready, and returns the value. Use it only with sources that block,
/// which never report `Waiting`.
pub(crate) fn complete<T, E: From<Error>>(
    mut step: impl FnMut() -> Result<Progress<T>, E>,
) -> Result<T, E> {
    loop {
        if let Some(value) = step()?.without_waiting()? {
            return Ok(value);
        }
    }
}

/// Evaluates to the value of a `Ready`. For `Busy` or `Waiting`, makes the calling function return
/// that same `Progress`.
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
