//! Bounds on what a file may ask for.

use crate::{Error, Result};

/// Bounds on what a file may ask for. Passing one gives [`ErrorKind::Limit`](crate::ErrorKind::Limit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Pixels in one decoded frame.
    pub max_pixels: u64,
    /// Pixels that a frame has without storing them: the page around the first frame of a composed
    /// sequence, or the white of a picfile that is `rle` or a very wide fax. A 16-bit pixel counts
    /// as two, and one of floats as four.
    pub max_blank_pixels: u64,
    /// Frames in one file.
    pub max_frames: u64,
    /// Bytes that one reader decodes in all. A frame counts as its samples or as its RGBA in the
    /// chosen [`PixelFormat`](crate::PixelFormat), whichever is more, and a composed one as its whole page.
    pub max_decoded_bytes: u64,
    /// Bytes in one frame's header, or in another part that is read in one go: a colormap, a glyph
    /// table, a picture or font that is text, or a fax of unknown height.
    pub max_header_bytes: u64,
    /// Fields in one frame's header, or in a font.
    pub max_fields: u64,
    /// Bytes of memory, roughly, in what [`inspect`](crate::inspect()) gives.
    pub max_info_bytes: u64,
    /// Bytes in one embedded profile.
    pub max_profile_bytes: u64,
    /// Bytes inside a gzip, bzip2, xz or compress wrapper, as far as it is read.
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

/// Defines [`Limit`], and for each limit a method that holds an amount against it.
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
            /// Each limit with its value, for the bindings to set. Not part of the crate's API.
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
