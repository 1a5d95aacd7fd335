//! Reading half and single precision, and rounding them to integers.
#![expect(clippy::inline_always, reason = "these are the bodies of the hottest loops")]

use core::arch::wasm32::*;

use super::stored::Stored;
use super::vector::{NO_LANE, from_fn};
use crate::simd::{LANES, Place};

/// As halves.
const ONE: u16 = 0x3c00;
const INFINITY: u16 = 0x7c00;

impl Stored<'_> {
    /// The swizzle that makes two pixels into halves.
    pub(super) fn half_order(&self) -> Option<v128> {
        self.word_order(|place| if let Place::Half(offsets) = place { Some(offsets) } else { None })
    }

    /// The swizzle that makes one pixel into singles.
    pub(super) fn single_order(&self) -> Option<v128> {
        let single = |place| if let Place::Single(offsets) = place { Some(offsets) } else { None };
        let offsets = self.locate(LANES, single)?;
        Some(from_fn(|lane| offsets[lane / 4].map_or(NO_LANE, |single| single[lane % 4])))
    }
}

/// The first four halves, exactly.
#[inline(always)]
pub(super) fn singles_of_halves(halves: v128) -> v128 {
    let signed = i32x4_extend_low_i16x8(halves);
    let magnitude = v128_and(signed, u32x4_splat(0x7fff));
    let is_finite = i32x4_lt(magnitude, u32x4_splat(INFINITY.into()));
    let exponent = v128_andnot(f32x4_splat(f32::INFINITY), is_finite);
    v128_or(v128_or(single_of_magnitude(magnitude), exponent), v128_and(signed, f32x4_splat(-0.0)))
}

/// Four finite halves without their signs, each in the low bits of a lane.
#[inline(always)]
fn single_of_magnitude(bits: v128) -> v128 {
    /// 2 to the difference between the two exponent biases. Scaling also normalises subnormals.
    const REBIAS: f32 = f32::from_bits((127 + 112) << 23);
    f32x4_mul(u32x4_shl(bits, 13), f32x4_splat(REBIAS))
}

/// The nearest levels to eight halves, each in a word. NaN gives 0.
#[inline(always)]
pub(super) fn levels_of_halves(halves: v128) -> v128 {
    // The product has 19 bits, and so is exact.
    round_halves(halves, |singles| f32x4_mul(singles, f32x4_splat(255.0)))
}

/// Likewise, from 0 to 65535.
#[inline(always)]
pub(super) fn words_of_halves(halves: v128) -> v128 {
    round_halves(halves, |singles| {
        // The product has too many bits, so its whole part and the rest are found apart.
        let too_much = f32x4_mul(singles, f32x4_splat(65536.0));
        let whole = f32x4_nearest(too_much);
        f32x4_add(whole, f32x4_nearest(f32x4_sub(f32x4_sub(too_much, whole), singles)))
    })
}

/// Clamps eight halves, and rounds what `scale` makes of them as singles.
#[inline(always)]
fn round_halves(halves: v128, scale: impl Fn(v128) -> v128) -> v128 {
    /// A sum this large has no fraction, so its low bits are the nearest integer.
    const ROUNDER: f32 = 8_388_608.0;

    // The bits of NaN and of negative numbers are all above those of infinity.
    let is_positive = u16x8_le(halves, u16x8_splat(INFINITY));
    let clamped = v128_and(u16x8_min(halves, u16x8_splat(ONE)), is_positive);
    let low_words = u32x4_splat(0xffff);
    let even = scale(single_of_magnitude(v128_and(clamped, low_words)));
    let odd = scale(single_of_magnitude(u32x4_shr(clamped, 16)));
    let [even, odd] = [f32x4_add(even, f32x4_splat(ROUNDER)), f32x4_add(odd, f32x4_splat(ROUNDER))];
    v128_or(v128_and(even, low_words), u32x4_shl(odd, 16))
}

/// The nearest integers, from 0 to `most`, to four singles' shares of that. NaN gives 0.
///
/// Only double precision holds the product exactly. The one tie, at a half, goes up to an even number.
#[inline(always)]
pub(super) fn scale_singles(singles: v128, most: f64) -> v128 {
    /// As in [`round_halves`].
    const ROUNDER: f64 = 4_503_599_627_370_496.0;
    let clamped = f32x4_pmin(f32x4_splat(1.0), f32x4_pmax(f32x4_splat(0.0), singles));
    let rounded = |pair| {
        f64x2_add(f64x2_mul(f64x2_promote_low_f32x4(pair), f64x2_splat(most)), f64x2_splat(ROUNDER))
    };
    i32x4_shuffle::<0, 2, 4, 6>(rounded(clamped), rounded(i64x2_shuffle::<1, 1>(clamped, clamped)))
}
