//! Rectangles of pixels, and how a frame is divided into *bands*: strips of rows that are decoded
//! one at a time.

use crate::{Error, Result};

/// The approximate maximum size of a band in bytes. The limit applies both to its stored pixels and
/// to their 8-bit RGBA.
pub(crate) const BAND_BYTES: u32 = 256 << 10;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Area {
    pub(crate) x: u32,
    pub(crate) y: u32,
    pub(crate) width: u32,
    pub(crate) height: u32,
}

impl Area {
    pub(crate) fn whole(width: u32, height: u32) -> Self {
        Self { x: 0, y: 0, width, height }
    }

    /// The number of pixels.
    pub(crate) fn count(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// The number of pixels as a `usize`, for an area that fits in memory.
    pub(crate) fn pixels(self) -> usize {
        self.width as usize * self.height as usize
    }

    /// Returns an empty vector with capacity for `each` items per pixel. If allocation fails, the
    /// error names `what` and the file offset `offset`.
    pub(crate) fn reserve<T>(self, each: usize, what: &str, offset: u64) -> Result<Vec<T>> {
        let len = (self.width as usize).saturating_mul(self.height as usize).saturating_mul(each);
        let mut pixels = Vec::new();
        pixels.try_reserve_exact(len).map_err(|_| Error::out_of_memory(offset, what))?;
        Ok(pixels)
    }

    /// Returns the row-major index of a point in the area, or `None` if the point is outside it.
    pub(crate) fn index_of(self, x: u32, y: u32) -> Option<usize> {
        let column = x.checked_sub(self.x)?;
        let row = y.checked_sub(self.y)?;
        (column < self.width && row < self.height)
            .then(|| row as usize * self.width as usize + column as usize)
    }

    /// Returns the band after this one: some whole rows, or a piece of a very long row. Call it on
    /// `Area::default()` for the first band. After the last band, the result has a height of 0.
    ///
    /// `lead` unused pixels precede each row, and a band takes about `len` bytes.
    pub(crate) fn next_band(self, frame: Self, bits_per_pixel: usize, lead: u32, len: u32) -> Self {
        let (x, y) = match self.x + self.width {
            x if x < frame.width => (x, self.y),
            _ => (0, self.y + self.height),
        };
        // A multiple of 8, so that the pieces of a row meet at byte boundaries.
        let capacity = (u64::from(len) / bits_per_pixel.max(32) as u64).max(1) as u32 * 8;
        let (columns, rows) = match capacity / frame.width {
            0 if x == 0 => (capacity - lead, 1),
            0 => (capacity, 1),
            rows => (frame.width, rows),
        };
        Self { x, y, width: columns.min(frame.width - x), height: rows.min(frame.height - y) }
    }
}

/// A rectangle of a frame, as rows of pixels that each take the same number of bytes.
#[derive(Debug)]
pub struct RawBand<'a> {
    pub(crate) area: Area,
    pub(crate) bytes: &'a [u8],
    pub(crate) frame_width: u32,
}

impl<'a> RawBand<'a> {
    /// The number of pixels in the band, which is never 0.
    #[must_use]
    pub fn pixels(&self) -> usize {
        self.area.pixels()
    }

    /// Splits the band into slices for copying into a buffer that holds the whole frame. Each slice
    /// is contiguous in that buffer, and comes with its byte offset there.
    pub fn slices(&self) -> impl Iterator<Item = (u64, &'a [u8])> + use<'a> {
        let Area { x, y, width, height } = self.area;
        let frame_width = self.frame_width;
        let pixel_len = self.bytes.len() / self.pixels();
        let rows = if width == frame_width { height } else { 1 };
        let slices = self.bytes.chunks(rows as usize * width as usize * pixel_len.max(1));
        let offset = move |y: u64| (y * u64::from(frame_width) + u64::from(x)) * pixel_len as u64;
        (y.into()..).map(offset).zip(slices)
    }
}
