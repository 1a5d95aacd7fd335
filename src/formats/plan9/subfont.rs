//! The glyph table that follows a subfont's image, as in [font(6)](http://man.9front.org/6/font).

use super::{column, header};
use crate::formats::codec::Report;
use crate::input::Input;
use crate::{Glyph, Limits, Result, SectionKind, Subfont};

pub(super) const HEIGHT: (&str, &str) =
    ("height", "The distance between lines of text, in pixels.");
pub(super) const ASCENT: (&str, &str) =
    ("ascent", "The distance from the top of a line to its baseline, in pixels.");
const COLUMNS: [(&str, &str); 3] = [("n", "The number of glyphs in the subfont."), HEIGHT, ASCENT];
const ENTRY_LEN: usize = 6;

/// Whether `bytes` starts with a subfont header, or could be a truncated one.
pub(super) fn may_start(bytes: &[u8]) -> bool {
    let header = &bytes[..bytes.len().min(COLUMNS.len() * column::LEN)];
    // A truncated first column is too little evidence of a header, unless it starts with two
    // spaces.
    (header.len() >= column::LEN || header.starts_with(b"  "))
        && header.iter().any(u8::is_ascii_digit)
        && !header.contains(&b'-')
        && header.chunks(column::LEN).all(column::may_be_number)
}

/// Whether `bytes`, written after an image, would be read as one glyph table and nothing else.
pub(super) fn is_whole_table(bytes: &[u8]) -> bool {
    let Some((columns, entries)) = bytes.split_at_checked(COLUMNS.len() * column::LEN) else {
        return false;
    };
    let numbers: Option<Vec<i32>> = columns.chunks(column::LEN).map(column::number).collect();
    let Some(&[n, ..]) = numbers.as_deref() else { return false };
    entries.len() as u64 == table_len(n.unsigned_abs())
        && may_start(bytes)
        && !header::may_start(bytes)
}

/// Returns the table's length in bytes. An extra entry marks where the last glyph ends.
fn table_len(glyph_count: u32) -> u64 {
    (u64::from(glyph_count) + 1) * ENTRY_LEN as u64
}

pub(super) fn read(input: &mut Input, limits: &Limits, report: &mut Report) -> Result<Subfont> {
    let mut numbers = [0; 3];
    for (number, label) in numbers.iter_mut().zip(COLUMNS) {
        *number =
            column::read_number_field(input, report, "the subfont header", label)?.unsigned_abs();
    }
    let [n, height, ascent] = numbers;
    report.add_section(SectionKind::SubfontHeader, input.offset());

    let table = input.take_table(table_len(n), "the glyph table", limits)?;
    let entries = table.as_chunks::<ENTRY_LEN>().0;
    let x = |entry: &[u8; ENTRY_LEN]| u16::from_le_bytes([entry[0], entry[1]]);
    let glyphs = entries.iter().zip(&entries[1..]).map(|(entry, next)| {
        let &[_, _, top, bottom, left, width] = entry;
        Glyph { x: x(entry), x_end: x(next), top, bottom, left: left.cast_signed(), width }
    });
    let glyphs = glyphs.collect();
    report.add_section(SectionKind::GlyphTable, input.offset());
    Ok(Subfont { n, height, ascent, glyphs })
}
