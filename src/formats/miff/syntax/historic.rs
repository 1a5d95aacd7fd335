//! The syntax of headers that predate the `version` key. There are no escapes and no nested braces,
//! and the first colon outside a key or value ends the header.

use super::{HeaderStop, Item, find, is_space};

pub(super) struct HistoricScanner<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> HistoricScanner<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { text, at: 0 }
    }

    pub(super) fn next_item(&mut self) -> Result<Item, HeaderStop> {
        loop {
            let start = self.at;
            match *self.text.get(start).ok_or(HeaderStop::OutOfText)? {
                // The header includes exactly one byte after the colon, whatever it is. A second
                // line feed would be pixel data.
                b':' if start + 2 <= self.text.len() => return Err(HeaderStop::End(start + 2)),
                b'{' => return self.item(start..start, start),
                byte if byte.is_ascii_alphanumeric() => return self.pair(start),
                byte if byte.is_ascii_graphic() || is_space(byte) => self.at += 1,
                _ => return Err(HeaderStop::Binary(start)),
            }
        }
    }

    /// Reads the `key=value` pair that starts at `start`.
    fn pair(&mut self, start: usize) -> Result<Item, HeaderStop> {
        let is_separator = |byte| byte == b'=' || is_space(byte);
        let key_end = self.find(start, is_separator)?;
        let value_start = self.find(key_end, |byte| !is_separator(byte))?;
        // A key without a value must not swallow the end of the header.
        if self.text[value_start] == b':' && is_space(self.text[value_start - 1]) {
            self.at = key_end + usize::from(self.text[key_end] == b'=');
            return Ok(Item {
                whole: start..self.at,
                key: start..key_end,
                value: self.at..self.at,
            });
        }
        self.item(start..key_end, value_start)
    }

    /// Reads the value that starts at `start`, and returns the item with its `key`.
    fn item(&mut self, key: std::ops::Range<usize>, start: usize) -> Result<Item, HeaderStop> {
        let value = match self.text[start] {
            b'{' => start + 1..self.find(start + 1, |byte| byte == b'}')?,
            b'"' => start + 1..self.find(start + 1, |byte| byte == b'"')?,
            _ => start..self.find(start, is_space)?,
        };
        let delimiter_len = value.start - start;
        self.at = value.end + delimiter_len;
        Ok(Item { whole: key.start..self.at, key, value })
    }

    fn find(&self, from: usize, is_wanted: impl Fn(u8) -> bool) -> Result<usize, HeaderStop> {
        find(self.text, from, is_wanted).ok_or(HeaderStop::OutOfText)
    }
}
