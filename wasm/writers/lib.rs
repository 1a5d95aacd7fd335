//! The wasm module behind `encode` and `toPng`. It is separate so that only programs that write
//! pictures download it.

pub use pixelrelic_writing::*;
