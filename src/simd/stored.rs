//! Gathers the samples of stored pixels into vectors, and runs the loop that the pixel kernels
//! share.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32, u8x64};

use super::places::{Place, Places};
use super::vector::{LANES, NO_LANE, from_fn, load};

/// The number of pixels that a kernel converts at a time.
pub(super) const GROUP: usize = 4;

/// A row of stored pixels, or several rows without padding.
#[derive(Clone, Copy)]
pub(super) struct Stored<'a, S> {
    pub(super) simd: S,
    pub(super) bytes: &'a [u8],
    pub(super) places: &'a Places,
}

/// Extracts the samples of four pixels (a *group*) in RGBA order, with `LEN` bytes for each sample.
///
/// `read` extracts the group at the start of a slice. It returns `None` if the slice is too short
/// to load whole vectors from.
#[derive(Clone, Copy)]
pub(super) struct Gather<S: Simd, const LEN: usize> {
    swizzle: u8x16<S>,
    /// The number of stored bytes that one swizzle (byte shuffle) consumes.
    step: usize,
}

impl<S: Simd, const LEN: usize> Gather<S, LEN> {
    #[inline(always)]
    fn read_part(self, window: &[u8], part: usize) -> Option<u8x16<S>> {
        // The `min` changes nothing, but lets the compiler drop the bounds checks.
        let bytes = window[part * self.step.min(LANES)..].first_chunk()?;
        Some(load(self.swizzle.token(), bytes).swizzle_dyn_precise(self.swizzle))
    }
}

impl<S: Simd> Gather<S, 1> {
    #[inline(always)]
    pub(super) fn read(self, bytes: &[u8]) -> Option<u8x16<S>> {
        self.read_part(bytes, 0)
    }
}

impl<S: Simd> Gather<S, 2> {
    #[inline(always)]
    pub(super) fn read<V: Bytes<Bytes = u8x32<S>>>(self, bytes: &[u8]) -> Option<V> {
        let window = bytes.first_chunk::<{ 2 * LANES }>()?;
        Some(self.read_part(window, 0)?.combine(self.read_part(window, 1)?).bitcast())
    }
}

impl<S: Simd> Gather<S, 4> {
    #[inline(always)]
    pub(super) fn read<V: Bytes<Bytes = u8x64<S>>>(self, bytes: &[u8]) -> Option<V> {
        let window = bytes.first_chunk::<{ 4 * LANES }>()?;
        let early = self.read_part(window, 0)?.combine(self.read_part(window, 1)?);
        let late = self.read_part(window, 2)?.combine(self.read_part(window, 3)?);
        Some(early.combine(late).bitcast())
    }
}

impl<S: Simd> Stored<'_, S> {
    /// Returns a [`Gather`] for all four samples in `places`, or `None` in the same cases as
    /// [`gather_of`](Self::gather_of).
    #[inline(always)]
    pub(super) fn gather<const LEN: usize>(
        self,
        offsets_of: fn(Place) -> Option<[usize; LEN]>,
    ) -> Option<Gather<S, LEN>> {
        self.gather_of(self.places.samples, offsets_of)
    }

    /// Returns a [`Gather`] for `samples`. Returns `None` if `offsets_of` returns `None` for any
    /// sample, or if a stored pixel is longer than the `4 * LEN` bytes that are extracted from it.
    #[inline(always)]
    pub(super) fn gather_of<const LEN: usize>(
        self,
        samples: [Option<Place>; 4],
        offsets_of: fn(Place) -> Option<[usize; LEN]>,
    ) -> Option<Gather<S, LEN>> {
        let pixel_len = self.places.len;
        let offsets = each_sample(samples, offsets_of).filter(|_| pixel_len <= 4 * LEN)?;
        let swizzle = from_fn(self.simd, |lane| {
            let pixel_start = lane / (4 * LEN) * pixel_len;
            offsets[lane / LEN % 4].map_or(NO_LANE, |sample| pixel_start + sample[lane % LEN])
        });
        Some(Gather { swizzle, step: GROUP / LEN * pixel_len })
    }

    /// Returns the XOR mask that inverts alpha, if the layout stores opacity (where 0 is opaque) or
    /// has no alpha. Otherwise the mask is 0. Each sample has `sample_len` bytes.
    #[inline(always)]
    pub(super) fn alpha_flip<V: SimdBase<S, Block = u8x16<S>>>(self, sample_len: usize) -> V {
        let is_flipped = |lane| self.places.inverts_alpha && lane / sample_len % 4 == 3;
        V::block_splat(from_fn(self.simd, |lane| if is_flipped(lane) { 0xff } else { 0 }))
    }

    /// Fills `rgba` by calling `read` on each group of four stored pixels, until too few bytes are
    /// left for `read`. Returns the number of pixels that were converted.
    #[inline(always)]
    pub(super) fn fill<const LEN: usize, V: SimdBase<S, Array = [u8; LEN]>>(
        self,
        rgba: &mut [u8],
        read: impl Fn(&[u8]) -> Option<V>,
    ) -> usize {
        let step = GROUP * self.places.len;
        let mut unread = self.bytes;
        let mut count = 0;
        for target in rgba.as_chunks_mut().0 {
            let (Some(group), Some(rest)) = (read(unread), unread.get(step..)) else { break };
            group.store_array(target);
            unread = rest;
            count += GROUP;
        }
        count
    }
}

/// Applies `convert` to the samples that are present. Returns `None` if any conversion does.
pub(super) fn each_sample<T: Copy>(
    samples: [Option<Place>; 4],
    convert: fn(Place) -> Option<T>,
) -> Option<[Option<T>; 4]> {
    let mut converted = [None; 4];
    for (sample, target) in samples.into_iter().zip(&mut converted) {
        if let Some(place) = sample {
            *target = Some(convert(place)?);
        }
    }
    Some(converted)
}
