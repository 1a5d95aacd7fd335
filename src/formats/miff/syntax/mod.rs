//! Splits header text into items. Headers with and without a `version` key follow different rules.

mod historic;
mod modern;

use std::ops::Range;

const IDS: [&str; 3] = ["ImageMagick", "GraphicsMagick", "XImager"];

/// A `key=value` pair or a bare comment. Ranges index the header's text.
pub(super) struct Item {
    pub(super) whole: Range<usize>,
    /// The key, which is empty for a comment.
    pub(super) key: Range<usize>,
    /// The value, without its braces or quotes.
    pub(super) value: Range<usize>,
}

impl Item {
    fn has_key(&self, text: &[u8], key: &str) -> bool {
        text[self.key.clone()].eq_ignore_ascii_case(key.as_bytes())
    }
}

/// Why parsing stopped.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum HeaderStop {
    /// The header is complete, and has this many bytes.
    End(usize),
    /// The byte at this index cannot be in a header.
    Binary(usize),
    /// The text ended before the header did.
    OutOfText,
}

/// Parses the items at the start of `text`. `is_all` means that no more text can follow. At most
/// `max_items + 1` items are kept, so that the caller can detect that the limit is exceeded.
pub(super) fn parse(text: &[u8], is_all: bool, max_items: u64) -> (Vec<Item>, HeaderStop) {
    let mut scanner = historic::HistoricScanner::new(text);
    let mut items = Vec::new();
    loop {
        match scanner.next_item() {
            Ok(item) if item.has_key(text, "version") => {
                return modern::parse(text, is_all, max_items);
            }
            Ok(item) => items.extend((items.len() as u64 <= max_items).then_some(item)),
            Err(stop) => return (items, stop),
        }
    }
}

pub(super) fn is_known_id(id: &[u8]) -> bool {
    IDS.iter().any(|known| known.as_bytes().eq_ignore_ascii_case(id))
}

pub(super) fn starts_with_id(text: &[u8]) -> bool {
    let Some((key, value)) = text.split_at_checked(3) else { return false };
    key.eq_ignore_ascii_case(b"id=")
        && IDS.iter().any(|known| value.get(..known.len()).is_some_and(is_known_id))
}

/// Whether `text` starts with a MIFF header. There is no magic number: the `id` key may follow
/// comments and other keys. Prose before `id` is not allowed, so that a document which merely
/// mentions the key is rejected.
pub(super) fn sniff(text: &[u8]) -> bool {
    let mut scanner = historic::HistoricScanner::new(text);
    std::iter::from_fn(|| scanner.next_item().ok())
        .take_while(|item| {
            item.key.is_empty() || text[item.key.end..item.value.start].contains(&b'=')
        })
        .find(|item| item.has_key(text, "id"))
        .is_some_and(|id| is_known_id(&text[id.value]))
}

/// Whether `text` starts with the keys `id`, `version` and `class`. Every writer that has the
/// `version` key starts its header with these three.
pub(super) fn starts_with_standard_keys(text: &[u8]) -> bool {
    let mut scanner = historic::HistoricScanner::new(text);
    let is_next = |key| scanner.next_item().is_ok_and(|item| item.has_key(text, key));
    ["id", "version", "class"].into_iter().all(is_next)
}

/// Whether `byte` is white space in C, which unlike Rust includes the vertical tab.
pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ')
}

/// Returns the index of the first byte at or after `from` that matches `is_wanted`.
fn find(text: &[u8], from: usize, is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    text.get(from..)?.iter().position(|&byte| is_wanted(byte)).map(|index| from + index)
}
