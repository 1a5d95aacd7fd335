//! Kernels that convert stored pixels to 8-bit RGBA.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, i32x4, u8x16, u16x8, u16x16, u32x4};

use super::cmyk::CmykReader;
use super::floats::{SingleRounder, levels_of_halves};
use super::places::{ColorComponents, Place, Places};
use super::stored::{GROUP, Stored, each_sample};
use super::vector::{LANES, from_fn, load};
use super::vectorized;

/// The mask for alpha in a pixel that is read as a `u32`.
const ALPHA: u32 = 0xff00_0000;

/// Converts as many leading pixels as possible, and returns their count. The count is 0 if no
/// kernel supports the pixel layout.
#[inline(never)]
pub(crate) fn convert_to_rgba8(places: &Places, bytes: &[u8], rgba: &mut [u8]) -> usize {
    let count = vectorized!(simd => Stored { simd, bytes, places }.to_rgba8(rgba)).unwrap_or(0);
    if places.is_premultiplied {
        vectorized!(simd => for group in &mut rgba.as_chunks_mut().0[..count / GROUP] {
            unpremultiply(simd, group);
        });
    }
    count
}

impl<S: Simd> Stored<'_, S> {
    #[inline(always)]
    fn to_rgba8(self, rgba: &mut [u8]) -> Option<usize> {
        if let ColorComponents::Cmyk { black } = self.places.model {
            let cmyk = CmykReader::new(self, black)?;
            return Some(self.fill_rgba8(
                rgba,
                #[inline(always)]
                |bytes| Some(narrow_to_bytes(levels_of_words(cmyk.read(bytes)?))),
            ));
        }
        if let Some(levels) = self.gather(Place::as_byte) {
            return Some(self.fill_rgba8(
                rgba,
                #[inline(always)]
                |bytes| levels.read(bytes),
            ));
        }
        if let Some(words) = self.gather(Place::as_word) {
            return Some(self.fill_rgba8(
                rgba,
                #[inline(always)]
                |bytes| Some(narrow_to_bytes(levels_of_words(words.read(bytes)?))),
            ));
        }
        if let Some(halves) = self.gather(Place::as_half) {
            return Some(self.fill_rgba8(
                rgba,
                #[inline(always)]
                |bytes| Some(narrow_to_bytes(levels_of_halves(halves.read(bytes)?))),
            ));
        }
        if let Some(singles) = self.gather(Place::as_single) {
            let rounder = SingleRounder::new(self.simd, 256.0);
            return Some(self.fill_rgba8(
                rgba,
                #[inline(always)]
                |bytes| Some(narrow_to_bytes(rounder.round(singles.read(bytes)?))),
            ));
        }
        self.bit_fields_to_rgba8(rgba)
    }

    /// Converts pixels made of bit fields, such as `r5g6b5`.
    #[inline(always)]
    fn bit_fields_to_rgba8(self, rgba: &mut [u8]) -> Option<usize> {
        let Self { simd, places, .. } = self;
        if places.len > LANES / GROUP {
            return None;
        }
        let [red, green, blue, alpha] = each_sample(places.samples, BitField::at)?;
        let red = BitFieldReader::new(simd, red);
        let green = BitFieldReader::new(simd, green);
        let blue = BitFieldReader::new(simd, blue);
        let alpha = BitFieldReader::new(simd, alpha);
        let pixel_per_lane = from_fn(simd, |lane| lane / 4 * places.len + lane % 4);
        Some(self.fill_rgba8(
            rgba,
            #[inline(always)]
            |bytes| {
                let pixels = load(simd, bytes.first_chunk()?).swizzle_dyn(pixel_per_lane).bitcast();
                let color = join(red.levels(pixels), green.levels(pixels), blue.levels(pixels));
                Some((color | (alpha.levels(pixels) << 24)).to_bytes())
            },
        ))
    }

    /// Fills `rgba` with the groups of four pixels that `read` returns. Inverts their alpha if the
    /// layout's `inverts_alpha` is set.
    #[inline(always)]
    fn fill_rgba8(self, rgba: &mut [u8], read: impl Fn(&[u8]) -> Option<u8x16<S>>) -> usize {
        let alpha_flip: u8x16<S> = self.alpha_flip(1);
        self.fill(
            rgba,
            #[inline(always)]
            |bytes| Some(read(bytes)? ^ alpha_flip),
        )
    }
}

#[inline(always)]
fn narrow_to_bytes<S: Simd>(levels: u16x16<S>) -> u8x16<S> {
    let (low, high) = levels.split();
    low.relaxed_narrow(high)
}

/// Rounds each word to the nearest 8-bit level, (word + 128) / 257, without a division.
#[inline(always)]
fn levels_of_words<S: Simd>(words: u16x16<S>) -> u16x16<S> {
    let rounded = words.saturating_add(0x80);
    (rounded - (rounded >> 8)) >> 8
}

/// A bit field in a pixel, and how to repeat its bits until they fill a byte. The default field
/// reads as 0.
#[derive(Clone, Copy, Default)]
struct BitField {
    shift: u32,
    mask: u32,
    /// Multiplying by this lays copies of the field end to end, from bit 15 down.
    repeater: u16,
}

impl BitField {
    fn at(place: Place) -> Option<Self> {
        let (shift, width) = match place {
            Place::Byte(offset) => (8 * offset, 8),
            Place::Bits(shift, width) => (shift, width),
            _ => return None,
        };
        let repeater = (1..=8_usize.div_ceil(width)).map(|copy| 1 << (16 - copy * width)).sum();
        Some(Self { shift: shift as u32, mask: (1 << width) - 1, repeater })
    }
}

/// Reads a [`BitField`] from four pixels at once.
struct BitFieldReader<S: Simd> {
    shift: u32,
    mask: u32x4<S>,
    repeater: u16x8<S>,
}

impl<S: Simd> BitFieldReader<S> {
    #[inline(always)]
    fn new(simd: S, field: Option<BitField>) -> Self {
        let BitField { shift, mask, repeater } = field.unwrap_or_default();
        Self { shift, mask: u32x4::splat(simd, mask), repeater: u16x8::splat(simd, repeater) }
    }

    #[inline(always)]
    fn levels(&self, pixels: u32x4<S>) -> u32x4<S> {
        let values: u16x8<S> = ((pixels >> self.shift) & self.mask).bitcast();
        (values * self.repeater).bitcast::<u32x4<S>>() >> 8
    }
}

#[inline(always)]
fn unpremultiply<S: Simd>(simd: S, group: &mut [u8; LANES]) {
    let pixels: u32x4<S> = load(simd, group).bitcast();
    if pixels.simd_ge(ALPHA).all_true() {
        return;
    }
    let alpha = pixels >> 24;
    let color =
        join(divide(pixels, alpha), divide(pixels >> 8, alpha), divide(pixels >> 16, alpha));
    (color | (pixels & ALPHA)).to_bytes().store_array(group);
}

/// Unpremultiplies one component of four pixels: divides the low byte of each `u32` by its alpha,
/// and rounds to an 8-bit level. Dividing in single precision and truncating matches integer
/// division, because a quotient that is not an integer is at least 1/255 from one.
#[inline(always)]
fn divide<S: Simd>(premultiplied: u32x4<S>, alpha: u32x4<S>) -> u32x4<S> {
    // Taking the minimum byte by byte clamps the level to alpha. It also clears the three upper
    // bytes, which are 0 in `alpha`.
    let level: i32x4<S> = premultiplied.to_bytes().min(alpha.to_bytes()).bitcast();
    let alpha = alpha.cast_signed();
    let dividend: f32x4<S> = ((level << 8) - level + (alpha >> 1)).to_float();
    let divisor: f32x4<S> = alpha.max(1).to_float();
    (dividend / divisor).to_int::<i32x4<S>>().cast_unsigned()
}

#[inline(always)]
fn join<S: Simd>(red: u32x4<S>, green: u32x4<S>, blue: u32x4<S>) -> u32x4<S> {
    red | (green << 8) | (blue << 16)
}
