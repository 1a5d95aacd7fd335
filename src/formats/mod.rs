//! The file formats. Each provides a [`codec::Codec`] and a writer, and none uses another.

pub(crate) mod codec;
pub(crate) mod detect;
mod miff;
mod others;
mod picfile;
mod plan9;
mod report;
