//! Between bytes and vectors: the crate's only unsafe code.

#![allow(unsafe_code, reason = "the intrinsics that touch memory take pointers")]

use core::arch::wasm32::{v128, v128_load, v128_store};

use crate::simd::LANES;

#[inline]
pub(super) fn load(bytes: &[u8; LANES]) -> v128 {
    // SAFETY: the reference covers the 16 bytes that are read, and the load needs no alignment.
    unsafe { v128_load(bytes.as_ptr().cast()) }
}

#[inline]
pub(super) fn store(bytes: &mut [u8; LANES], vector: v128) {
    // SAFETY: the reference is exclusive and covers the 16 bytes that are written, any bits are
    // valid bytes, and the store needs no alignment.
    unsafe { v128_store(bytes.as_mut_ptr().cast(), vector) }
}

/// A copy of a length that is only known at run time is a call out of the wasm. This is two
/// instructions.
#[inline]
pub(crate) fn copy(source: &[u8; LANES], target: &mut [u8; LANES]) {
    store(target, load(source));
}

/// The vector that has `byte_at` each lane. If this were inlined, V8 would move its work into the
/// loop that uses the vector.
#[inline(never)]
pub(super) fn from_fn(byte_at: impl Fn(usize) -> usize) -> v128 {
    load(&std::array::from_fn(|lane| byte_at(lane) as u8))
}

/// As a swizzle's index, it gives zero.
pub(super) const NO_LANE: usize = 0x80;
