//! Converts CMYK without a profile to 16-bit RGB: red is (1 − C)(1 − K), and so on.

use fearless_simd::prelude::*;
use fearless_simd::{u16x16, u32x4, u32x16};

use super::places::Place;
use super::stored::{Gather, Stored};
use super::vector::{NO_LANE, hoisted};

const WHITE: u32 = 0xffff;

#[derive(Clone, Copy)]
pub(super) struct CmykReader<S: Simd> {
    /// Extracts cyan, magenta, yellow and alpha from each pixel.
    inks: Gather<S, 4>,
    /// Extracts black from each pixel, repeated in the three colour positions. Alpha's position is
    /// 0.
    black: Gather<S, 4>,
    white_without_alpha: u32x16<S>,
    white: u32x16<S>,
    half: u32x16<S>,
}

impl<S: Simd> CmykReader<S> {
    /// Returns `None` unless the samples are integers of 8 or 16 bits.
    #[inline(always)]
    pub(super) fn new(stored: Stored<S>, black: Option<Place>) -> Option<Self> {
        // Each 16-bit sample is widened to 32 bits, to leave room for the product of two samples.
        let widened =
            |place: Place| place.as_word().map(|[low, high]| [low, high, NO_LANE, NO_LANE]);
        Some(Self {
            inks: stored.gather_of(stored.places.samples, widened)?,
            black: stored.gather_of([black, black, black, None], widened)?,
            white_without_alpha: u32x16::block_splat(u32x4::simd_from(
                stored.simd,
                [WHITE, WHITE, WHITE, 0],
            )),
            white: hoisted(stored.simd, WHITE),
            half: hoisted(stored.simd, 0x8000),
        })
    }

    /// Returns the four pixels at the start of `bytes` as 16-bit RGBA. The caller must still invert
    /// alpha if the layout needs it.
    #[inline(always)]
    pub(super) fn read(&self, bytes: &[u8]) -> Option<u16x16<S>> {
        let through_ink = self.inks.read::<u32x16<S>>(bytes)? ^ self.white_without_alpha;
        let through_black = self.black.read::<u32x16<S>>(bytes)? ^ self.white;
        // With p = product + 32768, (p + p / 65536) / 65536 is the nearest integer to product /
        // 65535.
        let p = through_ink * through_black + self.half;
        let (low, high) = ((p + (p >> 16)) >> 16).split();
        Some(low.relaxed_narrow(high))
    }
}
