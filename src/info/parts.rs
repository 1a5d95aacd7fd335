//! The channels of a pixel and the sections of a file. Each has a kind for programs and a name for
//! people.

use std::borrow::Cow;

/// A stored channel, such as red or alpha. Each pixel has one sample for each channel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Channel {
    /// What the channel's samples represent.
    pub kind: ChannelKind,
    /// The channel's name: `red`, `gray`, `alpha`, `index`, `cyan`, `z` and so on.
    pub name: Cow<'static, str>,
    /// The size of a stored sample in bits.
    pub bits: u8,
    /// Whether a sample is an IEEE 754 floating-point number. Otherwise it is an unsigned integer.
    pub float: bool,
}

/// A byte range of the file with one purpose.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Section {
    /// The section's purpose.
    pub kind: SectionKind,
    /// The section's purpose in words: `header`, `colormap`, `profile`, `pixel data` and so on.
    pub name: Cow<'static, str>,
    /// The offset of the section's first byte.
    pub start: u64,
    /// The offset just past the section's last byte.
    pub end: u64,
}

impl Section {
    pub(crate) fn new(kind: SectionKind, start: u64, end: u64) -> Self {
        Self { kind, name: kind.name().into(), start, end }
    }
}

/// Defines an enum of kinds. Each variant is listed with its default name and its documentation.
macro_rules! kinds {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident, $name:literal, $meaning:literal;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
        #[non_exhaustive]
        pub enum $kind { $(#[doc = $meaning] $variant,)* }

        impl $kind {
            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

kinds! {
    /// What the samples of a [`Channel`] represent.
    ChannelKind {
        Red, "red", "The red of an RGB colour.";
        Green, "green", "The green of an RGB colour.";
        Blue, "blue", "The blue of an RGB colour.";
        Gray, "gray", "A grey level, where 0 is black.";
        Component, "component", "A component of any other colour model, such as an ink or a hue.";
        Index, "index", "An index into a palette.";
        Alpha, "alpha", "Coverage, where 0 is transparent.";
        Opacity, "opacity", "ImageMagick's word for coverage where 0 is opaque.";
        Depth, "z", "The distance from the eye.";
        Extra, "padding", "Anything else: padding, a mask, a meta channel or an unknown letter.";
    }
}

kinds! {
    /// The purpose of a [`Section`].
    SectionKind {
        Header, "header", "The header of a frame or a font.";
        MontageDirectory, "montage directory", "The names of a montage's tiles.";
        ProfileLength, "profile length", "The number that comes before a profile.";
        Profile, "profile", "An embedded profile.";
        Colormap, "colormap", "A stored palette.";
        PixelData, "pixel data", "The pixels, as they are encoded.";
        SubfontHeader, "subfont header", "The count, height and ascent of a subfont's glyphs.";
        GlyphTable, "glyph table", "The metrics of a subfont's glyphs.";
        Ranges, "ranges", "A font's list of subfonts.";
        Padding, "padding", "Filler after a frame.";
        SourceCode, "source code", "The program around a picture that is text.";
        StrayText, "stray text", "Text before a frame, such as a program's messages.";
        UnreadBytes, "unread bytes", "What follows a damaged or unsupported header.";
        TrailingBytes, "trailing bytes", "What follows the last frame.";
    }
}
