//! Reads a fax's bits, and decodes its code words with the tables of the `fax` crate.

use std::convert::Infallible;

use crate::formats::picfile::header::MAGIC;
use crate::input::Input;
use crate::raster::PIXEL_DATA;
use crate::{Error, Result};

/// An end-of-line code is at least this many zeros, and then a one.
pub(super) const EOL_ZEROS: u32 = 11;
/// The length of the longest code word, in bits.
const MAX_CODE_BITS: u32 = 13;

/// Which bit of a byte comes first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum BitOrder {
    High,
    Low,
}

impl BitOrder {
    /// Reorders `byte` so that its first bit is the highest.
    #[inline]
    fn arrange(self, byte: u8) -> u8 {
        if self == Self::Low { byte.reverse_bits() } else { byte }
    }
}

pub(super) struct FaxBits {
    order: BitOrder,
    /// The next `count` bits, starting at the highest bit and followed by zeros.
    queue: u64,
    count: u32,
    /// Whether more bits were consumed than the file has.
    has_overrun: bool,
}

impl FaxBits {
    pub(super) fn new(order: BitOrder) -> Self {
        Self { order, queue: 0, count: 0, has_overrun: false }
    }

    /// Reads one code word with `table`, a decoding function of the `fax` crate.
    #[inline]
    pub(super) fn code<T>(
        &mut self,
        input: &mut Input,
        table: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Result<T> {
        self.fill(input)?;
        let offset = self.offset(input);
        let is_near_end = self.count < MAX_CODE_BITS;
        match table(self) {
            Some(value) if !self.has_overrun => Ok(value),
            _ if is_near_end => Err(input.truncated(PIXEL_DATA)),
            _ => Err(Error::corrupt(offset, "the fax data holds an invalid code")),
        }
    }

    pub(super) fn bit(&mut self, input: &mut Input) -> Result<bool> {
        self.code(input, |bits| {
            let is_set = bits.queue.leading_zeros() == 0;
            bits.discard(1);
            Some(is_set)
        })
    }

    /// Whether the bits after the next `skipped` bits start with `count` zeros. Zeros up to the end
    /// of the file count too, however few.
    pub(super) fn has_zeros(
        &mut self,
        input: &mut Input,
        skipped: u32,
        count: u32,
    ) -> Result<bool> {
        self.fill(input)?;
        Ok((self.queue << skipped).leading_zeros() >= count)
    }

    /// Skips past the next 1 bit. Returns false if the file ends first.
    pub(super) fn skip_through_one(&mut self, input: &mut Input) -> Result<bool> {
        while self.queue == 0 {
            self.count = 0;
            if input.remaining() == 0 {
                return Ok(false);
            }
            let zeros = input.available(1)?.iter().take_while(|&&byte| byte == 0).count();
            input.advance(zeros);
            self.fill(input)?;
        }
        self.discard(self.queue.leading_zeros() + 1);
        Ok(true)
    }

    /// Searches from the input's offset for an end-of-line code, ignoring any queued bits, and
    /// moves past that code. Returns false if the offset `search_end` or the next fax page comes
    /// first.
    pub(super) fn skip_through_eol(&mut self, input: &mut Input, search_end: u64) -> Result<bool> {
        let mut zeros = 0;
        while input.offset() < search_end {
            let byte = match input.peek(MAGIC.len())? {
                [] | MAGIC => break,
                &[byte, ..] => self.order.arrange(byte),
            };
            input.advance(1);
            if byte != 0 && zeros + byte.leading_zeros() >= EOL_ZEROS {
                *self = Self { queue: u64::from(byte) << 56, count: 8, ..Self::new(self.order) };
                self.discard(byte.leading_zeros() + 1);
                return Ok(true);
            }
            zeros = if byte == 0 { zeros + 8 } else { byte.trailing_zeros() };
        }
        Ok(false)
    }

    /// Returns the file offset of the byte that holds the next bit.
    pub(super) fn offset(&self, input: &Input) -> u64 {
        input.offset() - u64::from(self.count.div_ceil(8))
    }

    /// Discards the rest of the current byte, and seeks back over the bytes that were read ahead.
    pub(super) fn release(&mut self, input: &mut Input) {
        input.seek(input.offset() - u64::from(self.count / 8));
        self.queue = 0;
        self.count = 0;
    }

    #[inline]
    fn fill(&mut self, input: &mut Input) -> Result<()> {
        const BYTES: usize = 5;
        if self.count >= 16 {
            return Ok(());
        }
        let bytes = input.peek(BYTES)?;
        for &byte in bytes {
            self.count += 8;
            self.queue |= u64::from(self.order.arrange(byte)) << (64 - self.count);
        }
        let len = bytes.len();
        input.advance(len);
        Ok(())
    }

    fn discard(&mut self, count: u32) {
        self.has_overrun |= count > self.count;
        self.queue <<= count;
        self.count = self.count.saturating_sub(count);
    }
}

impl fax::BitReader for FaxBits {
    type Error = Infallible;

    /// Pads with zeros, since a table may peek past a short code at the end of the file.
    fn peek(&self, bits: u8) -> Option<u16> {
        Some((self.queue >> (64 - bits)) as u16)
    }

    fn consume(&mut self, bits: u8) -> Result<(), Infallible> {
        self.discard(bits.into());
        Ok(())
    }

    fn bits_to_byte_boundary(&self) -> u8 {
        (self.count % 8) as u8
    }
}
