//! The caller's choices.

use crate::Limits;

/// How to read a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools, reason = "the switches are independent")]
pub struct Options {
    /// Turn damage into a [`Warning`](crate::Warning) and read on where possible. Off by default.
    pub partial: bool,
    /// Give each MIFF frame as its whole page, drawn over the frames before it. Off by default.
    pub coalesce: bool,
    /// Apply an embedded ICC profile. On by default.
    pub icc: bool,
    /// Turn each frame to its stated orientation. On by default.
    pub orient: bool,
    /// Show old 8-bit Plan 9 images in the first edition's colours, not the standard colormap's.
    /// Nothing in a file says which is meant. Off by default.
    pub first_edition: bool,
    /// Add [`Details`](crate::Details) to each frame's info, and describe its profiles. Off by default.
    pub details: bool,
    /// The precision of the decoded pixels. 8 bits a sample by default.
    pub pixel_format: PixelFormat,
    /// Bounds on what the file may ask for.
    pub limits: Limits,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            partial: false,
            coalesce: false,
            icc: true,
            orient: true,
            first_edition: false,
            details: false,
            pixel_format: PixelFormat::Rgba8,
            limits: Limits::default(),
        }
    }
}

/// How a pixel is held: as red, green, blue and straight alpha, in sRGB. Samples of more than a byte
/// are in the machine's own byte order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum PixelFormat {
    /// From 0 to 255.
    #[default]
    Rgba8,
    /// From 0 to 65535.
    Rgba16,
    /// An `f32` that is nominally 0 to 1. It is not clamped, and may be NaN.
    RgbaFloat,
}

impl PixelFormat {
    /// The bytes in one pixel.
    #[must_use]
    pub const fn pixel_len(self) -> usize {
        4 * self.sample_len()
    }

    pub(crate) const fn sample_len(self) -> usize {
        match self {
            Self::Rgba8 => 1,
            Self::Rgba16 => 2,
            Self::RgbaFloat => 4,
        }
    }

    /// Whether a sample has more than 8 bits.
    pub(crate) fn is_deep(self) -> bool {
        self != Self::Rgba8
    }
}
