//! `compression=QEncoded`, from ImageMagick's first releases. Each byte is coded as its difference
//! from a prediction.
//!
//! The coder sees a plane of bytes and knows nothing of channels, so the left neighbour of a green
//! byte is a red one.
//!
//! The decoder is checked against the encoders of 1991 and 1994. No file from that time is known.

mod decisions;

use crate::input::{Input, min_len};
use crate::progress::Progress;
use crate::raster::{Buffer, PIXEL_DATA, PixelData, Raster};
use crate::{Error, Result};
use decisions::{QDecoder, damaged};

/// The base contexts for coding a large difference: one for its length in bits, one for its first
/// bit, and one for its later bits. The length, capped at 7, is added to each base. Contexts 0 to
/// 99 are chosen by the neighbouring bytes.
const LENGTH_CONTEXT: usize = 100;
const FIRST_BIT_CONTEXT: usize = 107;
const LATER_BITS_CONTEXT: usize = 113;
const MAX_LENGTH: usize = 8;

/// A decoded byte. Neighbours outside the plane count as all zero.
#[derive(Clone, Copy, Default)]
struct DecodedByte {
    value: u8,
    /// The class of the byte's difference, by sign and rough size, from 0 to 4.
    kind: u8,
}

pub(super) struct QPlane {
    /// The arithmetic decoder. It is created on first use, so that skipping a frame reads nothing.
    decisions: Option<QDecoder>,
    end: u64,
    stride: u64,
    /// The current row's bytes up to `column`, followed by the rest of the row above. The vector
    /// grows as the first row is read, so that a header alone cannot make it large.
    row: Vec<DecodedByte>,
    column: usize,
    left: DecodedByte,
    above_left: u8,
}

impl QPlane {
    /// `len` is the number of coded bytes. If it is `None`, the coded bytes are the rest of the
    /// file.
    pub(super) fn new(input: &mut Input, raster: &Raster, len: Option<u64>) -> Result<Self> {
        // Wait until all the data and one more byte have arrived. The decoder cannot pause, and
        // which error it reports depends on whether a byte follows the data.
        input.holds(len.map_or(u64::MAX, |len| len.saturating_add(1)))?;
        Ok(Self {
            decisions: None,
            end: input.offset().saturating_add(len.unwrap_or(input.remaining())),
            stride: raster.stride,
            row: Vec::new(),
            column: 0,
            left: DecodedByte::default(),
            above_left: 0,
        })
    }
}

impl PixelData for QPlane {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        let decisions = match &mut self.decisions {
            Some(decisions) => decisions,
            unstarted => unstarted.insert(QDecoder::start(input, self.end)?),
        };
        let growth = min_len(buffer.spare().len(), self.stride - self.row.len() as u64);
        let no_room = |_| Error::out_of_memory(input.offset(), "a row");
        self.row.try_reserve(growth).map_err(no_room)?;
        self.row.resize(self.row.len() + growth, DecodedByte::default());

        while !buffer.is_full() {
            if self.column as u64 == self.stride {
                self.column = 0;
                self.left = DecodedByte::default();
                self.above_left = 0;
            }
            let above = self.row[self.column];
            let context = usize::from(20 * self.left.kind + 4 * above.kind);
            let difference = read_difference(decisions, input, context)?;
            let prediction =
                self.left.value.wrapping_add(above.value).wrapping_sub(self.above_left);
            let kind = match difference {
                0 => 0,
                -2..0 => 1,
                1..=2 => 2,
                ..-2 => 3,
                3.. => 4,
            };
            self.left =
                DecodedByte { value: prediction.wrapping_add_signed(difference as i8), kind };
            self.above_left = above.value;
            self.row[self.column] = self.left;
            self.column += 1;
            buffer.spare()[0] = self.left.value;
            buffer.commit(1);
        }
        Ok(())
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        input.skip(self.end - input.offset(), PIXEL_DATA)?;
        Ok(Progress::DONE)
    }

    fn max_expansion(&self) -> u64 {
        // At the most skewed probability level, one bit of the file codes 4096 likely decisions.
        4096 * 8
    }
}

/// Decodes one byte's difference from its prediction. The encoder does not reduce its prediction
/// modulo 256, so the range is -510 to 510.
fn read_difference(decisions: &mut QDecoder, input: &mut Input, context: usize) -> Result<i16> {
    if !decisions.decide(input, context)? {
        return Ok(0);
    }
    let (sign, is_large) =
        if decisions.decide(input, context + 1)? { (-1, context + 2) } else { (1, context + 3) };
    if !decisions.decide(input, is_large)? {
        return Ok(sign);
    }
    let mut length = 0;
    while decisions.decide(input, LENGTH_CONTEXT + length.min(7))? {
        length += 1;
        if length > MAX_LENGTH {
            return Err(damaged(input));
        }
    }
    let mut excess = 1;
    for place in 0..length {
        let context =
            if place == 0 { FIRST_BIT_CONTEXT } else { LATER_BITS_CONTEXT } + length.min(7);
        excess = 2 * excess + i16::from(decisions.decide(input, context)?);
    }
    Ok(sign * (excess + 1))
}
