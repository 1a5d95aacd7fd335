//! Grey and RGB to RGBA of 16 bits or of floats.

use core::arch::wasm32::*;

use super::floats::{scale_singles, singles_of_halves, words_of_halves};
use super::stored::{Stored, integer_word};
use super::vector::load;
use crate::simd::{LANES, Places};

const WORD_ALPHA: v128 = u16x8(0, 0, 0, u16::MAX, 0, 0, 0, u16::MAX);

/// Converts the first pixels to 16 bits, and says how many.
pub(crate) fn convert_to_words(places: &Places, bytes: &[u8], rgba: &mut [u8]) -> usize {
    const PAIR: usize = 2;
    if places.is_premultiplied {
        return 0;
    }
    let (stored, pairs) = (Stored { bytes, places }, rgba.as_chunks_mut().0);
    if let Some(words) = stored.words() {
        return PAIR * stored.fill(pairs, PAIR, words);
    }
    if let (Some(order), Some(_)) = (stored.half_order(), stored.missing_alpha()) {
        let opaque = stored.inverted(WORD_ALPHA);
        return PAIR
            * stored.fill(pairs, PAIR, |bytes| {
                Some(v128_or(
                    words_of_halves(i8x16_swizzle(load(bytes.first_chunk()?), order)),
                    opaque,
                ))
            });
    }
    let Some(singles) = stored.singles() else { return 0 };
    PAIR * stored.fill(pairs, PAIR, |bytes| {
        let [first, second] = [singles(bytes)?, singles(bytes.get(places.len..)?)?];
        Some(u16x8_narrow_i32x4(scale_singles(first, 65535.0), scale_singles(second, 65535.0)))
    })
}

/// Converts the first pixels to floats, and says how many.
pub(crate) fn convert_to_singles(places: &Places, bytes: &[u8], rgba: &mut [u8]) -> usize {
    let (stored, pixels) = (Stored { bytes, places }, rgba.as_chunks_mut::<LANES>().0);
    let share =
        |words| f32x4_div(f32x4_convert_i32x4(u32x4_extend_low_u16x8(words)), f32x4_splat(65535.0));
    match (stored.words(), stored.halves(), stored.singles()) {
        _ if places.is_premultiplied => 0,
        (Some(words), ..) => stored.fill(pixels, 1, |bytes| words(bytes).map(share)),
        (_, Some(halves), _) => stored.fill(pixels, 1, halves),
        (.., Some(singles)) => stored.fill(pixels, 1, singles),
        _ => 0,
    }
}

/// Each of these gives a way to read the pixels at the start of some bytes, with straight alpha.
impl Stored<'_> {
    /// Two pixels of integers, as words.
    fn words(&self) -> Option<impl Fn(&[u8]) -> Option<v128>> {
        let (order, inverted) = (self.word_order(integer_word)?, self.inverted(WORD_ALPHA));
        Some(move |bytes: &[u8]| {
            Some(v128_xor(i8x16_swizzle(load(bytes.first_chunk()?), order), inverted))
        })
    }

    /// One pixel of halves, as singles.
    fn halves(&self) -> Option<impl Fn(&[u8]) -> Option<v128>> {
        let (order, opaque) = (self.half_order()?, self.missing_alpha()?);
        Some(move |bytes: &[u8]| {
            let halves = i8x16_swizzle(load(bytes.first_chunk()?), order);
            Some(v128_or(singles_of_halves(halves), opaque))
        })
    }

    /// One pixel of singles.
    fn singles(&self) -> Option<impl Fn(&[u8]) -> Option<v128>> {
        let (order, opaque) = (self.single_order()?, self.missing_alpha()?);
        Some(move |bytes: &[u8]| {
            Some(v128_or(i8x16_swizzle(load(bytes.first_chunk()?), order), opaque))
        })
    }

    /// The bits to add to a pixel of floats. None will do if a stored alpha has to be inverted.
    fn missing_alpha(&self) -> Option<v128> {
        let is_opacity = self.places.inverts_alpha && self.places.samples[3].is_some();
        (!is_opacity).then(|| self.inverted(f32x4(0.0, 0.0, 0.0, 1.0)))
    }
}
