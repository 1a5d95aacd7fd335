//! Stored samples to RGBA, written once for all formats.
//!
//! A format describes its pixels as a [`Layout`]. [`general`] can convert any layout to 8 bits and
//! defines the right answer; a [`Converter`] picks a faster way to the same answer where there is
//! one. [`deep`] gives more bits.

mod alpha;
pub(crate) mod color;
mod deep;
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
pub(crate) use format::UnitRgba;
pub(crate) use layout::{Alpha, AlphaKind, Color, Layout, Span};
pub(crate) use palette::Palette;
pub(crate) use sample::{ByteOrder, Sample, widen};
use shuffle::Shuffle;
use table::Table;

use crate::{PixelFormat, lean, simd};

pub(crate) type Rgba = [u8; 4];

pub(crate) struct Converter {
    layout: Layout,
    vector: Option<simd::Places>,
    /// For the pixels that SIMD leaves.
    scalar: Scalar,
    /// Takes the place of both, for more than 8 bits.
    deep: Option<Deep>,
}

enum Scalar {
    Table(Table),
    Shuffle(Shuffle),
    General,
}

impl Converter {
    pub(crate) fn new(layout: Layout, format: PixelFormat) -> Self {
        let scalar = if layout.bits_per_pixel <= 8 {
            Scalar::Table(Table::new(&layout))
        } else {
            Shuffle::new(&layout).map_or(Scalar::General, Scalar::Shuffle)
        };
        let deep = format.is_deep().then(|| Deep::new(&layout, format));
        Self { vector: layout.places(), layout, scalar, deep }
    }

    /// Fills `target` from the pixels in `stored`, passing over `lead` unused ones in its first byte.
    /// Fails with the number of the first pixel whose index has no colour; those before it are good.
    pub(crate) fn convert(
        &self,
        stored: &[u8],
        lead: usize,
        target: &mut [u8],
    ) -> Result<(), usize> {
        if let Some(deep) = self.deep.as_ref().filter(|_| lean::require_full().is_ok()) {
            return deep.convert(&self.layout, stored, lead, target);
        }
        let rgba: &mut [Rgba] = target.as_chunks_mut().0;
        let by_vector = |places| simd::convert(places, stored, rgba.as_flattened_mut());
        let done = self.vector.as_ref().map_or(0, by_vector);
        let (stored, rgba) =
            (&stored[done * (self.layout.bits_per_pixel / 8)..], &mut rgba[done..]);
        let outcome = match &self.scalar {
            Scalar::Table(table) => table.convert(stored, lead, rgba),
            Scalar::Shuffle(shuffle) => {
                shuffle.convert(stored, rgba);
                Ok(())
            }
            Scalar::General => general::convert(&self.layout, stored, rgba),
        };
        outcome.map_err(|number| done + number)
    }
}

pub(crate) const fn gray(level: u8) -> Rgba {
    [level, level, level, u8::MAX]
}
