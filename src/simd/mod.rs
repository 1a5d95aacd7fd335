//! The hot loops, in SIMD that is written once for WebAssembly and for native targets.
//!
//! Each *kernel* (SIMD loop) does as much of its work as it can with whole vectors, and returns how
//! much it did. The caller finishes with a scalar version, which defines the correct result.
//!
//! The pixel kernels convert a *group* of four pixels at a time. A group's vector may be wider than
//! the processor's, and is then split by `fearless_simd`.
//!
//! Two rules keep the kernels fast:
//!
//! - Every function and closure that handles a vector is `#[inline(always)]`. On x86, only code
//!   that is inlined into [`vectorized`] may use the instructions that were detected at run time.
//! - No kernel relies on the compiler unrolling its loops, because the `decoders` wasm module is
//!   optimised for size.
//!
//! The pixel kernels' entry points are `#[inline(never)]`, so that V8 compiles only the one in use.
#![expect(clippy::inline_always, reason = "see the module's comment")]

mod cmyk;
mod deep;
mod floats;
mod places;
mod rgba8;
mod stored;
mod streams;
mod transpose;
mod vector;

pub(crate) use deep::{convert_to_rgba_float, convert_to_rgba16};
pub(crate) use floats::ROUNDER;
pub(crate) use places::{ColorComponents, Place, Places};
pub(crate) use rgba8::convert_to_rgba8;
pub(crate) use streams::{Packet, count_below, expand_runs, interleave, repeat};
pub(crate) use transpose::{Walk, transpose};
pub(crate) use vector::{LANES, copy, hoisted};

/// Evaluates an expression with the best instruction set that the processor has. On x86 that is
/// detected at run time.
macro_rules! vectorized {
    ($simd:ident => $kernel:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), $simd => $kernel)
    };
}
pub(crate) use vectorized;
