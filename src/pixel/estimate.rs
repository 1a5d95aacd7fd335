//! Converts colours by tables and in single precision, several times as fast as [`general`].
//!
//! A pixel that comes out too near the border between two levels for that precision is given to
//! [`general`] after all, so that the result is the same.

use std::sync::Arc;

use super::color::{BATCH, FastStep, FastTransform, LevelTable, Planes};
use super::{Color, Layout, Rgba, Sample, general};

/// For each entry of a table, a frame needs so many pixels to repay making it.
const PIXELS_PER_ENTRY: u64 = 4;
/// And so many to repay what does not depend on the depth, such as copying a profile's table.
const MIN_PIXELS: u64 = 128 * 128;
/// Single precision would be too coarse for the differences between larger components.
const MAX_COMPONENT: f64 = 2.0;

/// Longer pixels, which have many meta channels, are converted exactly. One less than a power of two.
const MAX_PIXEL_LEN: usize = 63;

/// A batch of stored pixels, with room to read a word at each.
type Batch = [u8; BATCH * (MAX_PIXEL_LEN + 1)];

pub(super) struct Estimator {
    /// The bits of a sample, among the 16 that are read at its offset.
    mask: u16,
    inputs: Vec<ComponentInput>,
    steps: Vec<FastStep>,
    levels: &'static LevelTable,
}

/// A sample's offset in a pixel, and what the transform's curve makes of that sample.
///
/// The table is indexed by the two bytes at the offset, low byte first. So no bytes have to be swapped.
struct ComponentInput {
    offset: usize,
    table: Arc<CurveTable>,
}

type CurveTable = [f32; 1 << 16];

impl Estimator {
    /// Nothing unless the layout has a fast transform and samples of 8 or 16 bits, and there are enough `pixels`.
    pub(super) fn new(layout: &Layout, pixels: u64) -> Option<Self> {
        let Color::Converted(samples, transform) = &layout.color else { return None };
        let (_, sample_kind) = split_offset(*samples.first()?)?;
        let bits = sample_kind.width();
        if !(3..=4).contains(&samples.len())
            || bits > 16
            || layout.bits_per_pixel > 8 * MAX_PIXEL_LEN
            || pixels < MIN_PIXELS.max(PIXELS_PER_ENTRY << bits)
        {
            return None;
        }
        let FastTransform { curve, steps } = transform.fast_transform()?;
        let mut inputs = Vec::<ComponentInput>::new();
        for (index, &sample) in samples.iter().enumerate() {
            let (offset, ..) = split_offset(sample).filter(|&(_, kind)| kind == sample_kind)?;
            let mut table = table_of(sample_kind, |value| curve(index, value)).try_into().ok()?;
            // Most profiles have one curve for all, and one table stays in the cache.
            if let Some(same) = inputs.iter().find(|input| input.table == table) {
                table = Arc::clone(&same.table);
            }
            inputs.push(ComponentInput { offset, table });
        }
        Some(Self { mask: u16::MAX >> (16 - bits), inputs, steps, levels: LevelTable::get() })
    }

    pub(super) fn convert(&self, layout: &Layout, stored: &[u8], rgba: &mut [Rgba]) {
        let pixel_len = layout.bits_per_pixel / 8;
        let mut planes = Planes::default();
        let mut batch = [0; size_of::<Batch>()];
        for (stored, rgba) in stored.chunks(BATCH * pixel_len).zip(rgba.chunks_mut(BATCH)) {
            batch[..stored.len()].copy_from_slice(stored);
            self.look_up(&batch, pixel_len, rgba.len(), &mut planes);
            self.steps.iter().for_each(|step| step.apply(&mut planes));
            self.levels.encode(&mut planes, rgba);
        }
        redo_exactly(layout, stored, rgba);
        general::convert_alpha(layout, stored, rgba);
    }

    /// Fills `planes` from the first `count` pixels of `batch`.
    fn look_up(&self, batch: &Batch, pixel_len: usize, count: usize, Planes(planes): &mut Planes) {
        // `& MAX_PIXEL_LEN`, `% BATCH` and `min(BATCH)` change no value here. They let the compiler
        // drop every bounds check in the loop.
        let pixel_len = pixel_len & MAX_PIXEL_LEN;
        let mask = self.mask;
        let input = |index: usize| {
            let ComponentInput { offset, table } = &self.inputs[index];
            (offset & MAX_PIXEL_LEN, &**table)
        };
        let value = |(offset, table): (usize, &CurveTable), at: usize| {
            let bytes = batch[at % BATCH * pixel_len + offset..].first_chunk();
            table[usize::from(u16::from_le_bytes(*bytes.unwrap_or(&[0; 2])) & mask)]
        };
        let first = input(0);
        let second = input(1);
        let third = input(2);
        #[expect(
            clippy::needless_range_loop,
            reason = "the index is for the batch and three planes"
        )]
        for at in 0..count.min(BATCH) {
            planes[0][at] = value(first, at);
            planes[1][at] = value(second, at);
            planes[2][at] = value(third, at);
        }
        if self.inputs.len() == 4 {
            let fourth = input(3);
            (0..count.min(BATCH)).for_each(|at| planes[3][at] = value(fourth, at));
        }
    }
}

/// A sample's offset, and the same kind of sample at offset 0.
fn split_offset(sample: Sample) -> Option<(usize, Sample)> {
    match sample {
        Sample::U8 { offset } => Some((offset, Sample::byte(0))),
        Sample::Wide { offset, kind, order } => {
            Some((offset, Sample::Wide { offset: 0, kind, order }))
        }
        Sample::Bits { .. } => None,
    }
}

/// It has room for any word, so that looking one up needs no check.
fn table_of(sample_kind: Sample, curve: impl Fn(f64) -> f64) -> Arc<[f32]> {
    let mut table = vec![0.0; 1 << 16];
    for (bits, entry) in (0_u32..1 << sample_kind.width()).zip(&mut table) {
        let value = curve(sample_kind.read_finite(&bits.to_le_bytes()));
        *entry = if value.abs() <= MAX_COMPONENT { value as f32 } else { f32::NAN };
    }
    table.into()
}

/// Converts exactly the pixels that have been left transparent.
fn redo_exactly(layout: &Layout, stored: &[u8], rgba: &mut [Rgba]) {
    let len = layout.bits_per_pixel / 8;
    let mut numbers = Vec::new();
    let mut pixels = Vec::new();
    let mut next = 0;
    while let Some(number) = next_transparent(rgba, next) {
        numbers.push(number);
        pixels.extend_from_slice(&stored[number * len..][..len]);
        next = number + 1;
    }
    let mut colors = vec![Rgba::default(); numbers.len()];
    let outcome = general::convert_color(layout, &pixels, &mut colors);
    debug_assert!(outcome.is_ok(), "direct colour has no index to be out of range");
    numbers.iter().zip(colors).for_each(|(&number, color)| rgba[number] = color);
}

fn next_transparent(rgba: &[Rgba], from: usize) -> Option<usize> {
    /// The alphas of four pixels.
    const ALPHAS: u128 = 0xff00_0000_ff00_0000_ff00_0000_ff00_0000;
    let is_opaque = |four: &&[u8; 16]| !u128::from_le_bytes(**four) & ALPHAS == 0;
    let fours = rgba[from..].as_flattened().as_chunks().0;
    let near = from + 4 * fours.iter().take_while(is_opaque).count();
    rgba[near..].iter().position(|pixel| pixel[3] == 0).map(|distance| near + distance)
}
