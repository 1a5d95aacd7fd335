//! Grey and RGB to RGBA8, four pixels at a time.

use core::arch::wasm32::*;

use super::floats::{levels_of_halves, scale_singles};
use super::stored::{Stored, integer_word};
use super::vector::{NO_LANE, from_fn, load, store};
use crate::simd::{LANES, Place, Places};

/// The pixels in a vector.
const GROUP: usize = 4;
const ALPHA: v128 = u32x4(0xff00_0000, 0xff00_0000, 0xff00_0000, 0xff00_0000);
const ONE: v128 = u32x4(1, 1, 1, 1);
const ZERO: v128 = u32x4(0, 0, 0, 0);

/// Converts the first pixels, and says how many.
pub(crate) fn convert(places: &Places, bytes: &[u8], rgba: &mut [u8]) -> usize {
    let (stored, groups) = (Stored { bytes, places }, rgba.as_chunks_mut().0);
    let count = (stored.byte_levels(groups))
        .or_else(|| stored.word_levels(groups))
        .or_else(|| stored.field_levels(groups))
        .or_else(|| stored.half_levels(groups))
        .or_else(|| stored.single_levels(groups))
        .unwrap_or(0);
    if places.is_premultiplied {
        groups[..count].iter_mut().for_each(unpremultiply);
    }
    count * GROUP
}

impl Stored<'_> {
    /// Samples of one byte only have to be moved.
    fn byte_levels(&self, groups: &mut [[u8; LANES]]) -> Option<usize> {
        let offsets = self.locate(LANES / GROUP, |sample| match sample {
            Place::Byte(offset) => Some(offset),
            _ => None,
        })?;
        let order =
            from_fn(|lane| offsets[lane % 4].map_or(NO_LANE, |at| lane / 4 * self.places.len + at));
        Some(
            self.fill_groups(groups, |bytes| {
                Some(i8x16_swizzle(load(bytes.first_chunk()?), order))
            }),
        )
    }

    fn word_levels(&self, groups: &mut [[u8; LANES]]) -> Option<usize> {
        Some(self.fill_by_pairs(groups, self.word_order(integer_word)?, |words| {
            // The nearest level is (word + 128) / 257.
            let rounded = u16x8_add_sat(words, u16x8_splat(0x80));
            u16x8_shr(u16x8_sub(rounded, u16x8_shr(rounded, 8)), 8)
        }))
    }

    fn half_levels(&self, groups: &mut [[u8; LANES]]) -> Option<usize> {
        Some(self.fill_by_pairs(groups, self.half_order()?, levels_of_halves))
    }

    fn single_levels(&self, groups: &mut [[u8; LANES]]) -> Option<usize> {
        let (order, len) = (self.single_order()?, self.places.len);
        Some(self.fill_groups(groups, |bytes| {
            let [first, second, third, fourth] = [
                bytes.first_chunk()?,
                bytes.get(len..)?.first_chunk()?,
                bytes.get(2 * len..)?.first_chunk()?,
                bytes.get(3 * len..)?.first_chunk()?,
            ];
            let (early, late) =
                (levels_of_pair(first, second, order), levels_of_pair(third, fourth, order));
            Some(u8x16_narrow_i16x8(early, late))
        }))
    }

    /// Bit fields, as in `r5g6b5`.
    fn field_levels(&self, groups: &mut [[u8; LANES]]) -> Option<usize> {
        let fields = self.locate(LANES / GROUP, |sample| match sample {
            Place::Byte(offset) => Some(Field::new(8 * offset, 8)),
            Place::Bits(shift, width) => Some(Field::new(shift, width)),
            _ => None,
        })?;
        let [red, green, blue, alpha] = fields.map(|field| field.unwrap_or(Field::ABSENT));
        let order = from_fn(|lane| lane / 4 * self.places.len + lane % 4);
        Some(self.fill_groups(groups, |bytes| {
            let pixels = i8x16_swizzle(load(bytes.first_chunk()?), order);
            let color = join(red.levels(pixels), green.levels(pixels), blue.levels(pixels));
            Some(v128_or(color, u32x4_shl(alpha.levels(pixels), 24)))
        }))
    }

    /// For samples of 16 bits, which `order` finds two pixels at a time.
    #[inline]
    fn fill_by_pairs(
        &self,
        groups: &mut [[u8; LANES]],
        order: v128,
        levels: impl Fn(v128) -> v128,
    ) -> usize {
        let pair_len = 2 * self.places.len;
        self.fill_groups(groups, |bytes| {
            let second = levels(i8x16_swizzle(load(bytes.get(pair_len..)?.first_chunk()?), order));
            Some(u8x16_narrow_i16x8(
                levels(i8x16_swizzle(load(bytes.first_chunk()?), order)),
                second,
            ))
        })
    }

    #[inline]
    fn fill_groups(
        &self,
        groups: &mut [[u8; LANES]],
        read: impl Fn(&[u8]) -> Option<v128>,
    ) -> usize {
        let inverted = self.inverted(ALPHA);
        self.fill(groups, GROUP, |bytes| Some(v128_xor(read(bytes)?, inverted)))
    }
}

/// Two pixels of singles, with each level in a word.
#[expect(clippy::inline_always, reason = "a build for size would call it for each pair")]
#[inline(always)]
fn levels_of_pair(first: &[u8; LANES], second: &[u8; LANES], order: v128) -> v128 {
    let first = scale_singles(i8x16_swizzle(load(first), order), 255.0);
    u16x8_narrow_i32x4(first, scale_singles(i8x16_swizzle(load(second), order), 255.0))
}

/// Some bits of a pixel, and how to repeat them until they fill a byte.
#[derive(Clone, Copy)]
struct Field {
    shift: u32,
    mask: v128,
    /// Lays copies of the field end to end, from bit 15 down.
    repeater: v128,
}

impl Field {
    const ABSENT: Self = Self { shift: 0, mask: ZERO, repeater: ZERO };

    fn new(shift: usize, width: usize) -> Self {
        let repeater = (1..=8_usize.div_ceil(width)).map(|copy| 1 << (16 - copy * width)).sum();
        let mask = u32x4_splat((1 << width) - 1);
        Self { shift: shift as u32, mask, repeater: u32x4_splat(repeater) }
    }

    #[inline]
    fn levels(&self, pixels: v128) -> v128 {
        let values = v128_and(u32x4_shr(pixels, self.shift), self.mask);
        u32x4_shr(u16x8_mul(values, self.repeater), 8)
    }
}

/// A quotient that is not whole is at least 1/255 from one that is, so `f32` floors it exactly.
fn unpremultiply(group: &mut [u8; LANES]) {
    let pixels = load(group);
    if !v128_any_true(v128_andnot(ALPHA, pixels)) {
        return;
    }
    let alpha = u32x4_shr(pixels, 24);
    let (half, divisor) = (u32x4_shr(alpha, 1), f32x4_convert_i32x4(i32x4_max(alpha, ONE)));
    let straight = |stored: v128| {
        let level = u8x16_min(stored, alpha);
        let dividend = i32x4_add(i32x4_sub(u32x4_shl(level, 8), level), half);
        i32x4_trunc_sat_f32x4(f32x4_div(f32x4_convert_i32x4(dividend), divisor))
    };
    let (green, blue) = (u32x4_shr(pixels, 8), u32x4_shr(pixels, 16));
    let color = join(straight(pixels), straight(green), straight(blue));
    store(group, v128_or(color, v128_and(pixels, ALPHA)));
}

#[inline]
fn join(red: v128, green: v128, blue: v128) -> v128 {
    v128_or(red, v128_or(u32x4_shl(green, 8), u32x4_shl(blue, 16)))
}

/// How many of the first bytes are sure to be below `limit`.
pub(crate) fn count_below(limit: u8, bytes: &[u8]) -> usize {
    let limit = u8x16_splat(limit);
    let is_below = |vector: &&[u8; LANES]| u8x16_all_true(u8x16_lt(load(vector), limit));
    LANES * bytes.as_chunks().0.iter().take_while(is_below).count()
}
