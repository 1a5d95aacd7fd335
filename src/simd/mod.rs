//! The hot loops in WebAssembly's 128-bit SIMD.
//!
//! Each does as much of a job as it can with whole vectors, and says how much that was. Its caller
//! finishes with a scalar twin, which defines the result, and which does it all on other targets.

#[cfg(not(target_feature = "simd128"))]
mod absent;
#[cfg(target_feature = "simd128")]
mod wasm;

#[cfg(not(target_feature = "simd128"))]
pub(crate) use absent::*;
#[cfg(target_feature = "simd128")]
pub(crate) use wasm::*;

/// Bytes in a vector.
pub(crate) const LANES: usize = 16;
