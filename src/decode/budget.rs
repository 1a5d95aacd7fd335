//! Holds frames against the limits before anything is allocated for them.

use crate::formats::codec::OpenFrame;
use crate::input::Input;
use crate::raster::PIXEL_DATA;
use crate::{Limits, Options, Result};

/// A picture up to this size is always tried, since decoding it finds the damage exactly.
const SMALL_PIXELS: u64 = 1 << 22;
/// With `partial`, a file need only be able to fill one part in this many of a frame, unless it is
/// under `TINY_LEN` and the frame is huge. So much of a stream must arrive before the frame starts.
const LEAST_SHARE: u64 = 1000;
const TINY_LEN: u64 = 64 << 10;

/// The bytes that one reader has decoded, or is about to.
pub(super) struct Budget {
    pub(super) options: Options,
    spent: u64,
    /// Trials have a count of their own, so that they take nothing from the frames' allowance.
    spent_on_trials: u64,
    /// The least length of a file that holds the latest frame, while a stream has yet to show it.
    pub(super) owed_len: Option<u64>,
}

impl Budget {
    pub(super) fn new(options: Options) -> Self {
        Self { options, spent: 0, spent_on_trials: 0, owed_len: None }
    }

    pub(super) fn spend(&mut self, bytes: u64, offset: u64) -> Result<()> {
        self.spent = self.spent.saturating_add(bytes);
        self.options.limits.check_decoded(self.spent, offset)
    }

    /// Counts the samples that were decoded to find out how a frame is stored.
    pub(super) fn spend_on_trial(&mut self, bytes: u64, offset: u64) -> Result<()> {
        /// A trial reads a frame at most this many times, so it refuses no frame that fits the limit.
        const MAX_PASSES: u64 = 8;
        self.spent_on_trials = self.spent_on_trials.saturating_add(bytes);
        self.options.limits.check_decoded(self.spent_on_trials / MAX_PASSES, offset)
    }

    /// Refuses a frame that is past the limits, or that the rest of the file is too short to hold.
    /// Otherwise it spends the frame's cost, and returns it. [`wait_to_judge`] must have come first.
    pub(super) fn admit(&mut self, frame: &OpenFrame, input: &Input, offset: u64) -> Result<u64> {
        let (OpenFrame { raster, data, .. }, Options { limits, partial, .. }) =
            (frame, self.options);
        let pixels = raster.area().count();
        limits.check_pixels(pixels, offset)?;
        let possible = input.remaining().max(1).saturating_mul(data.max_expansion());
        let is_outsize = input.remaining() < TINY_LEN && pixels > limits.max_blank_pixels;
        let needed = raster.stored_len() / if is_outsize { 1 } else { LEAST_SHARE };
        let is_judged = !data.omits_blanks() && pixels > SMALL_PIXELS;
        if data.omits_blanks() {
            let most_stored = possible.saturating_mul(8) / raster.bits_per_pixel as u64;
            check_blank(pixels.saturating_sub(most_stored), &self.options, offset)?;
        } else if is_judged && needed > possible {
            return Err(input.truncated(PIXEL_DATA));
        }
        let cost = raster.stored_len().max(self.rgba_len(pixels));
        self.spend(cost, offset)?;

        let is_short = is_judged && !partial && raster.stored_len() > possible;
        if is_short && input.is_whole() {
            return Err(input.truncated(PIXEL_DATA));
        }
        let least_len = raster.stored_len().div_ceil(data.max_expansion());
        self.owed_len = is_short.then(|| input.offset().saturating_add(least_len));
        Ok(cost)
    }

    pub(super) fn rgba_len(&self, pixels: u64) -> u64 {
        pixels.saturating_mul(self.options.pixel_format.pixel_len() as u64)
    }
}

/// Waits for as much of a large frame as it takes to believe its header.
pub(super) fn wait_to_judge(frame: &OpenFrame, input: &mut Input, limits: &Limits) -> Result<()> {
    let pixels = frame.raster.area().count();
    if pixels > SMALL_PIXELS && pixels <= limits.max_pixels {
        let share = (frame.raster.stored_len() / LEAST_SHARE).div_ceil(frame.data.max_expansion());
        input.holds(share.max(if pixels > limits.max_blank_pixels { TINY_LEN } else { 0 }))?;
    }
    Ok(())
}

/// Blank pixels cost a file nothing, so deep ones count for the memory that they take.
pub(super) fn check_blank(pixels: u64, options: &Options, offset: u64) -> Result<()> {
    let weight = options.pixel_format.sample_len() as u64;
    options.limits.check_blank(pixels.saturating_mul(weight), offset)
}
