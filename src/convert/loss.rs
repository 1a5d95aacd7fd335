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
    /// Composing an animation's frames has blended translucent pixels with the frames under them.
    Blended,
    /// Premultiplying by alpha has rounded or dropped the colour of pixels that are not opaque.
    Premultiplied,
    /// The chosen compression cannot hold a MIFF's samples in their stored form, so they were
    /// decoded.
    Layout,
    /// Channels besides colour and alpha were dropped. This also covers padding bits that vary from
    /// pixel to pixel, which a conversion to PNG drops.
    Channels,
    /// Frames were left out.
    Frames,
    /// Composing has cut off the part of a frame that lies outside the page (the animation's
    /// canvas).
    Cropped,
    /// Metadata was dropped or altered: text, profiles, PNG chunks, a resolution, a position, a
    /// timing, or other bytes before or after a frame.
    Metadata,
    /// A subfont's glyph table was dropped.
    Glyphs,
    /// Pixels or frames were lost because the source is truncated or corrupt.
    Damage,
}
