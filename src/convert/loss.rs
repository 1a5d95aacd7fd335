//! The losses that a conversion reports.

/// Something in the source that the result lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Loss {
    /// The class of the loss, for programs.
    pub kind: LossKind,
    /// A description of the loss, for people. The wording may change.
    pub message: String,
}

/// The class of a [`Loss`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum LossKind {
    /// Samples that use more bits than are written were rounded.
    Precision,
    /// Samples outside the nominal range were clipped.
    Clipped,
    /// Samples that are NaN became numbers.
    Nan,
    /// Colours were converted to sRGB.
    Color,
    /// The chosen channels cannot represent some of the colours.
    Reduced,
    /// Pixels that are not opaque were composited over a background.
    Flattened,
    /// Composing has blended translucent pixels with the frames under them.
    Blended,
    /// Premultiplying by alpha has rounded or dropped the colour of pixels that are not opaque.
    Premultiplied,
    /// The chosen compression cannot hold a MIFF's samples as they were stored.
    Layout,
    /// Channels besides colour and alpha were dropped, or padding bits that vary from pixel to
    /// pixel were dropped on the way to PNG.
    Channels,
    /// Frames were left out.
    Frames,
    /// Composing has cut off what lies outside the page.
    Cropped,
    /// Text, profiles, chunks, a resolution, a position, a timing or bytes around the frames were
    /// dropped or altered.
    Metadata,
    /// A subfont's glyph table was dropped.
    Glyphs,
    /// Pixels or frames were lost to damage in the source.
    Damage,
}
