//! Decodes rows that are coded as in ITU-T T.4 (Group 3) and T.6 (Group 4).
//!
//! Only the `fax` crate's code tables are used. Its own decoders lack two-dimensional Group 3, and
//! give no access to their bit reader.

use std::mem;

use fax::maps::{Mode, black, mode, white};

use super::FaxCoding;
use super::bits::{BitOrder, EOL_ZEROS, FaxBits};
use crate::formats::picfile::bilevel::{Edges, RowCodes};
use crate::input::Input;
use crate::progress::Progress;
use crate::raster::{MAX_RESUME_DISTANCE, PIXEL_DATA};
use crate::{Error, ErrorKind, Result};

/// The longest row, in bytes, that `max_expansion` allows for: eight times a row of the widest fax
/// paper. A cap is needed since one bit can code a row of any width.
const MAX_STRIDE: u64 = 8 << 10;

pub(super) struct FaxRows {
    bits: FaxBits,
    coding: FaxCoding,
    width: u32,
    edges: Edges,
    /// The edges of the previous row, which two-dimensional coding refers to.
    above: Edges,
    /// How many rows have been started.
    rows_started: u32,
    /// The file offset at which the latest row starts.
    row_start: u64,
    /// Whether `resume` has already moved to the start of the next row.
    is_at_row: bool,
}

impl FaxRows {
    pub(super) fn new(input: &Input, coding: FaxCoding, order: BitOrder, width: u32) -> Self {
        let edges = Edges::default();
        let above = Edges::default();
        let bits = FaxBits::new(order);
        let row_start = input.offset();
        Self { bits, coding, width, edges, above, rows_started: 0, row_start, is_at_row: false }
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
            FaxCoding::Group3 => true,
            FaxCoding::Group3Mixed => self.bits.bit(input)?,
            FaxCoding::Group4 => false,
        };
        if is_runs { self.read_runs(input) } else { self.read_changes(input) }?;
        Ok(true)
    }

    fn begin_row(&mut self, input: &Input) {
        self.rows_started = self.rows_started.saturating_add(1);
        self.row_start = self.bits.offset(input);
    }

    /// Moves to the start of the next row, or returns false at the end of the page.
    fn find_row(&mut self, input: &mut Input) -> Result<bool> {
        if self.coding == FaxCoding::Group4 {
            return Ok(!self.bits.has_zeros(input, 0, EOL_ZEROS)?);
        }
        if !self.bits.has_zeros(input, 0, EOL_ZEROS)? {
            return Err(self.corrupt(input, "a fax row does not follow an end-of-line code"));
        }
        while self.bits.skip_through_one(input)? {
            if !self.is_line_empty(input)? {
                return Ok(true);
            }
            // A second end-of-line code ends the page, unless no row has been read yet.
            if self.rows_started > 0 || !self.bits.has_zeros(input, 0, EOL_ZEROS)? {
                break;
            }
        }
        Ok(false)
    }

    /// Whether another end-of-line code follows the one just read, after any tag bit.
    fn is_line_empty(&mut self, input: &mut Input) -> Result<bool> {
        let tag_len = u32::from(self.coding == FaxCoding::Group3Mixed);
        self.bits.has_zeros(input, tag_len, EOL_ZEROS - tag_len)
    }

    /// Reads a row in one-dimensional coding: runs of alternating colour.
    fn read_runs(&mut self, input: &mut Input) -> Result<()> {
        let mut column = 0;
        while column < self.width {
            column = self.read_run(input, column)?;
        }
        Ok(())
    }

    /// Reads the run that starts at `column`, and returns where it ends.
    fn read_run(&mut self, input: &mut Input, mut column: u32) -> Result<u32> {
        /// A code for this length or more is a make-up code, and another code for the same run
        /// follows.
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

    /// Reads a row in two-dimensional coding, which gives edges relative to those in the row above.
    fn read_changes(&mut self, input: &mut Input) -> Result<()> {
        // The column reached so far (a0 in the standard). `None` is its start, just left of the
        // row.
        let mut reached: Option<u32> = None;
        let mut passed = 0;
        while reached < Some(self.width) {
            let above = self.above.columns();
            passed += above[passed..].iter().take_while(|&&edge| Some(edge) <= reached).count();
            // Find the standard's b1 and b2 in the row above: the next edge that ends the current
            // colour, and the edge after that.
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

impl RowCodes for FaxRows {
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

    /// Skips the codes that end a fax page. Writers use any number of end-of-line codes, with or
    /// without fill and tag bits. So this skips every byte that has at most two bits set, as all
    /// bytes of those codes do. It stops at the next page, since the `T` of `TYPE=` has three bits
    /// set.
    fn finish(&mut self, input: &mut Input) -> Result<Progress> {
        self.bits.release(input);
        let closing = input.available(1)?.iter().take_while(|byte| byte.count_ones() <= 2).count();
        input.advance(closing);
        Ok(if closing == 0 { Progress::DONE } else { Progress::Busy })
    }

    /// Resumes after the next end-of-line code. Only Group 3 has such a code before each row.
    fn resume(&mut self, input: &mut Input) -> Result<Option<u32>> {
        let search_end = self.row_start + MAX_RESUME_DISTANCE;
        let mut empty_lines = 0;
        // A row whose first codes were overwritten with zeros looks like one empty line. So only
        // two consecutive empty lines end the page.
        while self.coding != FaxCoding::Group4 && empty_lines < 2 {
            // Search from the row's start: a damaged row may have consumed the next end-of-line
            // code.
            input.seek(self.row_start);
            if !self.bits.skip_through_eol(input, search_end)? {
                break;
            }
            if self.is_line_empty(input)? {
                empty_lines += 1;
                self.row_start = self.bits.offset(input);
            } else if self.coding == FaxCoding::Group3Mixed && self.bits.has_zeros(input, 0, 1)? {
                // This row is coded relative to a lost row, so it is lost too.
                empty_lines = 0;
                self.begin_row(input);
            } else {
                self.is_at_row = true;
                return Ok(Some(self.rows_started));
            }
        }
        Ok(None)
    }

    fn max_expansion(stride: u64) -> u64 {
        // A whole row can be coded in one bit, so one byte can hold eight rows.
        8 * stride.min(MAX_STRIDE)
    }

    fn omits_blanks(stride: u64) -> bool {
        stride > MAX_STRIDE
    }
}
