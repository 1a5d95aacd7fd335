//! The file formats.

pub(crate) mod codec;
pub(crate) mod detect;
pub(crate) mod miff;
mod others;
pub(crate) mod picfile;
pub(crate) mod plan9;
