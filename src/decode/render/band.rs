//! Stored bands as RGBA.

use crate::Result;
use crate::decode::cursor::Walker;
use crate::input::Source;
use crate::pixel::{Converter, Layout, Rgba};
use crate::raster::{Area, Raster, Rows};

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

impl<'a> Band<'a> {
    pub(super) fn new(Area { x, y, width, height }: Area, rgba: &'a [Rgba]) -> Self {
        Self { x, y, width, height, rgba: rgba.as_flattened() }
    }
}

pub(super) struct Bands {
    rows: Rows,
    converter: Converter,
    rgba: Vec<Rgba>,
}

impl Bands {
    pub(super) fn new(raster: Raster, layout: Layout) -> Self {
        Self { rows: Rows::new(raster), converter: Converter::new(layout), rgba: Vec::new() }
    }

    pub(super) fn current(&self) -> (Area, &[Rgba]) {
        (self.rows.area(), &self.rgba[..self.rows.area().pixels()])
    }

    /// Decodes the next band, which may be empty. Returns false if no more will come.
    pub(super) fn advance(&mut self, walker: &mut Walker<impl Source>) -> Result<bool> {
        if !walker.advance(&mut self.rows)? {
            return Ok(false);
        }
        if self.rows.area().height > 0
            && let Err(number) = self.convert()
            && let Some(pixels) = walker.pixels()
        {
            let cause = "has an index outside the colormap";
            let fault = self.rows.fault_at(number, pixels.data.as_ref(), cause);
            if walker.options.partial {
                walker.note_lost_pixels(&fault);
                self.convert_singly(number);
            } else {
                self.rows.cut(number / self.rows.area().width as usize, fault);
            }
        }
        Ok(true)
    }

    /// From pixel `first` on, leaves just those transparent whose index has no colour.
    fn convert_singly(&mut self, first: usize) {
        for (number, rgba) in (first..).zip(self.rgba[first..].chunks_mut(1)) {
            if self.rows.with_pixel(number, |pixel| self.converter.convert(pixel, 0, rgba)).is_err()
            {
                rgba[0] = Rgba::default();
            }
        }
    }

    /// Fails with the number of the first pixel in the band whose index has no colour.
    fn convert(&mut self) -> Result<(), usize> {
        self.rgba.resize(self.rows.area().pixels(), Rgba::default());
        let (stretches, len) = self.rows.stretches();
        for (number, (stored, rgba)) in stretches.zip(self.rgba.chunks_exact_mut(len)).enumerate() {
            self.converter
                .convert(stored, self.rows.lead(), rgba)
                .map_err(|at| number * len + at)?;
        }
        Ok(())
    }
}
