//! Decodes one bzip2 block. The `bzip2-rs` crate decodes most blocks. It cannot decode overlong or
//! randomised blocks, so those go to the `bzip2` crate.
//!
//! `bzip2-rs` takes most of the decoding time: it walks its Huffman trees one bit at a time, and
//! follows a single chain of cache misses to undo the block sort.

use bzip2_rs::decoder::{Decoder, ReadState};

use super::{CHECKSUM_LEN, HEADER, MARKER_LEN};

/// The maximum compressed size of a block that `bzip2-rs` accepts. A block of incompressible data
/// is slightly larger, and so needs the `bzip2` crate.
pub(super) const MAX_BZIP2_RS_LEN: usize = 900_000;

/// A decoder for one block, from either crate.
pub(super) trait BlockDecoder: Send {
    /// Decompresses into `output`, and returns the number of bytes written. Returns 0 once the
    /// block has ended and its checksum has matched, and `None` if the block is damaged.
    fn read(&mut self, output: &mut [u8]) -> Option<usize>;
}

/// Returns a decoder for the block in `bytes`. The 48-bit marker that starts the block is
/// `lead_bits` bits into `bytes`. `has_next_marker` is false if the input ended before another
/// marker.
pub(super) fn open(bytes: &[u8], lead_bits: u32, has_next_marker: bool) -> Box<dyn BlockDecoder> {
    let aligned = align(bytes, lead_bits);
    // Only bzip2 0.9.0 and earlier wrote randomised blocks.
    let is_randomised = aligned.get(MARKER_LEN + CHECKSUM_LEN).is_some_and(|&byte| byte >= 0x80);
    if bytes.len() <= MAX_BZIP2_RS_LEN && !is_randomised {
        let mut decoder = Decoder::new();
        for bytes in [HEADER, &aligned, &[]] {
            let outcome = decoder.write(bytes);
            debug_assert!(outcome.is_ok(), "only a bad header is refused");
        }
        return Box::new(decoder);
    }
    // The `bzip2` crate reads past the block, and would report the zeros that pad the last byte as
    // corrupt data. So leave that byte out. If no marker follows, keep the byte, since it may hold
    // the block's own last bits.
    let bits = 8 * bytes.len() - lead_bits as usize;
    let len = if has_next_marker { bits / 8 } else { bits.div_ceil(8) };
    let stream = [HEADER, &aligned[..len]].concat();
    Box::new(FallbackDecoder { decoder: bzip2::Decompress::new(false), stream })
}

/// Shifts the block to start on a byte boundary, and appends zeros so that `bzip2-rs` can load
/// eight bytes at any position.
fn align(bytes: &[u8], lead_bits: u32) -> Vec<u8> {
    let (words, rest) = bytes.as_chunks::<8>();
    let mut last = [0; 8];
    last[..rest.len()].copy_from_slice(rest);
    let mut words = [words, &[last, [0; 8]]].concat();
    let mut carried = 0;
    for word in words.iter_mut().rev() {
        let bits = u64::from_be_bytes(*word);
        *word = (bits << lead_bits | carried).to_be_bytes();
        carried = bits >> (64 - lead_bits);
    }
    words.into_flattened()
}

impl BlockDecoder for Decoder {
    fn read(&mut self, output: &mut [u8]) -> Option<usize> {
        match Decoder::read(self, output).ok()? {
            ReadState::Read(count) => Some(count),
            ReadState::NeedsWrite(_) | ReadState::Eof => Some(0),
        }
    }
}

/// The `bzip2` crate's decoder, and the block wrapped as a stream of its own.
struct FallbackDecoder {
    decoder: bzip2::Decompress,
    stream: Vec<u8>,
}

impl BlockDecoder for FallbackDecoder {
    fn read(&mut self, output: &mut [u8]) -> Option<usize> {
        let used = self.decoder.total_in() as usize;
        let before = self.decoder.total_out();
        self.decoder.decompress(&self.stream[used..], output).ok()?;
        // A block produces no output until it has been read in full, and no block is empty. So if
        // there is no output at all, the block is truncated or corrupt.
        let total = Some(self.decoder.total_out()).filter(|&total| total > 0)?;
        Some((total - before) as usize)
    }
}
