//! The reference conversion to 8-bit RGBA, which every faster path must match. It converts pixels
//! of any [`Layout`], one channel at a time. The caller must first unpack pixels of fewer than 8
//! bits to one per byte.

use super::sample::Wide;
use super::{ByteOrder, Color, Layout, Rgba, Sample, alpha, gray};
use crate::pixel::color::{ColorTransform, Components, level};

/// Compiles a separate copy of the loop `$each` for each common kind of `$sample`, so that the kind
/// is not tested at every pixel.
macro_rules! specialised {
    ($sample:ident, $each:expr) => {
        match $sample {
            Sample::U8 { offset } => {
                let $sample = Sample::U8 { offset };
                $each
            }
            Sample::Wide { offset, kind: Wide::U16, order: ByteOrder::Big } => {
                let $sample = Sample::Wide { offset, kind: Wide::U16, order: ByteOrder::Big };
                $each
            }
            _ => $each,
        }
    };
}
pub(super) use specialised;

/// Converts `stored` into `rgba`. If a palette index is out of range, the error is the position of
/// the first such pixel. The pixels before it have been converted.
pub(super) fn convert(layout: &Layout, stored: &[u8], rgba: &mut [Rgba]) -> Result<(), usize> {
    let outcome = convert_color(layout, stored, rgba);
    convert_alpha(layout, stored, rgba);
    outcome
}

/// The first half of [`convert`]: converts the colour, and ignores the layout's alpha.
pub(super) fn convert_color(
    layout: &Layout,
    stored: &[u8],
    rgba: &mut [Rgba],
) -> Result<(), usize> {
    PixelPairs::new(layout, stored, rgba).convert_color(&layout.color)
}

/// The second half of [`convert`]: reads each pixel's alpha sample, and converts the pixel to
/// straight alpha.
pub(super) fn convert_alpha(layout: &Layout, stored: &[u8], rgba: &mut [Rgba]) {
    if let Some(alpha) = layout.alpha {
        PixelPairs::new(layout, stored, rgba)
            .for_each_level(alpha.sample, |rgba, level| rgba[3] = level);
        alpha::straighten(alpha.kind, rgba);
    }
}

/// Stored pixels, and the RGBA pixels that they are converted into.
struct PixelPairs<'a> {
    stored: &'a [u8],
    pixel_len: usize,
    rgba: &'a mut [Rgba],
}

impl<'a> PixelPairs<'a> {
    fn new(layout: &Layout, stored: &'a [u8], rgba: &'a mut [Rgba]) -> Self {
        Self { stored, pixel_len: layout.bits_per_pixel.div_ceil(8), rgba }
    }

    fn pairs(&mut self) -> impl Iterator<Item = (&[u8], &mut Rgba)> {
        self.stored.chunks_exact(self.pixel_len).zip(self.rgba.iter_mut())
    }

    fn for_each_level(&mut self, sample: Sample, store: impl Fn(&mut Rgba, u8)) {
        specialised!(
            sample,
            self.pairs().for_each(|(pixel, rgba)| store(rgba, sample.read_u8(pixel)))
        );
    }

    fn convert_color(&mut self, color: &Color) -> Result<(), usize> {
        match color {
            Color::Gray(sample) => self.for_each_level(*sample, |rgba, level| *rgba = gray(level)),
            Color::Rgb(samples) => self.convert_rgb(samples),
            Color::Mapped(color, palette) => {
                self.convert_color(color)?;
                for [color @ .., _] in self.rgba.iter_mut() {
                    *color = [0, 1, 2].map(|channel| palette[usize::from(color[channel])][channel]);
                }
            }
            Color::Converted(samples, transform) => self.apply_transform(transform, samples),
            Color::Stretched(sample, span) => {
                for (pixel, rgba) in self.pairs() {
                    *rgba = gray(level(span.fraction(sample.read_unit(pixel))));
                }
            }
            &Color::Indexed(index, ref palette) => specialised!(
                index,
                for (number, (pixel, rgba)) in self.pairs().enumerate() {
                    *rgba = *index
                        .read_index(pixel)
                        .and_then(|at| palette.colors.get(at))
                        .ok_or(number)?;
                }
            ),
        }
        Ok(())
    }

    fn convert_rgb(&mut self, samples: &[Sample; 3]) {
        self.rgba.fill(gray(0));
        for (channel, &sample) in samples.iter().enumerate() {
            self.for_each_level(sample, |rgba, level| rgba[channel] = level);
        }
    }

    fn apply_transform(&mut self, transform: &ColorTransform, samples: &[Sample]) {
        const BATCH: usize = 256;
        let mut colors = [Components::default(); BATCH];
        let batches = self.stored.chunks(BATCH * self.pixel_len).zip(self.rgba.chunks_mut(BATCH));
        for (stored, rgba) in batches {
            for (index, &sample) in samples.iter().enumerate() {
                let pairs = stored.chunks_exact(self.pixel_len).zip(&mut colors);
                specialised!(
                    sample,
                    pairs.for_each(|(pixel, color)| color[index] = sample.read_finite(pixel))
                );
            }
            transform.apply(&mut colors[..rgba.len()], rgba);
            // A component without a sample, such as black in CMY, must be 0 for the next batch.
            // Only a custom transform overwrites such components, so only then are they cleared.
            if matches!(transform, ColorTransform::Custom(_)) {
                colors.fill(Components::default());
            }
        }
    }
}
