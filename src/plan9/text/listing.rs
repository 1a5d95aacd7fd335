//! Hexadecimal words as they are written in a face file or in C.

use std::ops::Range;

use crate::Field;
use crate::plan9::scanner::Scanner;

const COMMENT: &str = "Free text about the picture.";
const DECLARATION: &str = "The C declaration that the words initialise.";
const OFFSET: &str = "Where the cursor's top left corner is, from the point that it points at.";
/// Past this many words, text before the first brace is prose.
const LONGEST_DECLARATION: usize = 32;

#[derive(Default)]
pub(super) struct Listing {
    /// What comes before the first word.
    pub(super) fields: Vec<Field>,
    most_fields: u64,
    pub(super) is_declared: bool,
    pub(super) has_commas: bool,
    /// How many braces are open at the end.
    pub(super) depth: u32,
    pub(super) words: Vec<u32>,
    /// The bytes in the longest word. C lets the others drop their leading zeros.
    pub(super) word_len: usize,
    /// The number of words on each line that has any.
    pub(super) lines: Vec<usize>,
    /// From the first word to the last word or punctuation.
    pub(super) bytes: Range<u64>,
    pub(super) stop: Stop,
}

/// Why the words stop.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Stop {
    /// At a semicolon or other text after the last closing brace.
    Closed,
    /// At something that does not belong, at this offset.
    Stray(u64),
    #[default]
    OutOfText,
}

impl Listing {
    /// Once there are more than `most_fields`, the rest are dropped.
    pub(super) fn scan(scanner: &mut Scanner, most_fields: u64) -> Self {
        let mut listing = Self { most_fields, ..Self::default() };
        listing.scan_preamble(scanner);
        listing.stop = listing.scan_words(scanner);
        listing
    }

    fn scan_preamble(&mut self, scanner: &mut Scanner) {
        loop {
            scanner.skip_blanks();
            let start = scanner.offset();
            if let Some(comment) = scanner.comment() {
                self.list(Field::new("comment", comment, start..scanner.offset(), COMMENT));
            } else if !skip_directive(scanner) {
                break;
            }
        }
        let start = scanner.offset();
        if let Some(end) = skip_declaration(scanner) {
            self.is_declared = true;
            self.list(Field::new("declaration", scanner.text(start..end), start..end, DECLARATION));
        }
    }

    fn scan_words(&mut self, scanner: &mut Scanner) -> Stop {
        let (mut is_new_line, mut may_close) = (true, false);
        loop {
            is_new_line |= skip_filler(scanner);
            let start = scanner.offset();
            match scanner.peek() {
                None => return Stop::OutOfText,
                // The text may have been cut inside the opening of a comment.
                Some(b'/') if scanner.is_at_last() => return Stop::OutOfText,
                Some(b'{') if self.words.is_empty() && self.scan_offset(scanner) => continue,
                Some(punctuation @ (b',' | b'{' | b'}' | b';')) => {
                    scanner.bump();
                    self.has_commas |= punctuation == b',';
                    let step = i32::from(punctuation == b'{') - i32::from(punctuation == b'}');
                    self.depth = self.depth.saturating_add_signed(step);
                    may_close = self.depth == 0 && (may_close || punctuation == b'}');
                    if punctuation == b';' && may_close {
                        self.bytes.end = scanner.offset();
                        return Stop::Closed;
                    }
                }
                Some(_) => {
                    let word = scanner.word(|byte| byte.is_ascii_alphanumeric());
                    let is_last = scanner.peek().is_none();
                    match hex_word(&word) {
                        // The text may have been cut inside its last word.
                        Some((_, digits)) if is_last && digits < 2 * self.word_len => {
                            return Stop::OutOfText;
                        }
                        Some((value, digits)) => self.push(value, digits, is_new_line, start),
                        None if is_last && word.eq_ignore_ascii_case("0x") => {
                            return Stop::OutOfText;
                        }
                        None if may_close => return Stop::Closed,
                        None => return Stop::Stray(start),
                    }
                    (is_new_line, may_close) = (false, false);
                }
            }
            self.bytes.end = scanner.offset();
        }
    }

    fn list(&mut self, field: Field) {
        if self.fields.len() as u64 <= self.most_fields {
            self.fields.push(field);
        }
    }

    fn push(&mut self, value: u32, digits: usize, is_new_line: bool, offset: u64) {
        if self.words.is_empty() {
            self.bytes.start = offset;
        }
        self.words.push(value);
        self.word_len = self.word_len.max(digits.div_ceil(2).next_power_of_two());
        match self.lines.last_mut() {
            Some(count) if !is_new_line => *count += 1,
            _ => self.lines.push(1),
        }
    }

    /// A `Cursor` starts with a point in decimal, such as `{-1, -1}`.
    fn scan_offset(&mut self, scanner: &mut Scanner) -> bool {
        let (start, mut ahead) = (scanner.offset(), scanner.clone());
        let mut coordinate = |before| {
            ahead.eat(before).then_some(())?;
            skip_filler(&mut ahead);
            let number = ahead.word(|byte| byte == b'-' || byte.is_ascii_alphanumeric());
            skip_filler(&mut ahead);
            number.parse::<i32>().ok()
        };
        let (Some(x), Some(y)) = (coordinate("{"), coordinate(",")) else { return false };
        if !ahead.eat("}") {
            return false;
        }
        *scanner = ahead;
        self.list(Field::new("offset", format!("{x}, {y}"), start..scanner.offset(), OFFSET));
        true
    }
}

/// Moves past blanks and comments, and says whether a line ended between them.
fn skip_filler(scanner: &mut Scanner) -> bool {
    let mut has_line_end = scanner.skip_blanks();
    while scanner.comment().is_some() {
        has_line_end |= scanner.skip_blanks();
    }
    has_line_end
}

/// Moves past a line for the preprocessor, unless it marks an X bitmap, whose bits run the other way.
fn skip_directive(scanner: &mut Scanner) -> bool {
    let mut ahead = scanner.clone();
    if !ahead.eat("#") {
        return false;
    }
    ahead.skip_line();
    let is_x_bitmap = ahead.text(scanner.offset()..ahead.offset()).contains("_width");
    if !is_x_bitmap {
        *scanner = ahead;
    }
    !is_x_bitmap
}

/// Moves to the brace after something like `uchar face[] =`, and returns where that text ends.
fn skip_declaration(scanner: &mut Scanner) -> Option<u64> {
    let mut ahead = scanner.clone();
    ahead.peek().filter(|&first| first.is_ascii_alphabetic() || first == b'_')?;
    for _ in 0..LONGEST_DECLARATION {
        let word = ahead.word(|byte| byte.is_ascii_alphanumeric() || b"_[]()*/+-=".contains(&byte));
        let end = Some(ahead.offset()).filter(|_| !word.is_empty())?;
        skip_filler(&mut ahead);
        if ahead.peek() == Some(b'{') {
            *scanner = ahead;
            return Some(end);
        }
    }
    None
}

/// The value and the number of digits of `0x1F`, `0X1fU` or a plain `0`.
fn hex_word(word: &str) -> Option<(u32, usize)> {
    let digits = match word.trim_end_matches(['u', 'U', 'l', 'L']) {
        "0" => "0",
        word => word.strip_prefix("0x").or(word.strip_prefix("0X"))?,
    };
    Some((u32::from_str_radix(digits, 16).ok()?, digits.len())).filter(|_| digits.len() <= 8)
}
