//! Limits on the memory and the work that reading a file may take.

use crate::{Error, Result};

/// Limits on the memory and the work that reading a file may take.
///
/// Exceeding one is an [`ErrorKind::Limit`](crate::ErrorKind::Limit), even with
/// [`Options::partial`](crate::Options::partial). Sizes are checked before memory is allocated for
/// them. The limits on totals are checked as reading proceeds, so the frames before the one that
/// exceeds a total are still read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The maximum number of pixels in one decoded frame, or in the canvas that the frame is
    /// composed on.
    pub max_pixels: u64,
    /// The maximum number of blank pixels in a frame. These are pixels that the file does not
    /// store:
    ///
    /// - the canvas around the first frame of a composed sequence
    /// - the white that an `rle` picfile or a very wide fax omits
    ///
    /// A 16-bit pixel counts as two, and a floating-point pixel as four.
    pub max_blank_pixels: u64,
    /// The maximum number of frames in one file.
    pub max_frames: u64,
    /// The maximum number of bytes that one reader decodes, over all frames. A frame counts as its
    /// stored samples or as its RGBA in the chosen [`PixelFormat`](crate::PixelFormat), whichever
    /// is larger. A composed frame counts as its whole canvas. The default allows 4,142 frames of
    /// 1920 × 1080 in 8-bit RGBA.
    pub max_decoded_bytes: u64,
    /// The maximum size in bytes of one frame's header, or of any other part that is read whole: a
    /// colormap, a glyph table, a Plan 9 font, a picture that is written as text, or a fax of
    /// unknown height.
    pub max_header_bytes: u64,
    /// The maximum number of fields in one frame's header, or in a font.
    pub max_fields: u64,
    /// The maximum estimated size in memory of the result of [`inspect`](crate::inspect()), in
    /// bytes. The default allows about six million header fields.
    pub max_info_bytes: u64,
    /// The maximum size in bytes of one embedded profile.
    pub max_profile_bytes: u64,
    /// The maximum number of bytes that are decompressed from a gzip, bzip2, xz or Unix `compress`
    /// file.
    pub max_unwrapped_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_pixels: 500_000_000,
            max_blank_pixels: 8192 * 8192,
            max_frames: 1_000_000,
            max_decoded_bytes: 32 << 30,
            max_header_bytes: 8 << 20,
            max_fields: 250_000,
            max_info_bytes: 1 << 30,
            max_profile_bytes: 256 << 20,
            max_unwrapped_bytes: 1 << 30,
        }
    }
}

/// Defines [`Limit`], and a checking method for each limit. The method fails if an amount exceeds
/// its limit.
macro_rules! limits {
    ($($variant:ident, $field:ident, $method:ident, $unit:literal;)*) => {
        /// One of the [`Limits`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
        #[non_exhaustive]
        pub enum Limit {$(
            #[doc = concat!("[`Limits::", stringify!($field), "`].")]
            $variant,
        )*}

        impl Limit {
            pub(crate) fn field_name(self) -> &'static str {
                match self { $(Self::$variant => stringify!($field),)* }
            }
        }

        impl Limits {
            /// Returns each limit with its value, for the bindings to set. Not part of the crate's
            /// API.
            #[doc(hidden)]
            pub fn entries(&mut self) -> impl Iterator<Item = (Limit, &mut u64)> {
                [$((Limit::$variant, &mut self.$field)),*].into_iter()
            }

            $(pub(crate) fn $method(&self, amount: u64, offset: u64) -> Result<()> {
                check(amount, self.$field, $unit, Limit::$variant, offset)
            })*
        }
    };
}

limits! {
    MaxPixels, max_pixels, check_pixels, "pixels in a frame";
    MaxBlankPixels, max_blank_pixels, check_blank, "blank pixels in a frame";
    MaxFrames, max_frames, check_frames, "frames";
    MaxDecodedBytes, max_decoded_bytes, check_decoded, "bytes to decode";
    MaxHeaderBytes, max_header_bytes, check_header, "bytes in a header or table";
    MaxFields, max_fields, check_fields, "fields in a header";
    MaxInfoBytes, max_info_bytes, check_info, "bytes of headers to list";
    MaxProfileBytes, max_profile_bytes, check_profile, "bytes in a profile";
    MaxUnwrappedBytes, max_unwrapped_bytes, check_unwrapped, "bytes in its wrapper";
}

fn check(amount: u64, max: u64, unit: &str, limit: Limit, offset: u64) -> Result<()> {
    if amount <= max {
        return Ok(());
    }
    Err(Error::over_limit(offset, format!("the file has more than {max} {unit}"), limit))
}
