//! A source that blocks and cannot seek, such as standard input.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::ops::Range;

use crate::input::{Supply, min_len};
use crate::progress::Progress;
use crate::raster::Buffer;
use crate::{Error, Result};

const READ_LEN: usize = 64 << 10;

/// Buffers the bytes that have been read and that the decoder may still need.
pub(super) struct Sequential<R> {
    reader: R,
    /// The file's bytes from `start` on.
    buffer: VecDeque<u8>,
    start: u64,
    scratch: Vec<u8>,
    has_ended: bool,
}

impl<R: Read> Sequential<R> {
    pub(super) fn new(reader: R) -> Self {
        let scratch = vec![0; READ_LEN];
        Self { reader, buffer: VecDeque::new(), start: 0, scratch, has_ended: false }
    }

    pub(super) fn read_at(&self, offset: u64, target: &mut [u8]) -> usize {
        let index = (offset - self.start) as usize;
        let (front, back) = self.buffer.as_slices();
        let bytes =
            if index < front.len() { &front[index..] } else { &back[index - front.len()..] };
        Buffer::new(target).push(bytes)
    }

    /// Implements [`Source::supply`](crate::input::Source::supply). It blocks, and never returns
    /// `Waiting`.
    pub(super) fn supply(&mut self, known_len: u64, needs: Range<u64>) -> Result<Progress<Supply>> {
        let unneeded = min_len(self.buffer.len(), needs.start.saturating_sub(self.start));
        self.buffer.drain(..unneeded);
        self.start += unneeded as u64;

        let arrived = self.start + self.buffer.len() as u64;
        if arrived > known_len && (arrived >= needs.end || self.has_ended) {
            return Ok(Progress::Ready(Supply::Grown(arrived)));
        }
        if self.has_ended {
            return Ok(Progress::Ready(Supply::Ended(Vec::new())));
        }
        match self.reader.read(&mut self.scratch) {
            Ok(0) => self.has_ended = true,
            Ok(count) => {
                let no_room = |_| Error::out_of_memory(arrived, "a part of the file");
                self.buffer.try_reserve(count).map_err(no_room)?;
                self.buffer.extend(&self.scratch[..count]);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
        Ok(Progress::Busy)
    }
}
