//! Uncompressed rows.

use super::{Buffer, PIXEL_DATA, PixelData, Raster};
use crate::Result;
use crate::input::Input;
use crate::progress::Progress;

pub(crate) struct Plain {
    start: u64,
    end: u64,
}

impl Plain {
    pub(crate) fn new(input: &Input, raster: &Raster) -> Self {
        let start = input.offset();
        Self { start, end: start.saturating_add(raster.stored_len()) }
    }
}

impl PixelData for Plain {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        buffer.fill_from(input, self.end)
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        input.skip_to(self.end, PIXEL_DATA)?;
        Ok(Progress::DONE)
    }

    fn max_expansion(&self) -> u64 {
        1
    }

    fn offset_of(&self, position: u64) -> Option<u64> {
        Some(self.start + position)
    }
}
