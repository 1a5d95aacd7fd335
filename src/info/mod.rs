//! The public types that describe a file's headers and structure. Byte ranges are half-open, and
//! count from the start of the file.

mod details;
mod font;
mod metadata;
mod parts;
mod warning;

use std::borrow::Cow;
use std::ops::Range;

pub use details::{Block, Command, Details};
pub use font::{Font, FontRange, Glyph, Subfont};
pub use metadata::{
    Animation, Chromaticity, Dispose, Origin, Page, Profile, Resolution, Tile, Unit,
};
pub use parts::{Channel, ChannelKind, Section, SectionKind};
pub use warning::{Warning, WarningKind};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Format {
    /// A Plan 9 or Inferno image or subfont.
    Plan9,
    /// The `TYPE=` picture file of Research Unix and early Plan 9.
    Picfile,
    /// The Magick Image File Format of ImageMagick and GraphicsMagick.
    Miff,
    /// A Plan 9 `.font` file, which lists subfonts and has no picture of its own.
    Plan9Font,
    /// A Plan 9 face (an icon of a user) or mouse cursor, written as hexadecimal text.
    Plan9Text,
}

/// The headers and structure of a whole file.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct FileInfo {
    /// The format, as detected from the content.
    pub format: Format,
    /// The size of the file in bytes, after any wrapper such as gzip is decompressed.
    pub byte_length: u64,
    /// The compression around the whole file, if any. Offsets refer to the decompressed file,
    /// except in errors and warnings about the wrapper itself.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub wrapper: Option<Wrapper>,
    /// Every frame, in file order.
    pub frames: Vec<FrameInfo>,
    /// The glyph table, if the file is a Plan 9 subfont.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub subfont: Option<Subfont>,
    /// The font's metrics and character ranges, if the file is a Plan 9 font.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub font: Option<Font>,
    /// Problems in the file, including any that would prevent a frame from being decoded.
    pub warnings: Vec<Warning>,
}

/// A general-purpose compression around a whole file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct Wrapper {
    /// The compression's name: `gzip`, `bzip2`, `xz` or `compress`.
    pub name: Cow<'static, str>,
    /// The size of the compressed file in bytes.
    pub byte_length: u64,
}

/// The header and structure of one frame.
///
/// From [`inspect`](crate::inspect()), `width` and `height` are the stored size. From a decoder
/// they are the size of the decoded pixels, which may be rotated or composed on a larger canvas.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct FrameInfo {
    /// The width in pixels, or 0 if the header is damaged or unsupported and the width is unknown.
    pub width: u32,
    /// The height in pixels, or 0 if the header is damaged or unsupported and the height is
    /// unknown.
    pub height: u32,
    /// The header's fields in file order, repeats included.
    pub fields: Vec<Field>,
    /// The parts of the file that belong to the frame, in file order. The pixel data and later
    /// sections are added once the pixels have been read or skipped. The sections of all frames
    /// cover the file without a gap.
    pub sections: Vec<Section>,
    /// The samples that each pixel stores.
    pub channels: Vec<Channel>,
    /// The name of the pixel data's compression, such as `LZ77`, `RLE` or `CCITT Group 4`.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub compression: Option<Cow<'static, str>>,
    /// The coordinates of the top left pixel, in a format that has its own coordinate system.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub origin: Option<Origin>,
    /// The variant of the format. For a MIFF frame it is `ImageMagick 7`, `ImageMagick 6`,
    /// `GraphicsMagick` or `historic ImageMagick`. No header key names the program that wrote a
    /// MIFF, so the variant is inferred from the order of the keys. For a Plan 9 image it is
    /// `old header` if the header has an ldepth (log2 of the bits per pixel) in place of a channel
    /// descriptor.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub dialect: Option<Cow<'static, str>>,
    /// Free text about the picture, in file order.
    pub comments: Vec<String>,
    /// A short caption.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub label: Option<String>,
    /// The density of the stored pixels.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub resolution: Option<Resolution>,
    /// The primaries and the white point.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub chromaticity: Option<Chromaticity>,
    /// The rotation or mirroring that displays the stored pixels upright, numbered from 1 to 8 as
    /// in EXIF.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub orientation: Option<u8>,
    /// The canvas that the frame is drawn on, and the frame's offset there.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub page: Option<Page>,
    /// The frame's timing and disposal in an animated sequence.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub animation: Option<Animation>,
    /// Whether the pixels are the whole canvas, as composed by
    /// [`Options::coalesce`](crate::Options::coalesce). `page` and `animation` still describe the
    /// stored frame.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "std::ops::Not::not"))]
    pub is_composed: bool,
    /// Whether the pixels have been mirrored or rotated to the `orientation`. `resolution` and
    /// `page` still describe the stored frame.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "std::ops::Not::not"))]
    pub is_turned: bool,
    /// Whether some pixels were lost because the file is truncated or corrupt, which
    /// [`Options::partial`](crate::Options::partial) allows. The value is final once the pixels
    /// have been decoded.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "std::ops::Not::not"))]
    pub is_incomplete: bool,
    /// Embedded profiles, in file order.
    pub profiles: Vec<Profile>,
    /// If the frame is a montage (a contact sheet), the pictures in it, from the file's list of
    /// tile names.
    pub tiles: Vec<Tile>,
    /// Further information, present only with [`Options::details`](crate::Options::details).
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub details: Option<Details>,
}

impl FrameInfo {
    /// Whether applying the orientation would swap the axes.
    pub(crate) fn is_sideways(&self) -> bool {
        matches!(self.orientation, Some(5..=8))
    }

    /// Whether the orientation has been applied, and has swapped the axes.
    pub(crate) fn has_swapped_axes(&self) -> bool {
        self.is_turned && self.is_sideways()
    }
}

/// One item of a header.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Field {
    /// The key as written in the file. If the header has no keys and identifies fields by position,
    /// this is the format's name for the field.
    pub name: String,
    /// The value without its delimiters, read as UTF-8 if it is valid and otherwise as Latin-1.
    pub value: String,
    /// The offset of the field's first byte.
    pub start: u64,
    /// The offset just past the field's last byte.
    pub end: u64,
    /// One sentence on what the field means. Every field has one.
    pub meaning: Option<Cow<'static, str>>,
}

impl Field {
    pub(crate) fn new(
        name: impl Into<String>,
        value: String,
        Range { start, end }: Range<u64>,
        meaning: &'static str,
    ) -> Self {
        Self { name: name.into(), value, start, end, meaning: Some(meaning.into()) }
    }

    /// Returns the values of the fields that are named `comment`.
    pub(crate) fn comments(fields: &[Self]) -> Vec<String> {
        let comments = fields.iter().filter(|field| field.name.eq_ignore_ascii_case("comment"));
        comments.map(|field| field.value.clone()).collect()
    }
}
