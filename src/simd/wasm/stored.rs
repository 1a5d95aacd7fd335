//! Finding the samples of stored pixels, and the loop that fills vectors from them.

use core::arch::wasm32::*;

use super::vector::{NO_LANE, from_fn, store};
use crate::simd::{LANES, Place, Places};

/// Each way of converting these gives the vectors that it filled, or nothing if it does not apply.
pub(super) struct Stored<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) places: &'a Places,
}

impl Stored<'_> {
    /// Where each sample is, if all have a `place` and a pixel has at most `most` bytes.
    pub(super) fn locate<T>(
        &self,
        most: usize,
        place: fn(Place) -> Option<T>,
    ) -> Option<[Option<T>; 4]> {
        let all_fit = self.places.samples.iter().flatten().all(|&sample| place(sample).is_some());
        (all_fit && self.places.len <= most)
            .then(|| self.places.samples.map(|sample| place(sample?)))
    }

    /// The swizzle that makes two pixels into words, if all their samples have such a `place`.
    pub(super) fn word_order(&self, place: fn(Place) -> Option<[usize; 2]>) -> Option<v128> {
        let offsets = self.locate(LANES / 2, place)?;
        Some(from_fn(|lane| {
            offsets[lane / 2 % 4]
                .map_or(NO_LANE, |word| lane / 8 * self.places.len + word[lane % 2])
        }))
    }

    /// The bits to flip, given those of alpha.
    pub(super) fn inverted(&self, alpha: v128) -> v128 {
        if self.places.inverts_alpha { alpha } else { u32x4_splat(0) }
    }

    /// Goes on while `read` finds enough bytes from the first of a vector's `pixels` on.
    #[inline]
    pub(super) fn fill(
        &self,
        vectors: &mut [[u8; LANES]],
        pixels: usize,
        read: impl Fn(&[u8]) -> Option<v128>,
    ) -> usize {
        let (mut rest, step, mut count) = (self.bytes, pixels * self.places.len, 0);
        for target in vectors {
            let (Some(vector), Some(after)) = (read(rest), rest.get(step..)) else { break };
            store(target, vector);
            (rest, count) = (after, count + 1);
        }
        count
    }
}

/// A byte that is repeated is the same share of a word's range.
pub(super) fn integer_word(place: Place) -> Option<[usize; 2]> {
    match place {
        Place::Byte(offset) => Some([offset; 2]),
        Place::Word(offsets) => Some(offsets),
        _ => None,
    }
}
