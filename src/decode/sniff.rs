//! Names the format of a file, wrapped or not.

use std::io::Cursor;

use super::source::OpenFile;
use crate::formats::detect;
use crate::raster::compression::Wrapping;
use crate::{Format, Options};

/// Names the format of a file from its first bytes.
///
/// 4 KiB are enough for an image, a picfile or a MIFF file. Text is judged on up to 256 KiB, since
/// a table in source code can start like a face.
///
/// It looks inside gzip, bzip2, xz and compress. For bzip2 that takes the first block, of up to 900 KB.
#[must_use]
pub fn sniff(bytes: &[u8]) -> Option<Format> {
    if Wrapping::of(bytes).is_none() {
        return detect::find(bytes).map(|codec| codec.format);
    }
    let options = Options { partial: true, ..Options::default() };
    let mut file = OpenFile::new(Cursor::new(bytes), options).ok()?;
    file.codec().ok().map(|codec| codec.format)
}
