//! `.font` files, as in [font(6)](http://man.9front.org/6/font): a height and an ascent, then
//! ranges of characters and the subfonts that hold them. Line breaks are ordinary white space. This
//! module reads the subfonts' names, but never opens their files.

use super::scanner::TextScanner;
use super::subfont::{ASCENT, HEIGHT};
use crate::formats::codec::{Body, Codec};
use crate::input::Input;
use crate::text::quote;
use crate::{
    Error, ErrorKind, Field, Font, FontRange, Format, Limits, Result, Section, SectionKind, Warning,
};

pub(crate) const CODEC: Codec = Codec { format: Format::Plan9Font, sniff, body: Body::Font(read) };

const PART: &str = "the font's ranges";
const RANGE_MEANING: &str = "The first and last character of a range, perhaps the number of its \
    first glyph, and the subfont that holds it.";

/// Whether `bytes` starts with a font. A font has no magic number, and many lists and tables start
/// with a few numbers and a word. So the first subfont's name must not be a number. There are two
/// further signs: the ascent is at most the height, and the first range is on one line.
///
/// - Text that parses to its end needs either sign.
/// - Text with an error needs both signs. It must also start with two valid ranges that name files,
///   or be truncated after one such range.
fn sniff(bytes: &[u8]) -> bool {
    let mut font = Font::default();
    let error = FontParser::new(bytes, &mut font).parse(&Limits::default()).err();
    let Some(first) = font.ranges.first() else { return false };
    let is_number = |FontRange { name, .. }: &FontRange| {
        c_number(name).is_some() || name.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-')
    };
    if is_number(first) {
        return false;
    }
    let has_usual_metrics = font.ascent <= font.height;
    // The height and the ascent are fields 0 and 1, so this is the first range.
    let has_usual_lines = !font.fields[2].value.contains(['\n', '\r']);
    let Some(error) = error else { return has_usual_metrics || has_usual_lines };

    let is_file_name = |FontRange { name, .. }: &FontRange| {
        c_number(name).is_none()
            && name.bytes().any(|byte| byte.is_ascii_alphabetic() || byte == b'.')
    };
    let has_enough_ranges = font.ranges.len() > 1 || error.kind() == ErrorKind::Truncated;
    has_usual_metrics
        && has_usual_lines
        && has_enough_ranges
        && font.ranges.iter().take(2).all(is_file_name)
}

fn read(
    input: &mut Input,
    limits: &Limits,
    font: &mut Font,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let len = input.len();
    limits.check_header(len, 0)?;
    let mut parser = FontParser::new(input.take(len, PART)?, font);
    let outcome = parser.parse(limits);
    let cause = "Plan 9 itself allows no comments in a font";
    warnings.extend(parser.first_comment.map(|offset| Warning::irregular(offset, cause)));

    let ranges_start = font.fields.get(2).map_or(len, |first| first.start);
    font.sections = vec![
        Section::new(SectionKind::Header, 0, ranges_start),
        Section::new(SectionKind::Ranges, ranges_start, len),
    ];
    outcome
}

struct FontParser<'a> {
    scanner: TextScanner<'a>,
    /// The file's length in bytes.
    len: u64,
    font: &'a mut Font,
    /// The offset of the first comment, for a warning.
    first_comment: Option<u64>,
}

impl<'a> FontParser<'a> {
    fn new(bytes: &'a [u8], font: &'a mut Font) -> Self {
        Self {
            scanner: TextScanner::at_start(bytes),
            len: bytes.len() as u64,
            font,
            first_comment: None,
        }
    }

    fn parse(&mut self, limits: &Limits) -> Result<()> {
        self.font.height = self.metric(HEIGHT)?;
        self.font.ascent = self.metric(ASCENT)?;
        while self.skip_to_number() {
            limits.check_fields(self.font.fields.len() as u64 + 1, self.scanner.offset())?;
            self.range()?;
        }
        Ok(())
    }

    fn metric(&mut self, (name, meaning): (&str, &'static str)) -> Result<u32> {
        self.skip_to_number();
        let start = self.scanner.offset();
        let value = self.number()?;
        if value == 0 {
            return Err(Error::corrupt(start, format!("the font's {name} is 0")));
        }
        self.add_field(name, start, meaning);
        Ok(value)
    }

    fn range(&mut self) -> Result<()> {
        let start = self.scanner.offset();
        let min = self.number()?;
        let max = self.number()?;
        // The third word is either an optional offset or the subfont's name. Names often start with
        // digits, so the word is an offset only if it is wholly a number.
        let third = self.word()?;
        let (offset, name) = match c_number(&third) {
            Some(offset) => (offset, self.word()?),
            None => (0, third),
        };
        if min > max || max > char::MAX.into() {
            let cause = format!("the range {min:#x} to {max:#x} is not a range of characters");
            return Err(Error::corrupt(start, cause));
        }
        self.font.ranges.push(FontRange { min, max, offset, name });
        self.add_field("range", start, RANGE_MEANING);
        Ok(())
    }

    /// Adds a field for the text from `start` to the scanner's offset.
    fn add_field(&mut self, name: &str, start: u64, meaning: &'static str) {
        let bytes = start..self.scanner.offset();
        self.font.fields.push(Field::new(name, self.scanner.text(bytes.clone()), bytes, meaning));
    }

    /// Skips blanks and comments, and returns whether any text is left. Comments are allowed only
    /// where a number is expected, since elsewhere they could be a subfont's name.
    fn skip_to_number(&mut self) -> bool {
        loop {
            self.scanner.skip_blanks();
            let offset = self.scanner.offset();
            if self.scanner.eat("#") {
                self.scanner.skip_line();
            } else if self.scanner.comment().is_none() {
                return self.scanner.peek().is_some();
            }
            self.first_comment.get_or_insert(offset);
        }
    }

    fn number(&mut self) -> Result<u32> {
        self.scanner.skip_blanks();
        let start = self.scanner.offset();
        let word = self.word()?;
        c_number(&word).ok_or_else(|| {
            if self.scanner.peek().is_none() && word.eq_ignore_ascii_case("0x") {
                return Error::truncated(self.len, PART);
            }
            Error::corrupt(start, format!("the font has {} where a number belongs", quote(&word)))
        })
    }

    fn word(&mut self) -> Result<String> {
        self.scanner.skip_blanks();
        let word = self.scanner.word(|byte| !byte.is_ascii_control());
        match self.scanner.peek() {
            _ if !word.is_empty() => Ok(word),
            Some(_) => Err(Error::corrupt(self.scanner.offset(), "the font runs into binary data")),
            None => Err(Error::truncated(self.len, PART)),
        }
    }
}

/// Parses a number as C does: hexadecimal after `0x`, octal after `0`, and otherwise decimal.
fn c_number(word: &str) -> Option<u32> {
    let (digits, radix) = match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&word[2..], 16),
        [b'0', ..] => (word, 8),
        _ => (word, 10),
    };
    u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
}
