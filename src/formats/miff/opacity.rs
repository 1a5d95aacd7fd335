//! Guesses whether an RLE frame holds opacity (0 is opaque) where the header implies alpha.
//!
//! Old writers store opacity and new ones store alpha, with the same header and the same data
//! length. So only the picture's content can tell them apart.

use crate::Result;
use crate::input::Input;
use crate::raster::{CountPosition, Overrun, Raster, Runs};

/// "Nearly all" pixels are transparent if there are at least this many pixels for each visible one.
const PIXELS_PER_VISIBLE_PIXEL: u64 = 10;
/// How many distinct colours the transparent pixels need to count as a hidden picture. The
/// transparent background of a logo often has two or three. The minimum does not apply if no pixel
/// is visible.
const MIN_HIDDEN_COLORS: usize = 16;
/// The frame is taken to hold alpha as soon as the colour changes among visible pixels exceed those
/// among transparent pixels by this margin.
const MAX_EXTRA_DETAIL: u64 = 256;
/// How many pixels are read between two checks of whether to stop early.
const STEP: u64 = 256;

/// Whether reading the frame as alpha would hide a picture: nearly all pixels would be transparent,
/// although their colours vary. Each pixel ends in `alpha_len` bytes of alpha. Reading stops early
/// once too much is visible.
pub(super) fn hides_a_picture(
    raster: &Raster,
    alpha_len: usize,
    input: &mut Input,
) -> Result<bool> {
    let pixel_len = raster.bits_per_pixel / 8;
    let mut runs = Runs::new(raster, pixel_len, CountPosition::Last, Overrun::PictureIsClipped);
    let total = raster.area().count();
    let mut tally = Tally::default();
    while tally.pixels < total {
        let step = STEP.min(total - tally.pixels) as usize;
        runs.visit(input, step, |pixel, count| tally.add(pixel, alpha_len, count))?;
        let shows_much = tally.visible_pixels > total / PIXELS_PER_VISIBLE_PIXEL;
        let shows_detail = tally.visible_changes > tally.hidden_changes + MAX_EXTRA_DETAIL;
        if shows_much || shows_detail {
            return Ok(false);
        }
    }
    // Rule out a logo on a transparent background, which has more detail in its visible pixels than
    // in its transparent ones.
    let hides_detail = tally.hidden_changes > tally.visible_changes;
    Ok(hides_detail
        && (tally.visible_pixels == 0 || tally.hidden_colors.len() >= MIN_HIDDEN_COLORS))
}

#[derive(Default)]
struct Tally {
    pixels: u64,
    visible_pixels: u64,
    /// How often a visible pixel differs from the visible pixel before it.
    visible_changes: u64,
    last_visible: Vec<u8>,
    /// How often a transparent pixel differs from the transparent pixel before it.
    hidden_changes: u64,
    last_hidden: Vec<u8>,
    /// The distinct values of transparent pixels, up to [`MIN_HIDDEN_COLORS`] of them.
    hidden_colors: Vec<Vec<u8>>,
}

impl Tally {
    fn add(&mut self, pixel: &[u8], alpha_len: usize, count: usize) {
        self.pixels += count as u64;
        let is_visible = pixel[pixel.len() - alpha_len..].iter().any(|&byte| byte > 0);
        let (changes, last) = if is_visible {
            self.visible_pixels += count as u64;
            (&mut self.visible_changes, &mut self.last_visible)
        } else {
            let colors = &mut self.hidden_colors;
            if colors.len() < MIN_HIDDEN_COLORS && colors.iter().all(|color| color != pixel) {
                colors.push(pixel.into());
            }
            (&mut self.hidden_changes, &mut self.last_hidden)
        };
        if last != pixel {
            *changes += u64::from(!last.is_empty());
            pixel.clone_into(last);
        }
    }
}
