//! The module that reads files.

pub use pixelrelic_reading::*;
