//! The kernels. The lean build is optimised for size, so none counts on being unrolled.

#![allow(clippy::wildcard_imports, reason = "the intrinsics carry their own prefixes")]

mod pixels;
mod streams;
mod vector;

pub(crate) use pixels::{convert, count_below};
pub(crate) use streams::{expand_runs, interleave, repeat};
pub(crate) use vector::copy;
