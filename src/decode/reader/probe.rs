//! Reads the stored samples of one pixel.

use std::ops::Range;

use crate::Result;
use crate::decode::orientation::Orientation;
use crate::formats::codec::OpenFrame;
use crate::input::Input;
use crate::pixel::Sample;
use crate::raster::{Area, PIXEL_DATA, PixelData, Rows};

/// One stored sample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// An unsigned integer as stored, without scaling: a 5-bit sample is at most 31.
    Integer(u64),
    /// A half-, single- or double-precision float. Colour is nominally 0 to 1, but is never
    /// clamped.
    Float(f64),
}

type MaybeValues = Option<Vec<Value>>;

/// Reads one pixel: by seeking if the rows are uncompressed, and otherwise by decoding up to it.
pub(super) struct Probe {
    pub(super) rows: Rows,
    samples: Vec<Sample>,
    /// The pixel's position in the stored frame.
    point: Area,
}

impl Probe {
    /// Creates a probe for the pixel at `x`, `y` of the frame, after any rotation or mirroring.
    /// Returns `None` if the pixel is outside the frame.
    pub(super) fn new(frame: &OpenFrame, orientation: Orientation, x: u32, y: u32) -> Option<Self> {
        (x < orientation.shown().width && y < orientation.shown().height).then(|| Self {
            rows: Rows::new(frame.raster),
            samples: frame.channels.iter().map(|&(_, sample)| sample).collect(),
            point: orientation.to_stored(Area { x, y, width: 1, height: 1 }),
        })
    }

    /// Whether the pixel is lost to damage, because reading has resumed at a row below it.
    pub(super) fn was_skipped(&self) -> bool {
        self.rows.area().y > self.point.y
    }

    /// Returns the byte range that holds the pixel, if the encoding stores it at a fixed offset.
    pub(super) fn bytes(&self, data: &dyn PixelData) -> Option<Range<u64>> {
        let Area { x, y, .. } = self.point;
        let raster = self.rows.raster();
        let start = data.offset_of(u64::from(y) * raster.stride + raster.bit_in_row(x) / 8)?;
        Some(start..start + raster.bits_per_pixel.div_ceil(8) as u64)
    }

    /// Takes a short step towards the pixel. Returns its values once it has been read.
    pub(super) fn step(
        &mut self,
        data: &mut dyn PixelData,
        input: &mut Input,
    ) -> Result<MaybeValues> {
        let Area { x, y, .. } = self.point;
        let raster = self.rows.raster();
        if let Some(Range { start, end }) = self.bytes(data) {
            input.skip_to(start, PIXEL_DATA)?;
            let bytes = input.take(end - start, PIXEL_DATA)?;
            let bit = raster.bit_in_row(x) % 8;
            return Ok(Some(raster.with_pixel(bytes, bit as usize, |pixel| self.values(pixel))));
        }
        self.rows.advance(data, input)?;
        let number = self.rows.area().index_of(x, y);
        Ok(number.map(|number| self.rows.with_pixel(number, |pixel| self.values(pixel))))
    }

    fn values(&self, pixel: &[u8]) -> Vec<Value> {
        let value = |sample: &Sample| {
            if sample.is_float() {
                Value::Float(sample.read_unit(pixel))
            } else {
                Value::Integer(sample.read(pixel))
            }
        };
        self.samples.iter().map(value).collect()
    }
}
