//! Packs 8-bit RGBA into stored rows, for all formats.

use std::ops::AddAssign;

use super::Reduction;
use super::diffusion::Diffusion;
use super::nearest::{Levels, Nearest};
use super::packing::{Packing, Rgb, over};
use super::survey::Survey;
use crate::pixel::{Rgba, unpremultiply};
use crate::raster::Raster;

pub(super) struct Packer {
    raster: Raster,
    tone: Nearest,
    alpha: AlphaEncoder,
    padding: u32,
    diffusion: Option<Diffusion>,
    /// The current row, as one integer for each pixel.
    words: Vec<u32>,
    /// The current row, as it is stored.
    stored: Vec<u8>,
    /// Whether every pixel is known to decode to its original value.
    is_exact: bool,
    pub(super) changes: Changes,
}

/// Counts of the pixels that will not decode to their original values, by cause.
#[derive(Clone, Copy, Default)]
pub(crate) struct Changes {
    /// Pixels whose colour or alpha the channels cannot hold exactly.
    pub(crate) reduced: u64,
    /// Pixels that are not opaque, and were composed over the background for lack of an alpha
    /// channel.
    pub(crate) flattened: u64,
    /// Pixels that differ only by the rounding of premultiplied alpha.
    pub(crate) premultiplied: u64,
}

impl AddAssign for Changes {
    fn add_assign(&mut self, more: Self) {
        self.reduced += more.reduced;
        self.flattened += more.flattened;
        self.premultiplied += more.premultiplied;
    }
}

enum AlphaEncoder {
    Flattened { background: Rgb },
    Straight(Levels),
    Premultiplied(Levels),
}

impl Packer {
    pub(super) fn new(
        packing: Packing,
        raster: Raster,
        premultiplies: bool,
        Reduction { dither, background }: Reduction,
        survey: &Survey,
    ) -> Self {
        let is_exact = survey.fits(&packing) && (survey.is_opaque() || !premultiplies);
        let alpha = match packing.alpha.map(Levels::new) {
            None => AlphaEncoder::Flattened { background },
            Some(levels) if premultiplies => AlphaEncoder::Premultiplied(levels),
            Some(levels) => AlphaEncoder::Straight(levels),
        };
        let width = raster.width as usize;
        Self {
            raster,
            tone: Nearest::new(packing.tone),
            alpha,
            padding: packing.padding,
            diffusion: dither.then(|| Diffusion::new(width)),
            words: vec![0; width],
            stored: vec![0; raster.stride as usize],
            is_exact,
            changes: Changes::default(),
        }
    }

    /// Packs a row, and returns its stored bytes. Rows must be passed in order, from the top.
    pub(super) fn pack(&mut self, row: &[Rgba]) -> &[u8] {
        if let Some(diffusion) = &mut self.diffusion {
            for nth in 0..row.len() {
                let x = diffusion.column(nth);
                let (alpha_bits, color, ceiling) = self.alpha.split(row[x]);
                let target = diffusion.adjust(x, self.tone.target(color), ceiling);
                let (tone_bits, stored) = self.tone.find(target, ceiling);
                diffusion.spread(x, target, stored);
                self.changes += self.alpha.count_changes(row[x], color, stored, ceiling);
                self.words[x] = tone_bits | alpha_bits | self.padding;
            }
            diffusion.next_row();
        } else if self.is_exact {
            self.find_words::<false>(row);
        } else {
            self.find_words::<true>(row);
        }
        self.store();
        &self.stored
    }

    /// Fills `words` from `row`, without dithering. If `COUNTS` is true, also counts the pixels
    /// that change. Counting takes 50% longer, so it is skipped when no pixel can change.
    fn find_words<const COUNTS: bool>(&mut self, row: &[Rgba]) {
        let mut latest = None;
        let mut latest_word = 0;
        let mut change = Changes::default();
        for (word, &pixel) in self.words.iter_mut().zip(row) {
            if latest.replace(pixel) != Some(pixel) {
                let (alpha_bits, color, ceiling) = self.alpha.split(pixel);
                let (tone_bits, stored) = self.tone.find(self.tone.target(color), ceiling);
                latest_word = tone_bits | alpha_bits | self.padding;
                if COUNTS {
                    change = self.alpha.count_changes(pixel, color, stored, ceiling);
                }
            }
            self.changes += change;
            *word = latest_word;
        }
    }

    fn store(&mut self) {
        match self.raster.bits_per_pixel {
            8 => store_bytes::<1>(&self.words, &mut self.stored),
            16 => store_bytes::<2>(&self.words, &mut self.stored),
            24 => store_bytes::<3>(&self.words, &mut self.stored),
            32 => store_bytes::<4>(&self.words, &mut self.stored),
            depth => {
                self.stored.fill(0);
                for (x, &word) in (0..).zip(&self.words) {
                    let bit = self.raster.bit_in_row(x) as usize;
                    self.stored[bit / 8] |= (word as u8) << (8 - depth - bit % 8);
                }
            }
        }
    }
}

fn store_bytes<const LEN: usize>(words: &[u32], stored: &mut [u8]) {
    for (bytes, word) in stored.as_chunks_mut::<LEN>().0.iter_mut().zip(words) {
        bytes.copy_from_slice(&word.to_le_bytes()[..LEN]);
    }
}

impl AlphaEncoder {
    /// Returns how storing one pixel changes it, as counts of 0 or 1. `color` and `ceiling` come
    /// from [`split`](Self::split), and `stored` is the colour that was stored for `color`.
    #[inline]
    fn count_changes(&self, pixel: Rgba, color: Rgb, stored: Rgb, ceiling: u8) -> Changes {
        let is_reduced = stored != color;
        let mut change = Changes { reduced: is_reduced.into(), ..Changes::default() };
        match self {
            _ if pixel[3] == u8::MAX => {}
            Self::Straight(_) => {}
            Self::Flattened { .. } => change.flattened = 1,
            Self::Premultiplied(_) if is_reduced || ceiling != pixel[3] => change.reduced = 1,
            Self::Premultiplied(_) => {
                let mut read_back = [stored[0], stored[1], stored[2], ceiling];
                unpremultiply(&mut read_back);
                change.premultiplied = (read_back != pixel).into();
            }
        }
        change
    }

    /// Splits a pixel into:
    ///
    /// - the alpha bits to store;
    /// - the colour to store, after any premultiplying or composing over the background;
    /// - the *ceiling*, the maximum level that a component of that colour may have.
    #[inline]
    fn split(&self, pixel @ [red, green, blue, alpha]: Rgba) -> (u32, Rgb, u8) {
        match self {
            Self::Flattened { background } => (0, over(pixel, *background), u8::MAX),
            Self::Straight(levels) => (levels.find(alpha, u8::MAX).0, [red, green, blue], u8::MAX),
            Self::Premultiplied(levels) => {
                // Premultiply by the quantised alpha, not the original, since a reader divides by
                // the quantised alpha.
                let (bits, alpha) = levels.find(alpha, u8::MAX);
                (bits, over([red, green, blue, alpha], [0; 3]), alpha)
            }
        }
    }
}
