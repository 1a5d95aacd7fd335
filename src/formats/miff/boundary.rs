//! What may lie between the end of one frame and the header of the next.

use super::syntax::{Stop, is_space, parse, sniff, starts_as_written, starts_with_id};
use crate::input::Input;
use crate::text::{END_OF_TEXT, plain_len};
use crate::{Limits, Result};

/// How far to look for the next frame's header, and for its `id`.
const LOOK_AHEAD: usize = 4 << 10;

/// Whether `id=` follows, as it does after most frames. A stream need not have more for that.
pub(super) fn starts_key_id(input: &mut Input) -> Result<bool> {
    Ok(input.peek(3)?.eq_ignore_ascii_case(b"id="))
}

/// How many blank or unprintable bytes come before the next header, if one follows.
pub(super) fn gap_before_header(input: &mut Input) -> Result<Option<usize>> {
    if starts_key_id(input)? {
        return Ok(Some(0));
    }
    let is_all = !input.holds(LOOK_AHEAD as u64 + 1)?;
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
    let next = input.peek_until(64, |next| next.iter().any(|&byte| !is_space(byte)))?;
    let blanks = next.iter().take_while(|&&byte| is_space(byte)).count();
    // Most calls are at the length of a chunk, which starts with a zero byte.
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

/// The length of the stray text before the next header, if that is what follows. An `echo` or an
/// `-identify` in a loop that writes to `miff:-` puts such text there.
pub(super) fn stray_text_len(input: &mut Input, limits: &Limits) -> Result<Option<usize>> {
    /// Enough for a header's first keys, and for a character that a look has cut.
    const MARGIN: usize = 128;
    if starts_with_id(input.peek_until(MARGIN, starts_with_id)?) {
        return Ok(None);
    }
    let is_enough = |text: &[u8]| find_id(text).unwrap_or_else(|len| len) + MARGIN < text.len();
    Ok(stray_text(input.peek_text(limits, is_enough)?))
}

/// Whether a file is stray text and then a frame. A document may quote a header, but not its end.
pub(super) fn starts_with_stray_text(bytes: &[u8]) -> bool {
    stray_text(bytes).is_some_and(|start| {
        let header = &bytes[start..];
        matches!(parse(header, true, 0).1, Stop::End(len) if header[len - 1] == END_OF_TEXT)
    })
}

fn stray_text(bytes: &[u8]) -> Option<usize> {
    let id = find_id(bytes).ok()?;
    let &first = bytes[..id].iter().find(|&&byte| !is_space(byte))?;
    // Comments and keys may come before `id`, but text such as `depth=8` is no part of a header
    // that goes on to start in the usual way.
    let is_stray = !sniff(bytes) || (first != b'{' && starts_as_written(&bytes[id..]));
    is_stray.then_some(id)
}

/// Where the first `id` is in the text that `bytes` starts with, or else where that text ends.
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
