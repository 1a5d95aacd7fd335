//! Reads a frame's stored rows one *band* at a time. A band is a strip of rows that fits in the CPU
//! cache.

use super::{Area, BAND_BYTES, Buffer, PixelData, Raster};
use crate::input::Input;
use crate::{Error, Result};

/// The current band of a frame's stored rows.
pub(crate) struct Rows {
    raster: Raster,
    /// The approximate number of bytes in a band.
    band_len: u32,
    area: Area,
    bytes: Vec<u8>,
    /// The number of stored bytes in each row of the band, padding included.
    row_len: usize,
    /// The number of stored bytes before the band.
    position: u64,
    /// The file offset at which reading of the band began.
    offset: u64,
    /// An error for the next call of `advance` to return, once the valid rows before it have been
    /// used.
    failure: Option<Error>,
    unfinished: Option<Unfinished>,
}

/// A partly read band, whose remaining input has not arrived yet.
struct Unfinished {
    area: Area,
    filled: usize,
    previewed_rows: u32,
}

impl Rows {
    pub(crate) fn new(raster: Raster) -> Self {
        Self {
            raster,
            band_len: BAND_BYTES,
            area: Area::default(),
            bytes: Vec::new(),
            row_len: 0,
            position: 0,
            offset: 0,
            failure: None,
            unfinished: None,
        }
    }

    /// Makes bands 12 times as large, for a frame that will be rotated. Rotation turns each column
    /// of a band into a piece of an output row. Taller bands give longer pieces, which are faster
    /// to copy into place.
    pub(crate) fn make_bands_tall(&mut self) {
        self.band_len = 12 * BAND_BYTES;
    }

    pub(crate) fn raster(&self) -> Raster {
        self.raster
    }

    pub(crate) fn area(&self) -> Area {
        self.area
    }

    /// Reads the next band, or returns false if the frame is complete. An error ends the band
    /// early, perhaps before its first row, and is returned by the next call. If some of the band's
    /// input has not arrived yet, the band is empty, and the next call continues it.
    pub(crate) fn advance(&mut self, data: &mut dyn PixelData, input: &mut Input) -> Result<bool> {
        if let Some(error) = self.failure.take() {
            return Err(error);
        }
        let Some(mut band) = self.unfinished.take().or_else(|| self.begin_band(input)) else {
            return Ok(false);
        };
        self.area = band.area;
        let mut buffer = Buffer::new(&mut self.bytes);
        buffer.commit(band.filled);
        let outcome = data.read(input, &mut buffer);
        band.filled = buffer.filled();
        match outcome {
            Ok(()) => {}
            Err(error) if error.is_waiting() => {
                self.area.height = 0;
                self.unfinished = Some(band);
            }
            Err(error) => self.end_early(band.filled / self.row_len, error),
        }
        Ok(true)
    }

    fn begin_band(&mut self, input: &Input) -> Option<Unfinished> {
        let Raster { bits_per_pixel, lead, .. } = self.raster;
        self.area = self.area.next_band(self.raster.area(), bits_per_pixel, lead, self.band_len);
        if self.area.height == 0 {
            return None;
        }
        self.row_len = self.stored_row_len();
        self.position += self.bytes.len() as u64;
        self.offset = input.offset();
        self.bytes.resize(self.row_len * self.area.height as usize, 0);
        Some(Unfinished { area: self.area, filled: 0, previewed_rows: 0 })
    }

    /// For a band whose input has only partly arrived, returns a copy of the rows that have been
    /// completed since the last call. Returns `None` if there are no such rows.
    pub(crate) fn preview(&mut self) -> Option<Self> {
        let band = self.unfinished.as_mut()?;
        let first = band.previewed_rows;
        let end = (band.filled / self.row_len) as u32;
        band.previewed_rows = end;
        (first < end).then(|| Self {
            area: Area { y: band.area.y + first, height: end - first, ..band.area },
            bytes: self.bytes[first as usize * self.row_len..end as usize * self.row_len].into(),
            row_len: self.row_len,
            ..Self::new(self.raster)
        })
    }

    /// Empties the band, and makes the next one start at `row`.
    pub(crate) fn go_to(&mut self, row: u32) {
        self.area = Area { y: row, ..Area::default() };
    }

    /// Splits the band's bytes into *stretches*: slices of pixels with no padding between them.
    /// Returns the stretches, and the number of pixels in each. The whole band is one stretch,
    /// unless its rows are padded, in which case each row is one.
    pub(crate) fn stretches(&self) -> (impl Iterator<Item = &[u8]>, usize) {
        let width = self.area.width as usize;
        let height = self.area.height as usize;
        let is_packed = self.row_len * 8 == width * self.raster.bits_per_pixel;
        let rows = if is_packed { height } else { 1 };
        (self.bytes[..self.row_len * height].chunks_exact(self.row_len * rows), width * rows)
    }

    /// The number of unused pixels in the first byte of each of the [`stretches`](Self::stretches).
    pub(crate) fn lead(&self) -> usize {
        if self.area.x == 0 { self.raster.lead as usize } else { 0 }
    }

    /// Applies `read` to the pixel whose index in the band is `number`.
    #[inline]
    pub(crate) fn with_pixel<T>(&self, number: usize, read: impl FnOnce(&[u8]) -> T) -> T {
        let bit = self.bit_of(number);
        self.raster.with_pixel(&self.bytes[bit / 8..], bit % 8, read)
    }

    /// Calls `visit` with the bytes of each of the band's pixels in turn. A pixel smaller than a
    /// byte is passed in the low bits of a byte of its own.
    #[inline]
    pub(crate) fn for_each_pixel(&self, mut visit: impl FnMut(&[u8])) {
        if self.raster.bits_per_pixel < 8 || self.area.height == 0 {
            return (0..self.area.pixels()).for_each(|number| self.with_pixel(number, &mut visit));
        }
        let (stretches, len) = self.stretches();
        for stretch in stretches {
            stretch.chunks_exact(self.raster.bits_per_pixel / 8).take(len).for_each(&mut visit);
        }
    }

    /// Returns the band's byte offset within all the stored rows, and the band's bytes.
    pub(crate) fn stored(&self) -> (u64, &[u8]) {
        let start = u64::from(self.area.y) * self.raster.stride + self.byte_in_row(self.area.x);
        (start, &self.bytes[..self.row_len * self.area.height as usize])
    }

    /// Returns the error for a corrupt pixel, whose index in the band is `number`. `fault`
    /// completes the message "pixel x,y …".
    pub(crate) fn error_at(&self, number: usize, data: &dyn PixelData, fault: &str) -> Error {
        let width = self.area.width as usize;
        let offset = data.offset_of(self.position + self.bit_of(number) as u64 / 8);
        let x = self.area.x + (number % width) as u32;
        let y = self.area.y + (number / width) as u32;
        Error::corrupt(offset.unwrap_or(self.offset), format!("pixel {x},{y} {fault}"))
    }

    /// Ends the band after `good_rows` rows, and keeps `error` for the next call of `advance`.
    pub(crate) fn end_early(&mut self, good_rows: usize, error: Error) {
        self.area.height = good_rows as u32;
        self.failure = Some(error);
    }

    #[inline]
    fn bit_of(&self, number: usize) -> usize {
        let width = self.area.width as usize;
        number / width * self.row_len * 8
            + (self.lead() + number % width) * self.raster.bits_per_pixel
    }

    fn stored_row_len(&self) -> usize {
        (self.byte_in_row(self.area.x + self.area.width) - self.byte_in_row(self.area.x)) as usize
    }

    fn byte_in_row(&self, x: u32) -> u64 {
        match x {
            0 => 0,
            x if x == self.raster.width => self.raster.stride,
            x => self.raster.bit_in_row(x) / 8,
        }
    }
}
