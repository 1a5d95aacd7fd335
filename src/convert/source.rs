//! The formats that can be converted: those that the crate reads, and PNG.

use crate::decode::reader::no_picture;
use crate::formats::codec::{Body, Frames};
use crate::formats::detect::detect;
use crate::formats::png;
use crate::input::Input;
use crate::{Format, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Png,
    Own(Format),
}

/// The format of a file, and the way to all its frames.
pub(super) fn identify(input: &mut Input) -> Result<(Source, &'static Frames)> {
    if png::sniff(input)? {
        return Ok((Source::Png, &png::ANIMATED));
    }
    let codec = detect(input)?;
    let Body::Frames(frames) = &codec.body else { return Err(no_picture()) };
    Ok((Source::Own(codec.format), frames))
}
