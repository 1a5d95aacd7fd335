//! A text scanner for the text formats (fonts, faces, icons and cursors). It accepts UTF-8,
//! Latin-1, UTF-16 with a byte order mark, and any line ending.

use std::ops::Range;

use crate::Result;
use crate::input::Input;
use crate::text::{self, END_OF_TEXT};

const NO_BREAK_SPACE: u16 = 0xa0;
/// What `peek` returns for any UTF-16 code unit outside ASCII.
const NOT_ASCII: u8 = 0x80;

#[derive(Clone, Copy)]
pub(super) enum TextEncoding {
    /// UTF-8 or Latin-1.
    Bytes,
    /// UTF-16, with the function that reads a code unit in the file's byte order.
    Utf16(fn([u8; 2]) -> u16),
}

impl TextEncoding {
    /// Returns the encoding that a byte order mark at `start` indicates, and the mark's length.
    fn from_bom(start: &[u8]) -> (Self, usize) {
        match start {
            [0xef, 0xbb, 0xbf, ..] => (Self::Bytes, 3),
            [0xff, 0xfe, ..] => (Self::Utf16(u16::from_le_bytes), 2),
            [0xfe, 0xff, ..] => (Self::Utf16(u16::from_be_bytes), 2),
            _ => (Self::Bytes, 0),
        }
    }

    pub(super) fn of_file(input: &mut Input) -> Result<Self> {
        let offset = input.offset();
        input.seek(0);
        let (encoding, _) = Self::from_bom(input.peek(3)?);
        input.seek(offset);
        Ok(encoding)
    }
}

#[derive(Clone)]
pub(super) struct TextScanner<'a> {
    bytes: &'a [u8],
    encoding: TextEncoding,
    /// The file offset of `bytes[0]`.
    base: u64,
    at: usize,
}

impl<'a> TextScanner<'a> {
    pub(super) fn at_start(bytes: &'a [u8]) -> Self {
        Self::new(bytes, TextEncoding::from_bom(bytes).0, 0)
    }

    pub(super) fn new(bytes: &'a [u8], encoding: TextEncoding, base: u64) -> Self {
        Self { bytes, encoding, base, at: TextEncoding::from_bom(bytes).1 }
    }

    pub(super) fn offset(&self) -> u64 {
        self.base + self.at as u64
    }

    /// Returns a copy of the scanner that ends after the next `len` bytes.
    pub(super) fn limited(&self, len: usize) -> Self {
        Self { bytes: &self.bytes[..self.bytes.len().min(self.at + len)], ..self.clone() }
    }

    /// Moves to a file offset, which must be one that this scanner or a copy of it has been at.
    pub(super) fn seek(&mut self, offset: u64) {
        self.at = (offset - self.base) as usize;
    }

    /// Returns the next character if it is ASCII, and otherwise some non-ASCII byte.
    pub(super) fn peek(&self) -> Option<u8> {
        match self.encoding {
            TextEncoding::Bytes => self.bytes.get(self.at).copied(),
            TextEncoding::Utf16(_) => self.unit().map(|unit| unit.min(NOT_ASCII.into()) as u8),
        }
    }

    pub(super) fn bump(&mut self) -> Option<u8> {
        let next = self.peek()?;
        self.at += if matches!(self.encoding, TextEncoding::Bytes) { 1 } else { 2 };
        Some(next)
    }

    /// Whether exactly one character is left.
    pub(super) fn is_at_last(&self) -> bool {
        let mut ahead = self.clone();
        ahead.bump().is_some() && ahead.peek().is_none()
    }

    /// Whether the remaining text contains NUL, which is a sign of binary data.
    pub(super) fn contains_nul(&self) -> bool {
        let mut ahead = self.clone();
        std::iter::from_fn(|| ahead.bump()).any(|next| next == 0)
    }

    /// Moves past `word` if it comes next.
    pub(super) fn eat(&mut self, word: &str) -> bool {
        let mut ahead = self.clone();
        let is_next = word.bytes().all(|wanted| ahead.bump() == Some(wanted));
        if is_next {
            *self = ahead;
        }
        is_next
    }

    /// Consumes and returns the characters that match `is_wanted`, stopping at any blank.
    pub(super) fn word(&mut self, is_wanted: impl Fn(u8) -> bool) -> String {
        let start = self.offset();
        while self.peek().is_some_and(&is_wanted) && !self.clone().eat_blank() {
            self.bump();
        }
        self.text(start..self.offset())
    }

    /// Skips blanks, and returns whether they included a line ending.
    pub(super) fn skip_blanks(&mut self) -> bool {
        let mut has_line_end = false;
        while let Some(next) = self.peek()
            && self.eat_blank()
        {
            has_line_end |= is_line_end(next);
        }
        has_line_end
    }

    pub(super) fn skip_line(&mut self) {
        self.skip_while(|next| !is_line_end(next));
    }

    pub(super) fn skip_while(&mut self, is_wanted: impl Fn(u8) -> bool) {
        while self.peek().is_some_and(&is_wanted) {
            self.bump();
        }
    }

    /// Moves past blanks and comments.
    pub(super) fn skip_filler(&mut self) {
        self.skip_blanks();
        while self.comment().is_some() {
            self.skip_blanks();
        }
    }

    /// Consumes a C comment if one comes next, and returns its trimmed text.
    pub(super) fn comment(&mut self) -> Option<String> {
        let is_block = self.eat("/*");
        if !is_block && !self.eat("//") {
            return None;
        }
        let start = self.offset();
        if !is_block {
            self.skip_line();
        }
        let mut end = self.offset();
        while is_block && !self.eat("*/") && self.bump().is_some() {
            end = self.offset();
        }
        Some(self.text(start..end).trim_ascii().into())
    }

    pub(super) fn text(&self, Range { start, end }: Range<u64>) -> String {
        let bytes = &self.bytes[(start - self.base) as usize..(end - self.base) as usize];
        match self.encoding {
            TextEncoding::Bytes => text::decode(bytes),
            TextEncoding::Utf16(unit) => {
                let characters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
                characters
                    .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
                    .collect()
            }
        }
    }

    /// Consumes one blank, if one comes next. No-break spaces count, since text copied from a web
    /// page contains them.
    fn eat_blank(&mut self) -> bool {
        let is_wide_space = match self.encoding {
            TextEncoding::Bytes => self.bytes[self.at..].starts_with("\u{a0}".as_bytes()),
            TextEncoding::Utf16(_) => self.unit() == Some(NO_BREAK_SPACE),
        };
        if is_wide_space {
            self.at += 2;
            return true;
        }
        matches!(self.peek(), Some(b'\t'..=b'\r' | b' ' | END_OF_TEXT)) && self.bump().is_some()
    }

    /// Returns the next UTF-16 code unit, or `None` in any other encoding.
    fn unit(&self) -> Option<u16> {
        let TextEncoding::Utf16(unit) = self.encoding else { return None };
        self.bytes[self.at..].first_chunk().copied().map(unit)
    }
}

pub(super) fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}
