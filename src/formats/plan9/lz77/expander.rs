//! Decompresses one block's LZ77 codes.
//!
//! Most codes produce only a few bytes, so they are copied in whole SIMD vectors. Bytes written
//! past the end of one code's output are overwritten by the next code.

use super::{MAX_COPY_LEN, MAX_LITERAL_LEN, MIN_COPY_LEN, WINDOW};
use crate::input::min_len;
use crate::raster::Raster;
use crate::simd::{self, LANES};

/// How many bytes are decompressed before the window slides.
const BATCH_LEN: usize = 32 << 10;
/// The most bytes that one code writes, including those past the end of its output.
const MAX_WRITE_LEN: usize = MAX_LITERAL_LEN;

pub(super) struct Expander {
    /// `output[..len]` holds the block's most recent bytes, which copy codes refer back to.
    output: Vec<u8>,
    len: usize,
    stride: u64,
    /// The bytes left in the current row.
    row_left: u64,
    /// The rows left in the block, including the current row.
    rows_left: u64,
}

impl Expander {
    pub(super) fn new(raster: &Raster) -> Self {
        let output = vec![0; min_len(WINDOW + BATCH_LEN, raster.stored_len()) + MAX_WRITE_LEN];
        Self { output, len: 0, stride: raster.stride, row_left: raster.stride, rows_left: 0 }
    }

    pub(super) fn start_block(&mut self, rows: u64) {
        self.len = 0;
        self.row_left = self.stride;
        self.rows_left = rows;
    }

    pub(super) fn is_block_done(&self) -> bool {
        self.rows_left == 0
    }

    pub(super) fn output(&self) -> &[u8] {
        &self.output[..self.len]
    }

    /// Discards all output but the last [`WINDOW`] bytes, which is as far back as a copy can reach.
    pub(super) fn slide(&mut self) {
        if let Some(stale) = self.len.checked_sub(WINDOW) {
            self.output.copy_within(stale..self.len, 0);
            self.len = WINDOW;
        }
    }

    /// Decompresses complete codes while the output has room. Returns how many bytes of `codes`
    /// were consumed, and an error message if it stopped at an invalid code.
    pub(super) fn expand(&mut self, codes: &[u8]) -> (usize, Option<&'static str>) {
        let mut unread = codes;
        let mut error = None;
        while self.rows_left > 0 {
            let start = self.len;
            error = self.expand_within_row(&mut unread).err();
            self.row_left -= (self.len - start) as u64;
            if self.row_left > 0 {
                break;
            }
            self.row_left = self.stride;
            self.rows_left -= 1;
        }
        (codes.len() - unread.len(), error)
    }

    fn expand_within_row(&mut self, unread: &mut &[u8]) -> Result<(), &'static str> {
        // Work on local copies, which stay in registers. The struct's fields would be written to
        // memory after every code.
        let output = &mut self.output[..];
        let mut len = self.len;
        let mut codes = *unread;
        let row_end = len + min_len(output.len(), self.row_left);
        let end = row_end.min(output.len() + 1 - MAX_WRITE_LEN);
        let outcome = loop {
            let (&[code, operand, ..], true) = (codes, len < end) else { break Ok(()) };
            let (is_literal, count) = parse_code(code);
            if len + count > row_end {
                break Err("a code extends past the end of its row");
            }
            if is_literal {
                let Some(rest) = codes.get(1 + count..) else { break Ok(()) };
                put_literal(&codes[1..], &mut output[len..], count);
                codes = rest;
            } else {
                let distance = usize::from(u16::from_be_bytes([code & 3, operand])) + 1;
                let Some(from) = len.checked_sub(distance) else {
                    break Err("a code copies from before the start of its block");
                };
                put_copy(&mut output[from..], distance, count);
                codes = &codes[2..];
            }
            len += count;
        };
        self.len = len;
        *unread = codes;
        outcome
    }
}

/// Returns how many bytes `codes` decompress to.
pub(super) fn expanded_len(codes: &[u8]) -> u64 {
    let mut at = 0;
    let mut len = 0;
    while let Some(&code) = codes.get(at) {
        let (is_literal, count) = parse_code(code);
        at += if is_literal { 1 + count } else { 2 };
        len += count as u64;
    }
    len
}

/// Decodes a code's first byte. Returns whether the code is a literal (rather than a copy), and how
/// many bytes it produces.
#[inline]
fn parse_code(code: u8) -> (bool, usize) {
    match code {
        128.. => (true, usize::from(code - 127)),
        _ => (false, usize::from(code >> 2) + MIN_COPY_LEN),
    }
}

#[inline]
fn put_literal(source: &[u8], target: &mut [u8], count: usize) {
    let (Some(source), Some(target)) =
        (source.first_chunk::<MAX_WRITE_LEN>(), target.first_chunk_mut::<MAX_WRITE_LEN>())
    else {
        return target[..count].copy_from_slice(&source[..count]);
    };
    let source = source.as_chunks().0;
    let target = target.as_chunks_mut().0;
    simd::copy(&source[0], &mut target[0]);
    simd::copy(&source[1], &mut target[1]);
    if count > 2 * LANES {
        simd::copy(&source[2], &mut target[2]);
        simd::copy(&source[3], &mut target[3]);
        simd::copy(&source[4], &mut target[4]);
        simd::copy(&source[5], &mut target[5]);
        simd::copy(&source[6], &mut target[6]);
        simd::copy(&source[7], &mut target[7]);
    }
}

/// Copies `count` bytes from the start of `bytes` to the index `distance`. If source and target
/// overlap, the first `distance` bytes repeat.
#[inline]
fn put_copy(bytes: &mut [u8], distance: usize, count: usize) {
    if distance < LANES {
        for at in simd::repeat(bytes, distance, count)..count {
            bytes[at + distance] = bytes[at];
        }
        return;
    }
    let mut copy_vector = |at: usize| {
        let (earlier, later) = bytes[at..].split_at_mut(distance);
        if let (Some(source), Some(target)) = (earlier.first_chunk(), later.first_chunk_mut()) {
            simd::copy(source, target);
        }
    };
    copy_vector(0);
    if count > LANES {
        const _: () = assert!(MAX_COPY_LEN <= 3 * LANES);
        copy_vector(LANES);
        copy_vector(2 * LANES);
    }
}
