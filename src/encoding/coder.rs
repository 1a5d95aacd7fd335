//! Encodes stored rows as the bytes of a file, in the encodings that several formats share.

use crate::raster::{CountPosition, Raster};

/// Encodes a frame's stored rows, one at a time.
pub(crate) trait Coder {
    /// Encodes the next row into `output`. Some bytes may be buffered until a later call.
    fn code_row(&mut self, row: &[u8], output: &mut Vec<u8>);

    /// Writes any buffered bytes to `output`.
    fn finish(&mut self, _output: &mut Vec<u8>) {}

    /// Returns a lower bound on the size of the encoded rows, in bytes.
    fn min_len(&self, _raster: &Raster) -> u64 {
        0
    }

    /// Whether the output so far breaks a rule of the format. If so, the output is discarded, and
    /// the frame is written with another [`Plan`](super::job::Plan).
    fn is_disqualified(&self) -> bool {
        false
    }
}

/// How to write a frame's stored rows unchanged, but with another compression.
pub(crate) struct Rewrite {
    /// The frame's header, which is written before the rows.
    pub(crate) header: Vec<u8>,
    /// The number of bytes in an output row, which may have more padding than the source row.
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

/// Writes run-length packets: one pixel, and a byte with the run's length minus one. No run crosses
/// the end of a row.
pub(crate) struct RunRows {
    pub(crate) pixel_len: usize,
    pub(crate) count: CountPosition,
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
                CountPosition::First => output.extend([repeats as u8].iter().chain(pixel)),
                CountPosition::Last => output.extend(pixel.iter().chain(&[repeats as u8])),
            }
            row = &rest[repeats * self.pixel_len..];
        }
    }
}
