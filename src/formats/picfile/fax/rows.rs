//! Rows coded as in ITU-T T.4 and T.6.
//!
//! The `fax` crate's own decoders lack two-dimensional Group 3 and keep their reader to themselves,
//! so only its tables are used.

use std::mem;

use fax::maps::{Mode, black, mode, white};

use super::Coding;
use super::bits::{BitOrder, Bits, EOL_ZEROS};
use crate::formats::picfile::bilevel::{Edges, RowCodes};
use crate::input::Input;
use crate::progress::Progress;
use crate::raster::{PIXEL_DATA, RESUME_REACH};
use crate::{Error, ErrorKind, Result};

/// Bytes in a row of eight times the widest paper. A bit can stand for any width at all.
const LONGEST_STRIDE: u64 = 8 << 10;

pub(super) struct Rows {
    bits: Bits,
    coding: Coding,
    width: u32,
    edges: Edges,
    above: Edges,
    /// How many rows have been begun, and the byte in which the latest was.
    begun: u32,
    row_start: u64,
    /// Whether the next row has been found already.
    is_at_row: bool,
}

impl Rows {
    pub(super) fn new(input: &Input, coding: Coding, order: BitOrder, width: u32) -> Self {
        let (edges, above) = Default::default();
        let (bits, row_start) = (Bits::new(order), input.offset());
        Self { bits, coding, width, edges, above, begun: 0, row_start, is_at_row: false }
    }

    /// Reads a row, or returns false at the end of the page.
    pub(super) fn try_row(&mut self, input: &mut Input) -> Result<bool> {
        if !mem::take(&mut self.is_at_row) && !self.find_row(input)? {
            return Ok(false);
        }
        self.begin_row(input);
        mem::swap(&mut self.edges, &mut self.above);
        self.edges.clear();
        let is_runs = match self.coding {
            Coding::Group3 => true,
            Coding::Group3Mixed => self.bits.bit(input)?,
            Coding::Group4 => false,
        };
        if is_runs { self.read_runs(input) } else { self.read_changes(input) }?;
        Ok(true)
    }

    fn begin_row(&mut self, input: &Input) {
        (self.begun, self.row_start) = (self.begun.saturating_add(1), self.bits.offset(input));
    }

    fn find_row(&mut self, input: &mut Input) -> Result<bool> {
        if self.coding == Coding::Group4 {
            return Ok(!self.bits.has_zeros(input, 0, EOL_ZEROS)?);
        }
        if !self.bits.has_zeros(input, 0, EOL_ZEROS)? {
            return Err(self.corrupt(input, "a fax row does not follow an end-of-line code"));
        }
        while self.bits.skip_through_one(input)? {
            if !self.is_line_empty(input)? {
                return Ok(true);
            }
            // Another end of line ends the page, unless the page has yet to start.
            if self.begun > 0 || !self.bits.has_zeros(input, 0, EOL_ZEROS)? {
                break;
            }
        }
        Ok(false)
    }

    /// Whether another end-of-line code follows the one just read, and its tag if it has one.
    fn is_line_empty(&mut self, input: &mut Input) -> Result<bool> {
        let tag_len = u32::from(self.coding == Coding::Group3Mixed);
        self.bits.has_zeros(input, tag_len, EOL_ZEROS - tag_len)
    }

    /// One-dimensional coding: runs of alternating colour.
    fn read_runs(&mut self, input: &mut Input) -> Result<()> {
        let mut column = 0;
        while column < self.width {
            column = self.read_run(input, column)?;
        }
        Ok(())
    }

    /// Reads the run that starts at `column`, and returns where it ends.
    fn read_run(&mut self, input: &mut Input, mut column: u32) -> Result<u32> {
        /// Codes for this length and more only make up part of a run.
        const MAKE_UP: u16 = 64;
        let table = if self.edges.ends_black() { black::decode } else { white::decode };
        loop {
            let len = self.bits.code(input, table)?;
            column = self.within_row(input, i64::from(column) + i64::from(len))?;
            if len < MAKE_UP {
                self.edges.push(column);
                return Ok(column);
            }
        }
    }

    /// Two-dimensional coding: each edge by its distance from one in the row above.
    fn read_changes(&mut self, input: &mut Input) -> Result<()> {
        // The standard's a0, which starts just left of the row.
        let mut reached: Option<u32> = None;
        let mut passed = 0;
        while reached < Some(self.width) {
            let above = self.above.columns();
            passed += above[passed..].iter().take_while(|&&edge| Some(edge) <= reached).count();
            // The standard's b1 and b2: the next edge above that ends this colour, and the one after.
            let next = passed + usize::from((passed % 2 == 1) != self.edges.ends_black());
            let [first, second] = [next, next + 1].map(|at| *above.get(at).unwrap_or(&self.width));
            let column = reached.unwrap_or(0);

            reached = Some(match self.bits.code(input, mode::decode)? {
                Mode::Pass => second,
                Mode::Horizontal => {
                    let middle = self.read_run(input, column)?;
                    self.read_run(input, middle)?
                }
                Mode::Vertical(shift) => {
                    let edge = i64::from(first) + i64::from(shift);
                    if edge < column.into() {
                        return Err(self.corrupt(input, "an edge in a fax row moves backwards"));
                    }
                    let edge = self.within_row(input, edge)?;
                    self.edges.push(edge);
                    edge
                }
                Mode::EOF => return Err(self.corrupt(input, "a fax row ends early")),
                Mode::Extension => {
                    return Err(self.corrupt(input, "the fax data holds an extension code"));
                }
            });
        }
        Ok(())
    }

    fn within_row(&self, input: &Input, column: i64) -> Result<u32> {
        let column = u32::try_from(column).ok().filter(|&column| column <= self.width);
        column.ok_or_else(|| self.corrupt(input, "a fax row is longer than the picture is wide"))
    }

    fn corrupt(&self, input: &Input, cause: &str) -> Error {
        Error::corrupt(self.bits.offset(input), cause)
    }
}

impl RowCodes for Rows {
    fn next_row(&mut self, input: &mut Input) -> Result<()> {
        if self.try_row(input)? {
            return Ok(());
        }
        let offset = self.bits.offset(input);
        if !self.bits.skip_through_one(input)? {
            return Err(input.truncated(PIXEL_DATA));
        }
        Err(Error::new(
            ErrorKind::Truncated,
            offset,
            "the fax page ends before its last row".into(),
        ))
    }

    fn edges(&self) -> &Edges {
        &self.edges
    }

    /// Writers close a page with any number of end-of-line codes, with or without fill and tags.
    /// None of those bytes has more than two bits set, whereas the `T` of a next page has three.
    fn finish(&mut self, input: &mut Input) -> Result<Progress> {
        self.bits.release(input);
        let closing = input.available(1)?.iter().take_while(|byte| byte.count_ones() <= 2).count();
        input.advance(closing);
        Ok(if closing == 0 { Progress::DONE } else { Progress::Busy })
    }

    /// Group 3 marks each row with an end-of-line code. Group 4 marks none.
    fn resume(&mut self, input: &mut Input) -> Result<Option<u32>> {
        let (reach, mut empty_lines) = (self.row_start + RESUME_REACH, 0);
        // Zeros in place of a row's first codes make one empty line. More close the page.
        while self.coding != Coding::Group4 && empty_lines < 2 {
            // A damaged row may have taken the next one's mark for its own codes.
            input.seek(self.row_start);
            if !self.bits.skip_through_eol(input, reach)? {
                break;
            }
            if self.is_line_empty(input)? {
                (empty_lines, self.row_start) = (empty_lines + 1, self.bits.offset(input));
            } else if self.coding == Coding::Group3Mixed && self.bits.has_zeros(input, 0, 1)? {
                // It is coded against a row that is lost.
                empty_lines = 0;
                self.begin_row(input);
            } else {
                self.is_at_row = true;
                return Ok(Some(self.begun));
            }
        }
        Ok(None)
    }

    fn max_expansion(stride: u64) -> u64 {
        // A row can be one bit.
        8 * stride.min(LONGEST_STRIDE)
    }

    fn omits_blanks(stride: u64) -> bool {
        stride > LONGEST_STRIDE
    }
}
