//! One bzip2 block, through whichever crate can take it.

use bzip2_rs::decoder::{Decoder, ReadState};

use super::{CHECKSUM_LEN, HEADER, MARKER_LEN};

/// The most compressed bytes that `bzip2-rs` takes for one block. Noise needs a little more.
pub(super) const MAX_BZIP2_RS_LEN: usize = 900_000;

/// One block, in whichever of the two decoders can read it.
pub(super) trait BlockDecoder: Send {
    /// Gives 0 bytes once the block is over and its checksum has matched, and `None` if it is damaged.
    fn read(&mut self, output: &mut [u8]) -> Option<usize>;
}

/// `bytes` holds a block from its marker on, after `lead_bits` that are not its own.
pub(super) fn open(bytes: &[u8], lead_bits: u32, has_next_marker: bool) -> Box<dyn BlockDecoder> {
    let aligned = align(bytes, lead_bits);
    // Only bzip2 0.9.0 and earlier would set this flag.
    let is_randomised = aligned.get(MARKER_LEN + CHECKSUM_LEN).is_some_and(|&byte| byte >= 0x80);
    if bytes.len() <= MAX_BZIP2_RS_LEN && !is_randomised {
        let mut decoder = Decoder::new();
        for bytes in [HEADER, &aligned, &[]] {
            let outcome = decoder.write(bytes);
            debug_assert!(outcome.is_ok(), "only a bad header is refused");
        }
        return Box::new(decoder);
    }
    // This decoder reads on past the block, and would take the zeros that fill the last byte for
    // damage. That byte is left out, unless it may hold the block's own last bits.
    let bits = 8 * bytes.len() - lead_bits as usize;
    let len = if has_next_marker { bits / 8 } else { bits.div_ceil(8) };
    let stream = [HEADER, &aligned[..len]].concat();
    Box::new(FallbackDecoder { decoder: bzip2::Decompress::new(false), stream })
}

/// Shifts the block to start on a byte. The zeros after it let `bzip2-rs` load eight bytes anywhere.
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

/// A block that is too long for `bzip2-rs`, or randomised, as a stream for the `bzip2` crate.
struct FallbackDecoder {
    decoder: bzip2::Decompress,
    stream: Vec<u8>,
}

impl BlockDecoder for FallbackDecoder {
    fn read(&mut self, output: &mut [u8]) -> Option<usize> {
        let used = self.decoder.total_in() as usize;
        let before = self.decoder.total_out();
        self.decoder.decompress(&self.stream[used..], output).ok()?;
        // Nothing comes out of a block until all of it is in, and no block is empty.
        let total = Some(self.decoder.total_out()).filter(|&total| total > 0)?;
        Some((total - before) as usize)
    }
}
