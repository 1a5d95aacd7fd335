//! Checks frames against the limits before any memory is allocated for them.

use crate::formats::codec::OpenFrame;
use crate::input::Input;
use crate::raster::{Area, PIXEL_DATA, Raster};
use crate::{Limits, Options, PixelFormat, Result};

/// A frame of up to this many pixels is decoded even if the file looks too short for it, since
/// decoding finds the exact place of the damage.
const MAX_SMALL_FRAME_PIXELS: u64 = 1 << 22;
/// With `partial`, a truncated frame is accepted if the rest of the file is long enough to encode
/// 1/1000 of the frame's samples. In a stream, decoding does not start until that many bytes have
/// arrived.
const MAX_MISSING_FACTOR: u64 = 1000;
/// If the rest of the file is shorter than this, it must be long enough to encode the whole of any
/// frame that has more than `max_blank_pixels` pixels, even with `partial`.
const TINY_FILE_LEN: u64 = 64 << 10;

/// Counts the bytes that one reader has decoded or is about to, against `max_decoded_bytes`.
pub(super) struct Budget {
    limits: Limits,
    partial: bool,
    spent: u64,
    /// The bytes produced by trial decodes, which are run to find out how a frame is stored. They
    /// are counted separately, so that they do not reduce the allowance for frames.
    spent_on_trials: u64,
    /// The minimum file length that could hold the latest frame. It is set only for a stream, if
    /// fewer bytes than that had arrived when `admit` checked the frame.
    pub(super) min_file_len: Option<u64>,
}

impl Budget {
    pub(super) fn new(&Options { limits, partial, .. }: &Options) -> Self {
        Self { limits, partial, spent: 0, spent_on_trials: 0, min_file_len: None }
    }

    pub(super) fn spend(&mut self, bytes: u64, offset: u64) -> Result<()> {
        self.spent = self.spent.saturating_add(bytes);
        self.limits.check_decoded(self.spent, offset)
    }

    /// Counts the bytes of samples that were decoded to find out how a frame is stored.
    pub(super) fn spend_on_trial(&mut self, bytes: u64, offset: u64) -> Result<()> {
        /// Trial decoding reads a frame at most this many times, so a frame that fits the limit is
        /// never refused for its trials.
        const MAX_PASSES: u64 = 8;
        self.spent_on_trials = self.spent_on_trials.saturating_add(bytes);
        self.limits.check_decoded(self.spent_on_trials / MAX_PASSES, offset)
    }

    /// Charges a frame's cost to the budget, and returns the cost. Fails if the frame exceeds a
    /// limit, or the rest of the file is too short to hold it. This stops the header of a small
    /// file from causing a large allocation. Call [`wait_for_length_check`] first.
    pub(super) fn admit(
        &mut self,
        frame: &OpenFrame,
        format: PixelFormat,
        input: &Input,
        offset: u64,
    ) -> Result<u64> {
        let OpenFrame { raster, data, .. } = frame;
        let Self { limits, partial, .. } = *self;
        let pixels = raster.area().count();
        limits.check_pixels(pixels, offset)?;
        // The most that the rest of the file could decompress to.
        let max_stored_len = input.remaining().max(1).saturating_mul(data.max_expansion());
        let is_huge_frame_in_tiny_file =
            input.remaining() < TINY_FILE_LEN && pixels > limits.max_blank_pixels;
        let needed =
            raster.stored_len() / if is_huge_frame_in_tiny_file { 1 } else { MAX_MISSING_FACTOR };
        let checks_length = !data.omits_blanks() && pixels > MAX_SMALL_FRAME_PIXELS;
        if data.omits_blanks() {
            let max_stored_pixels = max_stored_len.saturating_mul(8) / raster.bits_per_pixel as u64;
            check_blank(pixels.saturating_sub(max_stored_pixels), format, &limits, offset)?;
        } else if checks_length && needed > max_stored_len {
            return Err(input.truncated(PIXEL_DATA));
        }
        let cost = frame_cost(raster, format);
        self.spend(cost, offset)?;

        // Without `partial`, the file must be able to hold the whole frame. A stream's length is
        // not known yet, so record the minimum length, which is checked if reading fails.
        let is_short = checks_length && !partial && raster.stored_len() > max_stored_len;
        if is_short && input.is_whole() {
            return Err(input.truncated(PIXEL_DATA));
        }
        let min_data_len = raster.stored_len().div_ceil(data.max_expansion());
        self.min_file_len = is_short.then(|| input.offset().saturating_add(min_data_len));
        Ok(cost)
    }
}

/// Returns a frame's cost against `max_decoded_bytes`: the size of its stored samples or of its
/// RGBA pixels, whichever is larger.
pub(crate) fn frame_cost(raster: &Raster, format: PixelFormat) -> u64 {
    raster.stored_len().max(rgba_len(raster.area(), format))
}

pub(crate) fn rgba_len(area: Area, format: PixelFormat) -> u64 {
    area.count().saturating_mul(format.pixel_len() as u64)
}

/// Waits until enough of a large frame has arrived for [`Budget::admit`] to check its header
/// against the file's length.
pub(super) fn wait_for_length_check(
    frame: &OpenFrame,
    input: &mut Input,
    limits: &Limits,
) -> Result<()> {
    let pixels = frame.raster.area().count();
    if pixels > MAX_SMALL_FRAME_PIXELS && pixels <= limits.max_pixels {
        let fraction =
            (frame.raster.stored_len() / MAX_MISSING_FACTOR).div_ceil(frame.data.max_expansion());
        input.holds(fraction.max(if pixels > limits.max_blank_pixels {
            TINY_FILE_LEN
        } else {
            0
        }))?;
    }
    Ok(())
}

/// Checks `pixels` against `max_blank_pixels`. Blank pixels take memory but no space in the file,
/// so they are weighted by their memory: a 16-bit pixel counts as two, and a floating-point pixel
/// as four.
pub(super) fn check_blank(
    pixels: u64,
    format: PixelFormat,
    limits: &Limits,
    offset: u64,
) -> Result<()> {
    let weight = format.sample_len() as u64;
    limits.check_blank(pixels.saturating_mul(weight), offset)
}
