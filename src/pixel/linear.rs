//! Converts linear RGB to 8-bit sRGB with exact lookup tables. That is possible because each output
//! channel depends on only one sample.
//!
//! SIMD first rearranges a batch of pixels into RGBA, as either 16-bit words or `f32`s. The tables
//! are built once, from the functions that [`general`](super::general) uses.

use std::sync::LazyLock;

use super::color::{ColorTransform, Space, level, level_of_light};
use super::float::half_to_single;
use super::{AlphaKind, Color, Layout, Rgba};
use crate::simd::{self, ColorComponents, Place, Places};

/// The tables are not worth building for a frame with fewer pixels than this.
const MIN_PIXELS: u64 = 256 * 256;
const BATCH_BYTES: usize = 8 << 10;
const ENTRIES: usize = 1 << 16;

/// Returns the 8-bit level of a value that is nominally from 0 to 1.
type LevelCurve = fn(f64) -> u8;
/// The curve for colour, and the curve for alpha.
const CURVES: [LevelCurve; 2] = [level_of_light, level];

static INTEGERS: LazyLock<[WordTable; 2]> = LazyLock::new(|| CURVES.map(WordTable::of_integers));
static HALVES: LazyLock<[WordTable; 2]> = LazyLock::new(|| CURVES.map(WordTable::of_halves));
static SINGLES: LazyLock<[SingleTable; 2]> = LazyLock::new(|| CURVES.map(SingleTable::new));

pub(super) struct LinearRgb {
    places: Places,
    tables: Tables,
}

/// Each variant holds the table for colour, and then the table for alpha.
enum Tables {
    Words([&'static WordTable; 2]),
    Singles([&'static SingleTable; 2]),
}

impl LinearRgb {
    /// Returns `None` unless the layout is linear RGB that SIMD can read, and the frame has at
    /// least [`MIN_PIXELS`] pixels.
    pub(super) fn new(layout: &Layout, pixels: u64) -> Option<Self> {
        let Color::Converted(samples, ColorTransform::Space(Space::LinearRgb)) = &layout.color
        else {
            return None;
        };
        // Layouts of up to 8 bits a pixel use `Table`, which is faster.
        if pixels < MIN_PIXELS || layout.bits_per_pixel <= 8 {
            return None;
        }
        let mut places = layout.places_of(*samples.first_chunk()?, ColorComponents::Rgb)?;
        let tables = match places.samples[0]? {
            Place::Single(_) => Tables::Singles(SINGLES.each_ref()),
            Place::Half(_) => {
                // Read each half-precision float as if it were a 16-bit integer. Its raw bits index
                // the table.
                for place in places.samples.iter_mut().flatten() {
                    *place = Place::Word(place.as_half()?);
                }
                Tables::Words(match layout.alpha.map(|alpha| alpha.kind) {
                    Some(AlphaKind::Straight) => HALVES.each_ref(),
                    Some(_) => return None,
                    // SIMD fills in a missing alpha as the integer 0xffff, so alpha needs the table
                    // for integers.
                    None => [&HALVES[0], &INTEGERS[1]],
                })
            }
            _ => Tables::Words(INTEGERS.each_ref()),
        };
        Some(Self { places, tables })
    }

    /// Converts as many leading pixels as SIMD can read, and returns their count.
    pub(super) fn convert(&self, stored: &[u8], rgba: &mut [Rgba]) -> usize {
        match self.tables {
            Tables::Words(tables) => self.look_up(simd::convert_to_rgba16, tables, stored, rgba),
            Tables::Singles(tables) => {
                self.look_up(simd::convert_to_rgba_float, tables, stored, rgba)
            }
        }
    }

    /// Converts batch by batch. `gather` rearranges stored pixels into four samples of `LEN` bytes
    /// each, which are then looked up in the tables.
    fn look_up<const LEN: usize, T: LevelLookup<LEN>>(
        &self,
        gather: fn(&Places, &[u8], &mut [u8]) -> usize,
        [color, alpha]: [&T; 2],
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

/// A lookup table for a [`LevelCurve`], indexed by samples of `LEN` bytes in native byte order.
trait LevelLookup<const LEN: usize> {
    fn level(&self, sample: [u8; LEN]) -> u8;
}

/// The level for each possible 16-bit sample.
struct WordTable(Box<[u8; ENTRIES]>);

impl WordTable {
    fn of_integers(curve: LevelCurve) -> Self {
        Self(table_of(|word| curve(f64::from(word) / 65535.0)))
    }

    fn of_halves(curve: LevelCurve) -> Self {
        Self(table_of(|word| curve(half_to_single(word).into())))
    }
}

impl LevelLookup<2> for WordTable {
    #[inline]
    fn level(&self, sample: [u8; 2]) -> u8 {
        self.0[usize::from(u16::from_ne_bytes(sample))]
    }
}

/// The level for any `f32`. The table has an entry for each *cell*: the floats that share their
/// high 16 bits. A cell is so narrow that the level rises at most once in it.
///
/// An entry's high 16 bits are the cell's first level. A lookup adds the float's low 16 bits to the
/// entry, whose low bits are chosen so that the sum carries exactly where the level rises. The cell
/// that holds infinity and NaNs "rises" too: the carry wraps 255 to 0, the level of NaN.
struct SingleTable(Box<[u32; ENTRIES]>);

impl SingleTable {
    fn new(curve: LevelCurve) -> Self {
        Self(table_of(|high| {
            let level_at = |low: u32| curve(f32::from_bits(u32::from(high) << 16 | low).into());
            let first = level_at(0);
            // Binary search for the last float in the cell that still has the cell's first level.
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
