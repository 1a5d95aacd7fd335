//! The syntax of headers that have a `version` key.
//!
//! Writers escape braces in three different ways, and two of the writers produce headers that they
//! cannot read back. So this parser finds the end of the header first, and then matches braces only
//! within the header.

use std::ops::Range;

use super::{HeaderStop, Item, find, is_space, starts_with_id};

/// Where in the text the header ends.
enum HeaderExtent {
    /// The header ends with form feed, line feed, the colon at this index, and one more byte.
    /// Any colon before that is ordinary text.
    Exact(usize),
    /// The header ends at the first colon outside a key or value. The number is an upper bound on
    /// the header's length in bytes.
    AtMost(usize),
}

pub(super) fn parse(text: &[u8], is_all: bool, max_items: u64) -> (Vec<Item>, HeaderStop) {
    let (text, exact_len) = match extent(text) {
        Some(HeaderExtent::Exact(colon)) => (&text[..colon], Some(colon + 2)),
        Some(HeaderExtent::AtMost(len)) => (&text[..len], None),
        None if is_all => (text, None),
        None => return (Vec::new(), HeaderStop::OutOfText),
    };
    let mut scanner = ModernScanner { text, exact_len, at: 0, closers_tried: 0 };
    let mut items = Vec::new();
    loop {
        match scanner.next_item() {
            Ok(item) => items.extend((items.len() as u64 <= max_items).then_some(item)),
            Err(HeaderStop::OutOfText) => {
                return (items, exact_len.map_or(HeaderStop::OutOfText, HeaderStop::End));
            }
            Err(stop) => return (items, stop),
        }
    }
}

/// Finds the end of the header, or returns `None` if it cannot be found in `text`.
fn extent(text: &[u8]) -> Option<HeaderExtent> {
    // A colon at the end of a line is either an old-style header terminator or part of a comment.
    // The colon is taken as the terminator if a zero byte (pixel data) or another header comes
    // before the usual terminator.
    let mut may_have_ended = false;
    for at in 1..text.len() {
        match text.split_at(at) {
            ([.., b'\x0c', b'\n'], [b':', b'\x1a' | b'\n', ..]) => {
                return Some(HeaderExtent::Exact(at));
            }
            (&[.., before], &[b':', after, ..]) if is_space(before) || before == b'}' => {
                if after == b'\x1a' {
                    return Some(HeaderExtent::AtMost(at + 2));
                }
                may_have_ended |= after == b'\n' || after == b'\r';
            }
            (_, rest) if may_have_ended && (rest[0] == 0 || starts_with_id(rest)) => {
                return Some(HeaderExtent::AtMost(at));
            }
            _ => {}
        }
    }
    None
}

/// Tests for whether the brace at an index closes a value, from the most reliable to the least.
const CLOSERS: [fn(&[u8], usize) -> bool; 3] =
    [|text, at| ends_word(text, at) && !is_escaped(text, at), ends_word, |_, _| true];

fn ends_word(text: &[u8], at: usize) -> bool {
    text.get(at + 1).is_none_or(|&byte| is_space(byte))
}

fn is_escaped(text: &[u8], at: usize) -> bool {
    text[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

struct ModernScanner<'a> {
    text: &'a [u8],
    /// The header's length including its terminator, if known. `text` then stops before the colon.
    exact_len: Option<usize>,
    at: usize,
    /// How many of the [`CLOSERS`] tests are known to match no brace in the rest of the text. Not
    /// repeating those tests keeps the scan linear.
    closers_tried: usize,
}

impl ModernScanner<'_> {
    fn next_item(&mut self) -> Result<Item, HeaderStop> {
        loop {
            let start = self.find(self.at, |byte| byte > b' ' && byte != 0x7f)?;
            match self.text[start] {
                b':' if self.exact_len.is_none() => {
                    return Err(if start + 2 <= self.text.len() {
                        HeaderStop::End(start + 2)
                    } else {
                        HeaderStop::OutOfText
                    });
                }
                b'{' => return self.item(start..start, start),
                _ => self.at = self.find(start, |byte| byte == b'=' || byte == b'\n')? + 1,
            }
            // Stray text, such as the tail of a value that held a brace, is dropped.
            let key =
                self.text[start..self.at].strip_suffix(b"=").unwrap_or_default().trim_ascii_end();
            if !key.is_empty() {
                return self.item(start..start + key.len(), self.at);
            }
        }
    }

    fn item(&mut self, key: Range<usize>, start: usize) -> Result<Item, HeaderStop> {
        let closing = match self.text.get(start) {
            Some(b'{') => Some(self.closing_brace(start).ok_or(HeaderStop::OutOfText)?),
            Some(b'"') => self.closing_quote(start),
            _ => None,
        };
        let value = match closing {
            Some(closing) => start + 1..closing,
            None => start..self.find(start, is_space)?,
        };
        self.at = value.end + usize::from(closing.is_some());
        Ok(Item { whole: key.start..self.at, key, value })
    }

    fn closing_brace(&mut self, opening: usize) -> Option<usize> {
        while let Some(closes) = CLOSERS.get(self.closers_tried) {
            let found = (opening..self.text.len())
                .find(|&at| self.text[at] == b'}' && closes(self.text, at));
            if found.is_some() {
                return found;
            }
            self.closers_tried += 1;
        }
        None
    }

    /// Returns the index of the quote that closes a value. ImageMagick and GraphicsMagick ignore
    /// quotes, so a quoted value is accepted only if the header's end cannot be inside it.
    fn closing_quote(&self, opening: usize) -> Option<usize> {
        let is_end =
            |byte| byte == b'"' || byte == b'\n' || (byte == b':' && self.exact_len.is_none());
        find(self.text, opening + 1, is_end)
            .filter(|&at| self.text[at] == b'"' && ends_word(self.text, at))
    }

    fn find(&self, from: usize, is_wanted: impl Fn(u8) -> bool) -> Result<usize, HeaderStop> {
        find(self.text, from, is_wanted).ok_or(HeaderStop::OutOfText)
    }
}
