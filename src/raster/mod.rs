//! Pixel data as the file stores it: the dimensions of its rows, and the encodings that several
//! formats share.

mod area;
pub(crate) mod compression;
mod plain;
mod rows;
mod runs;

pub use area::RawBand;
pub(crate) use area::{Area, BAND_BYTES};
pub(crate) use plain::Plain;
pub(crate) use rows::Rows;
pub(crate) use runs::{CountPosition, Overrun, Runs};

use crate::input::Input;
use crate::progress::Progress;
use crate::{Block, Error, ErrorKind, Result, Warning};

/// The name of the pixel data in error messages.
pub(crate) const PIXEL_DATA: &str = "the pixel data";

/// The maximum number of bytes that [`PixelData::resume`] searches after an error, looking for the
/// start of a later row.
pub(crate) const MAX_RESUME_DISTANCE: u64 = 1 << 20;

/// Undoes a frame's encoding, and yields the stored rows from the top as one stream of bytes.
///
/// If a call fails because input has not arrived yet, it is repeated later, and continues from
/// where it stopped.
pub(crate) trait PixelData: Send {
    /// Fills `buffer` with the next stored bytes. If there is an error, the bytes written before it
    /// are valid.
    ///
    /// The caller ensures that `buffer` ends where a pixel or a row's padding ends, and does not
    /// extend past the last row.
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()>;

    /// Skips a little further towards the end of the pixel data. The caller repeats this until it
    /// is done, and may start after any amount of reading.
    fn skip(&mut self, input: &mut Input) -> Result<Progress>;

    /// After a read error, moves to the next row whose start can be recognised in the encoded data,
    /// and returns that row's index. If there is no such row nearby, returns `None` and leaves the
    /// input before the next frame.
    fn resume(&mut self, _input: &mut Input) -> Result<Option<u32>> {
        Ok(None)
    }

    /// Whether the decoder may still seek back to the start of the pixel data. If so, the input
    /// from there on must not be discarded.
    fn may_start_again(&self) -> bool {
        false
    }

    /// The maximum number of stored bytes that one byte of the file can expand to.
    fn max_expansion(&self) -> u64;

    /// Whether a valid file can exceed [`max_expansion`](Self::max_expansion) by leaving out blank
    /// areas.
    fn omits_blanks(&self) -> bool {
        false
    }

    /// The number of bytes decompressed so far, so that the caller can limit the work of skipping.
    /// The count is 0 for an encoding that never has to decompress data to skip it.
    fn decompressed_len(&self) -> u64 {
        0
    }

    /// The file offset of the stored byte at `position`, or `None` if the encoding does not map
    /// stored bytes to file offsets.
    fn offset_of(&self, _position: u64) -> Option<u64> {
        None
    }

    /// The blocks of a compressed Plan 9 image that have been read so far. Empty for other
    /// encodings, and if the blocks are not being listed.
    fn blocks(&self) -> &[Block] {
        &[]
    }

    /// The warning for a format violation that reading has tolerated, if there was one.
    fn warning(&self) -> Option<Warning> {
        None
    }
}

/// The dimensions of a frame's stored rows.
#[derive(Clone, Copy)]
pub(crate) struct Raster {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) bits_per_pixel: usize,
    /// Bytes in a row, padding included.
    pub(crate) stride: u64,
    /// Unused pixels in the first byte of each row.
    pub(crate) lead: u32,
}

impl Raster {
    /// Checks that a header's width and height are nonzero and fit in 32 bits. `offset` is the file
    /// offset to report in an error.
    pub(crate) fn check_size(width: u64, height: u64, offset: u64) -> Result<(u32, u32)> {
        let size = || format!("the picture is {width} by {height} pixels");
        match (u32::try_from(width), u32::try_from(height)) {
            (Ok(0), _) | (_, Ok(0)) => Err(Error::corrupt(offset, size())),
            (Ok(width), Ok(height)) => Ok((width, height)),
            _ => Err(Error::new(
                ErrorKind::Limit,
                offset,
                size() + ", and a side must fit in 32 bits",
            )),
        }
    }

    /// Returns a raster whose rows have no padding.
    pub(crate) fn packed(width: u32, height: u32, pixel_len: usize) -> Self {
        Self::of_bits(width, height, pixel_len * 8)
    }

    /// Returns a raster whose pixels may be smaller than a byte. Each row is padded to a whole
    /// byte.
    pub(crate) fn of_bits(width: u32, height: u32, bits_per_pixel: usize) -> Self {
        let stride = (u64::from(width) * bits_per_pixel as u64).div_ceil(8);
        Self { width, height, bits_per_pixel, stride, lead: 0 }
    }

    /// Returns the bit offset in its row of the pixel in column `x`.
    pub(crate) fn bit_in_row(&self, x: u32) -> u64 {
        (u64::from(self.lead) + u64::from(x)) * self.bits_per_pixel as u64
    }

    /// Applies `read` to the pixel that starts `bit` bits into `bytes`. A pixel smaller than a byte
    /// is first moved to the low bits of a byte of its own.
    #[inline]
    pub(crate) fn with_pixel<T>(
        &self,
        bytes: &[u8],
        bit: usize,
        read: impl FnOnce(&[u8]) -> T,
    ) -> T {
        match self.bits_per_pixel {
            bits @ ..8 => read(&[bytes[0] << bit >> (8 - bits)]),
            bits => read(&bytes[..bits / 8]),
        }
    }

    pub(crate) fn area(&self) -> Area {
        Area::whole(self.width, self.height)
    }

    /// The total number of bytes in all rows. On overflow it is `u64::MAX`, which no file can
    /// supply.
    pub(crate) fn stored_len(&self) -> u64 {
        self.stride.saturating_mul(self.height.into())
    }
}

/// A slice that is being filled. It tracks the filled length, so that the caller knows how much is
/// valid after an error.
pub(crate) struct Buffer<'a> {
    bytes: &'a mut [u8],
    filled: usize,
}

impl<'a> Buffer<'a> {
    pub(crate) fn new(bytes: &'a mut [u8]) -> Self {
        Self { bytes, filled: 0 }
    }

    pub(crate) fn filled(&self) -> usize {
        self.filled
    }

    pub(crate) fn is_full(&self) -> bool {
        self.filled == self.bytes.len()
    }

    pub(crate) fn spare(&mut self) -> &mut [u8] {
        &mut self.bytes[self.filled..]
    }

    /// Marks the first `count` spare bytes as filled.
    pub(crate) fn commit(&mut self, count: usize) {
        self.filled += count;
    }

    /// Appends as many of `bytes` as fit, and returns their count.
    pub(crate) fn push(&mut self, bytes: &[u8]) -> usize {
        let count = bytes.len().min(self.spare().len());
        self.spare()[..count].copy_from_slice(&bytes[..count]);
        self.commit(count);
        count
    }

    /// Fills the rest of the buffer directly from `input`. `end` is the file offset up to which the
    /// caller will go on to read, as a hint for reading ahead.
    pub(crate) fn fill_from(&mut self, input: &mut Input, end: u64) -> Result<()> {
        while !self.is_full() {
            input.will_read(end.saturating_sub(input.offset()))?;
            match input.read(self.spare())? {
                0 => return Err(input.truncated(PIXEL_DATA)),
                count => self.commit(count),
            }
        }
        Ok(())
    }
}
