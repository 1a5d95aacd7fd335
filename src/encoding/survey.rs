//! A first pass over every pixel, to learn which pixel layouts ([`Packing`]s) would lose nothing.

use super::ColorSet;
use super::packing::{Bits, Packing, Rgb, Tone, over};
use crate::PixelFormat;
use crate::pixel::Rgba;

pub(crate) struct Survey {
    /// Whether the format stores premultiplied colours. If so, colours are premultiplied before
    /// they are surveyed.
    premultiplies: bool,
    /// For each of red, green, blue and alpha, which of the 256 levels occur in the picture.
    levels: [[bool; 256]; 4],
    is_gray: bool,
    /// Whether any pixel with 16-bit or float samples is not opaque. This needs its own flag, since
    /// such pixels are not recorded in `levels`.
    has_deep_alpha: bool,
    /// The distinct pixels, with their alpha.
    pixels: ColorSet,
    /// The distinct colours that would be stored, without alpha.
    tones: ColorSet,
}

impl Survey {
    pub(super) fn new(premultiplies: bool) -> Self {
        let levels = [[false; 256]; 4];
        Self {
            premultiplies,
            levels,
            is_gray: true,
            has_deep_alpha: false,
            pixels: ColorSet::new(),
            tones: ColorSet::new(),
        }
    }

    pub(super) fn include(&mut self, pixels: &[Rgba]) {
        let mut latest = None;
        for &pixel @ [red, green, blue, alpha] in pixels {
            if latest.replace(pixel) == Some(pixel) || !self.pixels.insert(pixel) {
                continue;
            }
            let [red, green, blue] =
                if self.premultiplies { over(pixel, [0; 3]) } else { [red, green, blue] };
            for (occurs, level) in self.levels.iter_mut().zip([red, green, blue, alpha]) {
                occurs[usize::from(level)] = true;
            }
            self.is_gray &= red == green && green == blue;
            self.tones.insert([red, green, blue, 0]);
        }
    }

    /// Surveys pixels of 16-bit or float samples. For such a picture, only
    /// [`is_gray`](Self::is_gray) and [`is_opaque`](Self::is_opaque) are meaningful.
    pub(super) fn include_deep(&mut self, format: PixelFormat, pixels: &[u8]) {
        self.is_gray = self.is_gray && format.are_gray(pixels);
        self.has_deep_alpha = self.has_deep_alpha || !format.are_opaque(pixels);
    }

    pub(crate) fn is_gray(&self) -> bool {
        self.is_gray
    }

    pub(crate) fn is_opaque(&self) -> bool {
        !self.has_deep_alpha && !self.levels[3][..255].contains(&true)
    }

    /// Returns the picture's colours without alpha, in ascending order, or `None` if there are more
    /// than 256.
    pub(crate) fn palette(&self) -> Option<Vec<Rgb>> {
        let mut palette = Vec::new();
        for &[rgb @ .., _] in self.tones.colors()? {
            palette.insert(palette.partition_point(|other| *other < rgb), rgb);
        }
        Some(palette)
    }

    /// The picture's distinct pixels, with their alpha.
    pub(crate) fn pixels(&self) -> &ColorSet {
        &self.pixels
    }

    /// Whether `packing` holds the picture exactly, apart from any rounding by premultiplied alpha.
    pub(crate) fn fits(&self, packing: &Packing) -> bool {
        let keeps_tone = match &packing.tone {
            &(Tone::Gray(bits) | Tone::Ink(bits)) => self.is_gray && self.channel_fits(0, bits),
            Tone::Rgb(fields) => (0..).zip(fields).all(|(at, &bits)| self.channel_fits(at, bits)),
            Tone::Indexed(_, offered) => {
                self.palette().is_some_and(|used| used.iter().all(|color| offered.contains(color)))
            }
        };
        keeps_tone && packing.alpha.map_or(self.is_opaque(), |bits| self.channel_fits(3, bits))
    }

    fn channel_fits(&self, channel: usize, bits: Bits) -> bool {
        let mut missing = self.levels[channel];
        bits.levels().for_each(|level| missing[usize::from(level)] = false);
        !missing.contains(&true)
    }
}
