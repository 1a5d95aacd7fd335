//! `TYPE=rle`, from the `bcp` program of 10th edition Unix. Each row that has any black is stored
//! as one record, which lists the row's black runs.

use super::bilevel::{Edges, RowCodes};
use super::header::MAGIC;
use crate::input::Input;
use crate::progress::Progress;
use crate::raster::PIXEL_DATA;
use crate::{Error, Result};

pub(super) struct BlackRuns {
    /// The x coordinate of the picture's first column, from `WINDOW`. Positions in a record count
    /// from x = 0.
    left: i64,
    width: u32,
    /// The edges of the last record that was read.
    record: Edges,
    /// How many white rows are still to come before the row in `record`.
    white_rows: u32,
    /// Always empty: the edges of a white row.
    white: Edges,
}

impl BlackRuns {
    pub(super) fn new(left: i64, width: u32) -> Self {
        Self { left, width, record: Edges::default(), white_rows: 0, white: Edges::default() }
    }

    fn read_record(&mut self, input: &mut Input) -> Result<()> {
        self.record.clear();
        if is_past_records(input)? {
            return Ok(());
        }
        let start = input.offset();
        let length = input.take(2, PIXEL_DATA)?;
        // The length is in the writer's byte order, which is unknown, so accept either.
        let ends = [[length[0], length[1]], [length[1], length[0]]]
            .map(|bytes| start + 2 + u64::from(u16::from_le_bytes(bytes)));
        let mismatch = || Error::corrupt(start, "a record's runs do not match its length");
        let number = |input: &mut Input| {
            if input.offset() >= ends[0].max(ends[1]) {
                Err(mismatch())
            } else {
                read_number(input)
            }
        };

        let mut runs = number(input)?;
        // A record may start with 0 and a count of white rows to skip. A lone 0 is instead a record
        // with no runs.
        if runs == 0 && !ends.contains(&input.offset()) {
            self.white_rows = number(input)?.into();
            runs = number(input)?;
        }
        let mut position = 0;
        for _ in 0..2 * runs {
            position += i64::from(number(input)?);
            let column = position.saturating_sub(self.left).max(0).unsigned_abs();
            self.record.push(column.min(self.width.into()) as u32);
        }
        if ends.contains(&input.offset()) { Ok(()) } else { Err(mismatch()) }
    }
}

/// Whether the input is at the end of the file or at the next header. The remaining rows are then
/// white. There is no end marker, so truncation between records cannot be detected.
fn is_past_records(input: &mut Input) -> Result<bool> {
    Ok(input.remaining() == 0 || input.peek(MAGIC.len())? == MAGIC)
}

/// Reads a big-endian number of one byte, or of two if the first has its high bit set.
fn read_number(input: &mut Input) -> Result<u16> {
    Ok(match input.take(1, PIXEL_DATA)?[0] {
        low @ ..0x80 => low.into(),
        high => u16::from_be_bytes([high & 0x7f, input.take(1, PIXEL_DATA)?[0]]),
    })
}

impl RowCodes for BlackRuns {
    fn next_row(&mut self, input: &mut Input) -> Result<()> {
        if self.white_rows == 0 {
            return self.read_record(input);
        }
        self.white_rows -= 1;
        Ok(())
    }

    fn edges(&self) -> &Edges {
        if self.white_rows > 0 { &self.white } else { &self.record }
    }

    fn finish(&mut self, input: &mut Input) -> Result<Progress> {
        if self.white_rows > 0 {
            return Err(Error::corrupt(input.offset() - 1, "a record lies below the last row"));
        }
        Ok(Progress::DONE)
    }

    fn pass_blank_rows(&mut self, input: &mut Input, max_rows: u32) -> Result<u32> {
        if self.white_rows == 0 && is_past_records(input)? {
            return Ok(max_rows);
        }
        let count = self.white_rows.min(max_rows);
        self.white_rows -= count;
        Ok(count)
    }

    fn max_expansion(stride: u64) -> u64 {
        // A two-byte number spans at most 32,767 pixels, or under 4096 bytes of a row. That is at
        // most 2048 for each byte of the file.
        stride.min(2048)
    }

    fn omits_blanks(_: u64) -> bool {
        true
    }
}
