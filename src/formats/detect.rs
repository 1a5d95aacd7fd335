//! Tells the formats apart by content: these files mostly have no extension, or a misleading one.

use std::io::Cursor;

use super::{miff, others, picfile, plan9};
use crate::decode::wrapper::Unwrapper;
use crate::formats::codec::{Codec, LONGEST_LOOK};
use crate::input::{Input, Window};
use crate::{Error, ErrorKind, Options, Result, Wrapper, lean};

/// The formats whose first bytes tell them, from the surest test to the weakest.
static MARKED: [Codec; 3] = [plan9::CODEC, picfile::CODEC, miff::CODEC];
/// The formats that are plain text. Much other text starts as they do, so they are judged whole.
static UNMARKED: [Codec; 2] = [plan9::text::CODEC, plan9::font::CODEC];

/// This suffices for a marked format, unless the file opens with a very long comment.
const FIRST_LOOK: usize = 4 << 10;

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
    /// A Plan 9 `.font` file, which lists subfonts and has no picture of its own.
    Plan9Font,
    /// A Plan 9 face or cursor, written as hexadecimal text.
    Plan9Text,
}

/// Names the format of a file from its first bytes.
///
/// 4 KiB are enough for an image, a picfile or a MIFF file. Text is judged on up to 256 KiB, since
/// a table in source code can start like a face.
///
/// It looks inside gzip, bzip2 and xz. For bzip2 that takes the first block, of up to 900 KB.
///
/// ```
/// use pixelrelic::{Format, sniff};
///
/// assert_eq!(sniff(b"id=ImageMagick  version=1.0\n"), Some(Format::Miff));
/// assert_eq!(sniff(b"GIF89a"), None);
/// ```
#[must_use]
pub fn sniff(bytes: &[u8]) -> Option<Format> {
    try_sniff(bytes).ok()?
}

/// Fails only if a wrapper cannot be looked into at all.
pub(crate) fn try_sniff(bytes: &[u8]) -> Result<Option<Format>> {
    let mut input = Window::new(Cursor::new(bytes))?;
    let mut unwrapper =
        Unwrapper::new(&mut input, Options { partial: true, ..Options::default() })?;
    let content = match &mut unwrapper {
        Some(unwrapper) => match unwrapper.next_piece(&mut input) {
            Err(error) if lean::is_left_out(&error) => return Err(error),
            outcome => outcome.unwrap_or(None),
        },
        None => Some(bytes),
    };
    Ok(content.and_then(find).map(|codec| codec.format))
}

pub(crate) fn detect(input: &mut Input) -> Result<&'static Codec> {
    if let Some(codec) = find_among(&MARKED, input.peek(FIRST_LOOK)?) {
        return Ok(codec);
    }
    let bytes = input.peek(LONGEST_LOOK)?;
    find(bytes).ok_or_else(|| unknown(bytes, None))
}

/// The codec for a file that starts with `bytes`.
pub(crate) fn find(bytes: &[u8]) -> Option<&'static Codec> {
    let [first, longest] = [FIRST_LOOK, LONGEST_LOOK].map(|look| &bytes[..look.min(bytes.len())]);
    find_among(&MARKED, first).or_else(|| {
        // An archive or a document may hold one of our files without being one.
        others::name(first).is_none().then_some(())?;
        find_among(&MARKED, longest).or_else(|| find_among(&UNMARKED, longest))
    })
}

fn find_among(codecs: &'static [Codec], bytes: &[u8]) -> Option<&'static Codec> {
    codecs.iter().find(|codec| (codec.sniff)(bytes))
}

/// The error for a file that starts with `bytes`.
pub(crate) fn unknown(bytes: &[u8], wrapper: Option<&Wrapper>) -> Error {
    const OURS: &str = "a Plan 9 image, a picfile or a MIFF file";
    let subject = match wrapper {
        Some(Wrapper { name, .. }) => format!("the file inside the {name} wrapper"),
        None => "the file".into(),
    };
    let cause = match others::name(bytes) {
        Some(name) => format!("{subject} seems to be {name}, not {OURS}"),
        None if bytes.is_empty() => format!("{subject} is empty"),
        None => format!("{subject} is not {OURS}"),
    };
    Error::new(ErrorKind::UnknownFormat, 0, cause)
}
