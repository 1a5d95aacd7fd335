//! Recognises a file that a transfer, an editor or a shell has treated as text.
//!
//! Such a program converts line ends to CRLF, or decodes the bytes as characters and encodes them
//! again, as PowerShell's `>` does. Either way the data grows, and cannot be restored.

use super::syntax::starts_with_id;
use crate::input::{Input, min_len};
use crate::{Error, Result, text};

/// How many bytes are examined, starting at the first byte that a text conversion may have changed.
const WINDOW_LEN: usize = 64 << 10;

/// Whether `bytes` is the start of a header in UTF-16, with a byte order mark.
pub(super) fn starts_in_utf16(bytes: &[u8]) -> bool {
    const MAX_ID_LEN: usize = 32;
    let unit = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return false,
    };
    let units = bytes[2..].as_chunks().0.iter().take(MAX_ID_LEN);
    starts_with_id(&units.map_while(|&pair| u8::try_from(unit(pair)).ok()).collect::<Vec<_>>())
}

/// Fails if the file starts with a header in UTF-16, as Windows PowerShell 5 writes it.
pub(super) fn refuse_utf16(input: &mut Input) -> Result<()> {
    let may_be_marked = input.offset() == 0 && matches!(input.peek(1)?, [0xfe | 0xff]);
    if may_be_marked && starts_in_utf16(input.peek(WINDOW_LEN)?) {
        return Err(Error::reencoded_as_text(0));
    }
    Ok(())
}

/// Fails if the compressed stream at the input has been re-encoded as text. The first few bytes of
/// an intact stream are not UTF-8, so for such a stream the check ends without waiting for more
/// input.
pub(super) fn check_stream_start(input: &mut Input) -> Result<()> {
    const START_LEN: usize = 256;
    let offset = input.offset();
    let is_binary = |bytes: &[u8]| !text::is_utf8_so_far(from_first_character(bytes));
    find_replaced_bytes(input.peek_until(START_LEN, is_binary)?, offset).map_or(Ok(()), Err)
}

/// Fails if the `len` bytes that follow a frame are really the end of its pixel data, which
/// re-encoding as text has made longer. The pixel data starts at `pixels_start`.
pub(super) fn check_leftover(input: &mut Input, pixels_start: u64, len: usize) -> Result<()> {
    /// How many bytes at the end of the pixel data must be UTF-8 too, so that text after an intact
    /// frame is not taken for re-encoded data. A streamed input still has these bytes buffered.
    const LOOK_BACK: u64 = 4 << 10;
    let end = input.offset();
    if input.peek(len.min(1))?.is_empty() {
        return Ok(());
    }
    let start = pixels_start.max(end.saturating_sub(LOOK_BACK));
    input.seek(start);
    let damage =
        find_replaced_bytes(input.peek((end - start) as usize + len.min(WINDOW_LEN))?, start);
    input.seek(end);
    damage.map_or(Ok(()), Err)
}

/// Examines a frame's data that does not fit its header, from the input's offset up to `end`.
/// Returns an error if the data shows signs of re-encoding or of conversion to CRLF.
pub(super) fn diagnose(input: &mut Input, end: u64) -> Result<Option<Error>> {
    let start = input.offset();
    if let Some(first_non_ascii) = find_byte(input, end, |byte| !byte.is_ascii())?
        && is_encoded_text(input.peek(WINDOW_LEN)?)
    {
        return Ok(Some(Error::reencoded_as_text(first_non_ascii)));
    }

    input.seek(start);
    // Search one byte further: an inserted carriage return may have pushed the line feed past
    // `end`.
    let first_line_feed = find_byte(input, end + 1, |byte| byte == b'\n')?;
    let Some(first_line_feed) = first_line_feed.filter(|&offset| offset > start) else {
        return Ok(None);
    };
    let first_return = first_line_feed - 1;
    input.seek(first_return);
    let is_converted = text::is_all_crlf(input.peek(min_len(WINDOW_LEN, end + 1 - first_return))?);
    Ok(is_converted.then(|| Error::converted_to_crlf(first_return)))
}

/// Returns an error if `bytes`, which start at `offset`, are UTF-8 and contain U+FFFD. Even a shell
/// that keeps line ends intact replaces each byte that is not UTF-8 with U+FFFD.
fn find_replaced_bytes(bytes: &[u8], offset: u64) -> Option<Error> {
    let replacement = "\u{fffd}".as_bytes();
    let first = bytes.windows(replacement.len()).position(|window| window == replacement)?;
    let is_text = is_encoded_text(from_first_character(bytes));
    is_text.then(|| Error::reencoded_as_text(offset + first as u64))
}

/// Skips the continuation bytes at the start of `bytes`, if it starts inside a UTF-8 character.
fn from_first_character(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.iter().take(3).take_while(|byte| matches!(byte, 0x80..0xc0)).count()..]
}

/// Whether `bytes` is UTF-8 that is not only ASCII. Its last character may be cut off.
fn is_encoded_text(bytes: &[u8]) -> bool {
    let has_whole_character =
        bytes.utf8_chunks().next().is_some_and(|text| !text.valid().is_ascii());
    has_whole_character && text::is_utf8_so_far(bytes)
}

/// Moves to the first byte before `end` that matches `is_wanted`, and returns its offset if there
/// is one.
fn find_byte(input: &mut Input, end: u64, is_wanted: fn(u8) -> bool) -> Result<Option<u64>> {
    loop {
        let bytes = input.peek(min_len(WINDOW_LEN, end.saturating_sub(input.offset())))?;
        let found = bytes.iter().copied().position(is_wanted);
        let passed = found.unwrap_or(bytes.len());
        input.advance(passed);
        if found.is_some() || passed == 0 {
            return Ok(found.map(|_| input.offset()));
        }
    }
}
