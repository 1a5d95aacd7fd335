//! The LZW of compress(1), whose files end in `.Z`.
//!
//! This variant differs from the LZW of GIF and TIFF: codes have up to 16 bits, they are written in
//! groups of eight, and the stream has neither an end code nor a checksum.
//!
//! No existing crate suits. `weezl` reads only the LZW of GIF and TIFF. `compcol` needs a newer
//! Rust than our minimum, and does not report what it decoded before an error.

use super::{DecompressStep, Decompressor, DeferredError};
use crate::raster::Buffer;
use crate::{Error, Result};

/// The magic number, and a byte of flags.
const HEADER_LEN: usize = 3;
const MAX_WIDTH_MASK: u8 = 0x1f;
/// The header flag that allows the [`CLEAR`] code in the stream. Version 2 of compress had no such
/// code.
const HAS_CLEAR_CODE: u8 = 0x80;

const MIN_WIDTH: u32 = 9;
const MAX_WIDTH: u32 = 16;
/// The codes below this stand for one byte each.
const LITERALS: usize = 256;
/// The code that resets the dictionary.
const CLEAR: usize = 256;
/// The number of codes in a group. When the code width changes, the rest of the group is padding.
const GROUP_LEN: u32 = 8;

/// A dictionary entry: the string of an earlier code, and one more byte.
#[derive(Clone, Copy, Default)]
struct Entry {
    prefix: u16,
    last: u8,
}

#[derive(Default)]
pub(crate) struct Lzw {
    header: Vec<u8>,
    max_width: u32,
    has_clear_code: bool,
    codes: CodeReader,
    /// Indexed by code, so the literals and [`CLEAR`] have unused entries.
    dictionary: Vec<Entry>,
    /// The latest code and the first byte of its string. `None` just after the dictionary is reset.
    previous: Option<Entry>,
    /// The part of the latest code's string that has not been output yet, last byte first.
    pending: Vec<u8>,
    has_ended: bool,
    failure: DeferredError,
}

impl Lzw {
    /// Fills `output` as far as `input` allows. The error text says how the stream is corrupt.
    fn decode(&mut self, input: &mut &[u8], output: &mut Buffer) -> Result<(), &'static str> {
        while self.header.len() < HEADER_LEN {
            let Some(&byte) = input.split_off_first() else { return Ok(()) };
            self.header.push(byte);
            if self.header.len() == HEADER_LEN {
                self.set_flags(byte)?;
            }
        }
        loop {
            let count = self.pending.len().min(output.spare().len());
            let given = self.pending.drain(self.pending.len() - count..).rev();
            output.spare().iter_mut().zip(given).for_each(|(place, byte)| *place = byte);
            output.commit(count);
            if output.is_full() {
                return Ok(());
            }
            match self.codes.next(input) {
                None => return Ok(()),
                Some(CLEAR) if self.has_clear_code => self.clear(),
                Some(code) => self.expand(code)?,
            }
        }
    }

    fn set_flags(&mut self, flags: u8) -> Result<(), &'static str> {
        self.max_width = (flags & MAX_WIDTH_MASK).into();
        self.has_clear_code = flags & HAS_CLEAR_CODE != 0;
        if !(MIN_WIDTH..=MAX_WIDTH).contains(&self.max_width) {
            return Err("the width of its codes is not from 9 to 16 bits");
        }
        self.clear();
        Ok(())
    }

    fn clear(&mut self) {
        self.dictionary.resize(LITERALS + usize::from(self.has_clear_code), Entry::default());
        self.previous = None;
        self.codes.set_width(MIN_WIDTH);
    }

    /// Puts the string of `code` in `pending`, and adds an entry to the dictionary.
    fn expand(&mut self, code: usize) -> Result<(), &'static str> {
        let has_room = self.dictionary.len() < 1 << self.max_width;
        let mut rest = match self.previous {
            _ if code < self.dictionary.len() => code,
            // The code refers to the entry that is about to be added: the previous string plus that
            // string's first byte.
            Some(Entry { prefix, last }) if code == self.dictionary.len() && has_room => {
                self.pending.push(last);
                prefix.into()
            }
            _ => return Err("a code is not in the dictionary"),
        };
        while rest >= LITERALS {
            let Entry { prefix, last } = self.dictionary[rest];
            self.pending.push(last);
            rest = prefix.into();
        }
        let first = rest as u8;
        self.pending.push(first);

        if let Some(Entry { prefix, .. }) = self.previous.filter(|_| has_room) {
            self.dictionary.push(Entry { prefix, last: first });
        }
        self.previous = Some(Entry { prefix: code as u16, last: first });
        // Undocumented: even if the header limits codes to 9 bits, compress widens them once, to
        // 10.
        let may_widen = self.codes.width < self.max_width.max(MIN_WIDTH + 1);
        if may_widen && self.dictionary.len() == 1 << self.codes.width {
            self.codes.set_width(self.codes.width + 1);
        }
        Ok(())
    }
}

impl Decompressor for Lzw {
    fn step(&mut self, input: &[u8], offset: u64, output: &mut [u8]) -> Result<DecompressStep> {
        self.failure.check()?;
        let mut unread = input;
        let mut output = Buffer::new(output);
        let outcome = self.decode(&mut unread, &mut output);
        let consumed = (input.len() - unread.len()) as u64;
        let failure = outcome.err().map(|detail| {
            let cause = format!("the compress stream is damaged: {detail}");
            Error::corrupt((offset + consumed).saturating_sub(1), cause)
        });
        self.failure.after(consumed, output.filled() as u64, failure)
    }

    /// The stream has no end code, so it ends where the input does. Truncation is detected only if
    /// the input ends inside the header or inside a code.
    fn end_input(&mut self) -> Result<()> {
        self.has_ended = self.header.len() == HEADER_LEN && !self.codes.is_inside_code();
        Ok(())
    }

    fn has_ended(&self) -> bool {
        self.has_ended
    }

    fn max_expansion(&self) -> u64 {
        // A code of two bytes stands for at most as many bytes as the dictionary has entries.
        (1 << MAX_WIDTH) / 2
    }
}

/// Splits bytes into codes, least significant bit first.
#[derive(Default)]
struct CodeReader {
    width: u32,
    /// The `bit_count` bits that have been read and not yet used.
    bits: u32,
    bit_count: u32,
    codes_in_group: u32,
    /// The bytes of padding that come before the next code.
    padding_len: usize,
}

impl CodeReader {
    fn next(&mut self, input: &mut &[u8]) -> Option<usize> {
        let skipped = self.padding_len.min(input.len());
        self.padding_len -= skipped;
        *input = &input[skipped..];
        while self.bit_count < self.width {
            self.bits |= u32::from(*input.split_off_first()?) << self.bit_count;
            self.bit_count += 8;
        }
        let code = self.bits & ((1 << self.width) - 1);
        self.bits >>= self.width;
        self.bit_count -= self.width;
        self.codes_in_group = (self.codes_in_group + 1) % GROUP_LEN;
        Some(code as usize)
    }

    /// Changes the code width, and skips to the next group, which starts on a byte boundary.
    fn set_width(&mut self, width: u32) {
        let unused_codes = (GROUP_LEN - self.codes_in_group) % GROUP_LEN;
        let padding_len = (unused_codes * self.width / 8) as usize;
        *self = Self { width, padding_len, ..Self::default() };
    }

    /// Whether the leftover bits are the start of a truncated code. They are not if there are fewer
    /// than 8, which just pad the last byte. Nor are they if all are zero, since a tape may have
    /// added zero bytes as padding.
    fn is_inside_code(&self) -> bool {
        self.bit_count >= 8 && self.bits != 0
    }
}
