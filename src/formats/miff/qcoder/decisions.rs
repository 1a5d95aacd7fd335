//! The binary arithmetic decoder. It is IBM's Q-coder, not the later QM or MQ: it has no
//! conditional exchange and no markers.

use crate::input::Input;
use crate::raster::PIXEL_DATA;
use crate::{Error, Result};

const CONTEXTS: usize = 121;
const MIN_INTERVAL: u32 = 0x1000;

/// The Q-coder's Qe table. For each probability level, it gives the part of the interval that the
/// unlikely outcome takes.
const UNLIKELY_WIDTH: [u16; 30] = [
    0xac1, 0xa81, 0xa01, 0x901, 0x701, 0x681, 0x601, 0x501, 0x481, 0x441, 0x381, 0x301, 0x2c1,
    0x281, 0x241, 0x181, 0x121, 0xe1, 0xa1, 0x71, 0x59, 0x53, 0x27, 0x17, 0x13, 0xb, 0x7, 0x5, 0x3,
    0x1,
];
/// For each probability level, the next level after an unlikely outcome.
const AFTER_UNLIKELY: [u8; 30] = [
    0, 0, 1, 2, 3, 4, 5, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 21, 23, 23,
    25, 25, 27,
];

/// The adaptive probability estimate for one context.
#[derive(Clone, Copy, Default)]
struct Context {
    level: u8,
    /// The more probable outcome.
    likely: bool,
}

pub(super) struct QDecoder {
    contexts: [Context; CONTEXTS],
    interval: u32,
    /// The code register. Its high half is aligned with `interval`, and its low half holds
    /// `spare_bits` bits that are still to be shifted in.
    code: u32,
    spare_bits: u32,
    previous_byte: u8,
    /// The file offset at which the coded bytes end.
    end: u64,
}

impl QDecoder {
    pub(super) fn start(input: &mut Input, end: u64) -> Result<Self> {
        let mut decisions = Self {
            contexts: [Context::default(); CONTEXTS],
            interval: MIN_INTERVAL,
            code: 0,
            spare_bits: 0,
            previous_byte: 0,
            end,
        };
        // Skip the first byte, which is whatever was in the writer's memory.
        decisions.next_byte(input)?;
        decisions.previous_byte = decisions.next_byte(input)?;
        decisions.code = u32::from(decisions.previous_byte) << 16;
        decisions.load(input)?;
        decisions.code <<= 4;
        decisions.spare_bits -= 4;
        Ok(decisions)
    }

    /// Decodes one binary decision in the given context.
    #[inline]
    pub(super) fn decide(&mut self, input: &mut Input, context: usize) -> Result<bool> {
        let Context { level, likely } = &mut self.contexts[context];
        let unlikely_width = u32::from(UNLIKELY_WIDTH[usize::from(*level)]);
        let mut outcome = *likely;
        if self.code >> 16 < unlikely_width {
            outcome = !outcome;
            self.interval = unlikely_width;
            *level = AFTER_UNLIKELY[usize::from(*level)];
            *likely ^= *level == 0;
        } else {
            self.interval -= unlikely_width;
            self.code -= unlikely_width << 16;
            if self.interval >= MIN_INTERVAL {
                return Ok(outcome);
            }
            *level = (*level + 1).min(UNLIKELY_WIDTH.len() as u8 - 1);
        }
        self.renormalise(input)?;
        Ok(outcome)
    }

    fn renormalise(&mut self, input: &mut Input) -> Result<()> {
        while self.interval < MIN_INTERVAL {
            if self.spare_bits == 0 {
                self.load(input)?;
            }
            self.interval <<= 1;
            self.code <<= 1;
            self.spare_bits -= 1;
        }
        if self.code >> 16 < self.interval { Ok(()) } else { Err(damaged(input)) }
    }

    /// Loads the next byte into `code`. After 0xFF, a byte holds only seven new bits, and its top
    /// bit is a carry into the earlier ones.
    fn load(&mut self, input: &mut Input) -> Result<()> {
        self.spare_bits = if self.previous_byte == 0xff { 7 } else { 8 };
        self.previous_byte = self.next_byte(input)?;
        self.code += u32::from(self.previous_byte) << (16 - self.spare_bits);
        Ok(())
    }

    fn next_byte(&self, input: &mut Input) -> Result<u8> {
        if input.offset() == self.end && input.remaining() > 0 {
            return Err(Error::corrupt(self.end, "the QEncoded data ends before the picture does"));
        }
        Ok(input.take(1, PIXEL_DATA)?[0])
    }
}

/// Returns the error for a code that no encoder writes.
pub(super) fn damaged(input: &Input) -> Error {
    Error::corrupt(input.offset() - 1, "the QEncoded data is damaged")
}
