//! Pixels of two to four bytes whose channels are bytes: converting them only moves bytes about.

use super::{AlphaKind, Layout, Rgba, alpha};
use crate::simd::{Place, Places};

pub(crate) struct Shuffle {
    pixel_len: usize,
    /// Which stored byte each of red, green, blue and alpha is.
    offsets: [usize; 4],
    alpha: Option<AlphaKind>,
}

impl Shuffle {
    pub(super) fn new(layout: &Layout) -> Option<Self> {
        let Places { len: pixel_len, samples, .. } = layout.places()?;
        let [r, g, b, a] = samples.map(|place| match place {
            Some(Place::Byte(offset)) => Some(offset),
            Some(_) => None,
            None => Some(0),
        });
        let (offsets, alpha) = ([r?, g?, b?, a?], layout.alpha.map(|alpha| alpha.kind));
        (2..=4).contains(&pixel_len).then_some(Self { pixel_len, offsets, alpha })
    }

    pub(super) fn convert(&self, stored: &[u8], rgba: &mut [Rgba]) {
        match self.pixel_len {
            2 => self.gather::<2>(stored, rgba),
            3 => self.gather::<3>(stored, rgba),
            _ => self.gather::<4>(stored, rgba),
        }
        if let Some(kind) = self.alpha {
            alpha::straighten(kind, rgba);
        }
    }

    fn gather<const LEN: usize>(&self, stored: &[u8], rgba: &mut [Rgba]) {
        // The `min` changes nothing, but lets the compiler drop the bounds checks.
        let [r, g, b, a] = self.offsets.map(|offset| offset.min(LEN - 1));
        let opaque = if self.alpha.is_some() { 0 } else { u8::MAX };
        for (pixel, rgba) in stored.as_chunks::<LEN>().0.iter().zip(rgba) {
            *rgba = [pixel[r], pixel[g], pixel[b], pixel[a] | opaque];
        }
    }
}
