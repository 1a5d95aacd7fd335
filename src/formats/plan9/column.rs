//! The fixed-width columns that all Plan 9 headers are made of. Each is 12 bytes that hold one
//! word, padded with spaces.
//!
//! The manual right-aligns the word in 11 bytes, but the libraries accept it anywhere, and some
//! font converters left-align it. Columns are split by offset, never at white space, because the
//! data after a header may start with a digit.

use std::fmt::Display;
use std::str::FromStr;

use crate::formats::codec::Report;
use crate::input::Input;
use crate::text::{self, quote};
use crate::{Error, Field, Result};

pub(super) const LEN: usize = 12;

/// Returns the word in `bytes`, if `bytes` is a header column or the start of one. A truncated
/// column may have a partial or empty word.
pub(super) fn word(bytes: &[u8]) -> Option<&[u8]> {
    let mut words = bytes.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
    match (words.next(), words.next()) {
        (None, _) if bytes.len() < LEN => Some(&[]),
        (only, None) => only,
        _ => None,
    }
}

/// Whether the word in each complete column is flush left or flush right. A byte-by-byte search for
/// a header needs this check, since columns that are read one byte too early hold the same words.
pub(super) fn are_aligned(bytes: &[u8]) -> bool {
    let is_aligned = |&[first, .., last, gap]: &[u8; LEN]| gap == b' ' && [first, last] != *b"  ";
    bytes.as_chunks().0.iter().all(is_aligned)
}

/// Whether `bytes` is a column that holds an integer, or the start of one.
pub(super) fn may_be_number(bytes: &[u8]) -> bool {
    word(bytes)
        .is_some_and(|word| word.strip_prefix(b"-").unwrap_or(word).iter().all(u8::is_ascii_digit))
}

/// Returns the integer that a column holds, if it holds one.
pub(super) fn number<T: FromStr>(bytes: &[u8]) -> Option<T> {
    str::from_utf8(word(bytes)?).ok()?.parse().ok()
}

/// Reads a column that must hold an integer. `part` names the part of the file in errors.
pub(super) fn read_number(input: &mut Input, part: &str) -> Result<i32> {
    let start = input.offset();
    let bytes = input.take(LEN as u64, part)?;
    number(bytes).ok_or_else(|| {
        let found = quote(text::decode(bytes).trim_matches(' '));
        Error::corrupt(start, format!("{part} has {found} where a 32-bit number belongs"))
    })
}

/// Like [`read_number`], but also adds the column to the frame's fields.
pub(super) fn read_number_field(
    input: &mut Input,
    report: &mut Report,
    part: &str,
    (name, meaning): (&str, &'static str),
) -> Result<i32> {
    let start = input.offset();
    let number = read_number(input, part)?;
    report.info.fields.push(Field::new(name, number.to_string(), start..input.offset(), meaning));
    Ok(number)
}

pub(super) fn write(word: impl Display, output: &mut Vec<u8>) {
    output.extend(format!("{word:>0$} ", LEN - 1).bytes());
}
