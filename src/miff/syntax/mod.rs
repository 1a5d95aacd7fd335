//! Splits header text into items. A header with a `version` key follows other rules than one without.

mod historic;
mod modern;

use std::ops::Range;

use crate::Result;
use crate::input::Input;

const IDS: [&str; 3] = ["ImageMagick", "GraphicsMagick", "XImager"];
/// How far to look for the next frame's header, and for its `id`.
const LOOK_AHEAD: usize = 4 << 10;

/// A `key=value` pair or a bare comment. Ranges index the header's text.
pub(super) struct Item {
    pub(super) whole: Range<usize>,
    /// Empty for a comment.
    pub(super) key: Range<usize>,
    /// Without braces or quotes.
    pub(super) value: Range<usize>,
}

impl Item {
    fn has_key(&self, text: &[u8], key: &str) -> bool {
        text[self.key.clone()].eq_ignore_ascii_case(key.as_bytes())
    }
}

/// Why the items stop.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stop {
    /// The header is complete, and this long.
    End(usize),
    /// The byte at this index cannot be in a header.
    Binary(usize),
    OutOfText,
}

/// The items at the start of `text`. With `is_all`, no more text is to be had. Once there are more
/// than `most` items, the rest are dropped.
pub(super) fn parse(text: &[u8], is_all: bool, most: u64) -> (Vec<Item>, Stop) {
    let mut scanner = historic::Scanner::new(text);
    let mut items = Vec::new();
    loop {
        match scanner.next_item() {
            Ok(item) if item.has_key(text, "version") => return modern::parse(text, is_all, most),
            Ok(item) => items.extend((items.len() as u64 <= most).then_some(item)),
            Err(stop) => return (items, stop),
        }
    }
}

pub(super) fn is_known_id(id: &[u8]) -> bool {
    IDS.iter().any(|known| known.as_bytes().eq_ignore_ascii_case(id))
}

pub(super) fn starts_with_id(text: &[u8]) -> bool {
    let Some((key, value)) = text.split_at_checked(3) else { return false };
    key.eq_ignore_ascii_case(b"id=")
        && IDS.iter().any(|known| value.get(..known.len()).is_some_and(is_known_id))
}

/// There is no magic number: `id` may follow comments and other keys. It may not follow prose,
/// which keeps out documents that merely mention it.
pub(super) fn sniff(text: &[u8]) -> bool {
    let mut scanner = historic::Scanner::new(text);
    std::iter::from_fn(|| scanner.next_item().ok())
        .take_while(|item| {
            item.key.is_empty() || text[item.key.end..item.value.start].contains(&b'=')
        })
        .find(|item| item.has_key(text, "id"))
        .is_some_and(|id| is_known_id(&text[id.value]))
}

/// How many blank or unprintable bytes come before the next header, if one follows.
pub(super) fn gap_before_header(input: &mut Input) -> Result<Option<usize>> {
    let is_all = input.remaining() <= LOOK_AHEAD as u64;
    let text = input.peek(LOOK_AHEAD)?;
    let Some(gap) = text.iter().position(u8::is_ascii_graphic) else { return Ok(None) };
    let rest = &text[gap..];
    let opening = &rest[..rest.len().min(3)];
    // A header that is cut off, or opens with a very long comment, is still a header.
    let opens_with_id = opening.eq_ignore_ascii_case(&b"id="[..opening.len()]);
    let is_header = (opens_with_id && (opening.len() == 3 || (is_all && gap == 0)))
        || sniff(rest)
        || (rest[0] == b'{' && is_text(rest) && parse(rest, false, 0).1 == Stop::OutOfText);
    Ok(is_header.then_some(gap))
}

/// Whether the next header follows at once or after white space, or nothing else does.
pub(super) fn is_at_frame_end(input: &mut Input) -> Result<bool> {
    let next = input.peek(64)?;
    let blanks = next.iter().take_while(|&&byte| is_space(byte)).count();
    // Most calls are at the length of a chunk, which starts with a zero byte.
    if next.get(blanks).is_some_and(|byte| !byte.is_ascii_graphic()) {
        return Ok(false);
    }
    Ok(blanks as u64 == input.remaining() || gap_before_header(input)? == Some(blanks))
}

/// White space as C has it, which unlike Rust includes the vertical tab.
fn is_space(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ')
}

fn is_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte >= b' ' || is_space(byte))
}

/// The index of the first wanted byte from `from` on.
fn find(text: &[u8], from: usize, is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    text.get(from..)?.iter().position(|&byte| is_wanted(byte)).map(|index| from + index)
}
