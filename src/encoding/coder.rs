//! Stored rows to the bytes of a file, in the ways that formats share.

use crate::raster::{Count, Raster};

pub(crate) trait Coder {
    /// Takes the next row. Its bytes may be held back for a later call.
    fn code_row(&mut self, row: &[u8], output: &mut Vec<u8>);

    /// Gives what has been held back.
    fn finish(&mut self, _output: &mut Vec<u8>) {}

    /// A size that the coded rows are sure to reach.
    fn min_len(&self, _raster: &Raster) -> u64 {
        0
    }

    /// Whether the output so far breaks a rule of the format, so that another plan has to be taken.
    fn is_disqualified(&self) -> bool {
        false
    }
}

/// How to write a frame's stored rows again as they are, in another compression.
pub(crate) struct Rewrite {
    /// All that comes before the rows.
    pub(crate) header: Vec<u8>,
    /// Bytes in a row, which may have more padding than it had.
    pub(crate) stride: u64,
    pub(crate) coder: Box<dyn Coder>,
}

pub(crate) struct PlainRows;

impl Coder for PlainRows {
    fn code_row(&mut self, row: &[u8], output: &mut Vec<u8>) {
        output.extend_from_slice(row);
    }

    fn min_len(&self, raster: &Raster) -> u64 {
        raster.stored_len()
    }
}

/// Packets of one pixel and the length of its run less one. No run leaves its row.
pub(crate) struct RunRows {
    pub(crate) pixel_len: usize,
    pub(crate) count: Count,
}

const MAX_RUN: usize = 256;

impl Coder for RunRows {
    fn code_row(&mut self, mut row: &[u8], output: &mut Vec<u8>) {
        while let Some((pixel, rest)) = row.split_at_checked(self.pixel_len) {
            // Within a run, every byte equals the one a pixel before it.
            let pairs = rest.iter().zip(row).take((MAX_RUN - 1) * self.pixel_len);
            let repeats =
                pairs.take_while(|(byte, before)| byte == before).count() / self.pixel_len;
            match self.count {
                Count::First => output.extend([repeats as u8].iter().chain(pixel)),
                Count::Last => output.extend(pixel.iter().chain(&[repeats as u8])),
            }
            row = &rest[repeats * self.pixel_len..];
        }
    }
}
