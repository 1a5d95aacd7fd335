//! Groups compressed rows into blocks.

use super::codes::RowEncoder;
use crate::encoding::Coder;
use crate::formats::plan9::column;
use crate::formats::plan9::lz77::USUAL_BLOCK_LEN;

const BLOCK_LEN: usize = USUAL_BLOCK_LEN as usize;

/// Compresses rows into blocks of at most 6000 bytes, the manual's limit. A block is longer only if
/// a single row needs more. Readers accept such a block, up to twice a row's uncompressed size. But
/// Plan 9 must send each block to the display in one message, so such a block is best avoided.
pub(super) struct BlockRows {
    /// The y coordinate of the next row.
    y: i32,
    codes: Vec<u8>,
    encoder: RowEncoder,
    is_optional: bool,
    has_long_block: bool,
}

impl BlockRows {
    /// With `is_optional`, a block of over 6000 bytes disqualifies this coder, so that the picture
    /// is written uncompressed.
    pub(super) fn new(top: i32, is_optional: bool) -> Self {
        let encoder = RowEncoder::default();
        Self { y: top, codes: Vec::new(), encoder, is_optional, has_long_block: false }
    }

    fn close_block(&mut self, output: &mut Vec<u8>) {
        column::write(self.y, output);
        column::write(self.codes.len(), output);
        output.append(&mut self.codes);
        self.encoder.reset();
    }
}

impl Coder for BlockRows {
    fn code_row(&mut self, row: &[u8], output: &mut Vec<u8>) {
        if self.codes.len() >= BLOCK_LEN {
            self.close_block(output);
        }
        let before = self.codes.len();
        self.encoder.encode(row, &mut self.codes);
        if before > 0 && self.codes.len() > BLOCK_LEN {
            self.codes.truncate(before);
            self.close_block(output);
            self.encoder.encode(row, &mut self.codes);
        }
        self.has_long_block |= self.codes.len() > BLOCK_LEN;
        self.y += 1;
    }

    fn finish(&mut self, output: &mut Vec<u8>) {
        self.close_block(output);
    }

    fn is_disqualified(&self) -> bool {
        self.is_optional && self.has_long_block
    }
}
