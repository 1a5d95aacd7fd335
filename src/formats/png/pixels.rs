//! One frame's rows, expanded to whole bytes of grey or colour.

use std::io::Cursor;
use std::sync::Arc;

use png::{ColorType, DecodingError, InterlaceInfo, Transformations};

use super::chunk::{Chunk, HEAD_LEN, push_without_checksum};
use super::preamble::{Preamble, start_file};
use crate::input::Input;
use crate::pixel::gray;
use crate::progress::Progress;
use crate::raster::{Buffer, PixelData, Raster};
use crate::{Error, Result, Warning};

type PngReader = png::Reader<Cursor<Vec<u8>>>;

/// The length of the sequence number that precedes the data in an `fdAT` chunk.
const SEQUENCE_NUMBER_LEN: usize = 4;

/// Decodes one frame. All its compressed data is copied into memory, and an interlaced frame is
/// decoded whole, in one step.
pub(super) struct PngPixels {
    preamble: Arc<Preamble>,
    raster: Raster,
    /// The offset of the frame's first chunk.
    start: u64,
    is_partial: bool,
    decoder: Option<Box<PngReader>>,
    /// The error that stopped the copying of the frame's chunks. It is reported only if rows turn
    /// out to be missing.
    damage: Option<Error>,
    /// The latest decoded row, or all rows of an interlaced frame.
    rows: Vec<u8>,
    /// The number of bytes of `rows` that have been passed to the caller.
    delivered_len: usize,
    /// An error in an interlaced frame. It is returned after the pixels that were decoded before
    /// it.
    deferred_error: Option<Error>,
    /// Whether any pixel's index is outside the palette.
    has_stray_index: bool,
}

impl PngPixels {
    pub(super) fn new(
        preamble: Arc<Preamble>,
        raster: Raster,
        start: u64,
        is_partial: bool,
    ) -> Self {
        Self {
            preamble,
            raster,
            start,
            is_partial,
            decoder: None,
            damage: None,
            rows: Vec::new(),
            delivered_len: 0,
            deferred_error: None,
            has_stray_index: false,
        }
    }

    /// Builds a PNG that holds only this frame, and opens it with the `png` crate.
    fn open(&mut self, input: &mut Input) -> Result<Box<PngReader>> {
        // The `png` crate silently turns an index outside the palette into black. To be able to
        // warn, declare the indexes as grey levels, and look them up in `next_row`.
        let mut methods = self.preamble.methods;
        let is_indexed = self.preamble.color_type == ColorType::Indexed;
        if is_indexed {
            methods[1] = ColorType::Grayscale as u8;
        }
        let mut file = start_file(self.raster.width, self.raster.height, methods);
        self.preamble
            .color_key
            .iter()
            .for_each(|color_key| push_without_checksum(&mut file, *b"tRNS", color_key));
        push_without_checksum(&mut file, *b"IDAT", &[]);
        // If a chunk is truncated or corrupt, leave out `IEND`. The `png` crate returns the last
        // rows before the bad chunk only if the file ends inside its pixel data.
        match self.copy_pixel_chunks(input, &mut file) {
            Ok(()) => push_without_checksum(&mut file, *b"IEND", &[]),
            Err(error) if error.is_damage() => self.damage = Some(error),
            Err(error) => return Err(error),
        }
        // The frame's size has already been checked against our own limits.
        let limits = png::Limits { bytes: usize::MAX };
        let mut decoder = png::Decoder::new_with_limits(Cursor::new(file), limits);
        decoder.ignore_checksums(true);
        let samples = self.raster.bits_per_pixel / 8 / self.preamble.sample_len();
        decoder.set_transformations(if samples.is_multiple_of(2) && !is_indexed {
            Transformations::EXPAND | Transformations::ALPHA
        } else {
            Transformations::EXPAND
        });
        decoder.read_info().map(Box::new).map_err(|error| self.map_error(&error))
    }

    /// Appends the frame's `IDAT` or `fdAT` chunks to `file`, all as `IDAT`.
    fn copy_pixel_chunks(&self, input: &mut Input, file: &mut Vec<u8>) -> Result<()> {
        let (kind, prefix_len) = if self.start <= self.preamble.end {
            (*b"IDAT", 0)
        } else {
            (*b"fdAT", SEQUENCE_NUMBER_LEN)
        };
        input.seek(self.start);
        while let Some(chunk) = next_of_frame(input)? {
            let len = input.len();
            if chunk.kind == kind {
                // A truncated chunk has no checksum to verify, so use the data that it has.
                let data = if chunk.end() > len {
                    let start = chunk.start + HEAD_LEN;
                    input.take_range(start, len.min(start + chunk.len), "the PNG")?
                } else {
                    chunk.read(input)?
                };
                let out_of_memory = |_| Error::out_of_memory(chunk.start, "the PNG's pixel data");
                file.try_reserve(data.len() + 32).map_err(out_of_memory)?;
                push_without_checksum(file, *b"IDAT", data.get(prefix_len..).unwrap_or_default());
            }
            input.seek(chunk.end());
        }
        Ok(())
    }

    /// Fills `rows` with the next row, or with the whole frame if it is interlaced.
    fn decode(&mut self, decoder: &mut PngReader) -> Result<()> {
        let Raster { stride, bits_per_pixel, .. } = self.raster;
        let mut row = Vec::new();
        self.delivered_len = 0;
        if !self.preamble.is_interlaced {
            let outcome = self.next_row(decoder, &mut row);
            self.rows = row;
            return outcome.map(drop);
        }
        self.rows =
            self.raster.area().reserve(bits_per_pixel / 8, "the interlaced PNG", self.start)?;
        self.rows.resize(self.raster.stored_len() as usize, 0);
        let mut missing = self.rows.len();
        while missing > 0 {
            match self.next_row(decoder, &mut row) {
                Ok(InterlaceInfo::Adam7(pass)) => {
                    png::expand_interlaced_row(
                        &mut self.rows,
                        stride as usize,
                        &row,
                        &pass,
                        bits_per_pixel as u8,
                    );
                }
                Ok(InterlaceInfo::Null(_)) => {}
                Err(error) if self.is_partial && error.is_damage() => {
                    self.deferred_error = Some(error);
                    break;
                }
                Err(error) => return Err(error),
            }
            missing -= row.len();
        }
        Ok(())
    }

    fn next_row(&mut self, decoder: &mut PngReader, row: &mut Vec<u8>) -> Result<InterlaceInfo> {
        let next = decoder.next_interlaced_row().map_err(|error| self.map_error(&error))?;
        let next = next.ok_or_else(|| Error::corrupt(self.start, "the PNG has too few rows"))?;
        row.clear();
        if self.preamble.color_type != ColorType::Indexed {
            row.extend_from_slice(next.data());
            return Ok(*next.interlace());
        }
        // The crate has scaled the indexes to 8-bit grey levels, so divide by `step` to undo that.
        let step = u8::MAX / (u8::MAX >> (8 - self.preamble.depth as u8));
        for level in next.data() {
            let entry = self.preamble.palette.get(usize::from(level / step));
            self.has_stray_index |= entry.is_none();
            row.extend(entry.unwrap_or(&gray(0)));
        }
        Ok(*next.interlace())
    }

    fn map_error(&self, error: &DecodingError) -> Error {
        match (error, &self.damage) {
            (DecodingError::LimitsExceeded, _) => Error::out_of_memory(self.start, "the PNG"),
            (DecodingError::IoError(_), Some(damage)) => damage.clone(),
            _ => {
                let detail = error.to_string();
                let cause =
                    format!("the PNG's pixel data is damaged: {}", detail.trim_end_matches('.'));
                Error::corrupt(self.start, cause)
            }
        }
    }
}

impl PixelData for PngPixels {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        let mut decoder = match self.decoder.take() {
            Some(decoder) => decoder,
            None => self.open(input)?,
        };
        while !buffer.is_full() {
            if self.delivered_len == self.rows.len() {
                self.decode(&mut decoder)?;
            }
            self.delivered_len += buffer.push(&self.rows[self.delivered_len..]);
        }
        self.decoder = Some(decoder);
        self.deferred_error.take_if(|_| self.delivered_len == self.rows.len()).map_or(Ok(()), Err)
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        input.seek(self.start);
        loop {
            match next_of_frame(input) {
                Ok(Some(chunk)) => input.seek(chunk.end()),
                // The file is truncated. That is not an error here, since only decoding can
                // determine whether any rows are lost.
                Err(error) if error.is_damage() => break input.seek(input.len()),
                Ok(None) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(Progress::DONE)
    }

    fn max_expansion(&self) -> u64 {
        /// At best, deflate codes a match of 258 bytes in two bits.
        const MAX_DEFLATE_RATIO: u64 = 4 * 258;
        let stored_bits = self.preamble.color_type.samples() * self.preamble.depth as usize;
        MAX_DEFLATE_RATIO * self.raster.bits_per_pixel.div_ceil(stored_bits) as u64
    }

    fn warning(&self) -> Option<Warning> {
        let cause = "the PNG has indexes outside its palette, which are taken as black";
        self.has_stray_index.then(|| Warning::irregular(self.start, cause))
    }
}

/// Returns the chunk at the input's offset, or `None` if it starts another frame or ends the file.
fn next_of_frame(input: &mut Input) -> Result<Option<Chunk>> {
    Ok(Some(Chunk::peek(input)?).filter(|chunk| !matches!(&chunk.kind, b"fcTL" | b"IEND")))
}
