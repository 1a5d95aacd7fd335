//! The file formats. No format's module imports another's.
//!
//! A format is read through its [`codec::Codec`], and converted through the traits in
//! [`conversion`].

pub(crate) mod codec;
pub(crate) mod conversion;
pub(crate) mod detect;
pub(crate) mod inventory;
pub(crate) mod miff;
mod names;
mod others;
pub(crate) mod picfile;
pub(crate) mod plan9;
pub(crate) mod png;
pub(crate) mod sources;
