//! Bounds on what a file may ask for.

use crate::{Error, Result};

/// Bounds on what a file may ask for. Passing one gives [`ErrorKind::Limit`](crate::ErrorKind::Limit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Pixels in one decoded frame.
    pub max_pixels: u64,
    /// Frames in one file.
    pub max_frames: u64,
    /// Bytes in one frame's header, or in one picture or font that is text.
    pub max_header_bytes: u64,
    /// Bytes in one embedded profile.
    pub max_profile_bytes: u64,
    /// Bytes inside a gzip, bzip2 or xz wrapper, all of which are held in memory.
    pub max_unwrapped_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_pixels: 500_000_000,
            max_frames: 1_000_000,
            max_header_bytes: 8 << 20,
            max_profile_bytes: 256 << 20,
            max_unwrapped_bytes: 1 << 30,
        }
    }
}

impl Limits {
    pub(crate) fn check_pixels(&self, pixels: u64, offset: u64) -> Result<()> {
        check(pixels, self.max_pixels, "pixels in a frame", "maxPixels", offset)
    }

    pub(crate) fn check_frames(&self, frames: u64, offset: u64) -> Result<()> {
        check(frames, self.max_frames, "frames", "maxFrames", offset)
    }

    pub(crate) fn check_header(&self, bytes: u64, offset: u64) -> Result<()> {
        check(bytes, self.max_header_bytes, "bytes in a header", "maxHeaderBytes", offset)
    }

    pub(crate) fn check_profile(&self, bytes: u64, offset: u64) -> Result<()> {
        check(bytes, self.max_profile_bytes, "bytes in a profile", "maxProfileBytes", offset)
    }

    pub(crate) fn check_unwrapped(&self, bytes: u64, offset: u64) -> Result<()> {
        check(bytes, self.max_unwrapped_bytes, "bytes in its wrapper", "maxUnwrappedBytes", offset)
    }
}

fn check(amount: u64, limit: u64, unit: &str, option: &str, offset: u64) -> Result<()> {
    if amount <= limit {
        return Ok(());
    }
    let cause = format!("the file has more than {limit} {unit}; raise limits.{option} to read it");
    Err(Error::limit(offset, cause))
}
