//! Every channel of one pixel.

use super::Value;
use crate::Result;
use crate::decode::cursor::Walker;
use crate::decode::render::Turn;
use crate::input::{Input, Source};
use crate::pixel::Sample;
use crate::raster::{Area, PIXEL_DATA, PixelData, Rows};

pub(crate) struct Probe {
    rows: Rows,
    samples: Vec<Sample>,
    /// Among the stored pixels.
    point: Area,
}

impl Probe {
    pub(crate) fn new(walker: &Walker<impl Source>, turn: Turn, x: u32, y: u32) -> Option<Self> {
        let pixels =
            walker.pixels().filter(|_| x < turn.shown().width && y < turn.shown().height)?;
        Some(Self {
            rows: Rows::new(pixels.raster),
            samples: pixels.channels.iter().map(|&(_, sample)| sample).collect(),
            point: turn.to_stored(Area { x, y, width: 1, height: 1 }),
        })
    }

    /// Takes a short step towards the pixel, and gives its values once it is there.
    pub(crate) fn step(&mut self, walker: &mut Walker<impl Source>) -> Result<Option<Vec<Value>>> {
        let outcome = walker.read_pixels(|data, input| self.seek(data, input)).or_else(|fault| {
            let has_resumed = walker.resume(&mut self.rows, &fault)?;
            if has_resumed && self.rows.area().y <= self.point.y { Ok(None) } else { Err(fault) }
        });
        outcome.inspect_err(|fault| walker.abandon(fault))
    }

    fn seek(&mut self, data: &mut dyn PixelData, input: &mut Input) -> Result<Option<Vec<Value>>> {
        let Area { x, y, .. } = self.point;
        let raster = self.rows.raster();
        let bit = raster.bit_in_row(x);
        if let Some(offset) = data.offset_of(u64::from(y) * raster.stride + bit / 8) {
            input.seek(offset);
            let bytes = input.take(raster.bits_per_pixel.div_ceil(8) as u64, PIXEL_DATA)?;
            return Ok(Some(
                raster.with_pixel(bytes, bit as usize % 8, |pixel| self.values(pixel)),
            ));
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
