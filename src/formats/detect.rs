//! Detects a file's format from its content, since most of these files have no extension or a
//! misleading one.

use super::codec::{Body, Codec, MAX_SNIFF_LEN};
use super::{miff, others, picfile, plan9};
use crate::input::Input;
use crate::{Error, ErrorKind, Result, Wrapper};

/// The formats that can be recognised from their first bytes, with the most reliable test first.
static MARKED: [Codec; 3] = [plan9::CODEC, picfile::CODEC, miff::CODEC];
/// The plain-text formats. Much other text starts in the same way, so these formats are always
/// tested on the full [`MAX_SNIFF_LEN`] bytes.
static UNMARKED: [Codec; 2] = [plan9::text::CODEC, plan9::font::CODEC];

/// The number of bytes that are sniffed first. This is enough for a [`MARKED`] format, unless the
/// file starts with a very long comment.
const FIRST_SNIFF_LEN: usize = 4 << 10;

/// Returns the codec for the input. `wrapper` is the gzip or other compression around the file, if
/// any. It is only used in the error message.
pub(crate) fn detect(input: &mut Input, wrapper: Option<&Wrapper>) -> Result<&'static Codec> {
    if let Some(codec) = find_among(&MARKED, input.peek_until(FIRST_SNIFF_LEN, starts_frame)?) {
        return Ok(codec);
    }
    let bytes = input.peek(MAX_SNIFF_LEN)?;
    find(bytes).ok_or_else(|| unknown(bytes, wrapper))
}

/// Returns whether `bytes` identify a format for certain, so that a stream need not wait for more.
fn starts_frame(bytes: &[u8]) -> bool {
    /// With fewer bytes, a picfile's `TYPE` value may be cut off, and be mistaken for a shorter
    /// type name.
    const MIN_LEN: usize = 24;
    let body = find_among(&MARKED, bytes).map(|codec| &codec.body);
    bytes.len() >= MIN_LEN
        && matches!(body, Some(Body::Frames(frames)) if (frames.has_resync_mark)(bytes))
}

/// Returns the codec for a file that starts with `bytes`.
pub(crate) fn find(bytes: &[u8]) -> Option<&'static Codec> {
    let [first, longest] =
        [FIRST_SNIFF_LEN, MAX_SNIFF_LEN].map(|len| &bytes[..len.min(bytes.len())]);
    find_among(&MARKED, first).or_else(|| {
        // Stop at a known foreign format: an archive or a document may merely contain a file that
        // this crate reads.
        others::name(first).is_none().then_some(())?;
        find_among(&MARKED, longest).or_else(|| find_among(&UNMARKED, longest))
    })
}

fn find_among(codecs: &'static [Codec], bytes: &[u8]) -> Option<&'static Codec> {
    codecs.iter().find(|codec| (codec.sniff)(bytes))
}

/// Returns the error for a file of unknown format that starts with `bytes`.
fn unknown(bytes: &[u8], wrapper: Option<&Wrapper>) -> Error {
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
