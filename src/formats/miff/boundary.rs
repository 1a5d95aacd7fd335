//! Recognises what lies between the end of one frame and the next header: white space, unprintable
//! bytes or stray text.

use super::syntax::{
    HeaderStop, is_space, parse, sniff, starts_with_id, starts_with_standard_keys,
};
use crate::input::Input;
use crate::text::{END_OF_TEXT, plain_len};
use crate::{Limits, Result};

/// How many bytes are searched for the next frame's header, and for its `id`.
const LOOK_AHEAD: usize = 4 << 10;

/// Whether `id=` comes next, as it does after most frames. On a streamed input, this needs only
/// three more bytes to arrive.
pub(super) fn is_at_id_key(input: &mut Input) -> Result<bool> {
    Ok(input.peek(3)?.eq_ignore_ascii_case(b"id="))
}

/// Returns the number of blank or unprintable bytes before the next header, if a header follows.
pub(super) fn gap_before_header(input: &mut Input) -> Result<Option<usize>> {
    if is_at_id_key(input)? {
        return Ok(Some(0));
    }
    let is_all = !input.holds(LOOK_AHEAD as u64 + 1)?;
    let text = input.peek(LOOK_AHEAD)?;
    let Some(gap) = text.iter().position(u8::is_ascii_graphic) else { return Ok(None) };
    let rest = &text[gap..];
    let opening = &rest[..rest.len().min(3)];
    // A header that is truncated, or opens with a very long comment, is still a header.
    let opens_with_id = opening.eq_ignore_ascii_case(&b"id="[..opening.len()]);
    let is_header = (opens_with_id && (opening.len() == 3 || (is_all && gap == 0)))
        || sniff(rest)
        || (rest[0] == b'{' && is_text(rest) && parse(rest, false, 0).1 == HeaderStop::OutOfText);
    Ok(is_header.then_some(gap))
}

/// Whether the next header or the end of the file follows, at once or after white space.
pub(super) fn is_at_frame_end(input: &mut Input) -> Result<bool> {
    let next = input.peek_until(64, |next| next.iter().any(|&byte| !is_space(byte)))?;
    let blanks = next.iter().take_while(|&&byte| is_space(byte)).count();
    // Fast path: most calls are at a chunk's length field, which starts with a zero byte.
    if next.get(blanks).is_some_and(|byte| !byte.is_ascii_graphic()) {
        return Ok(false);
    }
    Ok(!input.holds(blanks as u64 + 1)? || gap_before_header(input)? == Some(blanks))
}

/// Like [`is_at_frame_end`], but a few lines of stray text may come before the header.
pub(super) fn is_at_frame_end_or_text(input: &mut Input) -> Result<bool> {
    let may_be_text = plain_len(input.peek(1)?) > 0;
    Ok(is_at_frame_end(input)? || (may_be_text && stray_text(input.peek(LOOK_AHEAD)?).is_some()))
}

/// Returns the length of the stray text before the next header, if there is any. Such text comes
/// from an `echo` or an `-identify` in a shell loop that writes to `miff:-`.
pub(super) fn stray_text_len(input: &mut Input, limits: &Limits) -> Result<Option<usize>> {
    /// How many bytes to read past `id` or the end of the text. This is enough for a header's first
    /// keys, and for a multi-byte character that the end of the peeked bytes splits.
    const MARGIN: usize = 128;
    if starts_with_id(input.peek_until(MARGIN, starts_with_id)?) {
        return Ok(None);
    }
    let is_enough = |text: &[u8]| find_id(text).unwrap_or_else(|len| len) + MARGIN < text.len();
    Ok(stray_text(input.peek_text(limits, is_enough)?))
}

/// Whether a file is stray text and then a frame. The header must end in Ctrl-Z, which rules out a
/// document that only quotes a header.
pub(super) fn starts_with_stray_text(bytes: &[u8]) -> bool {
    stray_text(bytes).is_some_and(|start| {
        let header = &bytes[start..];
        matches!(parse(header, true, 0).1, HeaderStop::End(len) if header[len - 1] == END_OF_TEXT)
    })
}

/// Returns the length of the stray text that `bytes` starts with, if a header follows that text.
fn stray_text(bytes: &[u8]) -> Option<usize> {
    let id = find_id(bytes).ok()?;
    let &first = bytes[..id].iter().find(|&&byte| !is_space(byte))?;
    // A header may have comments and keys before `id`. But `id`, `version` and `class` in a row
    // mark the start of a header, so text before them is stray even if it looks like a key, such as
    // `depth=8`.
    let is_stray = !sniff(bytes) || (first != b'{' && starts_with_standard_keys(&bytes[id..]));
    is_stray.then_some(id)
}

/// Returns the index of the first `id` key in the plain text that `bytes` starts with. If there is
/// none, returns the length of that text as `Err`.
fn find_id(bytes: &[u8]) -> Result<usize, usize> {
    if starts_with_id(bytes) {
        return Ok(0);
    }
    let len = plain_len(bytes);
    (0..len).find(|&at| starts_with_id(&bytes[at..])).ok_or(len)
}

fn is_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte >= b' ' || is_space(byte))
}
