//! Run-length packets: one pixel, and one byte that holds the length of its run less one.

use super::{Buffer, PIXEL_DATA, PixelData, Progress, Raster};
use crate::input::Input;
use crate::{Error, Result, Warning};

/// Where in a packet the count byte is.
#[derive(Clone, Copy)]
pub(crate) enum Count {
    First,
    Last,
}

/// How far a run may reach, and what happens when one reaches further.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Overrun {
    RowIsCorrupt,
    PictureIsCorrupt,
    PictureIsClipped,
}

const PAST_THE_PICTURE: &str = "a run passes the last pixel";

pub(crate) struct Runs {
    pixel_len: usize,
    count: Count,
    overrun: Overrun,
    /// The pixels that runs must fit into, a row or the picture, and how many of them are left.
    span: u64,
    span_left: u64,
    spans_left: u32,
    /// Pixels already taken from the packet that the input is at.
    taken: usize,
    clipped_at: Option<u64>,
}

impl Runs {
    pub(crate) fn new(raster: &Raster, pixel_len: usize, count: Count, overrun: Overrun) -> Self {
        let (span, spans_left) = match overrun {
            Overrun::RowIsCorrupt => (raster.width.into(), raster.height),
            _ => (raster.pixels(), 1),
        };
        Self {
            pixel_len,
            count,
            overrun,
            span,
            span_left: span,
            spans_left,
            taken: 0,
            clipped_at: None,
        }
    }

    /// Passes the runs at hand to `emit`, up to `room` pixels in all.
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
        let (count_at, pixel_at) = match self.count {
            Count::First => (0, 1),
            Count::Last => (pixel_len, 0),
        };
        let mut used = 0;
        for packet in packets.chunks_exact(pixel_len + 1) {
            let mut run = usize::from(packet[count_at]) + 1 - self.taken;
            if run as u64 > self.span_left {
                run = self.clip(start + used as u64)?;
            }
            let count = run.min(room);
            emit(&packet[pixel_at..][..pixel_len], count);
            room -= count;
            self.span_left -= count as u64;
            if count < run {
                self.taken += count;
                break;
            }
            self.taken = 0;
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

    #[cold]
    fn clip(&mut self, offset: u64) -> Result<usize> {
        match self.overrun {
            Overrun::RowIsCorrupt => Err(Error::corrupt(offset, "a run passes the end of its row")),
            Overrun::PictureIsCorrupt => Err(Error::corrupt(offset, PAST_THE_PICTURE)),
            Overrun::PictureIsClipped => {
                self.clipped_at = Some(offset);
                Ok(self.span_left as usize)
            }
        }
    }

    /// `LEN` is the pixel's length if that is one of the common ones, and otherwise 0.
    fn expand<const LEN: usize>(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        let pixel_len = if LEN == 0 { self.pixel_len } else { LEN };
        let spare = buffer.spare();
        let mut filled = 0;
        let outcome = self.scan(input, pixel_len, spare.len() / pixel_len, |pixel, count| {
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
            match self.pixel_len {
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
            return Ok(Progress::Done);
        }
        self.scan(input, self.pixel_len, usize::MAX, |_, _| {})?;
        Ok(Progress::Pending)
    }

    fn max_expansion(&self) -> u64 {
        256
    }

    fn warning(&self) -> Option<Warning> {
        self.clipped_at.map(|offset| Warning::new(offset, PAST_THE_PICTURE))
    }
}
