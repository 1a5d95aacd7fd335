//! Where the parts of a colour go in a stored pixel.

use crate::pixel::{Rgba, widen};

pub(crate) type Rgb = [u8; 3];

/// The layout of a pixel of up to 32 bits, which is stored as a little-endian integer.
#[derive(Clone)]
pub(crate) struct Packing {
    /// 1, 2, 4 or a multiple of 8. Below 8, the leftmost pixel takes a byte's highest bits.
    pub(crate) bits_per_pixel: usize,
    pub(crate) tone: Tone,
    pub(crate) alpha: Option<Bits>,
    /// The value of the bits that belong to neither the colour nor alpha, shifted into position. It
    /// is the same in every pixel.
    pub(crate) padding: u32,
}

/// How a pixel's colour is stored, apart from its alpha.
#[derive(Clone)]
pub(crate) enum Tone {
    /// 0 is black.
    Gray(Bits),
    /// 0 is white.
    Ink(Bits),
    Rgb([Bits; 3]),
    /// An index into a palette of 1 to 256 colours.
    Indexed(Bits, Vec<Rgb>),
}

/// A bit field in a pixel, from 1 to 8 bits wide.
#[derive(Clone, Copy)]
pub(crate) struct Bits {
    pub(crate) shift: usize,
    pub(crate) width: usize,
}

impl Packing {
    /// Returns a packing with one byte for each colour component in `tone`. If `has_alpha`, a byte
    /// for alpha follows.
    pub(crate) fn of_bytes(tone: Tone, has_alpha: bool) -> Self {
        let tone_len = if matches!(tone, Tone::Rgb(_)) { 3 } else { 1 };
        let bits_per_pixel = 8 * (tone_len + usize::from(has_alpha));
        Self { bits_per_pixel, tone, alpha: has_alpha.then_some(Bits::byte(tone_len)), padding: 0 }
    }
}

impl Tone {
    pub(crate) const GRAY: Self = Self::Gray(Bits::byte(0));
    pub(crate) const RGB: Self = Self::Rgb([Bits::byte(0), Bits::byte(1), Bits::byte(2)]);
}

impl Bits {
    pub(crate) const fn byte(offset: usize) -> Self {
        Self { shift: 8 * offset, width: 8 }
    }

    /// The maximum value of the field.
    pub(super) fn max(self) -> u8 {
        u8::MAX >> (8 - self.width)
    }

    /// Returns the 8-bit level that each value of the field decodes to, in ascending order.
    pub(super) fn levels(self) -> impl Iterator<Item = u8> {
        (0..=self.max()).map(move |value| widen(value, self.width))
    }
}

/// Composes a pixel over `background`. Over black, the result is the premultiplied colour.
#[inline]
pub(super) fn over([red, green, blue, alpha]: Rgba, background: Rgb) -> Rgb {
    if alpha == u8::MAX {
        return [red, green, blue];
    }
    let mix = |level: u8, behind: u8| {
        let sum = u32::from(level) * u32::from(alpha) + u32::from(behind) * u32::from(!alpha);
        ((sum + 127) / 255) as u8
    };
    [mix(red, background[0]), mix(green, background[1]), mix(blue, background[2])]
}
