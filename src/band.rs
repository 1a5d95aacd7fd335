//! Pulls stored samples through pixel conversion, a cache-sized piece at a time.

use crate::input::Input;
use crate::pixel::{Converter, Layout, Rgba};
use crate::stored::{Buffer, PixelData, Raster};
use crate::{Error, Result};

/// Neither the stored nor the converted form of a band is much larger than this.
const BAND_BYTES: usize = 256 << 10;

/// A decoded rectangle of a frame: some whole rows, or a piece of one very long row.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Band<'a> {
    /// The first column, counted from 0 whatever the file's origin.
    pub x: u32,
    /// The first row, counted from 0 whatever the file's origin.
    pub y: u32,
    /// Columns.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// Rows from the top, four bytes a pixel: 8-bit sRGB with straight alpha.
    pub rgba: &'a [u8],
}

#[derive(Clone, Copy, Default)]
struct Area {
    x: u32,
    y: u32,
    width: u32,
    height: u32,
}

pub(crate) struct Bands {
    raster: Raster,
    converter: Converter,
    bits_per_pixel: u64,
    area: Area,
    stored: Vec<u8>,
    rgba: Vec<Rgba>,
    /// Stored bytes before the current band.
    position: u64,
    /// Held back until the good rows before it have been yielded.
    failure: Option<Error>,
}

impl Bands {
    pub(crate) fn new(raster: Raster, layout: Layout) -> Self {
        Self {
            raster,
            bits_per_pixel: layout.bits_per_pixel as u64,
            converter: Converter::new(layout),
            area: Area::default(),
            stored: Vec::new(),
            rgba: Vec::new(),
            position: 0,
            failure: None,
        }
    }

    pub(crate) fn current(&self) -> Band<'_> {
        let Area { x, y, width, height } = self.area;
        let rgba = self.rgba[..width as usize * height as usize].as_flattened();
        Band { x, y, width, height, rgba }
    }

    /// Decodes the next band, or returns false if the frame is complete.
    pub(crate) fn advance(&mut self, data: &mut dyn PixelData, input: &mut Input) -> Result<bool> {
        if let Some(error) = self.failure.take() {
            return Err(error);
        }
        self.area = self.next_area();
        if self.area.height == 0 {
            return Ok(false);
        }
        let row_len = self.stored_row_len();
        self.position += self.stored.len() as u64;
        self.stored.resize(row_len * self.area.height as usize, 0);

        let band_offset = input.offset();
        let mut buffer = Buffer::new(&mut self.stored);
        self.failure = data.read(input, &mut buffer).err();
        self.area.height = (buffer.filled() / row_len) as u32;

        if let Err(pixel) = self.convert(row_len) {
            let (column, row) =
                (pixel % self.area.width as usize, pixel / self.area.width as usize);
            let byte = (row * row_len) as u64 + column as u64 * self.bits_per_pixel / 8;
            let offset = data.offset_of(self.position + byte).unwrap_or(band_offset);
            let (x, y) = (self.area.x + column as u32, self.area.y + row as u32);
            let cause = format!("pixel {x},{y} has an index outside the colormap");
            self.failure = Some(Error::corrupt(offset, cause));
            self.area.height = row as u32;
        }
        match self.failure.take_if(|_| self.area.height == 0) {
            Some(error) => Err(error),
            None => Ok(true),
        }
    }

    fn next_area(&self) -> Area {
        let Raster { width, height, lead, .. } = self.raster;
        let (x, y) = match self.area.x + self.area.width {
            x if x < width => (x, self.area.y),
            _ => (0, self.area.y + self.area.height),
        };
        // A multiple of 8, so that the pieces of a row meet at byte boundaries.
        let capacity = (BAND_BYTES as u64 / self.bits_per_pixel.max(32)).max(1) as u32 * 8;
        let (columns, rows) = match capacity / width {
            0 if x == 0 => (capacity - lead, 1),
            0 => (capacity, 1),
            rows => (width, rows),
        };
        Area { x, y, width: columns.min(width - x), height: rows.min(height - y) }
    }

    /// The stored bytes in each row of the area, padding included.
    fn stored_row_len(&self) -> usize {
        let byte_of = |x: u32| match x {
            0 => 0,
            x if x == self.raster.width => self.raster.stride,
            x => (u64::from(self.raster.lead) + u64::from(x)) * self.bits_per_pixel / 8,
        };
        (byte_of(self.area.x + self.area.width) - byte_of(self.area.x)) as usize
    }

    /// Fails with the number of the first pixel in the area whose index has no colour.
    fn convert(&mut self, row_len: usize) -> Result<(), usize> {
        let width = self.area.width as usize;
        self.rgba.resize(width * self.area.height as usize, Rgba::default());
        if row_len as u64 * 8 == width as u64 * self.bits_per_pixel {
            return self.converter.convert(&self.stored, 0, &mut self.rgba);
        }
        let lead = if self.area.x == 0 { self.raster.lead as usize } else { 0 };
        let rows = self.stored.chunks_exact(row_len).zip(self.rgba.chunks_exact_mut(width));
        rows.enumerate().try_for_each(|(row, (stored, rgba))| {
            self.converter.convert(stored, lead, rgba).map_err(|column| row * width + column)
        })
    }
}
