//! The decoders without their rare parts, which the package loads first.

pub use pixelrelic::wasm::*;
