//! The buffered cursor through which every byte of a file is read.

mod arrival;

use crate::{Error, Limits, Result, Warning};
pub(crate) use arrival::{Source, Supply, unless_waiting};

/// A [`Window`] with its source's type erased, so that each format's code is compiled once instead
/// of once for each type of source.
pub(crate) type Input<'a> = Window<dyn Source + 'a>;

/// The size of the first peek when looking for the end of a header, in bytes.
const FIRST_PEEK_LEN: usize = 512;
const MIN_READ_LEN: usize = 4 << 10;
const MAX_READ_AHEAD: usize = 256 << 10;
/// The maximum read-ahead for a source with slow reads. See `Window::reads_in_bulk`.
const MAX_BULK_READ: usize = 16 << 20;
/// The maximum number of bytes that `available` returns unless it is asked for more. This keeps a
/// step that scans those bytes short.
const MAX_AVAILABLE_LEN: usize = 4 << 20;
/// A forward seek of up to this many bytes still counts as sequential reading.
const MAX_SHORT_SEEK: u64 = 64 << 10;

/// A buffered, bounds-checked cursor that knows its offset in the file. It buffers only a window on
/// the file, since wasm memory never shrinks.
///
/// A method that takes a `part`, such as "the header", uses it in the error for a truncated file. A
/// method that *waits* for a stream's bytes does not block. It fails with a *waiting* error, and is
/// called again once more bytes have arrived: see [`arrival`].
pub(crate) struct Window<S: ?Sized> {
    /// `buffer[..filled]` holds the file's bytes from `start` on.
    buffer: Vec<u8>,
    filled: usize,
    start: u64,
    /// The offset of the next byte to read. It never exceeds `len`.
    offset: u64,
    /// How many bytes of the file have arrived.
    len: u64,
    /// Whether the whole file has arrived, so that `len` is final.
    is_whole: bool,
    /// If a read has failed with a waiting error, the end offset of the bytes that it needs.
    waiting_for: Option<u64>,
    /// Warnings about the stream or the compression wrapper. They are set when the file ends.
    warnings: Vec<Warning>,
    /// The number of bytes read from the source since the last long or backward seek.
    sequential_len: u64,
    /// The offset at which the last read from the source ended.
    source_offset: u64,
    /// How many of the bytes read in sequence were not announced by `will_read`. A slow source's
    /// read-ahead grows with this count.
    unannounced_len: u64,
    /// The total bytes peeked at to parse headers. `count_peeked` keeps this total linear in the
    /// file's length.
    peeked_len: u64,
    /// Whether reads of the source are slow, and so should be few and large. For example, each read
    /// of a JavaScript `Blob` costs as much as copying a megabyte.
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

    /// Discards all that has been read, because the source is about to supply different bytes: the
    /// decompressed content of a wrapper such as gzip, from its start. None of that content has
    /// arrived yet.
    pub(crate) fn reset(&mut self) {
        self.rewind();
        self.filled = 0;
        self.len = 0;
        self.is_whole = false;
        self.reads_in_bulk = false;
        self.warnings.clear();
    }

    /// Returns to the first byte, so that a reader can start again.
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

    /// Returns how many bytes of the file have arrived.
    pub(crate) fn len(&self) -> u64 {
        self.len
    }

    /// Returns how many of the bytes that have arrived are after the cursor.
    pub(crate) fn remaining(&self) -> u64 {
        self.len - self.offset
    }

    /// Moves to `offset`, or to the end of the file if that comes first. It does not wait for a
    /// stream, so `offset` must have arrived.
    pub(crate) fn seek(&mut self, offset: u64) {
        debug_assert!(offset <= self.len || self.is_whole);
        self.offset = offset.min(self.len);
    }

    /// Moves past `count` bytes that have been peeked at.
    pub(crate) fn advance(&mut self, count: usize) {
        self.seek(self.offset + count as u64);
    }

    /// Returns the error for a file that ends inside `part`.
    pub(crate) fn truncated(&self, part: &str) -> Error {
        Error::truncated(self.len, part)
    }

    /// Returns how far reading had got when `error` occurred: the later of the cursor's offset and
    /// the error's offset.
    pub(crate) fn reached(&self, error: &Error) -> u64 {
        self.offset.max(error.offset().unwrap_or(0))
    }

    /// Moves past `count` bytes without reading them. `part` names them in errors.
    pub(crate) fn skip(&mut self, count: u64, part: &str) -> Result<()> {
        self.require(count, part)?;
        self.offset += count;
        Ok(())
    }

    /// Moves to the offset `end`, or fails if the file ends inside `part`. If a stream has not
    /// reached `end` yet, fails with a waiting error. Unlike [`skip`](Self::skip), it then still
    /// moves past the bytes that have arrived, so that the source can free them.
    pub(crate) fn skip_to(&mut self, end: u64, part: &str) -> Result<()> {
        if self.discard_to(end)? { Ok(()) } else { Err(self.truncated(part)) }
    }

    /// Fails unless the file has `count` more bytes.
    pub(crate) fn require(&mut self, count: u64, part: &str) -> Result<()> {
        if self.holds(count)? { Ok(()) } else { Err(self.truncated(part)) }
    }

    /// Moves past the bytes that `should_skip` accepts, up to the end of the file.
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

    /// Reads exactly `count` bytes, which `part` names in errors. Nothing is allocated unless the
    /// file holds them.
    pub(crate) fn take(&mut self, count: u64, part: &str) -> Result<&[u8]> {
        self.require(count, part)?;
        let count = usize::try_from(count).map_err(|_| self.out_of_memory())?;
        self.available(count)?;
        // Count back from the end of the buffer. If `count` is 0 then nothing was buffered, and the
        // cursor may lie outside the buffer.
        let first = self.filled - self.buffered().len();
        self.advance(count);
        Ok(&self.buffer[first..first + count])
    }

    /// Reads the bytes from `start` to `end`, and leaves the cursor at `end`. `part` names them in
    /// errors.
    pub(crate) fn take_range(&mut self, start: u64, end: u64, part: &str) -> Result<&[u8]> {
        self.seek(start);
        self.take(end - start, part)
    }

    /// Like [`take`](Self::take), for a table that is kept in memory and so is subject to
    /// `max_header_bytes`. A table over that limit is a limit error if the file holds all of the
    /// table or at least 8 MiB of it. Otherwise the error says that the file is truncated.
    pub(crate) fn take_table(&mut self, count: u64, part: &str, limits: &Limits) -> Result<&[u8]> {
        if self.seems_to_hold(count)? {
            limits.check_header(count, self.offset)?;
        }
        self.take(count, part)
    }

    /// Returns the next `count` bytes without consuming them, or fewer if the file ends first.
    pub(crate) fn peek(&mut self, count: usize) -> Result<&[u8]> {
        let bytes = self.available(count)?;
        Ok(&bytes[..count.min(bytes.len())])
    }

    /// Like [`peek`](Self::peek), but also returns any further bytes that are buffered, up to
    /// `MAX_AVAILABLE_LEN` in all.
    pub(crate) fn available(&mut self, at_least: usize) -> Result<&[u8]> {
        if self.buffered().len() < at_least {
            self.wait_until(self.offset.saturating_add(at_least as u64))?;
            self.refill(min_len(at_least, self.remaining()))?;
        }
        let bytes = self.buffered();
        Ok(&bytes[..bytes.len().min(at_least.max(MAX_AVAILABLE_LEN))])
    }

    /// Peeks at more and more bytes until `is_complete` finds a whole header in them, the file
    /// ends, or the peek reaches `max_header_bytes`.
    pub(crate) fn peek_header(
        &mut self,
        limits: &Limits,
        is_complete: impl Fn(&[u8]) -> bool,
    ) -> Result<&[u8]> {
        self.peek_further(limits, &is_complete, &is_complete)
    }

    /// Like [`peek_header`](Self::peek_header), but tests each peek only once all of its bytes have
    /// arrived, since later bytes can change the parse.
    pub(crate) fn peek_text(
        &mut self,
        limits: &Limits,
        is_enough: impl Fn(&[u8]) -> bool,
    ) -> Result<&[u8]> {
        self.peek_further(limits, &is_enough, &|_| false)
    }

    /// Quadruples the size of a peek until `is_enough` accepts the bytes. If only part of a peek
    /// has arrived, `is_enough_early` decides whether to stop without waiting for the rest.
    fn peek_further(
        &mut self,
        limits: &Limits,
        is_enough: &dyn Fn(&[u8]) -> bool,
        is_enough_early: &dyn Fn(&[u8]) -> bool,
    ) -> Result<&[u8]> {
        let max = min_len(usize::MAX, limits.max_header_bytes);
        let mut count = max.min(FIRST_PEEK_LEN);
        let len = loop {
            let bytes = self.peek_until(count, is_enough_early)?;
            if count == max || bytes.len() < count || is_enough(bytes) {
                break bytes.len();
            }
            count = max.min(count.saturating_mul(4));
        };
        self.count_peeked(count as u64, limits)?;
        self.peek(len)
    }

    /// Adds `count` to the bytes peeked at for headers. Fails if the total exceeds `MAX_PASSES`
    /// times the sum of the file's length and `max_header_bytes`. Finding a header's end can mean
    /// peeking far past it, so a hostile file could otherwise take quadratic time.
    pub(crate) fn count_peeked(&mut self, count: u64, limits: &Limits) -> Result<()> {
        /// Generous enough for a valid file, whose headers are each read a few times, with peeks of
        /// a few times the header's length.
        const MAX_PASSES: u64 = 16;
        self.peeked_len += count.saturating_sub(FIRST_PEEK_LEN as u64);
        let due = self.peeked_len / MAX_PASSES;
        let len = self.wait_until(due.saturating_sub(limits.max_header_bytes))?;
        limits.check_header(due - len, self.offset)
    }

    /// Returns the error for a header whose end [`peek_header`](Self::peek_header) did not find. It
    /// is a limit error if more than `max_header_bytes` remain, and otherwise a truncation error.
    pub(crate) fn unfinished_header(&mut self, limits: &Limits) -> Error {
        let too_long = (self.holds(limits.max_header_bytes.saturating_add(1)))
            .and_then(|_| limits.check_header(self.remaining(), self.offset));
        too_long.err().unwrap_or_else(|| self.truncated("the header"))
    }

    /// Announces that the next `count` bytes will all be read, so that a slow source can be read in
    /// bulk.
    pub(crate) fn will_read(&mut self, count: u64) -> Result<()> {
        if self.reads_in_bulk && self.buffered().is_empty() {
            let unannounced_len = self.unannounced_len;
            self.available(min_len(MAX_BULK_READ, count))?;
            self.unannounced_len = self.unannounced_len.min(unannounced_len);
        }
        Ok(())
    }

    /// Reads some bytes into `target`, and returns how many. Returns 0 only at the end of the file,
    /// or if `target` is empty.
    pub(crate) fn read(&mut self, target: &mut [u8]) -> Result<usize> {
        let wanted = min_len(target.len(), self.remaining());
        let count = if wanted >= MIN_READ_LEN && self.buffered().is_empty() {
            // Bypass the buffer, which saves a copy of uncompressed pixel data.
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

    /// Returns the buffered bytes from the cursor on.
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

        // Read ahead by about 0.5% of the bytes read in sequence. That makes long reads cheap, yet
        // wastes little when the caller stops after one frame. For a slow source, reads also double
        // in size unless `will_read` has announced where the data ends.
        let ahead = if self.reads_in_bulk {
            min_len(MAX_BULK_READ, self.sequential_len / 192 + self.unannounced_len)
        } else {
            min_len(MAX_READ_AHEAD, self.sequential_len / 192)
        };
        let ahead = ahead.max(MIN_READ_LEN);
        let wanted = min_len(at_least.max(kept.saturating_add(ahead)), self.remaining());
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

    /// Reads from the source, at least one byte, at an `offset` that has arrived.
    fn fetch(&mut self, offset: u64, target: &mut [u8]) -> Result<usize> {
        if offset != self.source_offset {
            // A short forward seek does not reset the amount of read-ahead. When skipping many
            // short chunks, a few long reads are cheaper than one read for each chunk.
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

/// Returns the smaller of a size in memory and a size in the file, without overflow.
pub(crate) fn min_len(size: usize, max: u64) -> usize {
    usize::try_from(max).map_or(size, |max| size.min(max))
}
