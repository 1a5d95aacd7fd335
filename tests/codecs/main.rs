//! The crate through its public API. The same tests run natively and as WebAssembly, where `usize`
//! has 32 bits. Expected pixels are worked out from the formats' rules.

#[cfg(all(target_arch = "wasm32", feature = "bindings"))]
mod bindings;
mod damage;
mod details;
mod fuzz_findings;
mod icc;
#[cfg(feature = "image")]
mod image_crate;
mod invariants;
mod leftovers;
mod limits;
mod miff;
mod miff_boundary;
mod miff_channels;
mod miff_color;
mod miff_header;
mod miff_historic;
mod miff_metadata;
mod miff_stream;
mod picfile;
mod picfile_bilevel;
mod plan9;
mod plan9_source;
mod plan9_text;
mod presentation;
mod recovery;
mod samples;
mod streaming;
mod support;
#[cfg(not(target_arch = "wasm32"))]
mod truncation;
mod vectors;
mod wrappers;
mod writing;
mod writing_miff;
mod writing_picfile;
mod writing_plan9;
