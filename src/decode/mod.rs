//! Reading a file. [`reader::Reader`] is the only loop over frames. The modules `decoder`,
//! `inspect`, `check` and `samples` drive it.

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
