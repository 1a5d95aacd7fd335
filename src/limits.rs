//! Bounds on what a file may ask for.

use crate::{Error, Result};

/// Bounds on what a file may ask for. Passing one gives [`ErrorKind::Limit`](crate::ErrorKind::Limit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Pixels in one decoded frame.
    pub max_pixels: u64,
    /// Pixels that a frame has without storing them: the page around the first frame of a composed
    /// sequence, or the white of a picfile that is `rle` or a very wide fax.
    pub max_blank_pixels: u64,
    /// Frames in one file.
    pub max_frames: u64,
    /// Bytes that one reader decodes in all. A frame counts as its samples or as its RGBA, whichever
    /// is more, and a composed one as its whole page.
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
    /// Bytes inside a gzip, bzip2 or xz wrapper, all of which are held in memory.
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

/// Defines a method that holds an amount against each limit. The error spells the limit as the
/// caller's language does.
macro_rules! checks {
    ($($method:ident: $field:ident, $in_js:literal, $unit:literal;)*) => {
        #[cfg(feature = "bindings")]
        impl Limits {
            pub(crate) fn by_js_name(&mut self) -> impl Iterator<Item = (&str, &mut u64)> {
                [$(($in_js, &mut self.$field)),*].into_iter()
            }
        }

        impl Limits {$(
            pub(crate) fn $method(&self, amount: u64, offset: u64) -> Result<()> {
                let is_js = cfg!(all(feature = "bindings", target_family = "wasm"));
                let name = if is_js { $in_js } else { stringify!($field) };
                check(amount, self.$field, $unit, name, offset)
            }
        )*}
    };
}

checks! {
    check_pixels: max_pixels, "maxPixels", "pixels in a frame";
    check_blank: max_blank_pixels, "maxBlankPixels", "blank pixels in a frame";
    check_frames: max_frames, "maxFrames", "frames";
    check_decoded: max_decoded_bytes, "maxDecodedBytes", "bytes to decode";
    check_header: max_header_bytes, "maxHeaderBytes", "bytes in a header or table";
    check_fields: max_fields, "maxFields", "fields in a header";
    check_info: max_info_bytes, "maxInfoBytes", "bytes of headers to list";
    check_profile: max_profile_bytes, "maxProfileBytes", "bytes in a profile";
    check_unwrapped: max_unwrapped_bytes, "maxUnwrappedBytes", "bytes in its wrapper";
}

fn check(amount: u64, limit: u64, unit: &str, option: &str, offset: u64) -> Result<()> {
    if amount <= limit {
        return Ok(());
    }
    let cause = format!("the file has more than {limit} {unit}; raise limits.{option} to read it");
    Err(Error::limit(offset, cause))
}
