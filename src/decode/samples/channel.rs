//! One channel of a frame, a band at a time.

use crate::Result;
use crate::decode::cursor::Walker;
use crate::decode::render::Turn;
use crate::input::Source;
use crate::pixel::Sample;
use crate::raster::{Area, Progress, Rows};

pub(crate) struct ChannelReader {
    rows: Rows,
    sample: Sample,
    turn: Turn,
    /// Integers or the bits of floats, in stored order and then turned.
    stored: Vec<u64>,
    shown: Vec<u64>,
}

impl ChannelReader {
    pub(crate) fn new(walker: &Walker<impl Source>, turn: Turn, index: usize) -> Option<Self> {
        let pixels = walker.pixels()?;
        let (rows, &(_, sample)) = (Rows::new(pixels.raster), pixels.channels.get(index)?);
        Some(Self { rows, sample, turn, stored: Vec::new(), shown: Vec::new() })
    }

    /// How many of a value's low bytes count.
    pub(crate) fn value_len(&self) -> usize {
        self.sample.width().div_ceil(8).max(if self.sample.is_float() { 4 } else { 1 })
    }

    /// Takes a short step, whose band may be empty.
    pub(crate) fn next_band(
        &mut self,
        walker: &mut Walker<impl Source>,
    ) -> Result<Option<(Area, &[u64])>> {
        let has_band = walker.advance(&mut self.rows)?;
        if !has_band && walker.finish_frame_step()? == Progress::Done {
            return Ok(None);
        }
        let area = self.rows.area();
        if !has_band || area.height == 0 {
            return Ok(Some((Area::default(), &[])));
        }
        let read = |number| self.rows.with_pixel(number, |pixel| self.sample.read(pixel));
        self.stored.clear();
        self.stored.extend((0..area.pixels()).map(read));

        if self.turn.is_upright() {
            return Ok(Some((area, &self.stored)));
        }
        let shown = self.turn.to_shown(area);
        self.turn.copy(area, &self.stored, shown, &mut self.shown);
        Ok(Some((shown, &self.shown)))
    }
}
