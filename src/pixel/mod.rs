//! Converts stored pixels to RGBA, for all formats.
//!
//! A format describes what the bits of its pixels mean with a [`Layout`]. [`general`] can convert
//! any layout to 8 bits, and defines the correct result. A [`PixelDecoder`] picks a faster path to
//! the same result where there is one. [`deep`] converts to 16 bits and floats.
//!
//! Throughout, a *level* is an integer output value, from 0 to 255 unless stated otherwise. A
//! *word* is 16 bits. *Halves* and *singles* are floats of 16 and 32 bits.

mod alpha;
pub(crate) mod color;
mod deep;
mod estimate;
mod float;
mod format;
mod general;
mod layout;
mod linear;
mod palette;
mod sample;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use alpha::unpremultiply;
use deep::Deep;
use estimate::Estimator;
pub(crate) use format::UnitRgba;
pub(crate) use layout::{Alpha, AlphaKind, Color, Layout, Span};
use linear::LinearRgb;
pub(crate) use palette::Palette;
pub(crate) use sample::{ByteOrder, Sample, widen};
use table::Table;

use crate::{PixelFormat, simd};

pub(crate) type Rgba = [u8; 4];

/// Converts the stored pixels of one frame to a [`PixelFormat`].
pub(crate) struct PixelDecoder {
    layout: Layout,
    format: PixelFormat,
    vector_path: Option<VectorPath>,
    scalar_path: ScalarPath,
}

/// A SIMD conversion. It converts all but the last few pixels of each call, or none if no kernel
/// supports the layout.
enum VectorPath {
    Direct(simd::Places),
    Linear(LinearRgb),
}

/// Converts the pixels that the SIMD conversion, [`VectorPath`], did not.
enum ScalarPath {
    Table(Table),
    General,
    Deep(Deep),
    Estimate(Estimator),
}

impl PixelDecoder {
    /// Chooses the SIMD and scalar conversions for a frame. `pixels` is the frame's pixel count,
    /// which decides whether lookup tables are worth building.
    pub(crate) fn new(layout: Layout, format: PixelFormat, pixels: u64) -> Self {
        let vector_path = match layout.places() {
            Some(places) => Some(VectorPath::Direct(places)),
            None if format.is_deep() => None,
            None => LinearRgb::new(&layout, pixels).map(VectorPath::Linear),
        };
        let scalar_path = if format.is_deep() {
            ScalarPath::Deep(Deep::new(&layout, format))
        } else if layout.bits_per_pixel <= 8 {
            ScalarPath::Table(Table::new(&layout))
        } else {
            Estimator::new(&layout, pixels).map_or(ScalarPath::General, ScalarPath::Estimate)
        };
        Self { layout, format, vector_path, scalar_path }
    }

    /// Fills `target` from the pixels in `stored`, skipping `lead` unused pixels in the first byte.
    ///
    /// If a palette index is out of range, the error is the position of the first such pixel. The
    /// pixels before it have been converted.
    pub(crate) fn convert(
        &self,
        stored: &[u8],
        lead: usize,
        target: &mut [u8],
    ) -> Result<(), usize> {
        let done = self.convert_vectors(stored, target);
        let stored = &stored[done * (self.layout.bits_per_pixel / 8)..];
        let target = &mut target[done * self.format.pixel_len()..];
        let outcome = match &self.scalar_path {
            ScalarPath::Deep(deep) => deep.convert(&self.layout, stored, lead, target),
            ScalarPath::Estimate(estimator) => {
                estimator.convert(&self.layout, stored, target.as_chunks_mut().0);
                Ok(())
            }
            ScalarPath::Table(table) => table.convert(stored, lead, target.as_chunks_mut().0),
            ScalarPath::General => general::convert(&self.layout, stored, target.as_chunks_mut().0),
        };
        outcome.map_err(|number| done + number)
    }

    /// Converts as many leading pixels as the [`VectorPath`] can, and returns their count.
    fn convert_vectors(&self, stored: &[u8], target: &mut [u8]) -> usize {
        match &self.vector_path {
            // The SIMD kernels write little-endian values, so big-endian targets do not use them.
            _ if cfg!(target_endian = "big") => 0,
            None => 0,
            Some(VectorPath::Linear(linear)) => linear.convert(stored, target.as_chunks_mut().0),
            Some(VectorPath::Direct(places)) => match self.format {
                PixelFormat::Rgba8 => simd::convert_to_rgba8(places, stored, target),
                PixelFormat::Rgba16 => simd::convert_to_rgba16(places, stored, target),
                PixelFormat::RgbaFloat => simd::convert_to_rgba_float(places, stored, target),
            },
        }
    }
}

pub(crate) const fn gray(level: u8) -> Rgba {
    [level, level, level, u8::MAX]
}
