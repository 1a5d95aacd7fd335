//! Tells the formats apart by content: these files mostly have no extension, or a misleading one.

use super::codec::{Codec, LONGEST_LOOK};
use super::{miff, others, picfile, plan9};
use crate::input::Input;
use crate::{Error, ErrorKind, Result, Wrapper};

/// The formats whose first bytes tell them, from the surest test to the weakest.
static MARKED: [Codec; 3] = [plan9::CODEC, picfile::CODEC, miff::CODEC];
/// The formats that are plain text. Much other text starts as they do, so they are judged whole.
static UNMARKED: [Codec; 2] = [plan9::text::CODEC, plan9::font::CODEC];

/// This suffices for a marked format, unless the file opens with a very long comment.
const FIRST_LOOK: usize = 4 << 10;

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
