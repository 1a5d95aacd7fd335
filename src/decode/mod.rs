//! Reading a file. [`reader::Reader`] is the one frame loop, driven by `decoder`, `inspect`, `check`
//! and `samples`.

pub(crate) mod budget;
pub(crate) mod check;
mod cursor;
pub(crate) mod decoder;
pub(crate) mod inspect;
mod leftover;
mod orientation;
pub(crate) mod reader;
mod recovery;
pub(crate) mod render;
pub(crate) mod samples;
pub(crate) mod sniff;
pub(crate) mod source;
pub(crate) mod statistics;
