//! Linear RGB to 8-bit sRGB by tables, which is possible since each channel depends on one sample.
//!
//! SIMD first brings a batch of pixels into one of two layouts: 16-bit integers, or singles. The
//! tables for those layouts are made once, from the functions that [`general`](super::general) uses.

use std::sync::LazyLock;

use super::color::{ColorTransform, Space, level, level_of_light};
use super::{Color, Layout, Rgba};
use crate::simd::{self, Model, Places};

/// A frame needs this many pixels to repay making the tables.
const MIN_PIXELS: u64 = 256 * 256;
const BATCH_BYTES: usize = 8 << 10;
const ENTRIES: usize = 1 << 16;

static WORD_TABLES: LazyLock<[WordTable; 2]> = LazyLock::new(|| CURVES.map(WordTable::new));
static SINGLE_TABLES: LazyLock<[SingleTable; 2]> = LazyLock::new(|| CURVES.map(SingleTable::new));

/// Gives the 8-bit level of a value that is nominally from 0 to 1.
type Curve = fn(f64) -> u8;
/// The curves of colour and of alpha.
const CURVES: [Curve; 2] = [level_of_light, level];

pub(super) struct LinearRgb {
    places: Places,
    has_floats: bool,
}

impl LinearRgb {
    /// Gives nothing unless the layout is linear RGB that SIMD can read, and there are enough `pixels`.
    pub(super) fn new(layout: &Layout, pixels: u64) -> Option<Self> {
        let Color::Converted(samples, ColorTransform::Space(Space::LinearRgb)) = &layout.color
        else {
            return None;
        };
        let places = layout.places_of(*samples.first_chunk()?, Model::Rgb)?;
        // Layouts of up to 8 bits a pixel use `Table`, which is faster.
        let is_worthwhile = pixels >= MIN_PIXELS && layout.bits_per_pixel > 8;
        is_worthwhile.then_some(Self { places, has_floats: samples[0].is_float() })
    }

    /// Converts the first pixels, and returns how many.
    pub(super) fn convert(&self, stored: &[u8], rgba: &mut [Rgba]) -> usize {
        if self.has_floats {
            self.convert_through(simd::convert_to_rgba_float, &SINGLE_TABLES, stored, rgba)
        } else {
            self.convert_through(simd::convert_to_rgba16, &WORD_TABLES, stored, rgba)
        }
    }

    /// `gather` makes pixels of four samples, each of `LEN` bytes.
    fn convert_through<const LEN: usize, T: LevelLookup<LEN>>(
        &self,
        gather: fn(&Places, &[u8], &mut [u8]) -> usize,
        [color, alpha]: &[T; 2],
        stored: &[u8],
        rgba: &mut [Rgba],
    ) -> usize {
        let mut batch = [0; BATCH_BYTES];
        let mut done = 0;
        loop {
            let room = &mut batch[..BATCH_BYTES.min((rgba.len() - done) * 4 * LEN)];
            let count = gather(&self.places, &stored[done * self.places.len..], room);
            if count == 0 {
                return done;
            }
            let pixels = room.as_chunks().0.as_chunks().0;
            for (target, &[r, g, b, a]) in rgba[done..][..count].iter_mut().zip(pixels) {
                *target = [color.level(r), color.level(g), color.level(b), alpha.level(a)];
            }
            done += count;
        }
    }
}

/// A table of a [`Curve`], for samples of `LEN` bytes in the machine's order.
trait LevelLookup<const LEN: usize> {
    fn level(&self, sample: [u8; LEN]) -> u8;
}

/// The level of each 16-bit integer.
struct WordTable(Box<[u8; ENTRIES]>);

impl WordTable {
    fn new(curve: Curve) -> Self {
        Self(table_of(|word| curve(f64::from(word) / 65535.0)))
    }
}

impl LevelLookup<2> for WordTable {
    #[inline]
    fn level(&self, sample: [u8; 2]) -> u8 {
        self.0[usize::from(u16::from_ne_bytes(sample))]
    }
}

/// Has an entry for each *cell* of singles that share their high 16 bits. A cell is so narrow that
/// the level rises at most once in it.
///
/// An entry's high half is the cell's first level. Its low half is chosen so that adding the single's
/// low 16 bits carries into the high half exactly where the level rises. The cell of infinity
/// "rises" too: from 255, the carry wraps to the 0 that NaN gives.
struct SingleTable(Box<[u32; ENTRIES]>);

impl SingleTable {
    fn new(curve: Curve) -> Self {
        Self(table_of(|high| {
            let level_at = |low: u32| curve(f32::from_bits(u32::from(high) << 16 | low).into());
            let first = level_at(0);
            // Finds the last single that has the first level, a bit at a time.
            let mut last = 0xffff;
            if level_at(last) != first {
                last = (0..16).rev().fold(0, |low, bit| {
                    if level_at(low | 1 << bit) == first { low | 1 << bit } else { low }
                });
            }
            u32::from(first) << 16 | (0xffff - last)
        }))
    }
}

impl LevelLookup<4> for SingleTable {
    #[inline]
    fn level(&self, sample: [u8; 4]) -> u8 {
        let bits = u32::from_ne_bytes(sample);
        ((self.0[bits as usize >> 16] + (bits & 0xffff)) >> 16) as u8
    }
}

#[expect(clippy::unnecessary_box_returns, reason = "the table is too large for a small stack")]
fn table_of<T>(entry: impl Fn(u16) -> T) -> Box<[T; ENTRIES]> {
    let entries: Vec<T> = (0..=u16::MAX).map(entry).collect();
    entries.try_into().unwrap_or_else(|_| unreachable!("there is an entry for each word"))
}
