//! One channel's place in a stored pixel, and its value at other precisions.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ByteOrder {
    Big,
    Little,
}

/// An unsigned sample that uses the whole range of its bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sample {
    /// Up to 8 bits of a pixel that is read as a little-endian integer.
    Bits {
        shift: usize,
        width: usize,
    },
    U8 {
        offset: usize,
    },
    U16 {
        offset: usize,
        order: ByteOrder,
    },
    U32 {
        offset: usize,
        order: ByteOrder,
    },
}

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

    /// An integer of `len` bytes: 1, 2 or 4.
    pub(crate) fn integer(offset: usize, len: usize, order: ByteOrder) -> Self {
        match len {
            1 => Self::U8 { offset },
            2 => Self::U16 { offset, order },
            _ => Self::U32 { offset, order },
        }
    }

    /// The value as stored.
    #[inline]
    pub(super) fn read(self, pixel: &[u8]) -> u32 {
        match self {
            Self::Bits { shift, width } => {
                let next = pixel.get(shift / 8 + 1).copied().unwrap_or(0);
                let pair = u32::from(u16::from_le_bytes([pixel[shift / 8], next]));
                (pair >> (shift % 8)) & ((1 << width) - 1)
            }
            Self::U8 { offset } => pixel[offset].into(),
            Self::U16 { offset, order } => {
                u16::from_be_bytes(big_endian(pixel, offset, order)).into()
            }
            Self::U32 { offset, order } => u32::from_be_bytes(big_endian(pixel, offset, order)),
        }
    }

    /// The value in 8 bits.
    #[inline]
    pub(super) fn read_u8(self, pixel: &[u8]) -> u8 {
        let value = self.read(pixel);
        match self {
            Self::Bits { width, .. } => widen(value as u8, width),
            Self::U8 { .. } => value as u8,
            // Each range is an exact multiple of 255, so these round to the nearest level.
            Self::U16 { .. } => ((value + 0x80) / 0x101) as u8,
            Self::U32 { .. } => ((u64::from(value) + 0x80_8080) / 0x101_0101) as u8,
        }
    }

    /// The value between 0 and 1.
    #[inline]
    pub(super) fn read_unit(self, pixel: &[u8]) -> f64 {
        let max = match self {
            Self::Bits { width, .. } => (1 << width) - 1,
            Self::U8 { .. } => u8::MAX.into(),
            Self::U16 { .. } => u16::MAX.into(),
            Self::U32 { .. } => u32::MAX,
        };
        f64::from(self.read(pixel)) / f64::from(max)
    }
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
fn widen(value: u8, width: usize) -> u8 {
    let mut wide = u32::from(value) << (8 - width);
    wide |= wide >> width;
    wide |= wide >> (2 * width);
    wide |= wide >> (4 * width).min(8);
    wide as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn narrow_samples_repeat_their_bits() {
        for width in 1..=8 {
            for value in 0..=u8::MAX >> (8 - width) {
                let repeated = format!("{value:0width$b}").repeat(8);
                assert_eq!(format!("{:08b}", widen(value, width)), repeated[..8]);
            }
        }
    }

    #[test]
    fn wide_samples_round_to_the_nearest_level() {
        let nearest = |value: u64, max: u64| (2 * 255 * value + max) / (2 * max);
        for value in 0..=u16::MAX {
            let level = Sample::integer(0, 2, ByteOrder::Big).read_u8(&value.to_be_bytes());
            assert_eq!(u64::from(level), nearest(value.into(), u16::MAX.into()));
        }
        let halfway_points = (0..255).map(|level| level * 0x101_0101 + 0x80_8080);
        for value in halfway_points.flat_map(|value: u32| [value, value + 1]).chain([u32::MAX]) {
            let level = Sample::integer(0, 4, ByteOrder::Little).read_u8(&value.to_le_bytes());
            assert_eq!(u64::from(level), nearest(value.into(), u32::MAX.into()));
        }
    }
}
