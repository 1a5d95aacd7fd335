//! Compressed rows: blocks of LZ77 codes, each of which starts with an empty window.

mod expander;

use super::column;
use crate::input::{Input, clamp};
use crate::stored::{Buffer, PixelData, Progress, Raster};
use crate::{Block, Error, Result};
use expander::Expander;

const BLOCK: &str = "a compressed block";
/// The manual's limit on a block's codes. Writers exceed it when two rows would.
pub(super) const USUAL_BLOCK_LEN: u64 = 6000;
/// Keeps the list of a file with a block for every pixel to a few megabytes.
const MOST_LISTED: usize = 100_000;

pub(super) const WINDOW: usize = 1024;
pub(super) const LONGEST_LITERAL: usize = 128;
pub(super) const SHORTEST_COPY: usize = 3;
pub(super) const LONGEST_COPY: usize = 34;

pub(super) struct Blocks {
    stride: u64,
    /// The y coordinates at which the current block and the picture end.
    block_bottom: i64,
    bottom: i64,
    /// Bytes of code left in the current block.
    codes_left: u64,
    expander: Expander,
    /// How much of the expander's output has been handed on.
    handed_on: usize,
    listed: Option<Vec<Block>>,
}

impl Blocks {
    pub(super) fn new(raster: &Raster, top: i32, lists_blocks: bool) -> Self {
        Self {
            stride: raster.stride,
            block_bottom: top.into(),
            bottom: i64::from(top) + i64::from(raster.height),
            codes_left: 0,
            expander: Expander::new(raster),
            handed_on: 0,
            listed: lists_blocks.then(Vec::new),
        }
    }

    /// Moves past any codes that the current block did not need, and reads the next one's header.
    fn open_block(&mut self, input: &mut Input) -> Result<()> {
        input.skip(self.codes_left, BLOCK)?;
        let start = input.offset();
        let block_bottom = i64::from(column::read_number(input, BLOCK)?);
        let len = column::read_number(input, BLOCK)?;

        let (first, last) = (self.block_bottom + 1, self.bottom);
        if !(first..=last).contains(&block_bottom) {
            let cause = format!("a block ends at y = {block_bottom}, outside {first} to {last}");
            return Err(Error::corrupt(start, cause));
        }
        let longest = USUAL_BLOCK_LEN.max(2 * self.stride);
        self.codes_left =
            u64::try_from(len).ok().filter(|len| (1..=longest).contains(len)).ok_or_else(|| {
                let cause = format!("a block has {len} bytes, outside 1 to {longest}");
                Error::corrupt(start + column::LEN as u64, cause)
            })?;
        if let Some(listed) = self.listed.as_mut().filter(|listed| listed.len() < MOST_LISTED) {
            let end = input.len().min(input.offset() + self.codes_left);
            listed.push(Block { top: self.block_bottom, bottom: block_bottom, start, end });
        }
        self.expander.start_block(block_bottom.abs_diff(self.block_bottom));
        self.block_bottom = block_bottom;
        Ok(())
    }

    /// Expands at least one more code.
    fn expand(&mut self, input: &mut Input) -> Result<()> {
        if self.expander.block_is_over() {
            self.open_block(input)?;
        }
        self.expander.slide();
        self.handed_on = self.expander.output().len();

        let block_is_cut = self.codes_left > input.remaining();
        let codes = input.available(1 + LONGEST_LITERAL)?;
        let codes = &codes[..clamp(codes.len(), self.codes_left)];
        let (used, fault) = self.expander.expand(codes);
        input.advance(used);
        self.codes_left -= used as u64;
        // Good codes are handed on first; a fault after them is met again by the next call.
        match fault {
            _ if used > 0 => Ok(()),
            Some(cause) => Err(Error::corrupt(input.offset(), cause)),
            None if block_is_cut => Err(input.truncated(BLOCK)),
            None => {
                Err(Error::corrupt(input.offset(), "a block runs out of codes before its last row"))
            }
        }
    }
}

impl PixelData for Blocks {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        while !buffer.is_full() {
            if self.handed_on == self.expander.output().len() {
                self.expand(input)?;
            }
            self.handed_on += buffer.push(&self.expander.output()[self.handed_on..]);
        }
        Ok(())
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        if self.block_bottom < self.bottom {
            self.open_block(input)?;
            return Ok(Progress::Pending);
        }
        input.skip(self.codes_left, BLOCK)?;
        Ok(Progress::Done)
    }

    fn max_expansion(&self) -> u64 {
        LONGEST_COPY as u64 / 2
    }

    fn blocks(&self) -> &[Block] {
        self.listed.as_deref().unwrap_or_default()
    }
}
