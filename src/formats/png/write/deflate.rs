//! Writes one zlib stream, choosing a deflate strategy for each block of rows.
//!
//! This uses `zlib-rs` directly, because `flate2` cannot choose a strategy.

use zlib_rs::adler32::adler32;
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Status, Strategy};

/// The zlib header for deflate with a 32 KiB window, at the default level.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x9c];
const WINDOW_BITS: i32 = 15;

pub(super) struct Deflater {
    /// Whether the rows are filtered, and so hold differences instead of values.
    is_filtered: bool,
    /// A raw deflate stream. To change the strategy, it is flushed and a new one continues from
    /// there.
    stream: Option<(Strategy, Deflate)>,
    checksum: u32,
}

impl Deflater {
    pub(super) fn new(is_filtered: bool) -> Self {
        Self { is_filtered, stream: None, checksum: 1 }
    }

    /// Compresses `block`, and appends any finished bytes to `output`. The last block ends the
    /// stream.
    pub(super) fn write(&mut self, block: &[u8], is_last: bool, output: &mut Vec<u8>) {
        let strategy = match self.is_filtered {
            false => Strategy::Default,
            true if is_noisy(block) => Strategy::Rle,
            true => Strategy::Filtered,
        };
        if self.stream.is_none() {
            output.extend(ZLIB_HEADER);
        }
        if let Some((_, mut stream)) = self.stream.take_if(|(current, _)| *current != strategy) {
            compress(&mut stream, &[], DeflateFlush::SyncFlush, output);
        }
        let (_, stream) = self.stream.get_or_insert_with(|| {
            let config =
                DeflateConfig { window_bits: -WINDOW_BITS, strategy, ..DeflateConfig::default() };
            (strategy, Deflate::new_with_config(config))
        });
        let flush = if is_last { DeflateFlush::Finish } else { DeflateFlush::NoFlush };
        compress(stream, block, flush, output);
        self.checksum = adler32(self.checksum, block);
        if is_last {
            output.extend(self.checksum.to_be_bytes());
        }
    }
}

fn compress(stream: &mut Deflate, mut input: &[u8], flush: DeflateFlush, output: &mut Vec<u8>) {
    const MIN_BUFFER_LEN: usize = 4 << 10;
    loop {
        let start = output.len();
        let buffer_len = MIN_BUFFER_LEN + input.len();
        output.resize(start + buffer_len, 0);
        let read_before = stream.total_in();
        let written_before = stream.total_out();
        let status = stream
            .compress(input, &mut output[start..], flush)
            .expect("compressing into memory cannot fail");
        let written = (stream.total_out() - written_before) as usize;
        output.truncate(start + written);
        input = &input[(stream.total_in() - read_before) as usize..];
        if status == Status::StreamEnd || (input.is_empty() && written < buffer_len) {
            return;
        }
    }
}

/// Returns whether sequences of eight bytes seldom repeat in `block`, as in a photograph. For such
/// data, searching for matches takes ten times as long as run-length coding, and makes the file
/// larger.
fn is_noisy(block: &[u8]) -> bool {
    /// The shortest block that is tested. Deflate searches a shorter block quickly anyway.
    const MIN_LEN: usize = 4 << 10;
    /// Searching for matches is worth its time if there is at least one repeat per this many bytes.
    const BYTES_PER_REPEAT: usize = 16;
    if block.len() < MIN_LEN {
        return false;
    }
    // The hash table has as many entries as deflate's window has bytes.
    let mut seen = vec![0_u32; 1 << WINDOW_BITS];
    let mut recent = 0_u64;
    let mut repeats = 0;
    for &byte in block {
        recent = recent << 8 | u64::from(byte);
        let hash = (recent.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32;
        let entry = &mut seen[(hash >> (32 - WINDOW_BITS)) as usize];
        repeats += usize::from(*entry == hash);
        *entry = hash;
    }
    repeats * BYTES_PER_REPEAT < block.len()
}
