//! Classifies the bytes after the last frame. They are often the only sign that a header has been
//! misunderstood, so they cause a warning unless they are plainly harmless.

use crate::formats::codec::FrameParser;
use crate::input::Input;
use crate::{Result, Warning, text};

/// How many trailing bytes are examined. Trailing data of this length or more always causes a
/// warning.
const PEEK_LEN: usize = 64 << 10;
/// Tapes, archives and modems pad a file to a multiple of this many bytes.
const BLOCK_LEN: u64 = 128;
/// Padding must be shorter than this: the longest record that a tape, an archive or a modem pads
/// to, which is a `tar` record.
const MAX_PADDING_LEN: usize = 10 << 10;

/// What the trailing bytes appear to be.
#[derive(Clone, Copy)]
pub(super) enum Leftover {
    /// Nothing, whole lines of text, or padding of NUL or Ctrl-Z.
    Harmless,
    /// Another frame, whose header seems to start at this offset.
    Frame(u64),
    /// Anything else, which may be more of the last frame's pixels.
    Suspect,
}

impl Leftover {
    /// Classifies the bytes from the input's offset on, without consuming them.
    pub(super) fn classify(input: &mut Input, parser: &dyn FrameParser) -> Result<Self> {
        let start = input.offset();
        let bytes = input.peek(PEEK_LEN)?;
        if let Some(gap) = (0..bytes.len()).find(|&at| parser.has_resync_mark(&bytes[at..])) {
            return Ok(Self::Frame(start + gap as u64));
        }
        let is_padding = (start + bytes.len() as u64).is_multiple_of(BLOCK_LEN)
            && bytes.len() < MAX_PADDING_LEN
            && [0, text::END_OF_TEXT].iter().any(|fill| bytes.iter().all(|byte| byte == fill));
        let is_harmless = bytes.len() < PEEK_LEN && (is_padding || is_whole_lines(bytes));
        Ok(if is_harmless { Self::Harmless } else { Self::Suspect })
    }

    pub(super) fn warning(self, start: u64, end: u64) -> Option<Warning> {
        let cause = "another frame seems to start here, after stray bytes, and is not read";
        match self {
            Self::Harmless => None,
            Self::Frame(offset) => Some(Warning::ignored(offset, cause)),
            Self::Suspect => Some(Warning::left_over(start, end - start)),
        }
    }
}

/// Whether `bytes` is empty, or is text that ends in a line break. Pixels of a flat colour can look
/// like letters, but seldom end in a line break too.
fn is_whole_lines(bytes: &[u8]) -> bool {
    let bytes = bytes.strip_suffix(&[text::END_OF_TEXT]).unwrap_or(bytes);
    matches!(bytes.last(), None | Some(b'\n')) && text::plain_len(bytes) == bytes.len()
}
