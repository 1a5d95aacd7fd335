//! Encodes rows of RGBA as the chunks of a frame's pixel data.

use super::animation::SequenceNumbers;
use super::deflate::Deflater;
use super::filter::RowFilter;
use super::layout::PngLayout;
use crate::encoding::Coder;
use crate::formats::png::chunk;

/// About this many bytes of rows are compressed together, and make one chunk.
const BLOCK_LEN: usize = 256 << 10;
const NO_FILTER: u8 = 0;

/// Which chunks hold a frame's pixels.
pub(super) enum DataChunks {
    /// `IDAT`, and then the end of the file.
    Still,
    /// `IDAT`, with further frames to come.
    FirstFrame,
    /// `fdAT`.
    LaterFrame(SequenceNumbers),
}

pub(super) struct RowCoder {
    layout: PngLayout,
    /// The row filter. It is `None` for palette indexes and for samples of under 8 bits, since
    /// differences between such bytes mean nothing.
    filter: Option<RowFilter>,
    /// Rows that are filtered and not yet compressed.
    block: Vec<u8>,
    deflater: Deflater,
    chunks: DataChunks,
}

impl RowCoder {
    pub(super) fn new(layout: PngLayout, row_len: usize, chunks: DataChunks) -> Self {
        let is_filtered = matches!(layout, PngLayout::Direct { .. });
        let filter = is_filtered.then(|| RowFilter::new(layout.bits_per_pixel() / 8, row_len));
        Self { layout, filter, block: Vec::new(), deflater: Deflater::new(is_filtered), chunks }
    }

    fn write_block(&mut self, is_last: bool, output: &mut Vec<u8>) {
        let mut data = Vec::new();
        self.deflater.write(&self.block, is_last, &mut data);
        self.block.clear();
        match &self.chunks {
            _ if data.is_empty() => {}
            DataChunks::Still | DataChunks::FirstFrame => chunk::push(output, *b"IDAT", &data),
            DataChunks::LaterFrame(numbers) => {
                chunk::push(output, *b"fdAT", &[&numbers.next()[..], &data].concat());
            }
        }
    }
}

impl Coder for RowCoder {
    fn code_row(&mut self, rgba: &[u8], output: &mut Vec<u8>) {
        if self.block.len() >= BLOCK_LEN {
            self.write_block(false, output);
        }
        if let Some(filter) = &mut self.filter {
            self.layout.pack(rgba, filter.next_row());
            filter.write(&mut self.block);
        } else {
            self.block.push(NO_FILTER);
            self.layout.pack(rgba, &mut self.block);
        }
    }

    fn finish(&mut self, output: &mut Vec<u8>) {
        self.write_block(true, output);
        if matches!(self.chunks, DataChunks::Still) {
            chunk::push(output, *b"IEND", &[]);
        }
    }
}
