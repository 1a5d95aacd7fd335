//! Decompresses bzip2 streams, one block at a time.
//!
//! Given a whole stream, `bzip2-rs` reads 900 KB ahead, cannot say where the stream ended, and
//! keeps all the input it was ever given. So this module cuts the stream at its *markers*, the
//! 48-bit patterns that start each block and end the stream. Each block goes to a decoder of its
//! own.

mod block;

use super::{DecompressStep, Decompressor};
use crate::{Error, Result};
use block::BlockDecoder;

const BLOCK_MARKER: u64 = 0x3141_5926_5359;
const END_MARKER: u64 = 0x1772_4538_5090;
const MARKER_LEN: usize = 6;
const CHECKSUM_LEN: usize = 4;
/// The stream header that allows the largest blocks.
const HEADER: &[u8] = b"BZh9";
/// The maximum compressed size of a block. Compression never doubles a block's size.
const MAX_BLOCK_LEN: usize = 2 * block::MAX_BZIP2_RS_LEN;

/// The tables for [`may_end_marker`]. One is indexed by the second-latest byte of input, and the
/// other by the third-latest. Bit `n` of an entry is set if that byte matches a marker that ends
/// `n` bits before the end of the latest byte.
static MARKER_SHIFTS: [[u8; 256]; 2] = {
    let mut tables = [[0; 256]; 2];
    let mut shift = 1;
    while shift <= 16 {
        let place = (shift - 1) / 8;
        let spare_bits = (16 - shift) % 8;
        tables[place][(BLOCK_MARKER >> shift) as u8 as usize] |= 1 << spare_bits;
        tables[place][(END_MARKER >> shift) as u8 as usize] |= 1 << spare_bits;
        shift += 1;
    }
    tables
};

#[derive(Default)]
pub(crate) struct Bzip2 {
    phase: StreamPhase,
    /// The input since the start of the latest marker.
    gathered: Vec<u8>,
    /// The number of bits in `gathered` that come before the marker.
    lead_bits: u32,
    /// The latest eight bytes of input.
    recent: u64,
    /// Where the block being gathered starts in the file.
    block_offset: u64,
    /// The block that is being decompressed, and its file offset.
    open_block: Option<(Box<dyn BlockDecoder>, u64)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum StreamPhase {
    #[default]
    Header,
    Block,
    /// Skipping the stream's final checksum, with the number of bytes left to skip. That checksum
    /// is ignored: only each block's own checksum is verified.
    Checksum(usize),
    /// The input ended before the stream's end marker.
    Truncated,
}

impl Bzip2 {
    fn read_header(&mut self, input: &[u8], offset: u64) -> Result<usize> {
        let start = offset.saturating_sub(self.gathered.len() as u64);
        let count = input.len().min(HEADER.len() + MARKER_LEN - self.gathered.len());
        for &byte in &input[..count] {
            self.gathered.push(byte);
            self.recent = self.recent << 8 | u64::from(byte);
        }
        if self.gathered.len() == HEADER.len() + MARKER_LEN {
            let (&[b'B', b'Z', b'h', b'1'..=b'9', ..], Some((marker, 0))) =
                (&self.gathered[..], marker(self.recent))
            else {
                return Err(Error::corrupt(start, "the BZip stream has an invalid header"));
            };
            self.start_at(marker, 0, offset + count as u64);
        }
        Ok(count)
    }

    /// Collects input up to the next marker, which ends the current block. Returns the number of
    /// bytes consumed.
    fn gather(&mut self, input: &[u8], offset: u64) -> Result<usize> {
        let mut recent = self.recent;
        let last = input.iter().position(|&byte| {
            recent = recent << 8 | u64::from(byte);
            may_end_marker(recent) && marker(recent).is_some()
        });
        let found = last.and(marker(recent));
        self.recent = recent;
        let count = last.map_or(input.len(), |last| last + 1);
        self.gathered.extend_from_slice(&input[..count]);
        match found {
            Some((marker, spare_bits)) => {
                let block = block::open(&self.gathered, self.lead_bits, true);
                self.open_block = Some((block, self.block_offset));
                self.start_at(marker, spare_bits, offset + count as u64);
            }
            None if self.gathered.len() > MAX_BLOCK_LEN => {
                return Err(Error::corrupt(self.block_offset, "a BZip block has no end"));
            }
            None => {}
        }
        Ok(count)
    }

    /// Starts the block or the checksum that follows `marker`. The marker ended `spare_bits` bits
    /// before the file offset `offset_after`.
    fn start_at(&mut self, marker: u64, spare_bits: u32, offset_after: u64) {
        self.gathered.drain(..self.gathered.len() - MARKER_LEN - 1);
        self.lead_bits = 8 - spare_bits;
        self.block_offset = offset_after.saturating_sub(MARKER_LEN as u64);
        self.phase = if marker == END_MARKER {
            StreamPhase::Checksum(CHECKSUM_LEN)
        } else {
            StreamPhase::Block
        };
    }
}

/// A quick test of whether a marker can end in the latest byte of input. It rules out almost every
/// position before the full check in [`marker`].
#[inline]
fn may_end_marker(recent: u64) -> bool {
    let shifts =
        |place: usize| MARKER_SHIFTS[place][usize::from((recent >> (8 * place + 8)) as u8)];
    shifts(0) & shifts(1) != 0
}

/// Looks for a marker that ends in the latest byte of `recent`. Returns the marker, and the number
/// of bits that follow it in that byte.
fn marker(recent: u64) -> Option<(u64, u32)> {
    let mut candidates =
        (0..8).map(|spare_bits| ((recent >> spare_bits) & 0xffff_ffff_ffff, spare_bits));
    candidates.find(|&(bits, _)| bits == BLOCK_MARKER || bits == END_MARKER)
}

impl Decompressor for Bzip2 {
    fn step(&mut self, input: &[u8], offset: u64, output: &mut [u8]) -> Result<DecompressStep> {
        if let Some((block, start)) = &mut self.open_block {
            match block.read(output) {
                None => return Err(Error::corrupt(*start, "a BZip block is damaged")),
                Some(0) => self.open_block = None,
                Some(produced) => return Ok(DecompressStep { consumed: 0, produced }),
            }
        }
        let consumed = match self.phase {
            StreamPhase::Header => self.read_header(input, offset)?,
            StreamPhase::Block => self.gather(input, offset)?,
            StreamPhase::Checksum(left) => {
                self.phase = StreamPhase::Checksum(left.saturating_sub(input.len()));
                left.min(input.len())
            }
            StreamPhase::Truncated => 0,
        };
        Ok(DecompressStep { consumed, produced: 0 })
    }

    fn end_input(&mut self) -> Result<()> {
        if self.phase != StreamPhase::Block {
            return Ok(());
        }
        self.phase = StreamPhase::Truncated;
        // No marker follows the last block, so only its checksum can show whether it is complete.
        // Decode it once as a trial, and output it only if that succeeds.
        let open = || block::open(&self.gathered, self.lead_bits, false);
        let mut trial = open();
        let mut scratch = [0; 4096];
        let mut counts = std::iter::repeat_with(|| trial.read(&mut scratch));
        if counts.find(|count| matches!(count, None | Some(0))) == Some(Some(0)) {
            self.open_block = Some((open(), self.block_offset));
        }
        Ok(())
    }

    fn has_ended(&self) -> bool {
        self.phase == StreamPhase::Checksum(0) && self.open_block.is_none()
    }

    fn max_expansion(&self) -> u64 {
        // A block of 30 bytes can hold 900,000 bytes of run-length data, in which 5 bytes expand to
        // 259.
        900_000 / 5 * 259 / 30
    }
}
