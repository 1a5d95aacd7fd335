//! The montage directory: a list of the names of a montage's tiles, ended by a zero byte.

use super::geometry;
use super::header::MiffHeader;
use crate::formats::codec::Report;
use crate::input::Input;
use crate::{Limits, Page, Result, SectionKind, Tile, Warning, text};

const PART: &str = "the montage directory";
/// The most tiles that are listed. There is a limit because a name can take one byte in the file
/// and fifty in memory.
const MAX_TILES: usize = 100_000;

pub(super) fn read_directory(
    header: &MiffHeader,
    input: &mut Input,
    limits: &Limits,
    report: &mut Report,
) -> Result<()> {
    let Some(first_cell) = header.value("montage") else { return Ok(()) };
    let start = input.offset();
    input.skip_while(|byte| byte != 0)?;
    let end = input.offset();
    input.skip(1, PART)?;
    input.seek(start);
    let listed_len = (end - start).min(limits.max_header_bytes);
    let directory = input.take(listed_len, PART)?;

    // In 2018, ImageMagick changed the separator between names from a line feed to 0xFF.
    let separator = if directory.ends_with(&[0xff]) { 0xff } else { b'\n' };
    let mut names = (directory.split_inclusive(|&byte| byte == separator))
        .map(|name| text::decode(name.strip_suffix(&[separator]).unwrap_or(name)));
    let first_cell = geometry::parse(first_cell).unwrap_or_default();
    let columns = report.info.width;
    let tiles = (0..).zip(names.by_ref().take(MAX_TILES));
    report.info.tiles =
        tiles.map(|(number, name)| tile(name, number, first_cell, columns)).collect();
    if names.next().is_some() || start + listed_len < end {
        report.warn(Warning::ignored(start, "the montage directory is too long to list in full"));
    }

    input.seek(end + 1);
    report.add_section(SectionKind::MontageDirectory, input.offset());
    Ok(())
}

/// Returns the tile with this number. Tiles form a grid that fills the picture's width, row by row.
/// ImageMagick applies the offset `x` only to the first row.
fn tile(name: String, number: i64, Page { width, height, x, y }: Page, columns: u32) -> Tile {
    let per_row = ((i64::from(columns) - i64::from(x)) / i64::from(width.max(1))).max(1);
    let place = |first: i32, cells: i64, size: u32| {
        i32::try_from(i64::from(first) + cells * i64::from(size)).unwrap_or(i32::MAX)
    };
    let indent = if number < per_row { x } else { 0 };
    let x = place(indent, number % per_row, width);
    let y = place(y, number / per_row, height);
    Tile { name, x, y, width, height }
}
