//! Helpers that load, build and copy vectors.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16, u16x16, u32x16};

/// The number of bytes in a vector.
pub(crate) const LANES: usize = 16;

/// A swizzle (byte shuffle) index that selects no input byte, and so gives 0.
pub(super) const NO_LANE: usize = 0x80;

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, bytes: &[u8; LANES]) -> u8x16<S> {
    u8x16::load_array_ref(simd, bytes)
}

/// Copies 16 bytes with one vector load and one vector store. In WebAssembly, a plain assignment
/// may not compile to those.
#[inline(always)]
pub(crate) fn copy(source: &[u8; LANES], target: &mut [u8; LANES]) {
    dispatch!(Level::baseline(), simd => load(simd, source).store_array(target));
}

/// Returns the vector whose byte at each index `lane` is `byte_at(lane)`.
#[inline(always)]
pub(super) fn from_fn<S: Simd>(simd: S, byte_at: impl Fn(usize) -> usize) -> u8x16<S> {
    /// If this function were inlined, V8 would move its work into the loop that uses the vector.
    #[inline(never)]
    fn bytes_of(byte_at: &dyn Fn(usize) -> usize) -> [u8; LANES] {
        std::array::from_fn(|lane| byte_at(lane) as u8)
    }
    load(simd, &bytes_of(&byte_at))
}

/// Converts each word to 32 bits.
#[inline(always)]
pub(super) fn widen_words<S: Simd>(words: u16x16<S>) -> u32x16<S> {
    let (low, high) = words.widen();
    low.combine(high)
}

/// Returns a vector with `value` in every element. Call this once, before a loop. V8 would rebuild
/// a constant vector in every iteration, so `black_box` hides that this one is constant.
#[inline(always)]
pub(crate) fn hoisted<S: Simd, V: SimdBase<S>>(simd: S, value: V::Element) -> V {
    V::block_splat(black_box(V::Block::splat(simd, value)))
}
