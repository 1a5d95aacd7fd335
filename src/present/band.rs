//! Stored bands as RGBA.

use crate::Result;
use crate::input::Input;
use crate::pixel::{Converter, Layout, Rgba};
use crate::stored::{Area, PixelData, Raster, Rows};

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

    /// Decodes the next band, or returns false if the frame is complete.
    pub(super) fn advance(&mut self, data: &mut dyn PixelData, input: &mut Input) -> Result<bool> {
        if !self.rows.advance(data, input)? {
            return Ok(false);
        }
        if let Err(pixel) = self.convert() {
            self.rows.reject(pixel, data, "has an index outside the colormap")?;
        }
        Ok(true)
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
