//! The crate through its public API. The same tests run natively and as WebAssembly, where `usize`
//! has 32 bits. Expected pixels are worked out from the formats' rules.

#[cfg(all(target_arch = "wasm32", feature = "bindings"))]
mod bindings;
mod damage;
mod limits;
mod miff;
mod miff_header;
mod miff_historic;
mod miff_stream;
mod picfile;
mod plan9;
mod streaming;
mod support;
