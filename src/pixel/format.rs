//! Converts the pixels of each [`PixelFormat`] to and from numbers that are nominally from 0 to 1.

use std::array;

use super::color::level;
use crate::PixelFormat;

/// Red, green, blue and straight alpha in sRGB, nominally from 0 to 1.
pub(crate) type UnitRgba = [f64; 4];

impl PixelFormat {
    #[inline]
    pub(crate) fn read(self, pixel: &[u8]) -> UnitRgba {
        array::from_fn(|at| match self {
            Self::Rgba8 => f64::from(pixel[at]) / 255.0,
            Self::Rgba16 => f64::from(u16::from_ne_bytes(pixel.as_chunks().0[at])) / 65535.0,
            Self::RgbaFloat => f32::from_ne_bytes(pixel.as_chunks().0[at]).into(),
        })
    }

    /// Writes `units` as pixels of this format. Integer formats clamp and round, and write NaN as
    /// 0.
    #[inline]
    #[expect(clippy::cast_sign_loss, reason = "the cast saturates, which is the clamp")]
    pub(crate) fn write(self, units: &[UnitRgba], pixels: &mut [u8]) {
        let units = units.as_flattened();
        match self {
            Self::Rgba8 => store(units, pixels, |unit| [level(unit)]),
            Self::Rgba16 => {
                store(units, pixels, |unit| ((unit * 65535.0 + 0.5) as u16).to_ne_bytes());
            }
            Self::RgbaFloat => store(units, pixels, |unit| (unit as f32).to_ne_bytes()),
        }
    }

    /// Converts `pixels` to the less precise `format`, rounding to nearest, and writes them to
    /// `target`.
    pub(crate) fn narrow(self, pixels: &[u8], format: Self, target: &mut [u8]) {
        let targets = target.chunks_exact_mut(format.pixel_len());
        for (pixel, target) in pixels.chunks_exact(self.pixel_len()).zip(targets) {
            format.write(&[self.read(pixel)], target);
        }
    }

    /// Returns the nearest value to `unit` that a sample of this format can hold.
    pub(crate) fn nearest(self, unit: f64) -> f64 {
        let mut pixel = [0; Self::RgbaFloat.pixel_len()];
        self.write(&[[unit; 4]], &mut pixel);
        self.read(&pixel)[0]
    }

    /// Whether red, green and blue are the same in each of `pixels`.
    pub(crate) fn are_gray(self, pixels: &[u8]) -> bool {
        let len = self.sample_len();
        pixels.chunks_exact(4 * len).all(|pixel| pixel[..2 * len] == pixel[len..3 * len])
    }

    pub(crate) fn are_opaque(self, pixels: &[u8]) -> bool {
        let len = self.sample_len();
        let mut white = [0; Self::RgbaFloat.pixel_len()];
        self.write(&[[1.0; 4]], &mut white);
        pixels.chunks_exact(4 * len).all(|pixel| pixel[3 * len..] == white[..len])
    }

    /// Returns the indexes of the RGBA channels to store. Grey is taken from the red channel.
    pub(crate) fn channels(is_gray: bool, has_alpha: bool) -> &'static [usize] {
        let with_alpha: &[usize] = if is_gray { &[0, 3] } else { &[0, 1, 2, 3] };
        &with_alpha[..with_alpha.len() - usize::from(!has_alpha)]
    }

    /// Appends the `kept` channels of each pixel to `stored`, in big-endian order.
    pub(crate) fn pack_big_endian(self, pixels: &[u8], kept: &[usize], stored: &mut Vec<u8>) {
        let start = stored.len();
        stored.resize(start + pixels.len() / 4 * kept.len(), 0);
        let target = &mut stored[start..];
        match self {
            Self::Rgba8 => pack::<1>(pixels, kept, target),
            Self::Rgba16 => pack::<2>(pixels, kept, target),
            Self::RgbaFloat => pack::<4>(pixels, kept, target),
        }
    }
}

/// Copies one channel at a time, which keeps the inner loop free of branches.
fn pack<const LEN: usize>(pixels: &[u8], kept: &[usize], target: &mut [u8]) {
    let pixels = pixels.as_chunks::<LEN>().0.as_chunks::<4>().0;
    let target = target.as_chunks_mut::<LEN>().0;
    for (place, &channel) in kept.iter().enumerate() {
        for (stored, pixel) in target.chunks_exact_mut(kept.len()).zip(pixels) {
            let mut sample = pixel[channel];
            if cfg!(target_endian = "little") {
                sample.reverse();
            }
            stored[place] = sample;
        }
    }
}

#[inline]
fn store<const LEN: usize>(units: &[f64], samples: &mut [u8], bytes_of: impl Fn(f64) -> [u8; LEN]) {
    for (sample, &unit) in samples.as_chunks_mut().0.iter_mut().zip(units) {
        *sample = bytes_of(unit);
    }
}
