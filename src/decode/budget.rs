//! Holds frames against the limits before anything is allocated for them.

use crate::formats::codec::OpenFrame;
use crate::input::Input;
use crate::raster::PIXEL_DATA;
use crate::{Options, Result};

/// A picture up to this size is always tried, since decoding it finds the damage exactly.
const SMALL_PIXELS: u64 = 1 << 22;
/// With `partial`, a file need only be able to fill one part in this many of a frame, unless it is
/// under `TINY_LEN` and the frame is huge.
const LEAST_SHARE: u64 = 1000;
const TINY_LEN: u64 = 64 << 10;

/// The bytes that one reader has decoded, or is about to.
pub(super) struct Budget {
    pub(super) options: Options,
    spent: u64,
}

impl Budget {
    pub(super) fn new(options: Options) -> Self {
        Self { options, spent: 0 }
    }

    pub(super) fn spend(&mut self, bytes: u64, offset: u64) -> Result<()> {
        self.spent = self.spent.saturating_add(bytes);
        self.options.limits.check_decoded(self.spent, offset)
    }

    /// Refuses a frame that is past the limits, or that the rest of the file is too short to hold.
    /// Otherwise it spends the frame's cost, and returns it.
    pub(super) fn admit(&mut self, frame: &OpenFrame, input: &Input, offset: u64) -> Result<u64> {
        let (OpenFrame { raster, data, .. }, Options { limits, partial, .. }) =
            (frame, self.options);
        let pixels = raster.area().count();
        limits.check_pixels(pixels, offset)?;
        let possible = input.remaining().max(1).saturating_mul(data.max_expansion());
        let is_outsize = input.remaining() < TINY_LEN && pixels > limits.max_blank_pixels;
        let needed = raster.stored_len() / if partial && !is_outsize { LEAST_SHARE } else { 1 };
        if data.omits_blanks() {
            let most_stored = possible.saturating_mul(8) / raster.bits_per_pixel as u64;
            check_blank(pixels.saturating_sub(most_stored), &self.options, offset)?;
        } else if pixels > SMALL_PIXELS && needed > possible {
            return Err(input.truncated(PIXEL_DATA));
        }
        let cost = raster.stored_len().max(self.rgba_len(pixels));
        self.spend(cost, offset).map(|()| cost)
    }

    pub(super) fn rgba_len(&self, pixels: u64) -> u64 {
        pixels.saturating_mul(self.options.pixel_format.pixel_len() as u64)
    }
}

/// Blank pixels cost a file nothing, so deep ones count for the memory that they take.
pub(super) fn check_blank(pixels: u64, options: &Options, offset: u64) -> Result<()> {
    let weight = options.pixel_format.sample_len() as u64;
    options.limits.check_blank(pixels.saturating_mul(weight), offset)
}
