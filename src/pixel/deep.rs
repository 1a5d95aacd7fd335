//! Converts stored pixels of any [`Layout`] to RGBA of 16-bit integers or floats. The steps are
//! those of the 8-bit conversion in [`general`](super::general), but nothing is rounded or clamped
//! before the end.

use super::color::{ColorTransform, Components, Space, level};
use super::general::specialised;
use super::sample::Wide;
use super::{AlphaKind, ByteOrder, Color, Layout, Palette, Sample, UnitRgba};
use crate::PixelFormat;

const BATCH: usize = 256;
const BLACK: UnitRgba = [0.0, 0.0, 0.0, 1.0];

pub(crate) struct Deep {
    format: PixelFormat,
    /// The palette's colours, if the pixels are indexed.
    palette: Vec<UnitRgba>,
}

impl Deep {
    pub(super) fn new(layout: &Layout, format: PixelFormat) -> Self {
        let mut deep = Self { format, palette: Vec::new() };
        if let Color::Indexed(_, palette) = &layout.color {
            deep.palette = deep.colors_of(palette);
        }
        deep
    }

    /// Returns a palette's colours. They have the file's full precision if the palette kept the
    /// file's entries in `stored`, and otherwise 8 bits.
    fn colors_of(&self, Palette { colors, stored }: &Palette) -> Vec<UnitRgba> {
        let mut units: Vec<_> = colors.iter().map(|color| PixelFormat::Rgba8.read(color)).collect();
        if let Some((layout, entries)) = stored.as_deref() {
            let stored = StoredPixels { bytes: entries, pixel_len: layout.bits_per_pixel / 8 };
            let outcome = self.read_color(&layout.color, stored, &mut units);
            debug_assert!(outcome.is_ok(), "direct colour has no index to be out of range");
        }
        units
    }

    /// Converts the pixels in `stored`. The arguments and the error are those of
    /// [`PixelDecoder::convert`](super::PixelDecoder::convert).
    pub(super) fn convert(
        &self,
        layout: &Layout,
        stored: &[u8],
        lead: usize,
        target: &mut [u8],
    ) -> Result<(), usize> {
        let bits = layout.bits_per_pixel;
        let target_len = self.format.pixel_len();
        let mut units = vec![BLACK; BATCH.min(target.len() / target_len)];
        let mut unpacked = vec![];
        for (first, target) in (0..).step_by(BATCH).zip(target.chunks_mut(BATCH * target_len)) {
            let units = &mut units[..target.len() / target_len];
            let bytes = if bits < 8 {
                let starts = (lead + first..).take(units.len()).map(|pixel| pixel * bits);
                unpacked.clear();
                unpacked.extend(starts.map(|bit| stored[bit / 8] << (bit % 8) >> (8 - bits)));
                &unpacked
            } else {
                &stored[first * (bits / 8)..]
            };
            let stored = StoredPixels { bytes, pixel_len: bits.div_ceil(8) };
            units.fill(BLACK);
            let outcome = self.read_color(&layout.color, stored, units);
            if let Some(alpha) = layout.alpha {
                stored.for_each(alpha.sample, units, |unit, value| unit[3] = value);
                straighten(alpha.kind, units);
            }
            self.format.write(units, target);
            outcome.map_err(|number| first + number)?;
        }
        Ok(())
    }

    fn read_color(
        &self,
        color: &Color,
        stored: StoredPixels,
        units: &mut [UnitRgba],
    ) -> Result<(), usize> {
        match color {
            Color::Gray(sample) => {
                stored.for_each(*sample, units, |unit, gray| unit[..3].fill(gray));
            }
            Color::Rgb(samples) => {
                for (channel, &sample) in samples.iter().enumerate() {
                    stored.for_each(sample, units, |unit, value| unit[channel] = value);
                }
            }
            Color::Converted(samples, transform) => {
                self.read_converted(transform, samples, stored, units);
            }
            Color::Stretched(sample, span) => stored.for_each(*sample, units, |unit, value| {
                unit[..3].fill(if value.is_nan() { value } else { span.fraction(value) });
            }),
            Color::Indexed(index, _) => {
                for (number, (pixel, unit)) in stored.pixels().zip(units).enumerate() {
                    let entry = index.read_index(pixel).and_then(|at| self.palette.get(at));
                    *unit = *entry.ok_or(number)?;
                }
            }
            Color::Mapped(color, palette) => {
                self.read_color(color, stored, units)?;
                for [color @ .., _] in units {
                    let mapped = |channel| palette[usize::from(level(color[channel]))][channel];
                    *color = [0, 1, 2].map(|channel: usize| f64::from(mapped(channel)) / 255.0);
                }
            }
        }
        Ok(())
    }

    fn read_converted(
        &self,
        transform: &ColorTransform,
        samples: &[Sample],
        stored: StoredPixels,
        units: &mut [UnitRgba],
    ) {
        // The channels of linear RGB are independent, so NaN and infinity stay in their own
        // channel. In any other space, a NaN sample makes all three channels of float output NaN.
        let is_by_channel = matches!(transform, ColorTransform::Space(Space::LinearRgb));
        let read = if is_by_channel { Sample::read_unit } else { Sample::read_finite };
        for (pixel, color) in stored.pixels().zip(&mut *units) {
            *color = Components::default();
            color.iter_mut().zip(samples).for_each(|(part, &sample)| *part = read(sample, pixel));
        }
        transform.apply_exactly(units);
        if self.format == PixelFormat::RgbaFloat && !is_by_channel {
            for (pixel, unit) in stored.pixels().zip(units) {
                if samples
                    .iter()
                    .any(|sample| sample.is_float() && sample.read_unit(pixel).is_nan())
                {
                    unit[..3].fill(f64::NAN);
                }
            }
        }
    }
}

/// Stored pixels that each take a whole number of bytes.
#[derive(Clone, Copy)]
struct StoredPixels<'a> {
    bytes: &'a [u8],
    pixel_len: usize,
}

impl<'a> StoredPixels<'a> {
    fn pixels(self) -> impl Iterator<Item = &'a [u8]> {
        self.bytes.chunks_exact(self.pixel_len)
    }

    /// Reads `sample` from each stored pixel, and calls `store` with the matching output pixel and
    /// the sample's value.
    fn for_each(self, sample: Sample, units: &mut [UnitRgba], store: impl Fn(&mut UnitRgba, f64)) {
        let pairs = self.pixels().zip(units);
        if let Sample::Bits { .. } = sample {
            // A bit field is first widened to 8 bits by repeating its bits, as Plan 9 does.
            let level = |pixel| f64::from(sample.read_u8(pixel)) / 255.0;
            return pairs.for_each(|(pixel, unit)| store(unit, level(pixel)));
        }
        specialised!(sample, pairs.for_each(|(pixel, unit)| store(unit, sample.read_unit(pixel))));
    }
}

fn straighten(kind: AlphaKind, units: &mut [UnitRgba]) {
    for [color @ .., alpha] in units {
        match kind {
            AlphaKind::Straight => {}
            AlphaKind::Opacity => *alpha = 1.0 - *alpha,
            AlphaKind::Premultiplied if *alpha == 0.0 => color.fill(0.0),
            AlphaKind::Premultiplied => *color = color.map(|part| (part / *alpha).min(1.0)),
        }
    }
}
