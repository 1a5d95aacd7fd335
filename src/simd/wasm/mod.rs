//! The kernels. The decoders module is optimised for size, so no kernel counts on being unrolled.

#![allow(clippy::wildcard_imports, reason = "the intrinsics carry their own prefixes")]

mod deep;
mod floats;
mod pixels;
mod stored;
mod streams;
mod turn;
mod vector;

pub(crate) use deep::{convert_to_singles, convert_to_words};
pub(crate) use pixels::{convert, count_below};
pub(crate) use streams::{expand_runs, interleave, repeat};
pub(crate) use turn::transpose;
pub(crate) use vector::copy;
