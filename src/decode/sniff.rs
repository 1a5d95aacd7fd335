//! Detects the format of a file, which may be in a compression wrapper such as gzip.

use std::io::Cursor;

use super::source::OpenFile;
use crate::formats::detect;
use crate::raster::compression::Wrapping;
use crate::{Format, Options};

/// Detects the format of a file from its first bytes.
///
/// 4 KiB are enough for a Plan 9 image, a picfile or a MIFF file. For text, up to 256 KiB are
/// examined, since a table in source code can start like a Plan 9 face (an icon written as
/// hexadecimal text).
///
/// The function looks inside gzip, bzip2, xz and Unix `compress` files. For bzip2 it needs the
/// whole first block, of up to 900 KB.
#[must_use]
pub fn sniff(bytes: &[u8]) -> Option<Format> {
    if Wrapping::of(bytes).is_none() {
        return detect::find(bytes).map(|codec| codec.format);
    }
    let options = Options { partial: true, ..Options::default() };
    let mut file = OpenFile::new(Cursor::new(bytes), options).ok()?;
    file.codec().ok().map(|codec| codec.format)
}
