//! Decoding, recognising and quoting text that comes from a file.

/// Ctrl-Z, which DOS editors put at the end of a file.
pub(crate) const END_OF_TEXT: u8 = 0x1a;

/// Decodes text as UTF-8 if it is valid, and otherwise as Latin-1. No format declares an encoding.
pub(crate) fn decode(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// Returns the length of the plain text at the start of `bytes`. Plain text is what programs print:
/// UTF-8 without control codes below 0x20. White space is allowed, and so is the ESC that starts a
/// terminal colour code.
pub(crate) fn plain_len(bytes: &[u8]) -> usize {
    let printable = &bytes[..bytes.iter().take_while(|&&byte| is_printable(byte)).count()];
    str::from_utf8(printable).map_or_else(|error| error.valid_up_to(), str::len)
}

/// Whether all of `bytes` is [plain text](plain_len), perhaps cut off inside its last character.
pub(crate) fn is_plain_so_far(bytes: &[u8]) -> bool {
    bytes.iter().copied().all(is_printable) && is_utf8_so_far(bytes)
}

fn is_printable(byte: u8) -> bool {
    const ESCAPE: u8 = 0x1b;
    matches!(byte, b'\t'..=b'\r' | ESCAPE | b' '..)
}

/// Whether `bytes` is UTF-8, perhaps cut off inside its last character.
pub(crate) fn is_utf8_so_far(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).err().is_none_or(|error| error.error_len().is_none())
}

/// Whether `bytes` has at least one line feed, and a carriage return before every line feed.
pub(crate) fn is_all_crlf(bytes: &[u8]) -> bool {
    let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
    bytes.contains(&b'\n') && lines.all(|line| line.ends_with(b"\r\n") || !line.ends_with(b"\n"))
}

/// Quotes text for an error message. Long text is shortened, and control characters are escaped.
pub(crate) fn quote(text: &str) -> String {
    const MAX_CHARS: usize = 40;
    let mut quoted = String::from('"');
    for (index, character) in text.chars().enumerate() {
        if index == MAX_CHARS {
            quoted.push('…');
            break;
        } else if character.is_control() {
            quoted.extend(character.escape_default());
        } else {
            quoted.push(character);
        }
    }
    quoted + "\""
}

/// Whether `bytes` begins with `prefix`, or is shorter than `prefix` and matches it so far.
pub(crate) fn may_start_with(bytes: &[u8], prefix: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(prefix).all(|(byte, wanted)| byte == wanted)
}

/// Returns the unsigned decimal numbers in `text`, such as `72` or `1.5e-05`, regardless of what
/// separates them.
pub(crate) fn decimals(text: &str) -> impl Iterator<Item = f64> {
    let is_part = |character: char| character.is_ascii_digit() || ".eE+-".contains(character);
    let words = text.split(move |character| !is_part(character));
    let unsigned = words.filter(|word| !word.starts_with(['+', '-']));
    unsigned.filter_map(|word| word.parse().ok()).filter(|number: &f64| number.is_finite())
}

/// Formats bytes as lower-case hexadecimal, with two digits for each.
pub(crate) fn hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}
