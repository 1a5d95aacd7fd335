//! The module that reads files. Its bindings are in the main crate, whose insides they step through.

pub use pixelrelic::wasm::*;
