//! What a file says about itself. Byte ranges are half-open and count from the start of the file.

use std::borrow::Cow;

use crate::{Format, Warning};

/// The headers and structure of a whole file.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct FileInfo {
    /// The format, as told by the content.
    pub format: Format,
    /// The size of the file.
    pub byte_length: u64,
    /// Every frame, in file order.
    pub frames: Vec<FrameInfo>,
    /// The glyph table, if the file is a Plan 9 subfont.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub subfont: Option<Subfont>,
    /// What is wrong with the file, or would keep a frame from being decoded.
    pub warnings: Vec<Warning>,
}

/// The header and structure of one frame.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct FrameInfo {
    /// Columns; 0 if a damaged or unsupported header does not tell.
    pub width: u32,
    /// Rows; 0 if a damaged or unsupported header does not tell.
    pub height: u32,
    /// The header's fields in file order, repeats included.
    pub fields: Vec<Field>,
    /// The parts of the file that belong to the frame, in file order. Those from the pixel data on
    /// are known once the pixels have been read or skipped.
    pub sections: Vec<Section>,
}

/// One item of a header.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Field {
    /// The key as the file spells it, or the format's name for the position.
    pub name: String,
    /// The value without its delimiters, read as UTF-8 if it is valid and otherwise as Latin-1.
    pub value: String,
    /// The offset of the field's first byte.
    pub start: u64,
    /// The offset just past the field's last byte.
    pub end: u64,
    /// One sentence on what the field means, if it is a known one.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub meaning: Option<Cow<'static, str>>,
}

/// A stretch of the file with one purpose.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Section {
    /// The purpose: `header`, `colormap`, `profile`, `pixel data` and so on.
    pub name: Cow<'static, str>,
    /// The offset of the section's first byte.
    pub start: u64,
    /// The offset just past the section's last byte.
    pub end: u64,
}

/// The glyph table that makes a Plan 9 image a subfont. The image is the strip of all its glyphs.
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
    /// Each glyph's metrics, as stored: real subfonts hold some that reach outside the strip.
    pub glyphs: Vec<Glyph>,
}

/// Where a glyph lies in its strip, in the image's own coordinates, and how to place it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct Glyph {
    /// The first column.
    pub x: u16,
    /// The column just past the last.
    pub x_end: u16,
    /// The first row.
    pub top: u8,
    /// The row just past the last.
    pub bottom: u8,
    /// How far right of the pen the glyph is drawn.
    pub left: i8,
    /// How far the pen advances; 0 if there is no such glyph.
    pub width: u8,
}
