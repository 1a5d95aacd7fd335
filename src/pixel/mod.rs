//! Stored samples to RGBA8, written once for all formats.
//!
//! A format describes its pixels as a [`Layout`]. [`general`] can convert any layout and defines
//! the right answer; a [`Converter`] picks a faster way to the same answer where there is one.

mod alpha;
pub(crate) mod color;
mod float;
mod general;
mod layout;
mod sample;
mod shuffle;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use layout::{Alpha, AlphaKind, Color, Layout, Span};
pub(crate) use sample::{ByteOrder, Sample, widen};
use shuffle::Shuffle;
use table::Table;

use crate::simd;

pub(crate) type Rgba = [u8; 4];

pub(crate) struct Converter {
    layout: Layout,
    vector: Option<simd::Places>,
    /// For the pixels that SIMD leaves.
    scalar: Scalar,
}

enum Scalar {
    Table(Table),
    Shuffle(Shuffle),
    General,
}

impl Converter {
    pub(crate) fn new(layout: Layout) -> Self {
        let scalar = if layout.bits_per_pixel <= 8 {
            Scalar::Table(Table::new(&layout))
        } else {
            Shuffle::new(&layout).map_or(Scalar::General, Scalar::Shuffle)
        };
        Self { vector: layout.places(), layout, scalar }
    }

    /// Fills `rgba` from the pixels in `stored`, passing over `lead` unused ones in its first byte.
    /// Fails with the number of the first pixel whose index has no colour; those before it are good.
    pub(crate) fn convert(
        &self,
        stored: &[u8],
        lead: usize,
        rgba: &mut [Rgba],
    ) -> Result<(), usize> {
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

/// Converts a stored colormap whose entries are `entry_len` bytes of direct `color`.
pub(crate) fn palette(stored: &[u8], entry_len: usize, color: Color) -> Vec<Rgba> {
    let layout = Layout { bits_per_pixel: entry_len * 8, color, alpha: None };
    let mut palette = vec![Rgba::default(); stored.len() / entry_len];
    let outcome = general::convert(&layout, stored, &mut palette);
    debug_assert!(outcome.is_ok(), "direct colour has no index to be out of range");
    palette
}

pub(crate) const fn gray(level: u8) -> Rgba {
    [level, level, level, u8::MAX]
}
