//! The crate through its public API. The same tests run natively and as WebAssembly, where `usize`
//! has 32 bits. Expected pixels are worked out from the formats' rules.

mod convert {
    mod color;
    mod frames;
    mod losses;
    mod metadata;
    mod passthrough;
    mod plan9_through_png;
    mod png;
    mod png_writer;
    mod support;
}
mod decode {
    mod arriving;
    mod damage;
    mod decoder;
    mod deep;
    mod details;
    mod leftovers;
    mod problems;
    mod recovery;
    mod render;
    mod samples;
    mod statistics;
    mod streaming;
    #[cfg(not(target_arch = "wasm32"))]
    mod truncation;
    mod wrappers;
}
mod conversion_invariants;
mod encode;
mod formats {
    mod miff {
        mod boundary;
        mod channels;
        mod color;
        mod header;
        mod historic;
        mod metadata;
        mod old_layouts;
        mod storage;
        mod stream;
        mod write;
    }
    mod picfile {
        mod bilevel;
        mod pictures;
        mod write;
    }
    mod plan9 {
        mod images;
        mod source_code;
        mod text;
        mod write;
    }
}
mod fuzz_findings;
#[cfg(feature = "image")]
mod image;
mod invariants;
mod limits;
mod pixel {
    pub(crate) mod icc;
    mod levels;
}
mod simd;
mod support;
mod text;
mod trickle;
