//! The formats that can be converted: those that the crate reads, and PNG.

use std::io::{Read, Seek};

use crate::decode::reader::no_picture;
use crate::decode::source::OpenFile;
use crate::formats::codec::{Body, Frames};
use crate::formats::png;
use crate::{Format, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Png,
    Own(Format),
}

/// The format of a file, and the way to all its frames.
pub(super) fn identify<R: Read + Seek>(
    file: &mut OpenFile<R>,
) -> Result<(Source, &'static Frames)> {
    if file.wrapper().is_none() && png::sniff(&mut file.input)? {
        return Ok((Source::Png, &png::ANIMATED));
    }
    let codec = file.codec()?;
    let Body::Frames(frames) = &codec.body else { return Err(no_picture()) };
    Ok((Source::Own(codec.format), frames))
}
