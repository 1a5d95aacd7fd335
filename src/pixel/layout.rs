//! What the bits of a stored pixel mean.

use super::{Palette, Rgba, Sample};
use crate::pixel::color::{ColorTransform, Space};
use crate::simd::{ColorComponents, Places};

/// How a stored pixel encodes its colour and alpha.
#[derive(Clone)]
pub(crate) struct Layout {
    /// 1, 2, 4 or a multiple of 8. Below 8, the leftmost pixel takes a byte's highest bits.
    pub(crate) bits_per_pixel: usize,
    pub(crate) color: Color,
    pub(crate) alpha: Option<Alpha>,
}

impl Layout {
    /// Returns the layout in the form that the SIMD kernels take. Returns `None` unless the colour
    /// is grey, sRGB or CMYK, and SIMD can read every sample.
    pub(super) fn places(&self) -> Option<Places> {
        match &self.color {
            Color::Gray(sample) => self.places_of([*sample; 3], ColorComponents::Rgb),
            Color::Rgb(samples) => self.places_of(*samples, ColorComponents::Rgb),
            Color::Converted(samples, ColorTransform::Space(Space::Cmyk)) => {
                let black = match samples.get(3) {
                    Some(sample) => Some(sample.place()?),
                    None => None,
                };
                self.places_of(*samples.first_chunk()?, ColorComponents::Cmyk { black })
            }
            _ => None,
        }
    }

    /// Returns the [`Places`] of three colour samples and of the layout's alpha. Returns `None` if
    /// SIMD cannot read one of them, or if a pixel is smaller than a byte.
    pub(super) fn places_of(
        &self,
        [first, second, third]: [Sample; 3],
        model: ColorComponents,
    ) -> Option<Places> {
        let (alpha, kind) = match self.alpha {
            Some(Alpha { sample, kind }) => (Some(sample.place()?), kind),
            // A missing alpha is read as 0, which inverts to opaque.
            None => (None, AlphaKind::Opacity),
        };
        (self.bits_per_pixel >= 8).then_some(Places {
            len: self.bits_per_pixel / 8,
            samples: [Some(first.place()?), Some(second.place()?), Some(third.place()?), alpha],
            model,
            inverts_alpha: kind == AlphaKind::Opacity,
            is_premultiplied: kind == AlphaKind::Premultiplied,
        })
    }
}

/// The samples that hold a pixel's colour, and what they mean.
#[derive(Clone)]
pub(crate) enum Color {
    /// 0 is black.
    Gray(Sample),
    Rgb([Sample; 3]),
    /// Up to four components that need converting to sRGB. A component without a sample is 0.
    Converted(Vec<Sample>, ColorTransform),
    /// Grey with its contrast stretched: the frame's lowest value is black and its highest is
    /// white.
    Stretched(Sample, Span),
    Indexed(Sample, Palette),
    /// A colour whose red, green and blue are each looked up separately, in the same channel of a
    /// 256-entry palette.
    Mapped(Box<Color>, Vec<Rgba>),
}

impl Color {
    /// Returns the samples that the colour is read from.
    pub(crate) fn samples(&self) -> &[Sample] {
        match self {
            Self::Gray(sample) | Self::Stretched(sample, _) | Self::Indexed(sample, _) => {
                std::slice::from_ref(sample)
            }
            Self::Rgb(samples) => samples,
            Self::Converted(samples, _) => samples,
            Self::Mapped(color, _) => color.samples(),
        }
    }

    /// Converts a few fixed colours to sRGB. Comparing the results distinguishes one colour space
    /// or profile from another.
    pub(crate) fn signature(&self) -> Vec<f64> {
        let mut probes =
            [[0.8, 0.3, 0.2, 0.1], [0.2, 0.7, 0.4, 0.5], [0.1, 0.2, 0.9, 0.0], [0.05; 4]];
        if let Self::Converted(_, transform) = self {
            transform.apply_exactly(&mut probes);
        }
        probes.as_flattened().into()
    }

    /// Whether the samples, or the palette entries that they index, need converting to sRGB.
    pub(crate) fn is_converted(&self) -> bool {
        match self {
            Self::Gray(_) | Self::Rgb(_) => false,
            Self::Converted(..) | Self::Stretched(..) => true,
            Self::Indexed(_, palette) => {
                palette.stored.as_deref().is_some_and(|(layout, _)| layout.color.is_converted())
            }
            Self::Mapped(color, _) => color.is_converted(),
        }
    }

    /// Removes the conversion to sRGB, so that the stored components are read directly as red,
    /// green and blue. This affects only a colour with three components, or a palette of such
    /// colours.
    pub(crate) fn unconverted(self) -> Self {
        match self {
            Self::Converted(ref samples, _) => samples[..].try_into().map_or(self, Self::Rgb),
            Self::Indexed(index, Palette { stored: Some(stored), .. }) => {
                let (Layout { bits_per_pixel, color, .. }, entries) = *stored;
                Self::Indexed(
                    index,
                    Palette::read(&entries, bits_per_pixel / 8, color.unconverted()),
                )
            }
            _ => self,
        }
    }
}

/// The lowest and highest finite values of a channel.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    low: f64,
    high: f64,
}

impl Span {
    /// The span before any value is included. A format's reader puts this in the layout, and the
    /// decoder then scans the frame for the real span before converting it.
    pub(crate) const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    pub(crate) fn include(&mut self, value: f64) {
        if value.is_finite() {
            *self = Self { low: self.low.min(value), high: self.high.max(value) };
        }
    }

    /// Returns the position of `value` in the span, from 0 to 1. Returns 0.5 if the span is empty
    /// or is a single value.
    pub(super) fn fraction(self, value: f64) -> f64 {
        if self.high > self.low { (value - self.low) / (self.high - self.low) } else { 0.5 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Alpha {
    pub(crate) sample: Sample,
    pub(crate) kind: AlphaKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AlphaKind {
    /// 0 is transparent.
    Straight,
    /// 0 is transparent, and the colour has been multiplied by alpha.
    Premultiplied,
    /// Straight alpha where 0 is opaque. ImageMagick calls this opacity.
    Opacity,
}
