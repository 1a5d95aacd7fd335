//! Writes Zip pixel data: one zlib stream, split into chunks that each start with their length.
//!
//! ImageMagick and GraphicsMagick flush the stream at every row. No reader needs that, and it makes
//! narrow pictures much larger. The constants below give the two rules that readers do need.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::encoding::Coder;

/// A chunk is as long as an uncompressed row plus these extra bytes. Readers have room for a row
/// and about 600 bytes.
const CHUNK_BEYOND_ROW: usize = 512;
/// The minimum length of the last chunk, which ensures that it holds some pixels. Readers stop at
/// the last pixel. If a further chunk held only the zlib trailer, they would take it for the next
/// frame.
const MIN_LAST_CHUNK_LEN: usize = 32;

const INFALLIBLE: &str = "compressing into memory cannot fail";

pub(super) struct ZipRows {
    stream: ZlibEncoder<Vec<u8>>,
    chunk_len: usize,
}

impl ZipRows {
    pub(super) fn new(row_len: usize) -> Self {
        let stream = ZlibEncoder::new(Vec::new(), Compression::default());
        Self { stream, chunk_len: row_len + CHUNK_BEYOND_ROW }
    }

    /// Moves full chunks to `output`, but holds back enough bytes for the last chunk.
    fn cut_chunks(&mut self, output: &mut Vec<u8>) {
        let pending = self.stream.get_mut();
        let spare = pending.len().saturating_sub(MIN_LAST_CHUNK_LEN);
        let cut = spare - spare % self.chunk_len;
        pending[..cut].chunks(self.chunk_len).for_each(|chunk| put_chunk(chunk, output));
        pending.drain(..cut);
    }
}

impl Coder for ZipRows {
    fn code_row(&mut self, row: &[u8], output: &mut Vec<u8>) {
        self.stream.write_all(row).expect(INFALLIBLE);
        self.cut_chunks(output);
    }

    fn finish(&mut self, output: &mut Vec<u8>) {
        self.stream.try_finish().expect(INFALLIBLE);
        self.cut_chunks(output);
        put_chunk(self.stream.get_ref(), output);
    }
}

fn put_chunk(chunk: &[u8], output: &mut Vec<u8>) {
    output.extend((chunk.len() as u32).to_be_bytes());
    output.extend_from_slice(chunk);
}
