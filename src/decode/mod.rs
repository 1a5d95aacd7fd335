//! Reading a file.

pub(crate) mod cursor;
pub(crate) mod decoder;
pub(crate) mod inspect;
pub(crate) mod render;
pub(crate) mod samples;
pub(crate) mod wrapper;
