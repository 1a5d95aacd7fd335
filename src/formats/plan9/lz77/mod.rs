//! The rows of a compressed image: blocks of LZ77 codes. Each block starts with an empty window, so
//! it never refers to an earlier block.

mod expander;

use super::{column, header};
use crate::formats::codec::MAX_RESYNC_MARK_LEN;
use crate::input::{Input, min_len};
use crate::progress::Progress;
use crate::raster::{Buffer, MAX_RESUME_DISTANCE, PixelData, Raster};
use crate::{Block, Error, Result, Warning};
use expander::{Expander, expanded_len};

const BLOCK: &str = "a compressed block";
/// The manual's limit on the length of a block's codes, in bytes. Readers accept a longer block, up
/// to the uncompressed size of two rows.
pub(super) const USUAL_BLOCK_LEN: u64 = 6000;
/// The most blocks that are listed in a frame's details. This keeps the list to a few megabytes,
/// even for a file with a block for every pixel.
const MAX_LISTED_BLOCKS: usize = 100_000;

pub(super) const WINDOW: usize = 1024;
pub(super) const MAX_LITERAL_LEN: usize = 128;
pub(super) const MIN_COPY_LEN: usize = 3;
pub(super) const MAX_COPY_LEN: usize = 34;

/// The pixel data of a compressed image.
pub(super) struct Blocks {
    stride: u64,
    /// The y coordinate of the picture's first row.
    top: i64,
    /// The y coordinate just past the current block's last row.
    block_bottom: i64,
    /// The y coordinate just past the picture's last row.
    bottom: i64,
    /// The offset at which the current block's codes end, according to its header. In a truncated
    /// file, this is past the end of the file.
    block_end: u64,
    expander: Expander,
    /// How many bytes of the expander's output have been copied to the caller.
    delivered: usize,
    /// The blocks read so far, if the caller has asked for details.
    listed: Option<Vec<Block>>,
    /// The offset of the first codes found after a block's last row, for a warning.
    first_unused: Option<u64>,
}

impl Blocks {
    pub(super) fn new(input: &Input, raster: &Raster, top: i32, lists_blocks: bool) -> Self {
        Self {
            stride: raster.stride,
            top: top.into(),
            block_bottom: top.into(),
            bottom: i64::from(top) + i64::from(raster.height),
            block_end: input.offset(),
            expander: Expander::new(raster),
            delivered: 0,
            listed: lists_blocks.then(Vec::new),
            first_unused: None,
        }
    }

    /// Skips the current block's remaining codes.
    fn close_block(&mut self, input: &mut Input) -> Result<()> {
        let left = self.block_end - input.offset();
        if left > 0 && self.expander.is_block_done() {
            self.first_unused.get_or_insert(input.offset());
        }
        input.skip(left, BLOCK)
    }

    fn open_block(&mut self, input: &mut Input) -> Result<()> {
        self.close_block(input)?;
        let start = input.offset();
        let (block_bottom, len, end) = input.all_or_nothing(|input| {
            let (block_bottom, len) = self.read_block_header(input)?;
            Ok((block_bottom, len, input.wait_until(input.offset() + len)?))
        })?;
        self.block_end = input.offset() + len;
        if let Some(listed) = self.listed.as_mut().filter(|listed| listed.len() < MAX_LISTED_BLOCKS)
        {
            listed.push(Block { top: self.block_bottom, bottom: block_bottom, start, end });
        }
        self.expander.start_block(block_bottom.abs_diff(self.block_bottom));
        self.block_bottom = block_bottom;
        Ok(())
    }

    /// Reads the next block's header. Returns the y coordinate at which that block ends, and the
    /// length of its codes in bytes.
    fn read_block_header(&self, input: &mut Input) -> Result<(i64, u64)> {
        let start = input.offset();
        let block_bottom = i64::from(column::read_number(input, BLOCK)?);
        let len = column::read_number(input, BLOCK)?;

        let first = self.block_bottom + 1;
        let last = self.bottom;
        if !(first..=last).contains(&block_bottom) {
            let cause = format!("a block ends at y = {block_bottom}, outside {first} to {last}");
            return Err(Error::corrupt(start, cause));
        }
        let max_len = USUAL_BLOCK_LEN.max(2 * self.stride);
        let Some(len) = u64::try_from(len).ok().filter(|len| (1..=max_len).contains(len)) else {
            let cause = format!("a block has {len} bytes, outside 1 to {max_len}");
            return Err(Error::corrupt(start + column::LEN as u64, cause));
        };
        Ok((block_bottom, len))
    }

    /// Decompresses at least one more code.
    fn expand(&mut self, input: &mut Input) -> Result<()> {
        if self.expander.is_block_done() {
            self.open_block(input)?;
        }
        self.expander.slide();
        self.delivered = self.expander.output().len();

        let codes_left = self.block_end - input.offset();
        let codes = input.available(min_len(1 + MAX_LITERAL_LEN, codes_left))?;
        let (used, error) = self.expander.expand(&codes[..min_len(codes.len(), codes_left)]);
        input.advance(used);
        // If valid codes came before an error, return their output first. The next call meets the
        // error again.
        match error {
            _ if used > 0 => Ok(()),
            Some(cause) => Err(Error::corrupt(input.offset(), cause)),
            None if self.block_end > input.len() => Err(input.truncated(BLOCK)),
            None => {
                Err(Error::corrupt(input.offset(), "a block runs out of codes before its last row"))
            }
        }
    }

    /// Reads past a block, if a valid one is here, and returns the y coordinate at which it starts.
    /// The file does not store that coordinate, so after a lost block it is computed from the
    /// block's decompressed length.
    fn find_block_top(&self, input: &mut Input) -> Result<Option<i64>> {
        let start = input.offset();
        let Ok((bottom, len)) = self.read_block_header(input) else {
            input.seek(start + 1);
            return Ok(None);
        };
        if start == self.block_end {
            return Ok(Some(self.block_bottom));
        }
        let expanded = expanded_len(input.peek(len.min(MAX_RESUME_DISTANCE) as usize)?);
        input.discard_to(input.offset() + len)?;
        let top = bottom.saturating_sub_unsigned(expanded / self.stride);
        let fits =
            expanded.is_multiple_of(self.stride) && (self.block_bottom..bottom).contains(&top);
        Ok(fits.then_some(top))
    }
}

impl PixelData for Blocks {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        while !buffer.is_full() {
            if self.delivered == self.expander.output().len() {
                self.expand(input)?;
            }
            self.delivered += buffer.push(&self.expander.output()[self.delivered..]);
        }
        Ok(())
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        if self.block_bottom < self.bottom {
            self.open_block(input)?;
            return Ok(Progress::Busy);
        }
        self.close_block(input).map(|()| Progress::DONE)
    }

    fn resume(&mut self, input: &mut Input) -> Result<Option<u32>> {
        input.seek(input.offset().min(self.block_end));
        let reach = input.offset() + MAX_RESUME_DISTANCE;
        while input.offset() < reach && !input.is_at_end()? {
            let start = input.offset();
            let bytes = input.peek(MAX_RESYNC_MARK_LEN)?;
            if header::has_resync_mark(bytes) {
                break;
            }
            if !header::starts_block(bytes) {
                input.advance(1);
            } else if let Some(top) = self.find_block_top(input)? {
                input.seek(start);
                self.block_end = start;
                self.block_bottom = top;
                self.delivered = 0;
                self.expander.start_block(0);
                return Ok(Some(top.abs_diff(self.top) as u32));
            }
        }
        Ok(None)
    }

    fn max_expansion(&self) -> u64 {
        // At best, a copy code of two bytes produces `MAX_COPY_LEN` bytes.
        MAX_COPY_LEN as u64 / 2
    }

    fn blocks(&self) -> &[Block] {
        self.listed.as_deref().unwrap_or_default()
    }

    fn warning(&self) -> Option<Warning> {
        Some(Warning::irregular(self.first_unused?, "a block has bytes left after its last row"))
    }
}
