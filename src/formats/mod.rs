//! The file formats. Each provides a [`codec::Codec`] and a writer, and none uses another.

pub(crate) mod codec;
pub(crate) mod detect;
pub(crate) mod miff;
pub(crate) mod notes;
mod others;
pub(crate) mod picfile;
pub(crate) mod plan9;
pub(crate) mod png;
