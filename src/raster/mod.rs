//! Pixel data as the file stores it: how it is shaped, and the encodings that formats share.

mod area;
pub(crate) mod compression;
mod plain;
mod rows;
mod runs;

pub use area::RawBand;
pub(crate) use area::{Area, BAND_BYTES};
pub(crate) use plain::Plain;
pub(crate) use rows::Rows;
pub(crate) use runs::{Count, Overrun, Runs};

use crate::input::Input;
use crate::progress::Progress;
use crate::{Block, Error, ErrorKind, Result, Warning};

/// What errors call the pixel data.
pub(crate) const PIXEL_DATA: &str = "the pixel data";

/// How far past a fault [`PixelData::resume`] looks.
pub(crate) const RESUME_REACH: u64 = 1 << 20;

/// Undoes a frame's encoding, giving the stored rows from the top as one stream of bytes.
///
/// A call that has had to wait for input is made again, and goes on from where it stopped.
pub(crate) trait PixelData: Send {
    /// Fills `buffer`, which ends on a pixel or on a row's padding and never reaches past the last
    /// row. What was written before an error is good.
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()>;

    /// Takes a short step towards the end of the data, however much of it has been read.
    fn skip(&mut self, input: &mut Input) -> Result<Progress>;

    /// After a fault in reading, moves to the next row whose start the encoding marks, and returns
    /// its number. If none is near, the input stays before any next frame.
    fn resume(&mut self, _input: &mut Input) -> Result<Option<u32>> {
        Ok(None)
    }

    /// Whether it may yet go back to the start of the data.
    fn may_start_again(&self) -> bool {
        false
    }

    /// The most stored bytes that one byte of the file can stand for.
    fn max_expansion(&self) -> u64;

    /// Whether a sound file can hold more than [`max_expansion`](Self::max_expansion) allows, by
    /// leaving out what is blank.
    fn omits_blanks(&self) -> bool {
        false
    }

    /// How many bytes have been decompressed, in an encoding that may have to do that to skip them.
    fn decompressed_len(&self) -> u64 {
        0
    }

    /// The file offset of the stored byte at `position`, if the encoding gives it one.
    fn offset_of(&self, _position: u64) -> Option<u64> {
        None
    }

    /// The blocks that have been met, if the encoding has any and they are being listed.
    fn blocks(&self) -> &[Block] {
        &[]
    }

    /// The warning for a broken rule that reading has tolerated.
    fn warning(&self) -> Option<Warning> {
        None
    }
}

/// The shape of the stored rows.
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
    /// Takes the size of a frame as its header gives it, at `offset`.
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

    /// Rows without padding.
    pub(crate) fn packed(width: u32, height: u32, pixel_len: usize) -> Self {
        Self::of_bits(width, height, pixel_len * 8)
    }

    /// Rows of pixels that may be less than a byte, padded to the next byte.
    pub(crate) fn of_bits(width: u32, height: u32, bits_per_pixel: usize) -> Self {
        let stride = (u64::from(width) * bits_per_pixel as u64).div_ceil(8);
        Self { width, height, bits_per_pixel, stride, lead: 0 }
    }

    /// How far into its row the pixel of column `x` starts.
    pub(crate) fn bit_in_row(&self, x: u32) -> u64 {
        (u64::from(self.lead) + u64::from(x)) * self.bits_per_pixel as u64
    }

    /// Applies `read` to the pixel that starts `bit` bits into `bytes`. One of less than a byte is
    /// moved to the low end of its own.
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

    /// Bytes in all rows. It saturates at a size that no file can supply.
    pub(crate) fn stored_len(&self) -> u64 {
        self.stride.saturating_mul(self.height.into())
    }
}

/// A slice being filled, which remembers how far that got if an error cuts it short.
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

    /// Counts the first `count` spare bytes as filled.
    pub(crate) fn commit(&mut self, count: usize) {
        self.filled += count;
    }

    /// Takes as many of `bytes` as fit, and says how many.
    pub(crate) fn push(&mut self, bytes: &[u8]) -> usize {
        let count = bytes.len().min(self.spare().len());
        self.spare()[..count].copy_from_slice(&bytes[..count]);
        self.commit(count);
        count
    }

    /// Fills the rest straight from the file, all of which is going to be read up to `end`.
    pub(crate) fn fill_from(&mut self, input: &mut Input, end: u64) -> Result<()> {
        while !self.is_full() {
            input.expect(end.saturating_sub(input.offset()))?;
            match input.read(self.spare())? {
                0 => return Err(input.truncated(PIXEL_DATA)),
                count => self.commit(count),
            }
        }
        Ok(())
    }
}
