//! The wasm module behind every function that only reads files. Every user downloads it, so it is
//! built for size.

pub use pixelrelic_reading::*;
