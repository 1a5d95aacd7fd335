//! Parses a *listing*: a list of hexadecimal words such as `0x1F80`, as written in a face file or
//! in C source.

use std::ops::Range;

use crate::Field;
use crate::formats::plan9::scanner::TextScanner;

const COMMENT: &str = "Free text about the picture.";
const DECLARATION: &str = "The C declaration that the words initialise.";
const OFFSET: &str = "The offset of the cursor's top left corner from its hot spot.";
/// The maximum length of a declaration in bytes. Longer text before the first brace is taken for
/// prose.
const MAX_DECLARATION_LEN: usize = 400;
const DECLARATION_KEY: &str = "declaration";

/// The C type names of pictures. Digits may follow, as in `Cursor2` and `Texture16`.
pub(super) const TYPES: [&str; 2] = ["Cursor", "Texture"];

/// One list of hexadecimal words, and the facts about its text that help to decide whether it is a
/// picture.
#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a separate sign of source code")]
pub(super) struct Listing {
    /// The comments, the declaration and a cursor's hot-spot offset, if they come before the first
    /// word.
    pub(super) fields: Vec<Field>,
    max_fields: u64,
    pub(super) form: Form,
    pub(super) has_commas: bool,
    pub(super) has_comments: bool,
    /// Whether preprocessor lines come before the words.
    pub(super) has_directives: bool,
    /// Whether some word has fewer digits than its size allows, as when C source omits leading
    /// zeros.
    pub(super) has_short_words: bool,
    /// How many braces are still open where the listing stops.
    pub(super) depth: u32,
    pub(super) words: Vec<u32>,
    /// The size of the largest word in bytes: 1, 2 or 4.
    pub(super) word_len: usize,
    /// The number of words on each line that has any. A last line with only a truncated word has 0.
    pub(super) lines: Vec<usize>,
    /// The file offsets from the first word to the end of the last word or punctuation.
    pub(super) bytes: Range<u64>,
    pub(super) stop: ListingStop,
    /// The file offsets of a leading `0, 0`, which may be two words of pixels or a cursor's
    /// hot-spot offset.
    leading_zeros: Option<Range<u64>>,
}

/// The syntax that surrounds the words.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Form {
    /// No braces and no declaration.
    #[default]
    Bare,
    /// Braces, but no declaration.
    Braced,
    /// A C declaration whose type is not one of [`TYPES`], such as `uchar face[]`.
    Array,
    /// A C declaration of one of [`TYPES`].
    Typed,
}

/// Where and why a listing stops.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum ListingStop {
    /// At a semicolon or other text after the last closing brace.
    Closed,
    /// At unexpected text, which starts at this file offset.
    Stray(u64),
    /// At the end of the text, after a line ending.
    #[default]
    LastLine,
    /// At the end of the text, inside a line.
    MidLine,
}

impl ListingStop {
    pub(super) fn is_out_of_text(self) -> bool {
        matches!(self, Self::LastLine | Self::MidLine)
    }

    /// Whether the listing would also stop here if the text continued past the offset `end`.
    pub(super) fn is_final(self, end: u64) -> bool {
        match self {
            Self::Closed => true,
            // A declaration that is cut off at `end` looks like stray text. So the stop is final
            // only if even the longest declaration would have ended before `end`.
            Self::Stray(offset) => offset + (MAX_DECLARATION_LEN as u64) < end,
            Self::LastLine | Self::MidLine => false,
        }
    }
}

impl Listing {
    /// Parses one listing. It keeps at most `max_fields + 1` fields, so that the caller can detect
    /// that the limit is exceeded.
    pub(super) fn scan(scanner: &mut TextScanner, max_fields: u64) -> Self {
        let mut listing = Self { max_fields, ..Self::default() };
        listing.scan_preamble(scanner);
        listing.stop = listing.scan_words(scanner);
        listing.take_offset_from_words();
        // A `Texture` is sixteen 16-bit words, even if every value is written as one byte.
        if listing.form == Form::Typed && listing.words.len() == 16 {
            listing.word_len = listing.word_len.max(2);
        }
        listing
    }

    pub(super) fn bits(&self) -> usize {
        8 * self.word_len * self.words.len()
    }

    pub(super) fn is_declared(&self) -> bool {
        matches!(self.form, Form::Array | Form::Typed)
    }

    fn scan_preamble(&mut self, scanner: &mut TextScanner) {
        loop {
            scanner.skip_blanks();
            let start = scanner.offset();
            if let Some(comment) = scanner.comment() {
                self.has_comments = true;
                self.add_field(Field::new("comment", comment, start..scanner.offset(), COMMENT));
            } else if skip_directive(scanner) {
                self.has_directives = true;
            } else {
                break;
            }
        }
        if let Some((form, Range { start, end })) = skip_declaration(scanner) {
            self.form = form;
            self.add_field(Field::new(
                DECLARATION_KEY,
                scanner.text(start..end),
                start..end,
                DECLARATION,
            ));
        }
    }

    fn scan_words(&mut self, scanner: &mut TextScanner) -> ListingStop {
        let mut is_new_line = true;
        // The offset just past the outermost closing brace, if no word has followed that brace.
        let mut closed_at = None;
        loop {
            is_new_line |= scanner.skip_blanks();
            let start = scanner.offset();
            match scanner.peek() {
                None if is_new_line => return ListingStop::LastLine,
                None => return ListingStop::MidLine,
                // The text may be truncated between the two characters that open a comment.
                Some(b'/') if scanner.is_at_last() => return ListingStop::MidLine,
                Some(b'/') if scanner.comment().is_some() => {
                    self.has_comments = true;
                    continue;
                }
                Some(b'{') if self.words.is_empty() && self.scan_offset(scanner) => continue,
                Some(punctuation @ (b',' | b'{' | b'}' | b';')) => {
                    scanner.bump();
                    self.note_punctuation(punctuation);
                    let closes = (punctuation == b'}').then(|| scanner.offset());
                    closed_at = closes.or(closed_at).filter(|_| self.depth == 0);
                    if punctuation == b';' && closed_at.is_some() {
                        self.bytes.end = scanner.offset();
                        return ListingStop::Closed;
                    }
                }
                Some(_) => {
                    let word = scanner.word(|byte| byte.is_ascii_alphanumeric());
                    let parsed = hex_word(&word);
                    let is_partial = parsed
                        .map_or(word.eq_ignore_ascii_case("0x"), |(_, digits)| {
                            digits < 2 * self.word_len
                        });
                    match parsed {
                        // The text is truncated inside its last word.
                        _ if is_partial && scanner.peek().is_none() => {
                            self.lines.extend(is_new_line.then_some(0));
                            return ListingStop::MidLine;
                        }
                        Some((value, digits)) => self.push(value, digits, is_new_line, start),
                        None => {
                            // End the listing at its closing brace: a comma after the brace belongs
                            // to the next declarator.
                            self.bytes.end = closed_at.unwrap_or(self.bytes.end);
                            return closed_at
                                .map_or(ListingStop::Stray(start), |_| ListingStop::Closed);
                        }
                    }
                    is_new_line = false;
                    closed_at = None;
                }
            }
            self.bytes.end = scanner.offset();
        }
    }

    fn note_punctuation(&mut self, punctuation: u8) {
        match punctuation {
            b',' => self.has_commas = true,
            b'{' => self.depth = self.depth.saturating_add(1),
            b'}' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        if self.depth > 0 && self.form == Form::Bare {
            self.form = Form::Braced;
        }
    }

    /// Adds a field, unless there are already more than `max_fields`.
    fn add_field(&mut self, field: Field) {
        if self.fields.len() as u64 <= self.max_fields {
            self.fields.push(field);
        }
    }

    fn push(&mut self, value: u32, digits: usize, is_new_line: bool, offset: u64) {
        let len = digits.div_ceil(2).next_power_of_two();
        if self.words.is_empty() {
            self.bytes.start = offset;
            self.word_len = len;
        }
        self.words.push(value);
        self.has_short_words |= digits != 2 * self.word_len;
        self.word_len = self.word_len.max(len);
        match self.lines.last_mut() {
            Some(count) if !is_new_line => *count += 1,
            _ => self.lines.push(1),
        }
    }

    /// At an opening brace, reads the decimal hot-spot offset that a `Cursor` starts with, and
    /// returns whether there was one. The offset may have its own braces, as in `{{-1, -1}, …`, or
    /// not, as in `{-1, -1, …`.
    fn scan_offset(&mut self, scanner: &mut TextScanner) -> bool {
        let start = scanner.offset();
        let mut ahead = scanner.clone();
        let mut coordinate = |before| {
            ahead.eat(before).then_some(())?;
            ahead.skip_filler();
            let number = ahead.word(|byte| byte == b'-' || byte.is_ascii_alphanumeric());
            ahead.skip_filler();
            number.parse::<i32>().ok()
        };
        let (Some(x), Some(y)) = (coordinate("{"), coordinate(",")) else { return false };
        let has_own_braces = ahead.eat("}");
        let bytes = start + u64::from(!has_own_braces)..ahead.offset();
        if !has_own_braces {
            if self.form != Form::Typed {
                return false;
            }
            if (x, y) == (0, 0) {
                self.leading_zeros = Some(bytes);
                return false;
            }
            self.note_punctuation(b'{');
        }
        *scanner = ahead;
        self.add_field(Field::new("offset", format!("{x}, {y}"), bytes, OFFSET));
        true
    }

    /// Takes a leading `0, 0` as the cursor's hot-spot offset, not as pixels, if the number of
    /// words after it is a power of two. Complete cursor masks always have such a number of words.
    fn take_offset_from_words(&mut self) {
        const OFFSET_WORDS: usize = 2;
        let mask_words = self.words.len().saturating_sub(OFFSET_WORDS);
        let is_offset = self.stop == ListingStop::Closed && mask_words.is_power_of_two();
        if let Some(bytes) = self.leading_zeros.take().filter(|_| is_offset) {
            self.words.drain(..OFFSET_WORDS);
            self.bytes.start = bytes.end;
            self.add_field(Field::new("offset", "0, 0".into(), bytes, OFFSET));
        }
    }
}

/// Skips a preprocessor line, and returns whether it did. A line with `_width` is not skipped: it
/// marks an X bitmap, which has the opposite bit order and is not read.
fn skip_directive(scanner: &mut TextScanner) -> bool {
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

/// Checks that a declaration of a `Cursor` or `Texture` starts here. If not, `Err` holds the offset
/// at which a search should try again. Skipping to that offset keeps the search linear.
pub(super) fn check_typed_declaration(text: &TextScanner) -> Result<(), u64> {
    let start = text.offset();
    let is_at_type = TYPES.iter().any(|name| text.clone().eat(name));
    if !is_at_type {
        return Err(start);
    }
    let mut ahead = text.limited(MAX_DECLARATION_LEN);
    match read_declaration(&mut ahead) {
        Some((Form::Typed, _)) => Ok(()),
        // Skip at most half of the bytes that were examined: a declaration that starts in the
        // second half may end beyond them.
        _ => Err(ahead.offset().min(start + MAX_DECLARATION_LEN as u64 / 2)),
    }
}

/// Moves to the brace after a declaration such as `uchar face[] =`. Returns the declaration's form
/// and file offsets.
fn skip_declaration(scanner: &mut TextScanner) -> Option<(Form, Range<u64>)> {
    let mut ahead = scanner.limited(MAX_DECLARATION_LEN);
    let declaration = read_declaration(&mut ahead)?;
    scanner.seek(ahead.offset());
    Some(declaration)
}

/// Like [`skip_declaration`], but if there is no declaration, `ahead` is left at the first text
/// that cannot be part of one.
fn read_declaration(ahead: &mut TextScanner) -> Option<(Form, Range<u64>)> {
    let is_continued = ahead.eat(",");
    ahead.skip_filler();
    ahead.peek().filter(|&first| first.is_ascii_alphabetic() || first == b'_')?;
    let start = ahead.offset();
    let mut has_type = false;
    loop {
        // After the type, accept almost any character: the icon editor names a texture by its file
        // path, or by any words at all.
        let word = ahead.word(|byte| {
            let is_in_c = byte.is_ascii_alphanumeric() || b"_[]()*/+-=".contains(&byte);
            is_in_c || (has_type && byte > b' ' && !b"{;".contains(&byte))
        });
        let end = Some(ahead.offset()).filter(|_| !word.is_empty())?;
        ahead.skip_filler();
        has_type |= is_type(&word) && ahead.peek() != Some(b'[');
        if ahead.peek() == Some(b'{') {
            // In `Cursor a = {…}, b = {…};`, `b` is not an array, so it has the type of `a`.
            let is_typed = has_type || (is_continued && !ahead.text(start..end).contains('['));
            return Some((if is_typed { Form::Typed } else { Form::Array }, start..end));
        }
    }
}

fn is_type(word: &str) -> bool {
    TYPES.contains(&word.trim_end_matches(|last: char| last.is_ascii_digit()))
}

/// Whether the picture with these fields was declared as a `Cursor` or `Texture`.
pub(super) fn was_typed(fields: &[Field]) -> bool {
    let declaration = fields.iter().find(|field| field.name == DECLARATION_KEY);
    declaration.is_some_and(|Field { value, .. }| {
        !value.contains('[') || value.split_ascii_whitespace().any(is_type)
    })
}

/// Returns the value and the number of digits of a word such as `0x1F`, `0X1fU` or a plain `0`.
fn hex_word(word: &str) -> Option<(u32, usize)> {
    let digits = match word.trim_end_matches(['u', 'U', 'l', 'L']) {
        "0" => "0",
        word => word.strip_prefix("0x").or(word.strip_prefix("0X"))?,
    };
    Some((u32::from_str_radix(digits, 16).ok()?, digits.len())).filter(|_| digits.len() <= 8)
}
