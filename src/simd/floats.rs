//! Reads the half- or single-precision floats (*halves* and *singles*) of four pixels at a time,
//! and rounds them to integers.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, i32x16, u16x16, u32x8};

use super::vector::{hoisted, widen_words};

const HALF_ONE: u16 = 0x3c00;
const HALF_INFINITY: u16 = 0x7c00;
const HALF_SIGN: u32 = 0x8000;

/// 2 raised to the difference between the exponent biases of singles and halves. Multiplying by it
/// also normalises a subnormal half.
const REBIAS: f32 = f32::from_bits((127 + 112) << 23);
/// How many more bits of fraction a single has than a half.
const EXTRA_BITS: u32 = 13;
/// 2^23. A single this large has no fraction bits, so adding `ROUNDER` to a value leaves the
/// nearest integer in the low bits of the sum. For NaN, those bits are 0.
pub(crate) const ROUNDER: f32 = 8_388_608.0;

/// Converts halves to singles, exactly.
#[inline(always)]
pub(super) fn singles_of_halves<S: Simd>(halves: u16x16<S>) -> f32x16<S> {
    let halves = widen_words(halves);
    let magnitude = halves & !HALF_SIGN;
    let if_finite = (magnitude << EXTRA_BITS).bitcast::<f32x16<S>>() * REBIAS;
    let is_not_finite = magnitude.cast_signed().simd_gt(i32::from(HALF_INFINITY) - 1);
    let exponent = is_not_finite.to_vector().cast_unsigned() & f32::INFINITY.to_bits();
    let sign = (halves ^ magnitude) << 16;
    (if_finite.to_bits() | exponent | sign).bitcast()
}

/// Rounds halves to the nearest 8-bit levels. NaN gives 0.
#[inline(always)]
pub(super) fn levels_of_halves<S: Simd>(halves: u16x16<S>) -> u16x16<S> {
    // A half times 255 has at most 19 significant bits, so the product is exact as a single.
    round_halves(
        halves,
        #[inline(always)]
        |singles| singles * 255.0,
    )
}

/// Rounds halves to the nearest 16-bit levels. NaN gives 0.
#[inline(always)]
pub(super) fn words_of_halves<S: Simd>(halves: u16x16<S>) -> u16x16<S> {
    round_halves(
        halves,
        #[inline(always)]
        |singles| {
            // A half times 65535 would have too many bits to be exact. So multiply by 65536, split
            // off the nearest integer, and subtract the excess (the value itself) from the small
            // remainder.
            let too_much = singles * 65536.0;
            let whole = too_much.round_ties_even();
            whole + (too_much - whole - singles).round_ties_even()
        },
    )
}

/// Clamps halves to the range from 0 to 1, scales them as singles, and rounds them.
#[inline(always)]
fn round_halves<S: Simd>(halves: u16x16<S>, scale: impl Fn(f32x8<S>) -> f32x8<S>) -> u16x16<S> {
    // As unsigned integers, NaN and negative numbers are all greater than infinity, so one
    // comparison excludes both.
    let is_positive = halves.simd_le(HALF_INFINITY).to_vector().cast_unsigned();
    let pairs: u32x8<S> = (halves.min(HALF_ONE) & is_positive).bitcast();
    let even: f32x8<S> = ((pairs & 0xffff) << EXTRA_BITS).bitcast();
    let odd: f32x8<S> = ((pairs >> 16) << EXTRA_BITS).bitcast();
    let even = (scale(even * REBIAS) + ROUNDER).to_bits();
    let odd = (scale(odd * REBIAS) + ROUNDER).to_bits();
    ((even & 0xffff) | (odd << 16)).bitcast()
}

/// Rounds singles to the nearest levels of 8 or 16 bits. NaN gives 0.
pub(super) struct SingleRounder<S: Simd> {
    one: i32x16<S>,
    half: f32x16<S>,
    level_count: f32x16<S>,
    rounder: f32x16<S>,
}

impl<S: Simd> SingleRounder<S> {
    /// `level_count` is 256 or 65536.
    #[inline(always)]
    pub(super) fn new(simd: S, level_count: f32) -> Self {
        Self {
            one: hoisted(simd, 1f32.to_bits().cast_signed()),
            half: hoisted(simd, 0.5),
            level_count: hoisted(simd, level_count),
            rounder: hoisted(simd, ROUNDER),
        }
    }

    #[inline(always)]
    pub(super) fn round(&self, singles: f32x16<S>) -> u16x16<S> {
        // Compare as integers: positive floats sort as their bits do, and WebAssembly's float
        // minimum is slow.
        let at_most_one = singles.bitcast::<i32x16<S>>().min(self.one);
        let value: f32x16<S> = (at_most_one & singles.simd_gt(0.0).to_vector()).bitcast();

        // The level is floor(value × level_count − value + ½). Multiplying directly by
        // `level_count − 1` would lose bits, whereas each step below is exact.
        // `value × level_count` rounds to either the level or the level plus 1, and the remainder
        // determines which.
        let product = value * self.level_count;
        let rounded = product + self.rounder;
        let remainder = product - (rounded - self.rounder) + self.half;
        let minus_one_if_above = remainder.simd_lt(value).to_vector();
        let levels = rounded.bitcast::<i32x16<S>>() + minus_one_if_above;
        let (low, high) = levels.cast_unsigned().split();
        low.narrow(high)
    }
}
