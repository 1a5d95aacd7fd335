//! The hot loops in WebAssembly's 128-bit SIMD.
//!
//! Each does as much of a job as it can with whole vectors, and says how much that was. Its caller
//! finishes with a scalar version, which defines the result, and which does it all on other targets.

#[cfg(not(target_feature = "simd128"))]
mod absent;
#[cfg(target_feature = "simd128")]
mod wasm;

#[cfg(not(target_feature = "simd128"))]
pub(crate) use absent::*;
#[cfg(target_feature = "simd128")]
pub(crate) use wasm::*;

pub(crate) const IS_PRESENT: bool = cfg!(target_feature = "simd128");

/// Bytes in a vector.
pub(crate) const LANES: usize = 16;

/// Where the parts of a run-length packet are.
#[derive(Clone, Copy)]
pub(crate) struct Packet {
    pub(crate) pixel_len: usize,
    pub(crate) pixel_at: usize,
    pub(crate) count_at: usize,
}

/// Where red, green, blue and alpha are in a stored pixel of `len` bytes.
#[cfg_attr(not(target_feature = "simd128"), expect(dead_code, reason = "only SIMD reads it"))]
pub(crate) struct Places {
    pub(crate) len: usize,
    pub(crate) samples: [Option<Place>; 4],
    /// Whether an alpha of 0 is opaque.
    pub(crate) inverts_alpha: bool,
    pub(crate) is_premultiplied: bool,
}

#[derive(Clone, Copy)]
#[cfg_attr(not(target_feature = "simd128"), expect(dead_code, reason = "only SIMD reads it"))]
pub(crate) enum Place {
    Byte(usize),
    /// The offsets of the low byte and the high one.
    Word([usize; 2]),
    /// The shift and the width of a bit field.
    Bits(usize, usize),
    /// The offsets of a half float's bytes, from the lowest up.
    Half([usize; 2]),
    /// Likewise for single precision.
    Single([usize; 4]),
}

/// Where the pixels of a turned rectangle are among those that it is turned from.
#[cfg_attr(not(target_feature = "simd128"), expect(dead_code, reason = "only SIMD reads `down`"))]
pub(crate) struct Walk {
    /// The one at its top left.
    pub(crate) first: usize,
    /// How far on the one to the right of each is, and the one below it.
    pub(crate) across: isize,
    pub(crate) down: isize,
}
