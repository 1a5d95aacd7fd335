//! What a conversion has not kept.

/// Something in the source that the result lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Loss {
    /// The class of the loss, for programs.
    pub kind: LossKind,
    /// What is lost, for people. The wording may change.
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
    /// The channels that were chosen lack some of the colours.
    Reduced,
    /// Pixels were laid over a background.
    Flattened,
    /// Composing has blended translucent pixels with the frames under them.
    Blended,
    /// Premultiplying alpha has rounded or dropped the colour under it.
    Premultiplied,
    /// A MIFF's samples could not stay as they were stored, in the compression that was chosen.
    Layout,
    /// Channels besides colour and alpha were dropped, or padding that a PNG cannot restore.
    Channels,
    /// Frames were left out.
    Frames,
    /// Composing has cut off what lies outside the page.
    Cropped,
    /// Text, profiles, a resolution, a place or a timing were dropped or altered.
    Metadata,
    /// A subfont's glyph table was dropped.
    Glyphs,
    /// Damage to the source has cost pixels or frames.
    Damage,
}
