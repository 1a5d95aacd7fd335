//! Tells the formats apart by content: these files mostly have no extension, or a misleading one.

use crate::codec::Codec;
use crate::input::Input;
use crate::{Error, ErrorKind, Result, miff, picfile, plan9};

/// MIFF comes last because it alone has no mark at a fixed offset.
static CODECS: [Codec; 3] = [plan9::CODEC, picfile::CODEC, miff::CODEC];

/// The first suffices unless a MIFF file opens with a very long comment.
const LOOKS: [usize; 2] = [4 << 10, 256 << 10];

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Format {
    /// A Plan 9 or Inferno image or subfont.
    Plan9,
    /// The `TYPE=` picture file of Research Unix and early Plan 9.
    Picfile,
    /// The Magick Image File Format of ImageMagick and GraphicsMagick.
    Miff,
}

/// Names the format of a file from its first bytes; 4 KiB are enough.
///
/// ```
/// use pixelrelic::{Format, sniff};
///
/// assert_eq!(sniff(b"id=ImageMagick  version=1.0\n"), Some(Format::Miff));
/// assert_eq!(sniff(b"GIF89a"), None);
/// ```
#[must_use]
pub fn sniff(bytes: &[u8]) -> Option<Format> {
    find(bytes).map(|codec| codec.format)
}

pub(crate) fn detect(input: &mut Input) -> Result<&'static Codec> {
    for look in LOOKS {
        if let Some(codec) = find(input.peek(look)?) {
            return Ok(codec);
        }
    }
    let cause = match input.len() {
        0 => "the file is empty",
        _ => "the file is not a Plan 9 image, a picfile or a MIFF file",
    };
    Err(Error::new(ErrorKind::UnknownFormat, 0, cause.into()))
}

fn find(bytes: &[u8]) -> Option<&'static Codec> {
    CODECS.iter().find(|codec| (codec.sniff)(bytes))
}
