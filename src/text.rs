//! Text that comes from a file.

/// No format declares an encoding: text is UTF-8 if it is valid, and otherwise Latin-1.
pub(crate) fn decode(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// Makes text fit for an error message: quoted, short, and without control characters.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut quoted = String::from('"');
    for (index, character) in text.chars().enumerate() {
        if index == LONGEST {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn invalid_utf8_is_latin1() {
        assert_eq!(decode("café".as_bytes()), "café");
        assert_eq!(decode(b"caf\xe9"), "café");
    }

    #[test]
    fn quoted_text_cannot_drive_a_terminal_or_flood_it() {
        assert_eq!(quote("\x1b[2J\n"), r#""\u{1b}[2J\n""#);
        assert_eq!(quote(&"x".repeat(99)), format!("\"{}…\"", "x".repeat(40)));
    }
}
