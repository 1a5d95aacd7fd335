//! A file whose bytes are still arriving: from a stream, or out of a wrapper.
//!
//! No parser sees a file end early. A read past what has arrived fails with a *waiting* error, and
//! the reader takes that step again after [`Window::catch_up`]. So a step must either be able to go
//! on from where it stopped, or run inside [`Window::all_or_nothing`].

use std::ops::Range;

use super::{Window, clamp};
use crate::progress::{Progress, ready};
use crate::{Error, Result, Warning};

/// Where a [`Window`] gets its bytes.
pub(crate) trait Source {
    /// The file's length, if all of it is there from the start.
    fn whole_len(&self) -> Option<u64>;

    /// Reads at least one byte that has arrived.
    fn read_at(&mut self, offset: u64, target: &mut [u8]) -> Result<usize>;

    /// Takes a short step towards more than the `known_len` bytes, ideally up to the end of `needs`.
    /// The bytes before the start of `needs` are not read again.
    fn supply(&mut self, known_len: u64, needs: Range<u64>) -> Result<Progress<Supply>>;
}

pub(crate) enum Supply {
    /// The file now has this many bytes.
    Grown(u64),
    /// The file has ended, with these warnings about its stream or wrapper. Only a reader that asks
    /// for more bytes than exist is told, so the size of the stream's chunks does not decide when.
    Ended(Vec<Warning>),
}

impl<S: Source + ?Sized> Window<S> {
    /// Whether [`len`](Self::len) is final.
    pub(crate) fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Whether a read has had to wait since the last [`catch_up`](Self::catch_up).
    pub(crate) fn is_waiting(&self) -> bool {
        self.waiting_for.is_some()
    }

    /// What is wrong with the stream or the wrapper, once the file is whole.
    pub(crate) fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Waits for the bytes before `end`. Returns `end`, or the file's length if that is less.
    pub(crate) fn reach(&mut self, end: u64) -> Result<u64> {
        if end > self.len && !self.is_whole {
            return Err(self.wait_for(end));
        }
        Ok(end.min(self.len))
    }

    /// Whether the file has `count` more bytes.
    pub(crate) fn holds(&mut self, count: u64) -> Result<bool> {
        self.reach(self.offset.saturating_add(count))?;
        Ok(count <= self.remaining())
    }

    /// Like [`holds`](Self::holds), but judges a large part by its start, so that one that is past
    /// a limit is refused before it has all arrived.
    pub(crate) fn seems_to_hold(&mut self, count: u64) -> Result<bool> {
        const MAX_CHECKED_LEN: u64 = 8 << 20;
        self.holds(count.min(MAX_CHECKED_LEN))
    }

    pub(crate) fn is_at_end(&mut self) -> Result<bool> {
        Ok(!self.holds(1)?)
    }

    /// For the rare kinds of frame that cannot be read as they arrive.
    pub(crate) fn wait_for_end(&mut self) -> Result<()> {
        self.reach(u64::MAX).map(drop)
    }

    /// Moves to `end` or the end of the file, as far as has arrived, and says whether it was `end`.
    /// The bytes on the way need not be kept.
    pub(crate) fn pass_to(&mut self, end: u64) -> Result<bool> {
        self.offset = end.min(self.len);
        Ok(self.reach(end.min(self.len + 1))? == end)
    }

    /// Like [`peek`](Self::peek), but does not wait once the bytes that have arrived are enough.
    /// More bytes must then not change what the caller makes of them.
    pub(crate) fn peek_until(
        &mut self,
        count: usize,
        is_enough: impl Fn(&[u8]) -> bool,
    ) -> Result<&[u8]> {
        let arrived = clamp(count, self.remaining());
        if arrived < count && !self.is_whole && !is_enough(self.peek(arrived)?) {
            return Err(self.wait_for(self.len + 1));
        }
        self.peek(arrived)
    }

    /// Calls `read`, and goes back to where it started if it has to wait.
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

    /// Takes a short step towards the bytes that a read has waited for, and is ready when that read
    /// can be tried again. Nothing before `keep_from` may be read after this.
    pub(crate) fn catch_up(&mut self, keep_from: u64) -> Result<Progress> {
        let Some(wanted) = self.waiting_for else { return Ok(Progress::DONE) };
        // A step that is taken again reads its bytes again. Asking for ever more keeps that linear.
        let wanted = wanted.max(self.len + self.remaining() / 4);
        let supply = self.source.supply(self.len, keep_from..wanted);
        if supply.is_err() {
            // Any later read that goes as far meets the same error.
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

/// None, if `outcome` is that of a read that has to wait.
pub(crate) fn unless_waiting<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.is_waiting() => Ok(None),
        outcome => outcome.map(Some),
    }
}
