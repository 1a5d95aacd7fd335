//! Where one channel is in a stored pixel, and how to read its value at various precisions.

use super::float::half_to_single;
use crate::PixelFormat;
use crate::pixel::color::level;
use crate::simd::Place;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ByteOrder {
    Big,
    Little,
}

/// The position and type of one channel in a stored pixel. An integer is unsigned and uses the
/// whole range of its bits. A float is nominally from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sample {
    /// A bit field of up to 8 bits. The pixel that contains it is read as a little-endian integer.
    Bits {
        shift: usize,
        width: usize,
    },
    U8 {
        offset: usize,
    },
    Wide {
        offset: usize,
        kind: Wide,
        order: ByteOrder,
    },
}

/// The type of a sample that takes more than one byte.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wide {
    U16,
    U32,
    U64,
    F16,
    F32,
    F64,
}

#[expect(clippy::inline_always, reason = "loops are specialised on the kind of sample")]
impl Sample {
    pub(crate) const fn byte(offset: usize) -> Self {
        Self::U8 { offset }
    }

    pub(crate) fn bits(shift: usize, width: usize) -> Self {
        if width == 8 && shift.is_multiple_of(8) {
            Self::byte(shift / 8)
        } else {
            Self::Bits { shift, width }
        }
    }

    /// Returns the sample's position for the SIMD kernels. Returns `None` for doubles and for
    /// integers of more than 16 bits, which no kernel reads.
    pub(super) fn place(self) -> Option<Place> {
        Some(match self {
            Self::Bits { shift, width } => Place::Bits(shift, width),
            Self::U8 { offset } => Place::Byte(offset),
            Self::Wide { offset, kind: Wide::U16, order } => {
                Place::Word(lowest_first(offset, order))
            }
            Self::Wide { offset, kind: Wide::F16, order } => {
                Place::Half(lowest_first(offset, order))
            }
            Self::Wide { offset, kind: Wide::F32, order } => {
                Place::Single(lowest_first(offset, order))
            }
            Self::Wide { .. } => return None,
        })
    }

    /// An integer of `len` bytes: 1, 2, 4 or 8.
    pub(crate) fn integer(offset: usize, len: usize, order: ByteOrder) -> Self {
        let kind = match len {
            1 => return Self::U8 { offset },
            2 => Wide::U16,
            4 => Wide::U32,
            _ => Wide::U64,
        };
        Self::Wide { offset, kind, order }
    }

    /// An IEEE 754 number of `len` bytes: 2, 4 or 8.
    pub(crate) fn float(offset: usize, len: usize, order: ByteOrder) -> Self {
        let kind = match len {
            2 => Wide::F16,
            4 => Wide::F32,
            _ => Wide::F64,
        };
        Self::Wide { offset, kind, order }
    }

    /// Returns the sample's offset and byte order, if [`read`](Self::read) returns its bytes
    /// unchanged. That excludes bit fields and halves.
    pub(crate) fn whole_bytes(self) -> Option<(usize, ByteOrder)> {
        match self {
            Self::U8 { offset } => Some((offset, ByteOrder::Little)),
            Self::Bits { .. } | Self::Wide { kind: Wide::F16, .. } => None,
            Self::Wide { offset, order, .. } => Some((offset, order)),
        }
    }

    /// The number of bits stored.
    pub(crate) fn width(self) -> usize {
        match self {
            Self::Bits { width, .. } => width,
            Self::U8 { .. } => 8,
            Self::Wide { kind: Wide::U16 | Wide::F16, .. } => 16,
            Self::Wide { kind: Wide::U32 | Wide::F32, .. } => 32,
            Self::Wide { kind: Wide::U64 | Wide::F64, .. } => 64,
        }
    }

    pub(crate) fn is_float(self) -> bool {
        matches!(self, Self::Wide { kind: Wide::F16 | Wide::F32 | Wide::F64, .. })
    }

    /// Returns the stored integer, or the bits of the stored float. A half is widened to a single.
    #[inline(always)]
    pub(crate) fn read(self, pixel: &[u8]) -> u64 {
        match self {
            Self::Bits { shift, width } => {
                let next = pixel.get(shift / 8 + 1).copied().unwrap_or(0);
                let pair = u64::from(u16::from_le_bytes([pixel[shift / 8], next]));
                (pair >> (shift % 8)) & ((1 << width) - 1)
            }
            Self::U8 { offset } => pixel[offset].into(),
            Self::Wide { offset, kind, order } => {
                let short = || u16::from_be_bytes(big_endian(pixel, offset, order));
                match kind {
                    Wide::U16 => short().into(),
                    Wide::F16 => half_to_single(short()).to_bits().into(),
                    Wide::U32 | Wide::F32 => {
                        u32::from_be_bytes(big_endian(pixel, offset, order)).into()
                    }
                    Wide::U64 | Wide::F64 => u64::from_be_bytes(big_endian(pixel, offset, order)),
                }
            }
        }
    }

    /// Returns the value scaled to 8 bits.
    #[inline(always)]
    pub(super) fn read_u8(self, pixel: &[u8]) -> u8 {
        match self {
            Self::Bits { width, .. } => widen(self.read(pixel) as u8, width),
            Self::U8 { offset } => pixel[offset],
            // The maximum of each integer type is an exact multiple of 255, so these divisions
            // round to the nearest 8-bit level.
            Self::Wide { kind: Wide::U16, .. } => ((self.read(pixel) as u32 + 0x80) / 0x101) as u8,
            Self::Wide { kind: Wide::U32, .. } => {
                ((self.read(pixel) + 0x80_8080) / 0x101_0101) as u8
            }
            Self::Wide { .. } => level(self.read_unit(pixel)),
        }
    }

    /// Returns the stored integer or float, unscaled. Integers of 64 bits are rounded.
    #[inline]
    #[expect(clippy::cast_precision_loss, reason = "the doc comment says so")]
    pub(crate) fn read_number(self, pixel: &[u8]) -> f64 {
        let bits = self.read(pixel);
        self.float_of(bits).unwrap_or(bits as f64)
    }

    /// Interprets `bits`, the raw value from [`read`](Self::read), as a float. Returns `None` if
    /// the sample is an integer.
    #[inline(always)]
    fn float_of(self, bits: u64) -> Option<f64> {
        match self {
            Self::Wide { kind: Wide::F16 | Wide::F32, .. } => {
                Some(f32::from_bits(bits as u32).into())
            }
            Self::Wide { kind: Wide::F64, .. } => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// Returns an integer as a fraction of its range, or a float unchanged.
    #[inline(always)]
    #[expect(clippy::cast_precision_loss, reason = "53 bits are plenty for a colour")]
    pub(crate) fn read_unit(self, pixel: &[u8]) -> f64 {
        let bits = self.read(pixel);
        self.float_of(bits)
            .unwrap_or_else(|| bits as f64 / (u64::MAX >> (64 - self.width())) as f64)
    }

    /// Returns the value on a scale of 0 to 1, like [`read_unit`](Self::read_unit), but safe to
    /// compute with: NaN becomes 0, and infinities and huge values are clamped.
    #[inline(always)]
    pub(super) fn read_finite(self, pixel: &[u8]) -> f64 {
        const MAX_MAGNITUDE: f64 = 1e9;
        let value = self.read_unit(pixel);
        match value {
            _ if !self.is_float() => value,
            _ if value.is_nan() => 0.0,
            _ => value.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE),
        }
    }

    /// Whether the sample's stored value can be recovered after converting it to `format`.
    #[inline]
    pub(crate) fn survives(self, pixel: &[u8], format: PixelFormat) -> bool {
        const EXPONENT: u64 = 0x7ff << 52;
        let max_of = |bits: usize| u64::MAX >> (64 - bits);
        if !self.is_float() && format != PixelFormat::RgbaFloat {
            let step = max_of(self.width()) / max_of(8 * format.sample_len());
            return step == 0 || self.read(pixel).is_multiple_of(step);
        }
        let value = self.read_unit(pixel);
        // `step` is the distance between adjacent stored values near `value`. The sample survives
        // if `format` moves it by at most half a step.
        let power = f64::from_bits(value.to_bits() & EXPONENT);
        let step = match self {
            Self::Wide { kind: Wide::F16, .. } => power.max(1.0 / 16384.0) / 1024.0,
            Self::Wide { kind: Wide::F32, .. } => power * f64::from(f32::EPSILON),
            Self::Wide { kind: Wide::F64 | Wide::U64, .. } => power * f64::EPSILON,
            _ => 1.0 / f64::from(max_of(self.width()) as u32),
        };
        !value.is_finite() || (format.nearest(value) - value).abs() <= step / 2.0
    }

    /// Returns the value as a colormap index. A float sample holds the index divided by 65535, so
    /// it is scaled back.
    #[inline(always)]
    pub(crate) fn read_index(self, pixel: &[u8]) -> Option<usize> {
        if self.is_float() {
            usize::try_from((self.read_finite(pixel) * 65535.0).round() as i64).ok()
        } else {
            usize::try_from(self.read(pixel)).ok()
        }
    }
}

/// Returns the offsets of a number's bytes, least significant first.
fn lowest_first<const LEN: usize>(offset: usize, order: ByteOrder) -> [usize; LEN] {
    std::array::from_fn(|rank| match order {
        ByteOrder::Little => offset + rank,
        ByteOrder::Big => offset + LEN - 1 - rank,
    })
}

#[inline]
fn big_endian<const LEN: usize>(pixel: &[u8], offset: usize, order: ByteOrder) -> [u8; LEN] {
    let mut bytes = [0; LEN];
    bytes.copy_from_slice(&pixel[offset..offset + LEN]);
    if order == ByteOrder::Little {
        bytes.reverse();
    }
    bytes
}

/// Repeats the bit pattern until it fills a byte, as Plan 9 does. Scaling and rounding would differ
/// for some 5- and 6-bit values.
#[inline]
pub(crate) fn widen(value: u8, width: usize) -> u8 {
    let mut wide = u32::from(value) << (8 - width);
    wide |= wide >> width;
    wide |= wide >> (2 * width);
    wide |= wide >> (4 * width).min(8);
    wide as u8
}
