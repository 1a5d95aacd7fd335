//! Kernels that convert stored pixels to RGBA of 16-bit integers or of floats.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u8x32, u8x64, u16x16};

use super::cmyk::CmykReader;
use super::floats::{SingleRounder, singles_of_halves, words_of_halves};
use super::places::{ColorComponents, Place, Places};
use super::stored::Stored;
use super::vector::widen_words;
use super::vectorized;

/// Converts as many leading pixels as possible, and returns their count. The count is 0 if no
/// kernel supports the pixel layout.
#[inline(never)]
pub(crate) fn convert_to_rgba16(places: &Places, bytes: &[u8], rgba: &mut [u8]) -> usize {
    vectorized!(simd => Stored { simd, bytes, places }.to_rgba16(rgba)).unwrap_or(0)
}

/// Converts as many leading pixels as possible, and returns their count. The count is 0 if no
/// kernel supports the pixel layout.
#[inline(never)]
pub(crate) fn convert_to_rgba_float(places: &Places, bytes: &[u8], rgba: &mut [u8]) -> usize {
    vectorized!(simd => Stored { simd, bytes, places }.to_rgba_float(rgba)).unwrap_or(0)
}

impl<S: Simd> Stored<'_, S> {
    #[inline(always)]
    fn to_rgba16(self, rgba: &mut [u8]) -> Option<usize> {
        if self.places.is_premultiplied {
            return None;
        }
        if let ColorComponents::Cmyk { black } = self.places.model {
            let cmyk = CmykReader::new(self, black)?;
            return Some(self.fill_rgba16(
                rgba,
                #[inline(always)]
                |bytes| cmyk.read(bytes),
            ));
        }
        if let Some(words) = self.gather(Place::as_word) {
            return Some(self.fill_rgba16(
                rgba,
                #[inline(always)]
                |bytes| words.read(bytes),
            ));
        }
        if self.stores_opacity() {
            return None;
        }
        if let Some(halves) = self.gather(Place::as_half) {
            return Some(self.fill_rgba16(
                rgba,
                #[inline(always)]
                |bytes| Some(words_of_halves(halves.read(bytes)?)),
            ));
        }
        let singles = self.gather(Place::as_single)?;
        let rounder = SingleRounder::new(self.simd, 65536.0);
        Some(self.fill_rgba16(
            rgba,
            #[inline(always)]
            |bytes| Some(rounder.round(singles.read(bytes)?)),
        ))
    }

    /// Fills `rgba` with the groups of four pixels that `read` returns. Inverts their alpha if the
    /// layout's `inverts_alpha` is set.
    #[inline(always)]
    fn fill_rgba16(self, rgba: &mut [u8], read: impl Fn(&[u8]) -> Option<u16x16<S>>) -> usize {
        let alpha_flip: u8x32<S> = self.alpha_flip(2);
        self.fill(
            rgba,
            #[inline(always)]
            |bytes| Some(read(bytes)?.to_bytes() ^ alpha_flip),
        )
    }

    #[inline(always)]
    fn to_rgba_float(self, rgba: &mut [u8]) -> Option<usize> {
        if self.places.is_premultiplied || matches!(self.places.model, ColorComponents::Cmyk { .. })
        {
            return None;
        }
        if let Some(words) = self.gather(Place::as_word) {
            let alpha_flip: u8x32<S> = self.alpha_flip(2);
            return Some(self.fill(
                rgba,
                #[inline(always)]
                |bytes| {
                    let words = (words.read::<u8x32<S>>(bytes)? ^ alpha_flip).bitcast();
                    let singles: f32x16<S> = widen_words(words).cast_signed().to_float();
                    Some((singles / 65535.0).to_bytes())
                },
            ));
        }
        if self.stores_opacity() {
            return None;
        }
        let missing_alpha =
            f32x16::splat(self.simd, 1.0).to_bytes() & self.alpha_flip::<u8x64<S>>(4);
        if let Some(halves) = self.gather(Place::as_half) {
            return Some(self.fill(
                rgba,
                #[inline(always)]
                |bytes| Some(singles_of_halves(halves.read(bytes)?).to_bytes() | missing_alpha),
            ));
        }
        let singles = self.gather(Place::as_single)?;
        Some(self.fill(
            rgba,
            #[inline(always)]
            |bytes| Some(singles.read::<u8x64<S>>(bytes)? | missing_alpha),
        ))
    }

    /// Whether the layout has an alpha sample in which 0 is opaque. Such a sample is not supported
    /// as a float: it would have to be subtracted from 1 before rounding, which no kernel does.
    fn stores_opacity(self) -> bool {
        self.places.inverts_alpha && self.places.samples[3].is_some()
    }
}
