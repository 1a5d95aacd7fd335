//! Converts any layout of whole bytes, one channel at a time.

use super::{Color, Layout, Rgba, Sample, alpha, gray};

/// Fails with the number of the first pixel whose index has no colour; those before it are good.
pub(super) fn convert(layout: &Layout, stored: &[u8], rgba: &mut [Rgba]) -> Result<(), usize> {
    let pixel_len = layout.bits_per_pixel.div_ceil(8);
    let mut pixels = Pixels { stored, pixel_len, rgba };
    let outcome = pixels.convert_color(&layout.color);
    if let Some(alpha) = layout.alpha {
        pixels.for_each_level(alpha.sample, |rgba, level| rgba[3] = level);
        alpha::straighten(alpha.kind, rgba);
    }
    outcome
}

struct Pixels<'a> {
    stored: &'a [u8],
    pixel_len: usize,
    rgba: &'a mut [Rgba],
}

impl Pixels<'_> {
    fn pairs(&mut self) -> impl Iterator<Item = (&[u8], &mut Rgba)> {
        self.stored.chunks_exact(self.pixel_len).zip(self.rgba.iter_mut())
    }

    fn for_each_level(&mut self, sample: Sample, store: impl Fn(&mut Rgba, u8)) {
        self.pairs().for_each(|(pixel, rgba)| store(rgba, sample.read_u8(pixel)));
    }

    fn convert_color(&mut self, color: &Color) -> Result<(), usize> {
        match color {
            Color::Gray(sample) => self.for_each_level(*sample, |rgba, level| *rgba = gray(level)),
            Color::Rgb(samples) => self.convert_rgb(samples),
            Color::MappedRgb(samples, palette) => {
                self.convert_rgb(samples);
                for [color @ .., _] in self.rgba.iter_mut() {
                    *color = [0, 1, 2].map(|channel| palette[usize::from(color[channel])][channel]);
                }
            }
            Color::Cmyk(samples) => {
                for (pixel, rgba) in self.pairs() {
                    let [c, m, y, k] = samples.map(|ink| 1.0 - ink.read_unit(pixel));
                    *rgba = [c * k, m * k, y * k, 1.0].map(unit_to_u8);
                }
            }
            Color::Indexed(index, palette) => {
                for (number, (pixel, rgba)) in self.pairs().enumerate() {
                    *rgba = *palette.get(index.read(pixel) as usize).ok_or(number)?;
                }
            }
        }
        Ok(())
    }

    fn convert_rgb(&mut self, samples: &[Sample; 3]) {
        self.rgba.fill(gray(0));
        for (channel, &sample) in samples.iter().enumerate() {
            self.for_each_level(sample, |rgba, level| rgba[channel] = level);
        }
    }
}

#[expect(clippy::cast_sign_loss, reason = "the cast saturates, which is the clamp")]
fn unit_to_u8(value: f64) -> u8 {
    (value * 255.0 + 0.5) as u8
}
