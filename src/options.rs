//! The options for reading a file.

use crate::Limits;

/// How to read a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools, reason = "the switches are independent")]
pub struct Options {
    /// Report truncation or corruption (*damage*) as a [`Warning`](crate::Warning) instead of an
    /// error, and continue reading where possible. Lost pixels are transparent. Off by default.
    pub partial: bool,
    /// Compose an animation: return each MIFF frame as the whole canvas (its *page*), with the
    /// frame drawn over the frames before it. Off by default.
    pub coalesce: bool,
    /// Apply an embedded ICC profile. On by default.
    pub icc: bool,
    /// Rotate or mirror each frame to the orientation that its header states. On by default.
    pub orient: bool,
    /// Decode old 8-bit Plan 9 images with the colormap of Plan 9's first edition, instead of the
    /// standard colormap. A file does not record which colormap it uses. Off by default.
    pub first_edition: bool,
    /// Add [`Details`](crate::Details) to each frame's info, and a description to each embedded
    /// profile. Off by default.
    pub details: bool,
    /// The precision of the decoded pixels. 8 bits a sample by default.
    pub pixel_format: PixelFormat,
    /// Limits on the memory and the work that reading the file may take.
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

/// The sample type of decoded pixels. A pixel is always red, green, blue and straight alpha, in
/// sRGB. Samples of more than one byte are in native byte order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum PixelFormat {
    /// Each sample is a `u8`, from 0 to 255.
    #[default]
    Rgba8,
    /// Each sample is a `u16`, from 0 to 65535.
    Rgba16,
    /// Each sample is an `f32`, nominally from 0 to 1. It is not clamped, and may be NaN.
    RgbaFloat,
}

impl PixelFormat {
    /// Returns the size of one pixel in bytes.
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
