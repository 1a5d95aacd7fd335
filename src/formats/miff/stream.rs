//! Zip, BZip and LZMA pixel data: one compressed stream for the whole frame.
//!
//! The stream's chunks do not correspond to rows, and ImageMagick omits the end of its Zip streams.
//! So a frame is valid once every sample is decompressed. The frame ends at the end of the stream
//! or at the next header.

use super::boundary::is_at_frame_end_or_text;
use crate::input::Input;
use crate::progress::Progress;
use crate::raster::compression::{Bzip2, DecompressStep, Decompressor, Xz, Zlib};
use crate::raster::{Buffer, PIXEL_DATA, PixelData, Raster};
use crate::{Error, Result, Warning};

/// The bytes in a chunk's length field.
const LENGTH_FIELD_LEN: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    Zip,
    Bzip,
    Lzma,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Framing {
    /// One stream without length fields, as written before version 1.0.
    Bare,
    /// Chunks that each start with their length, in four big-endian bytes.
    Chunks,
}

pub(super) struct Stream {
    decompressor: Box<dyn Decompressor>,
    framing: Framing,
    start: u64,
    /// The bytes left in the current chunk according to its length field. A truncated file may have
    /// fewer. A [`Framing::Bare`] stream is treated as one endless chunk.
    chunk_left: u64,
    /// The frame's decompressed length in bytes.
    samples_len: u64,
    /// How many of the frame's bytes are still to be decompressed.
    samples_left: u64,
    /// Whether `skip` can follow the chunks' lengths without decompressing. This holds only until
    /// decompression starts.
    can_skip_chunks: bool,
    input_has_ended: bool,
    /// The longest chunk that ImageMagick and GraphicsMagick accept.
    max_chunk_len: u64,
    /// The offset of the first chunk that exceeds `max_chunk_len`, for a warning.
    oversized_chunk: Option<u64>,
}

impl Stream {
    pub(super) fn new(
        input: &Input,
        raster: &Raster,
        method: Method,
        framing: Framing,
        max_chunk_len: u64,
    ) -> Self {
        Self {
            decompressor: match method {
                Method::Zip => Box::new(Zlib::default()),
                Method::Bzip => Box::new(Bzip2::default()),
                Method::Lzma => Box::new(Xz::new()),
            },
            framing,
            start: input.offset(),
            chunk_left: if framing == Framing::Bare { u64::MAX } else { 0 },
            samples_len: raster.stored_len(),
            samples_left: raster.stored_len(),
            can_skip_chunks: framing == Framing::Chunks,
            input_has_ended: false,
            max_chunk_len,
            oversized_chunk: None,
        }
    }

    /// Runs one step of the decompressor. Returns how many bytes it produced, or `None` at the end
    /// of the stream.
    fn pump(&mut self, input: &mut Input, output: &mut [u8]) -> Result<Option<usize>> {
        if self.decompressor.has_ended() {
            return Ok(None);
        }
        let offset = input.offset();
        let step =
            self.decompressor.step(input.peek(slice_left(self.chunk_left))?, offset, output)?;
        input.advance(step.consumed);
        self.chunk_left -= step.consumed as u64;

        if step == DecompressStep::default() && !self.decompressor.has_ended() {
            if self.input_has_ended {
                return Ok(None);
            }
            if self.chunk_left > 0 || !self.open_chunk(input)? {
                self.input_has_ended = true;
                self.decompressor.end_input()?;
            }
        }
        Ok(Some(step.produced))
    }

    /// Moves into the next chunk, and returns whether there is one.
    fn open_chunk(&mut self, input: &mut Input) -> Result<bool> {
        let Some(len) = self.peek_chunk_len(input)? else { return Ok(false) };
        // While samples are missing, read even a truncated chunk for the rows that it holds. After
        // the last row, such a chunk counts as trailing bytes.
        if self.samples_left == 0 && (len == 0 || !input.holds(LENGTH_FIELD_LEN as u64 + len)?) {
            return Ok(false);
        }
        if len == 0 {
            return Err(Error::corrupt(input.offset(), "a chunk of compressed data is empty"));
        }
        self.note_chunk(input.offset(), len);
        input.advance(LENGTH_FIELD_LEN);
        self.chunk_left = len;
        Ok(true)
    }

    fn note_chunk(&mut self, offset: u64, len: u64) {
        if len > self.max_chunk_len {
            self.oversized_chunk.get_or_insert(offset);
        }
    }

    fn peek_chunk_len(&self, input: &mut Input) -> Result<Option<u64>> {
        if self.framing == Framing::Bare || is_at_frame_end_or_text(input)? {
            return Ok(None);
        }
        Ok(input
            .peek(LENGTH_FIELD_LEN)?
            .try_into()
            .ok()
            .map(|bytes| u32::from_be_bytes(bytes).into()))
    }

    /// Skips one chunk without decompressing it. If neither a chunk nor the frame's end comes next,
    /// this goes back to the start of the stream. Only decompressing can then distinguish corrupt
    /// data from trailing bytes.
    fn skip_chunk(&mut self, input: &mut Input) -> Result<Progress> {
        match self.peek_chunk_len(input)? {
            Some(len @ 1..) if input.holds(LENGTH_FIELD_LEN as u64 + len)? => {
                self.note_chunk(input.offset(), len);
                input.skip(LENGTH_FIELD_LEN as u64 + len, PIXEL_DATA)?;
            }
            None if input.offset() > self.start && is_at_frame_end_or_text(input)? => {
                return Ok(Progress::DONE);
            }
            _ => {
                self.can_skip_chunks = false;
                input.seek(self.start);
            }
        }
        Ok(Progress::Busy)
    }

    /// Reads a little more of what follows the last sample: checksums and the end marker, if
    /// present.
    fn close(&mut self, input: &mut Input) -> Result<Progress> {
        match self.pump(input, &mut [0])? {
            Some(0) => Ok(Progress::Busy),
            Some(_) => Err(Error::corrupt(
                input.offset(),
                "the compressed data holds more than the picture",
            )),
            None => {
                if self.framing == Framing::Chunks {
                    let end = input.wait_until(input.offset() + self.chunk_left)?;
                    input.seek(end);
                }
                Ok(Progress::DONE)
            }
        }
    }
}

/// Returns how many bytes to give the decompressor next, when `left` bytes remain in all. The data
/// is cut into slices at fixed positions, so that how far the decompressor reads ahead does not
/// depend on how the input arrives.
fn slice_left(left: u64) -> usize {
    const SLICE_LEN: u64 = 16 << 10;
    left.checked_sub(1).map_or(0, |last| last % SLICE_LEN + 1) as usize
}

impl PixelData for Stream {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        self.can_skip_chunks = false;
        while !buffer.is_full() {
            let Some(count) = self.pump(input, buffer.spare())? else {
                let is_truncated =
                    !self.decompressor.has_ended() && !input.holds(LENGTH_FIELD_LEN as u64)?;
                let ends_early = || {
                    Error::corrupt(
                        input.offset(),
                        "the compressed data ends before the picture does",
                    )
                };
                return Err(if is_truncated { input.truncated(PIXEL_DATA) } else { ends_early() });
            };
            buffer.commit(count);
            self.samples_left -= count as u64;
        }
        Ok(())
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        if self.can_skip_chunks {
            return self.skip_chunk(input);
        }
        if self.samples_left == 0 {
            return self.close(input);
        }
        let mut discarded = vec![0; slice_left(self.samples_left)];
        self.read(input, &mut Buffer::new(&mut discarded))?;
        Ok(Progress::Busy)
    }

    fn may_start_again(&self) -> bool {
        self.can_skip_chunks
    }

    fn max_expansion(&self) -> u64 {
        self.decompressor.max_expansion()
    }

    fn decompressed_len(&self) -> u64 {
        self.samples_len - self.samples_left
    }

    fn warning(&self) -> Option<Warning> {
        let cause = "a chunk of compressed data is much longer than a row, \
            so ImageMagick and GraphicsMagick refuse the file";
        self.oversized_chunk.map(|offset| Warning::irregular(offset, cause))
    }
}
