//! The one cursor through which every byte of a file is read.

mod arrival;

use crate::{Error, Limits, Result, Warning};
pub(crate) use arrival::{Source, Supply, unless_waiting};

/// A [`Window`] with its source's type erased, so that the formats are compiled only once.
pub(crate) type Input<'a> = Window<dyn Source + 'a>;

const FIRST_PEEK_LEN: usize = 512;
const MIN_READ_LEN: usize = 4 << 10;
const MAX_READ_AHEAD: usize = 256 << 10;
const MAX_BULK_READ: usize = 16 << 20;
/// So much can be looked through in one short step.
const MAX_AVAILABLE_LEN: usize = 4 << 20;
const MAX_SHORT_SEEK: u64 = 64 << 10;

/// A buffered, checked cursor that knows its offset in the file.
pub(crate) struct Window<S: ?Sized> {
    /// `buffer[..filled]` holds the file's bytes from `start` on.
    buffer: Vec<u8>,
    filled: usize,
    start: u64,
    /// Where the next byte is read from; never past `len`.
    offset: u64,
    len: u64,
    is_whole: bool,
    /// Where the bytes end that a read is waiting for, if one is.
    waiting_for: Option<u64>,
    warnings: Vec<Warning>,
    /// Bytes read in sequence since the last long seek, and where that read ended.
    sequential_len: u64,
    source_offset: u64,
    /// Sequential bytes that `expect` did not announce. Read-ahead grows with them.
    unannounced_len: u64,
    /// Bytes that were peeked at to parse headers, which a limit keeps linear in the file's length.
    peeked_len: u64,
    /// Whether each read of the source costs as much as copying a megabyte, as a `Blob`'s does.
    reads_in_bulk: bool,
    pub(crate) source: S,
}

impl<S: Source> Window<S> {
    pub(crate) fn new(source: S, reads_in_bulk: bool) -> Self {
        let whole_len = source.whole_len();
        Self {
            buffer: Vec::new(),
            filled: 0,
            start: 0,
            offset: 0,
            len: whole_len.unwrap_or(0),
            is_whole: whole_len.is_some(),
            waiting_for: None,
            warnings: Vec::new(),
            sequential_len: 0,
            source_offset: 0,
            unannounced_len: 0,
            peeked_len: 0,
            reads_in_bulk,
            source,
        }
    }

    /// For a source that from now on gives another file, of which nothing has arrived.
    pub(crate) fn reset(&mut self) {
        self.rewind();
        self.filled = 0;
        self.len = 0;
        self.is_whole = false;
        self.reads_in_bulk = false;
        self.warnings.clear();
    }

    /// Goes back to the first byte, for a reader that starts afresh.
    pub(crate) fn rewind(&mut self) {
        self.offset = 0;
        self.waiting_for = None;
        self.peeked_len = 0;
    }
}

impl<S: Source + ?Sized> Window<S> {
    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    /// How much of the file has arrived.
    pub(crate) fn len(&self) -> u64 {
        self.len
    }

    /// How much of that lies ahead.
    pub(crate) fn remaining(&self) -> u64 {
        self.len - self.offset
    }

    /// Moves to `offset`, or to the end of the file if that comes first. It does not wait.
    pub(crate) fn seek(&mut self, offset: u64) {
        debug_assert!(offset <= self.len || self.is_whole);
        self.offset = offset.min(self.len);
    }

    /// Moves past bytes that have been looked at.
    pub(crate) fn advance(&mut self, count: usize) {
        self.seek(self.offset + count as u64);
    }

    /// The error for a file that ends inside `part`.
    pub(crate) fn truncated(&self, part: &str) -> Error {
        Error::truncated(self.len, part)
    }

    /// How far reading had got when it met `error`.
    pub(crate) fn reached(&self, error: &Error) -> u64 {
        self.offset.max(error.offset().unwrap_or(0))
    }

    /// Moves past `count` bytes of `part` without reading them.
    pub(crate) fn skip(&mut self, count: u64, part: &str) -> Result<()> {
        self.require(count, part)?;
        self.offset += count;
        Ok(())
    }

    /// Like [`skip`](Self::skip), but up to `end`, and goes part of the way while it waits.
    pub(crate) fn skip_to(&mut self, end: u64, part: &str) -> Result<()> {
        if self.pass_to(end)? { Ok(()) } else { Err(self.truncated(part)) }
    }

    /// Fails unless the file has `count` more bytes.
    pub(crate) fn require(&mut self, count: u64, part: &str) -> Result<()> {
        if self.holds(count)? { Ok(()) } else { Err(self.truncated(part)) }
    }

    /// Moves to the first byte that is not wanted, or to the end of the file.
    pub(crate) fn skip_while(&mut self, should_skip: fn(u8) -> bool) -> Result<()> {
        loop {
            let bytes = self.available(1)?;
            let count = bytes.iter().take_while(|&&byte| should_skip(byte)).count();
            if count == 0 {
                return Ok(());
            }
            self.advance(count);
        }
    }

    /// Reads exactly `count` bytes of `part`. Nothing is allocated unless the file holds them.
    pub(crate) fn take(&mut self, count: u64, part: &str) -> Result<&[u8]> {
        self.require(count, part)?;
        let count = usize::try_from(count).map_err(|_| self.out_of_memory())?;
        self.available(count)?;
        // Nothing has been buffered for a count of 0, so the offset may lie anywhere.
        let first = self.filled - self.buffered().len();
        self.advance(count);
        Ok(&self.buffer[first..first + count])
    }

    /// Reads these bytes of `part`, and stops after them.
    pub(crate) fn take_range(&mut self, start: u64, end: u64, part: &str) -> Result<&[u8]> {
        self.seek(start);
        self.take(end - start, part)
    }

    /// Like [`take`](Self::take), for a table that is then held in memory.
    pub(crate) fn take_table(&mut self, count: u64, part: &str, limits: &Limits) -> Result<&[u8]> {
        if self.seems_to_hold(count)? {
            limits.check_header(count, self.offset)?;
        }
        self.take(count, part)
    }

    /// Looks at the next `count` bytes, or at all that are left if those are fewer.
    pub(crate) fn peek(&mut self, count: usize) -> Result<&[u8]> {
        let bytes = self.available(count)?;
        Ok(&bytes[..count.min(bytes.len())])
    }

    /// Like [`peek`](Self::peek), but shows more if it is buffered, up to the size of a window.
    pub(crate) fn available(&mut self, at_least: usize) -> Result<&[u8]> {
        if self.buffered().len() < at_least {
            self.reach(self.offset.saturating_add(at_least as u64))?;
            self.refill(clamp(at_least, self.remaining()))?;
        }
        let bytes = self.buffered();
        Ok(&bytes[..bytes.len().min(at_least.max(MAX_AVAILABLE_LEN))])
    }

    /// Looks at ever more bytes until they hold a whole header, or the file or the limit ends.
    pub(crate) fn peek_header(
        &mut self,
        limits: &Limits,
        is_complete: impl Fn(&[u8]) -> bool,
    ) -> Result<&[u8]> {
        self.peek_further(limits, &is_complete, &is_complete)
    }

    /// Like [`peek_header`](Self::peek_header), but waits for each full window, since later bytes can
    /// change the parse.
    pub(crate) fn peek_text(
        &mut self,
        limits: &Limits,
        is_enough: impl Fn(&[u8]) -> bool,
    ) -> Result<&[u8]> {
        self.peek_further(limits, &is_enough, &|_| false)
    }

    fn peek_further(
        &mut self,
        limits: &Limits,
        is_enough: &dyn Fn(&[u8]) -> bool,
        is_enough_early: &dyn Fn(&[u8]) -> bool,
    ) -> Result<&[u8]> {
        let max = clamp(usize::MAX, limits.max_header_bytes);
        let mut count = max.min(FIRST_PEEK_LEN);
        let len = loop {
            let bytes = self.peek_until(count, is_enough_early)?;
            if count == max || bytes.len() < count || is_enough(bytes) {
                break bytes.len();
            }
            count = max.min(count.saturating_mul(4));
        };
        self.count_look_ahead(count as u64, limits)?;
        self.peek(len)
    }

    /// Counts bytes peeked at, and fails if headers keep making the reader look far past their ends.
    pub(crate) fn count_look_ahead(&mut self, count: u64, limits: &Limits) -> Result<()> {
        /// A sound file's headers are each read a few times, and through a few times their length.
        const MAX_PASSES: u64 = 16;
        self.peeked_len += count.saturating_sub(FIRST_PEEK_LEN as u64);
        let due = self.peeked_len / MAX_PASSES;
        let len = self.reach(due.saturating_sub(limits.max_header_bytes))?;
        limits.check_header(due - len, self.offset)
    }

    /// The error for a header whose end [`peek_header`](Self::peek_header) did not reach.
    pub(crate) fn unfinished_header(&mut self, limits: &Limits) -> Error {
        let too_long = (self.holds(limits.max_header_bytes.saturating_add(1)))
            .and_then(|_| limits.check_header(self.remaining(), self.offset));
        too_long.err().unwrap_or_else(|| self.truncated("the header"))
    }

    /// Says that the next `count` bytes will all be read, so that a slow source is asked less often.
    pub(crate) fn expect(&mut self, count: u64) -> Result<()> {
        if self.reads_in_bulk && self.buffered().is_empty() {
            let unannounced_len = self.unannounced_len;
            self.available(clamp(MAX_BULK_READ, count))?;
            self.unannounced_len = self.unannounced_len.min(unannounced_len);
        }
        Ok(())
    }

    /// Reads some bytes into `target` and says how many: none only at the end of the file.
    pub(crate) fn read(&mut self, target: &mut [u8]) -> Result<usize> {
        let wanted = clamp(target.len(), self.remaining());
        let count = if wanted >= MIN_READ_LEN && self.buffered().is_empty() {
            // Bypassing the buffer saves plain pixel data a copy.
            self.fetch(self.offset, &mut target[..wanted])?
        } else {
            let bytes = self.available(target.len().min(1))?;
            let count = target.len().min(bytes.len());
            target[..count].copy_from_slice(&bytes[..count]);
            count
        };
        self.advance(count);
        Ok(count)
    }

    fn buffered(&self) -> &[u8] {
        let first = self.offset.checked_sub(self.start).and_then(|n| usize::try_from(n).ok());
        first.and_then(|first| self.buffer.get(first..self.filled)).unwrap_or_default()
    }

    fn refill(&mut self, at_least: usize) -> Result<()> {
        let kept = self.buffered().len();
        if kept >= at_least {
            return Ok(());
        }
        self.buffer.copy_within(self.filled - kept..self.filled, 0);
        self.start = self.offset;
        self.filled = kept;

        // Reading ahead by about half a percent of the streak makes long reads cheap, yet wastes
        // little when the caller stops after one frame. A slow source also doubles its reads of
        // data whose end is not known.
        let ahead = if self.reads_in_bulk {
            clamp(MAX_BULK_READ, self.sequential_len / 192 + self.unannounced_len)
        } else {
            clamp(MAX_READ_AHEAD, self.sequential_len / 192)
        };
        let ahead = ahead.max(MIN_READ_LEN);
        let wanted = clamp(at_least.max(kept.saturating_add(ahead)), self.remaining());
        if let Some(growth) = wanted.checked_sub(self.buffer.len()) {
            self.buffer.try_reserve_exact(growth).map_err(|_| self.out_of_memory())?;
            self.buffer.resize(wanted, 0);
        }

        let mut buffer = std::mem::take(&mut self.buffer);
        let mut outcome = Ok(());
        while outcome.is_ok() && self.filled < at_least {
            let offset = self.start + self.filled as u64;
            outcome =
                self.fetch(offset, &mut buffer[self.filled..wanted]).map(|n| self.filled += n);
        }
        self.buffer = buffer;
        outcome
    }

    /// Reads at least one byte that the file is known to hold.
    fn fetch(&mut self, offset: u64, target: &mut [u8]) -> Result<usize> {
        if offset != self.source_offset {
            // Hopping over short chunks is cheaper with a few long reads than with a read for each.
            let distance = offset
                .checked_sub(self.source_offset)
                .filter(|&distance| distance <= MAX_SHORT_SEEK);
            self.sequential_len = distance.map_or(0, |distance| self.sequential_len + distance);
            self.unannounced_len = self.unannounced_len.min(self.sequential_len);
        }
        let count = self.source.read_at(offset, target)?;
        self.source_offset = offset + count as u64;
        self.sequential_len += count as u64;
        self.unannounced_len += count as u64;
        Ok(count)
    }

    fn out_of_memory(&self) -> Error {
        Error::out_of_memory(self.offset, "a part of the file")
    }
}

/// The smaller of a size in memory and a size in the file.
pub(crate) fn clamp(size: usize, max: u64) -> usize {
    usize::try_from(max).map_or(size, |max| size.min(max))
}
