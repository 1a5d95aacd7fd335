//! The unit of every Plan 9 header: a word right-aligned in 11 bytes, then a space.
//!
//! Columns are cut by offset, never at white space: the data after a header may start with a digit.

use std::fmt::Display;

use crate::codec::Report;
use crate::input::Input;
use crate::text::{self, quote};
use crate::{Error, Field, Result};

pub(super) const LEN: usize = 12;

/// The word so far, if `bytes` is a column or the start of one.
pub(super) fn word(bytes: &[u8]) -> Option<&[u8]> {
    let (padded, end) = bytes.split_at(bytes.len().min(LEN - 1));
    let word = &padded[padded.iter().take_while(|&&byte| byte == b' ').count()..];
    let is_blank = word.is_empty() && padded.len() == LEN - 1;
    (matches!(end, [] | [b' ']) && !is_blank).then_some(word)
}

/// Whether `bytes` is a column that holds an integer, or the start of one.
pub(super) fn may_be_number(bytes: &[u8]) -> bool {
    word(bytes)
        .is_some_and(|word| word.strip_prefix(b"-").unwrap_or(word).iter().all(u8::is_ascii_digit))
}

/// Reads a column of `part` that must hold an integer.
pub(super) fn read_number(input: &mut Input, part: &str) -> Result<i32> {
    let start = input.offset();
    let bytes = input.take(LEN as u64, part)?;
    let number = word(bytes).and_then(|word| str::from_utf8(word).ok()?.parse().ok());
    number.ok_or_else(|| {
        let found = quote(text::decode(bytes).trim_matches(' '));
        Error::corrupt(start, format!("{part} has {found} where a 32-bit number belongs"))
    })
}

/// Like [`read_number`], and lists the column among the frame's fields.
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
