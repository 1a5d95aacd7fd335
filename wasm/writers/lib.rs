//! The module that writes pictures. It is separate so that only those who write download it.

pub use pixelrelic_writing::*;
