//! The one cursor through which every byte of a file is read.

use std::io::{self, Read, Seek, SeekFrom};

use crate::{Error, Limits, Result};

pub(crate) trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

/// A [`Window`] with its source's type erased, so that the formats are compiled only once.
pub(crate) type Input<'a> = Window<dyn Source + 'a>;

const FIRST_LOOK: usize = 512;
const LEAST_READ: usize = 4 << 10;
const MOST_READ_AHEAD: usize = 256 << 10;
const MOST_BULK_READ: usize = 4 << 20;
const SHORT_HOP: u64 = 64 << 10;

/// A buffered, checked cursor that knows its offset in the file.
pub(crate) struct Window<R: ?Sized> {
    /// `buffer[..filled]` holds the file's bytes from `start` on.
    buffer: Vec<u8>,
    filled: usize,
    start: u64,
    /// Where the next byte is read from; never past `len`.
    offset: u64,
    len: u64,
    /// Bytes read in sequence since the last long seek, and the source's own position.
    streak: u64,
    source_offset: u64,
    /// Bytes that were peeked at to parse headers, which a limit keeps linear in the file's length.
    looked_ahead: u64,
    /// Whether each read of the source costs as much as copying a megabyte, as a `Blob`'s does.
    reads_in_bulk: bool,
    source: R,
}

impl<R: Source> Window<R> {
    pub(crate) fn new(mut source: R, reads_in_bulk: bool) -> Result<Self> {
        let len = source.seek(SeekFrom::End(0))?;
        Ok(Self {
            buffer: Vec::new(),
            filled: 0,
            start: 0,
            offset: 0,
            len,
            streak: 0,
            source_offset: len,
            looked_ahead: 0,
            reads_in_bulk,
            source,
        })
    }

    /// From now on the file is `content`. All of it is buffered, so the source is never read again.
    pub(crate) fn replace_with(&mut self, content: Vec<u8>) {
        (self.start, self.offset, self.len) = (0, 0, content.len() as u64);
        (self.filled, self.buffer) = (content.len(), content);
    }
}

impl<R: Source + ?Sized> Window<R> {
    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    pub(crate) fn len(&self) -> u64 {
        self.len
    }

    pub(crate) fn remaining(&self) -> u64 {
        self.len - self.offset
    }

    /// Moves to `offset`, or to the end of the file if that comes first.
    pub(crate) fn seek(&mut self, offset: u64) {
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

    /// How far reading had got when it met `fault`.
    pub(crate) fn reached(&self, fault: &Error) -> u64 {
        self.offset.max(fault.offset().unwrap_or(0))
    }

    /// Moves past `count` bytes of `part` without reading them.
    pub(crate) fn skip(&mut self, count: u64, part: &str) -> Result<()> {
        if count > self.remaining() {
            return Err(self.truncated(part));
        }
        self.offset += count;
        Ok(())
    }

    /// Moves to the first byte that is not wanted, or to the end of the file.
    pub(crate) fn skip_while(&mut self, is_wanted: fn(u8) -> bool) -> Result<()> {
        loop {
            let bytes = self.available(1)?;
            let count = bytes.iter().take_while(|&&byte| is_wanted(byte)).count();
            if count == 0 {
                return Ok(());
            }
            self.advance(count);
        }
    }

    /// Reads exactly `count` bytes of `part`. Nothing is allocated unless the file holds them.
    pub(crate) fn take(&mut self, count: u64, part: &str) -> Result<&[u8]> {
        if count > self.remaining() {
            return Err(self.truncated(part));
        }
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
        if count <= self.remaining() {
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
        let at_least = clamp(at_least, self.remaining());
        if self.buffered().len() < at_least {
            self.refill(at_least)?;
        }
        let bytes = self.buffered();
        Ok(&bytes[..bytes.len().min(at_least.max(MOST_BULK_READ))])
    }

    /// Looks at ever more bytes until they hold a whole header, or the file or the limit ends.
    pub(crate) fn peek_header(
        &mut self,
        limits: &Limits,
        is_whole: impl Fn(&[u8]) -> bool,
    ) -> Result<&[u8]> {
        let most = clamp(usize::MAX, limits.max_header_bytes.min(self.remaining()));
        let mut count = most.min(FIRST_LOOK);
        while count < most && !is_whole(self.peek(count)?) {
            count = most.min(count.saturating_mul(4));
        }
        self.count_look_ahead(count as u64, limits)?;
        self.peek(count)
    }

    /// Counts bytes peeked at, and fails if headers keep making the reader look far past their ends.
    pub(crate) fn count_look_ahead(&mut self, count: u64, limits: &Limits) -> Result<()> {
        /// A sound file's headers are each read a few times, and through a few times their length.
        const PASSES: u64 = 16;
        self.looked_ahead += count.saturating_sub(FIRST_LOOK as u64);
        limits.check_header((self.looked_ahead / PASSES).saturating_sub(self.len), self.offset)
    }

    /// The error for a header whose end [`peek_header`](Self::peek_header) did not reach.
    pub(crate) fn unfinished_header(&self, limits: &Limits) -> Error {
        let too_long = limits.check_header(self.remaining(), self.offset).err();
        too_long.unwrap_or_else(|| self.truncated("the header"))
    }

    /// Says that the next `count` bytes will all be read, so that a slow source is asked less often.
    pub(crate) fn expect(&mut self, count: u64) -> Result<()> {
        if self.reads_in_bulk && self.buffered().is_empty() {
            self.available(clamp(MOST_BULK_READ, count))?;
        }
        Ok(())
    }

    /// Reads some bytes into `target` and says how many: none only at the end of the file.
    pub(crate) fn read(&mut self, target: &mut [u8]) -> Result<usize> {
        let wanted = clamp(target.len(), self.remaining());
        let count = if wanted >= LEAST_READ && self.buffered().is_empty() {
            // Bypassing the buffer saves plain pixel data a copy.
            self.fetch(self.offset, &mut target[..wanted])?
        } else {
            let bytes = self.available(wanted.min(1))?;
            let count = wanted.min(bytes.len());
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
        self.buffer.copy_within(self.filled - kept..self.filled, 0);
        (self.start, self.filled) = (self.offset, kept);

        // Reading ahead by about half a percent of the streak makes long reads cheap, yet wastes
        // little when the caller stops after one frame.
        let most = if self.reads_in_bulk { MOST_BULK_READ } else { MOST_READ_AHEAD };
        let ahead = clamp(most, self.streak / 192).max(LEAST_READ);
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
            self.source.seek(SeekFrom::Start(offset))?;
            // Hopping over short chunks is cheaper with a few long reads than with a read for each.
            let hop = offset.checked_sub(self.source_offset).filter(|&hop| hop <= SHORT_HOP);
            self.streak = hop.map_or(0, |hop| self.streak + hop);
            self.source_offset = offset;
        }
        let count = loop {
            match self.source.read(target) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(0) => return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into()),
                outcome => break outcome?,
            }
        };
        self.source_offset += count as u64;
        self.streak += count as u64;
        Ok(count)
    }

    fn out_of_memory(&self) -> Error {
        Error::out_of_memory(self.offset, "a part of the file")
    }
}

/// The smaller of a size in memory and a size in the file.
pub(crate) fn clamp(size: usize, most: u64) -> usize {
    usize::try_from(most).map_or(size, |most| size.min(most))
}
