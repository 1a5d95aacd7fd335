//! Plan 9's fonts, and the subfonts that they are made of.

use super::{Field, Section};

/// The glyph table that makes a Plan 9 image a subfont. The image is a strip of all the glyphs,
/// side by side.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Subfont {
    /// The number of glyphs.
    pub n: u32,
    /// The distance between lines of text.
    pub height: u32,
    /// The distance from the top of a line to its baseline.
    pub ascent: u32,
    /// Each glyph's metrics, as stored. In real subfonts, some glyphs extend outside the strip.
    pub glyphs: Vec<Glyph>,
}

/// Where a glyph lies in the subfont's strip of glyphs, in the image's own coordinates, and how to
/// place it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct Glyph {
    /// The glyph's first column.
    pub x: u16,
    /// The column just past the glyph's last column.
    pub x_end: u16,
    /// The glyph's first row.
    pub top: u8,
    /// The row just past the glyph's last row.
    pub bottom: u8,
    /// How far right of the pen position the glyph is drawn.
    pub left: i8,
    /// How far the pen advances; 0 if there is no such glyph.
    pub width: u8,
}

/// A `.font` file, which maps ranges of characters to subfonts. It has no frames.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Font {
    /// The distance between lines of text.
    pub height: u32,
    /// The distance from the top of a line to its baseline.
    pub ascent: u32,
    /// The character ranges, in file order. Where they overlap, the first range that contains a
    /// character applies.
    pub ranges: Vec<FontRange>,
    /// The height, the ascent and each range as they are written in the file, with their byte
    /// offsets.
    pub fields: Vec<Field>,
    /// The parts of the file, in order.
    pub sections: Vec<Section>,
}

/// A range of characters whose glyphs are consecutive in one subfont.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct FontRange {
    /// The first code point.
    pub min: u32,
    /// The last code point, inclusive.
    pub max: u32,
    /// The index, within the subfont, of the glyph for the code point `min`.
    pub offset: u32,
    /// The subfont's path as written: absolute, or relative to the font. This crate never opens it.
    pub name: String,
}
