//! Reading a file whose bytes are still arriving, from a stream or from the decompressor of a
//! wrapper such as gzip.
//!
//! A parser never mistakes the end of the bytes so far for the end of the file. A read past the
//! bytes that have arrived fails with a *waiting* error, and the reader repeats that step after
//! [`Window::catch_up`]. So a step must either be able to resume where it stopped, as pixel data
//! does, or run inside [`Window::all_or_nothing`], as headers and trailers do. The result,
//! including errors and their offsets, must not depend on how a stream is split into chunks.

use std::ops::Range;

use super::{Window, min_len};
use crate::progress::{Progress, ready};
use crate::{Error, Result, Warning};

/// The provider of a [`Window`]'s bytes.
pub(crate) trait Source {
    /// Returns the file's length, if the whole file is available from the start.
    fn whole_len(&self) -> Option<u64>;

    /// Reads at least one byte at `offset`, which must have arrived. Returns the number read.
    fn read_at(&mut self, offset: u64, target: &mut [u8]) -> Result<usize>;

    /// Takes a short step towards having more than `known_len` bytes, ideally up to `needs.end`.
    /// The bytes before `needs.start` will not be read again, so the source may free them.
    fn supply(&mut self, known_len: u64, needs: Range<u64>) -> Result<Progress<Supply>>;
}

/// The result of asking a [`Source`] for more bytes.
pub(crate) enum Supply {
    /// This many bytes of the file have arrived in total.
    Grown(u64),
    /// The file has ended, with these warnings about its stream or compression wrapper. The end is
    /// reported only when the reader asks for more bytes than exist. So the step that sees the end
    /// does not depend on the stream's chunk sizes.
    Ended(Vec<Warning>),
}

impl<S: Source + ?Sized> Window<S> {
    /// Whether the whole file has arrived, so that [`len`](Self::len) is final.
    pub(crate) fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Whether a read has failed with a waiting error since the last [`catch_up`](Self::catch_up).
    pub(crate) fn is_waiting(&self) -> bool {
        self.waiting_for.is_some()
    }

    /// Returns the warnings about the stream or the compression wrapper. There are none until the
    /// whole file has arrived.
    pub(crate) fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Fails with a waiting error until the bytes before `end` have arrived or the file has ended.
    /// Then returns `end`, or the file's length if that is less.
    pub(crate) fn wait_until(&mut self, end: u64) -> Result<u64> {
        if end > self.len && !self.is_whole {
            return Err(self.wait_for(end));
        }
        Ok(end.min(self.len))
    }

    /// Whether the file has `count` more bytes. Fails with a waiting error until that is known.
    pub(crate) fn holds(&mut self, count: u64) -> Result<bool> {
        self.wait_until(self.offset.saturating_add(count))?;
        Ok(count <= self.remaining())
    }

    /// Like [`holds`](Self::holds), but checks at most the first 8 MiB. A part of the file that
    /// exceeds a limit can then be refused before all of it has arrived.
    pub(crate) fn seems_to_hold(&mut self, count: u64) -> Result<bool> {
        const MAX_CHECKED_LEN: u64 = 8 << 20;
        self.holds(count.min(MAX_CHECKED_LEN))
    }

    pub(crate) fn is_at_end(&mut self) -> Result<bool> {
        Ok(!self.holds(1)?)
    }

    /// Fails with a waiting error until the whole file has arrived. This is for the rare kinds of
    /// frame that cannot be read as they arrive.
    pub(crate) fn wait_for_end(&mut self) -> Result<()> {
        self.wait_until(u64::MAX).map(drop)
    }

    /// Moves to `end`, and returns true. If the file is shorter, moves to its end and returns
    /// false. If more bytes must arrive first, fails with a waiting error, but still moves past the
    /// bytes that have arrived so that the source can free them.
    pub(crate) fn discard_to(&mut self, end: u64) -> Result<bool> {
        self.offset = end.min(self.len);
        Ok(self.wait_until(end.min(self.len + 1))? == end)
    }

    /// Like [`peek`](Self::peek), but does not wait for more if `is_enough` accepts the bytes that
    /// have arrived. `is_enough` must return true only if further bytes could not change the
    /// caller's result.
    pub(crate) fn peek_until(
        &mut self,
        count: usize,
        is_enough: impl Fn(&[u8]) -> bool,
    ) -> Result<&[u8]> {
        let arrived = min_len(count, self.remaining());
        if arrived < count && !self.is_whole && !is_enough(self.peek(arrived)?) {
            return Err(self.wait_for(self.len + 1));
        }
        self.peek(arrived)
    }

    /// Calls `read`. If `read` runs out of bytes that have arrived, restores the cursor so that the
    /// call can be repeated.
    pub(crate) fn all_or_nothing<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let offset = self.offset;
        let peeked_len = self.peeked_len;
        let outcome = read(self);
        let Some(end) = self.waiting_for else { return outcome };
        self.offset = offset;
        self.peeked_len = peeked_len;
        Err(self.wait_for(end))
    }

    /// After a read has failed with a waiting error, takes a short step towards getting more bytes
    /// from the source. Returns `Ready` when the read can be retried. The caller must not read
    /// before `keep_from` afterwards.
    pub(crate) fn catch_up(&mut self, keep_from: u64) -> Result<Progress> {
        let Some(wanted) = self.waiting_for else { return Ok(Progress::DONE) };
        // A retried step rereads the bytes after the cursor. Ask for at least a quarter more of
        // them each time, to keep the total work linear.
        let wanted = wanted.max(self.len + self.remaining() / 4);
        let supply = self.source.supply(self.len, keep_from..wanted);
        if supply.is_err() {
            // The source has failed, so stop waiting. Any later read that reaches this far will get
            // the same error.
            self.waiting_for = None;
        }
        match ready!(supply?) {
            Supply::Grown(len) => self.len = len,
            Supply::Ended(warnings) => {
                self.is_whole = true;
                self.warnings = warnings;
            }
        }
        self.waiting_for = None;
        Ok(Progress::DONE)
    }

    #[cold]
    fn wait_for(&mut self, end: u64) -> Error {
        self.waiting_for = Some(end);
        Error::waiting(self.offset..end)
    }
}

/// Converts a waiting error to `Ok(None)`, and a value to `Ok(Some(value))`. Other errors are
/// returned unchanged.
pub(crate) fn unless_waiting<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.is_waiting() => Ok(None),
        outcome => outcome.map(Some),
    }
}
