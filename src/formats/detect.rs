//! Tells the formats apart by content: these files mostly have no extension, or a misleading one.

use super::codec::{Body, Codec, LONGEST_LOOK};
use super::{miff, others, picfile, plan9};
use crate::input::Input;
use crate::{Error, ErrorKind, Result, Wrapper};

/// The formats whose first bytes tell them, from the surest test to the weakest.
static MARKED: [Codec; 3] = [plan9::CODEC, picfile::CODEC, miff::CODEC];
/// The formats that are plain text. Much other text starts as they do, so they are judged whole.
static UNMARKED: [Codec; 2] = [plan9::text::CODEC, plan9::font::CODEC];

/// This suffices for a marked format, unless the file opens with a very long comment.
const FIRST_SNIFF_LEN: usize = 4 << 10;

/// `wrapper` is what the file came in.
pub(crate) fn detect(input: &mut Input, wrapper: Option<&Wrapper>) -> Result<&'static Codec> {
    if let Some(codec) = find_among(&MARKED, input.peek_until(FIRST_SNIFF_LEN, starts_frame)?) {
        return Ok(codec);
    }
    let bytes = input.peek(LONGEST_LOOK)?;
    find(bytes).ok_or_else(|| unknown(bytes, wrapper))
}

/// Whether the first bytes of a stream leave no doubt.
fn starts_frame(bytes: &[u8]) -> bool {
    /// Fewer could end inside the name of a picfile's type, after the whole of another's.
    const MIN_LEN: usize = 24;
    let body = find_among(&MARKED, bytes).map(|codec| &codec.body);
    bytes.len() >= MIN_LEN
        && matches!(body, Some(Body::Frames(frames)) if (frames.has_resync_mark)(bytes))
}

/// The codec for a file that starts with `bytes`.
pub(crate) fn find(bytes: &[u8]) -> Option<&'static Codec> {
    let [first, longest] =
        [FIRST_SNIFF_LEN, LONGEST_LOOK].map(|len| &bytes[..len.min(bytes.len())]);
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
