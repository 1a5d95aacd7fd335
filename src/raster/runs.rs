//! Decodes run-length packets. Each has one pixel, and one byte that holds the run's length minus
//! one.

use super::{Buffer, PIXEL_DATA, PixelData, Raster};
use crate::input::{Input, min_len};
use crate::progress::Progress;
use crate::simd::{self, Packet};
use crate::{Error, Result, Warning};

/// Where in a packet the count byte is.
#[derive(Clone, Copy)]
pub(crate) enum CountPosition {
    First,
    Last,
}

/// How far a run may reach, and what happens when one reaches further.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Overrun {
    /// A run must end within its row. A longer one is an error.
    RowIsCorrupt,
    /// A run may cross rows. One that passes the last pixel is an error.
    PictureIsCorrupt,
    /// A run may cross rows. One that passes the last pixel is shortened, with a warning.
    PictureIsClipped,
}

const PAST_THE_PICTURE: &str = "a run extends past the last pixel";

pub(crate) struct Runs {
    packet: Packet,
    overrun: Overrun,
    /// The number of pixels in a *span*, the unit that a run must end within. A span is either a
    /// row or the whole picture.
    span: u64,
    /// The number of pixels left in the current span.
    span_left: u64,
    spans_left: u32,
    /// The number of pixels left in the current packet, if it has been partly expanded. The input
    /// stays at that packet until it is finished.
    run_left: Option<usize>,
    /// The file offset of the packet whose run was shortened, if there was one.
    clipped_at: Option<u64>,
}

impl Runs {
    pub(crate) fn new(
        raster: &Raster,
        pixel_len: usize,
        count: CountPosition,
        overrun: Overrun,
    ) -> Self {
        let (span, spans_left) = match overrun {
            Overrun::RowIsCorrupt => (raster.width.into(), raster.height),
            _ => (raster.area().count(), 1),
        };
        let (count_at, pixel_at) = match count {
            CountPosition::First => (0, 1),
            CountPosition::Last => (pixel_len, 0),
        };
        Self {
            packet: Packet { pixel_len, pixel_at, count_at },
            overrun,
            span,
            span_left: span,
            spans_left,
            run_left: None,
            clipped_at: None,
        }
    }

    /// Passes the next `pixels` pixels to `emit`, as runs that each have a pixel and a count.
    pub(crate) fn visit(
        &mut self,
        input: &mut Input,
        mut pixels: usize,
        mut emit: impl FnMut(&[u8], usize),
    ) -> Result<()> {
        while pixels > 0 {
            self.scan(input, self.packet.pixel_len, pixels, |pixel, count| {
                pixels -= count;
                emit(pixel, count);
            })?;
        }
        Ok(())
    }

    /// Passes the runs in the buffered input to `emit`, stopping after `room` pixels.
    #[expect(clippy::inline_always, reason = "callers specialise the loop on `pixel_len`")]
    #[inline(always)]
    fn scan(
        &mut self,
        input: &mut Input,
        pixel_len: usize,
        mut room: usize,
        mut emit: impl FnMut(&[u8], usize),
    ) -> Result<()> {
        let start = input.offset();
        let packets = input.available(pixel_len + 1)?;
        if packets.len() <= pixel_len {
            return Err(input.truncated(PIXEL_DATA));
        }
        let Packet { pixel_at, count_at, .. } = self.packet;
        let mut used = 0;
        for packet in packets.chunks_exact(pixel_len + 1) {
            let mut run = self.run_left.take().unwrap_or(usize::from(packet[count_at]) + 1);
            if run as u64 > self.span_left {
                run = self.clip(start + used as u64)?;
            }
            let count = run.min(room);
            emit(&packet[pixel_at..][..pixel_len], count);
            room -= count;
            self.span_left -= count as u64;
            if count < run {
                self.run_left = Some(run - count);
                break;
            }
            used += pixel_len + 1;
            if self.span_left == 0 {
                self.span_left = self.span;
                self.spans_left -= 1;
            }
            if room == 0 || self.spans_left == 0 {
                break;
            }
        }
        input.advance(used);
        Ok(())
    }

    /// Handles a run that passes the end of its span: returns an error, or the shortened length.
    #[cold]
    fn clip(&mut self, offset: u64) -> Result<usize> {
        match self.overrun {
            Overrun::RowIsCorrupt => {
                Err(Error::corrupt(offset, "a run extends past the end of its row"))
            }
            Overrun::PictureIsCorrupt => Err(Error::corrupt(offset, PAST_THE_PICTURE)),
            Overrun::PictureIsClipped => {
                self.clipped_at = Some(offset);
                Ok(self.span_left as usize)
            }
        }
    }

    /// Returns the number of pixels that can be written before the buffer or the span ends.
    fn room(&self, buffer: &mut Buffer) -> usize {
        min_len(buffer.spare().len() / self.packet.pixel_len, self.span_left)
    }

    /// Uses SIMD to expand the buffered packets whose runs are sure to fit in both `buffer` and the
    /// span. Returns whether it expanded any.
    fn expand_with_simd(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<bool> {
        let room = self.room(buffer) * self.packet.pixel_len;
        let (read, written) = simd::expand_runs(
            self.packet,
            input.available(min_len(simd::LANES, input.remaining()))?,
            &mut buffer.spare()[..room],
        );
        input.advance(read);
        buffer.commit(written);
        self.span_left -= (written / self.packet.pixel_len) as u64;
        Ok(read > 0)
    }

    /// Expands runs without SIMD. For common pixel lengths, `LEN` is that length, so that the loop
    /// is specialised. For other lengths, `LEN` is 0.
    fn expand<const LEN: usize>(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        let pixel_len = if LEN == 0 { self.packet.pixel_len } else { LEN };
        // Stop at the end of a partly expanded run, so that SIMD can take over again.
        let room = self.room(buffer).min(self.run_left.unwrap_or(usize::MAX));
        let spare = buffer.spare();
        let mut filled = 0;
        let outcome = self.scan(input, pixel_len, room, |pixel, count| {
            let run = &mut spare[filled..][..count * pixel_len];
            run.chunks_exact_mut(pixel_len).for_each(|copy| copy.copy_from_slice(pixel));
            filled += run.len();
        });
        buffer.commit(filled);
        outcome
    }
}

impl PixelData for Runs {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        while !buffer.is_full() {
            if self.run_left.is_none() && self.expand_with_simd(input, buffer)? {
                continue;
            }
            match self.packet.pixel_len {
                1 => self.expand::<1>(input, buffer),
                3 => self.expand::<3>(input, buffer),
                4 => self.expand::<4>(input, buffer),
                _ => self.expand::<0>(input, buffer),
            }?;
        }
        Ok(())
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        if self.spans_left == 0 {
            return Ok(Progress::DONE);
        }
        self.scan(input, self.packet.pixel_len, usize::MAX, |_, _| {})?;
        Ok(Progress::Busy)
    }

    fn max_expansion(&self) -> u64 {
        256
    }

    fn warning(&self) -> Option<Warning> {
        self.clipped_at.map(|offset| Warning::irregular(offset, PAST_THE_PICTURE))
    }
}
