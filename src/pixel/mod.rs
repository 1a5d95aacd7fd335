//! Stored samples to RGBA, written once for all formats.
//!
//! A format describes its pixels as a [`Layout`]. [`general`] can convert any layout to 8 bits and
//! defines the right answer; a [`PixelDecoder`] picks a faster way to the same answer where there is
//! one. [`deep`] gives more bits.

mod alpha;
pub(crate) mod color;
mod deep;
mod estimate;
mod float;
mod format;
mod general;
mod layout;
mod palette;
mod sample;
mod shuffle;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use alpha::unpremultiply;
use deep::Deep;
use estimate::Estimator;
pub(crate) use format::UnitRgba;
pub(crate) use layout::{Alpha, AlphaKind, Color, Layout, Span};
pub(crate) use palette::Palette;
pub(crate) use sample::{ByteOrder, Sample, widen};
use shuffle::Shuffle;
use table::Table;

use crate::{PixelFormat, simd};

pub(crate) type Rgba = [u8; 4];

pub(crate) struct PixelDecoder {
    layout: Layout,
    format: PixelFormat,
    vector: Option<simd::Places>,
    /// For the pixels that SIMD leaves.
    rest: Way,
}

enum Way {
    Table(Table),
    /// Used only without SIMD, which otherwise converts these layouts.
    Shuffle(Shuffle),
    General,
    Deep(Deep),
    Estimate(Estimator),
}

impl PixelDecoder {
    /// For a frame of so many `pixels`.
    pub(crate) fn new(layout: Layout, format: PixelFormat, pixels: u64) -> Self {
        let rest = if format.is_deep() {
            Way::Deep(Deep::new(&layout, format))
        } else if layout.bits_per_pixel <= 8 {
            Way::Table(Table::new(&layout))
        } else if let Some(estimator) = Estimator::new(&layout, pixels) {
            Way::Estimate(estimator)
        } else if simd::IS_PRESENT {
            Way::General
        } else {
            Shuffle::new(&layout).map_or(Way::General, Way::Shuffle)
        };
        Self { vector: layout.places(), layout, format, rest }
    }

    /// Fills `target` from the pixels in `stored`, passing over `lead` unused ones in its first byte.
    /// Fails with the number of the first pixel whose index has no colour; those before it are good.
    pub(crate) fn convert(
        &self,
        stored: &[u8],
        lead: usize,
        target: &mut [u8],
    ) -> Result<(), usize> {
        let done = self.vector.as_ref().map_or(0, |places| match self.format {
            PixelFormat::Rgba16 => simd::convert_to_words(places, stored, target),
            PixelFormat::RgbaFloat => simd::convert_to_singles(places, stored, target),
            PixelFormat::Rgba8 => simd::convert(places, stored, target),
        });
        let stored = &stored[done * (self.layout.bits_per_pixel / 8)..];
        let target = &mut target[done * self.format.pixel_len()..];
        let outcome = match &self.rest {
            Way::Deep(deep) => deep.convert(&self.layout, stored, lead, target),
            Way::Estimate(estimator) => {
                estimator.convert(&self.layout, stored, target.as_chunks_mut().0);
                Ok(())
            }
            Way::Table(table) => table.convert(stored, lead, target.as_chunks_mut().0),
            Way::Shuffle(shuffle) if !simd::IS_PRESENT => {
                shuffle.convert(stored, target.as_chunks_mut().0);
                Ok(())
            }
            _ => general::convert(&self.layout, stored, target.as_chunks_mut().0),
        };
        outcome.map_err(|number| done + number)
    }
}

pub(crate) const fn gray(level: u8) -> Rgba {
    [level, level, level, u8::MAX]
}
