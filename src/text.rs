//! Text that comes from a file.

/// DOS editors end a file with this.
pub(crate) const END_OF_TEXT: u8 = 0x1a;

/// No format declares an encoding: text is UTF-8 if it is valid, and otherwise Latin-1.
pub(crate) fn decode(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// How many of the first bytes are such text as programs print: UTF-8, perhaps with colour codes.
pub(crate) fn plain_len(bytes: &[u8]) -> usize {
    let printable = &bytes[..bytes.iter().take_while(|&&byte| is_printable(byte)).count()];
    str::from_utf8(printable).map_or_else(|error| error.valid_up_to(), str::len)
}

/// Whether all of `bytes` is such text, perhaps cut off inside its last character.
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

/// Whether there are line feeds, and each comes after a carriage return.
pub(crate) fn is_all_crlf(bytes: &[u8]) -> bool {
    let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
    bytes.contains(&b'\n') && lines.all(|line| line.ends_with(b"\r\n") || !line.ends_with(b"\n"))
}

/// Makes text fit for an error message: quoted, short, and without control characters.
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

/// Whether `bytes` begins with `prefix`, or is cut off while it still could.
pub(crate) fn may_start_with(bytes: &[u8], prefix: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(prefix).all(|(byte, wanted)| byte == wanted)
}

/// The unsigned decimals in `text`, such as `72` or `1.5e-05`, whatever lies between them.
pub(crate) fn decimals(text: &str) -> impl Iterator<Item = f64> {
    let is_part = |character: char| character.is_ascii_digit() || ".eE+-".contains(character);
    let words = text.split(move |character| !is_part(character));
    let unsigned = words.filter(|word| !word.starts_with(['+', '-']));
    unsigned.filter_map(|word| word.parse().ok()).filter(|number: &f64| number.is_finite())
}

/// Two digits a byte, in lower case.
pub(crate) fn hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}
