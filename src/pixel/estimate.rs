//! Converts colours by tables and in single precision, several times as fast as [`general`].
//!
//! A pixel that comes out too near the border between two levels for that precision is given to
//! [`general`] after all, so that the result is the same.

use std::slice::ChunksExact;
use std::sync::Arc;

use super::color::{BATCH, LevelTable, Planes, Route, Step};
use super::{ByteOrder, Color, Layout, Rgba, Sample, general};

/// For each entry of a table, a frame needs so many pixels to repay making it.
const PIXELS_PER_ENTRY: u64 = 4;
/// And so many to repay what does not depend on the depth, such as copying a profile's table.
const FEWEST_PIXELS: u64 = 128 * 128;
/// Single precision would be too coarse for the differences between larger components.
const LARGEST_COMPONENT: f64 = 2.0;

pub(super) struct Estimator {
    /// Of the samples, unless they are bytes.
    order: Option<ByteOrder>,
    inputs: Vec<Input>,
    steps: Vec<Step>,
    levels: &'static LevelTable,
}

/// A sample's place among those of a pixel, and what a route's curve makes of its bits.
struct Input {
    place: usize,
    table: Arc<[f32; 1 << 16]>,
}

impl Estimator {
    /// Nothing unless the layout has a route and samples of 8 or 16 bits, and there are enough `pixels`.
    pub(super) fn new(layout: &Layout, pixels: u64) -> Option<Self> {
        let Color::Converted(samples, conversion) = &layout.color else { return None };
        let (_, order, alone) = parts_of(*samples.first()?)?;
        let bits = alone.width();
        if !(3..=4).contains(&samples.len())
            || bits > 16
            || !layout.bits_per_pixel.is_multiple_of(bits)
            || pixels < FEWEST_PIXELS.max(PIXELS_PER_ENTRY << bits)
        {
            return None;
        }
        let Route { curve, steps } = conversion.route()?;
        let mut inputs = Vec::<Input>::new();
        for (index, &sample) in samples.iter().enumerate() {
            let (offset, ..) = parts_of(sample).filter(|&(offset, own_order, own)| {
                (own_order, own) == (order, alone) && (8 * offset).is_multiple_of(bits)
            })?;
            let mut table = table_of(alone, |value| curve(index, value)).try_into().ok()?;
            // Most profiles have one curve for all, and one table stays in the cache.
            if let Some(twin) = inputs.iter().find(|input| input.table == table) {
                table = Arc::clone(&twin.table);
            }
            inputs.push(Input { place: 8 * offset / bits, table });
        }
        Some(Self { order, inputs, steps, levels: LevelTable::get() })
    }

    pub(super) fn convert(&self, layout: &Layout, stored: &[u8], rgba: &mut [Rgba]) {
        let pixel_len = layout.bits_per_pixel / 8;
        let count = pixel_len / if self.order.is_some() { 2 } else { 1 };
        let (mut planes, mut samples) = (Planes::default(), Vec::new());
        for (stored, rgba) in stored.chunks(BATCH * pixel_len).zip(rgba.chunks_mut(BATCH)) {
            self.read_samples(stored, &mut samples);
            match &self.inputs[..] {
                [a, b, c] => look_up([a, b, c], samples.chunks_exact(count), &mut planes),
                [a, b, c, d] => look_up([a, b, c, d], samples.chunks_exact(count), &mut planes),
                _ => unreachable!("a colour has three or four components"),
            }
            self.steps.iter().for_each(|step| step.apply(&mut planes));
            self.levels.encode(&mut planes, rgba);
        }
        settle(layout, stored, rgba);
        general::convert_alpha(layout, stored, rgba);
    }

    fn read_samples(&self, stored: &[u8], samples: &mut Vec<u16>) {
        let words = stored.as_chunks().0.iter().copied();
        samples.clear();
        match self.order {
            None => samples.extend(stored.iter().copied().map(u16::from)),
            Some(ByteOrder::Big) => samples.extend(words.map(u16::from_be_bytes)),
            Some(ByteOrder::Little) => samples.extend(words.map(u16::from_le_bytes)),
        }
    }
}

fn look_up<const COUNT: usize>(
    inputs: [&Input; COUNT],
    pixels: ChunksExact<u16>,
    planes: &mut Planes,
) {
    let inputs = inputs.map(|Input { place, table }| (*place, &**table));
    for (at, pixel) in (0..BATCH).zip(pixels) {
        for ((place, table), plane) in inputs.iter().zip(&mut planes.0) {
            plane[at] = table[usize::from(pixel[*place])];
        }
    }
}

/// A sample's offset and byte order, and the same kind of sample alone, with its low byte first.
fn parts_of(sample: Sample) -> Option<(usize, Option<ByteOrder>, Sample)> {
    match sample {
        Sample::U8 { offset } => Some((offset, None, Sample::byte(0))),
        Sample::Wide { offset, kind, order } => {
            Some((offset, Some(order), Sample::Wide { offset: 0, kind, order: ByteOrder::Little }))
        }
        Sample::Bits { .. } => None,
    }
}

/// It has room for any word, so that looking one up needs no check.
fn table_of(alone: Sample, curve: impl Fn(f64) -> f64) -> Arc<[f32]> {
    let mut table = vec![0.0; 1 << 16];
    for (bits, entry) in (0_u32..1 << alone.width()).zip(&mut table) {
        let value = curve(alone.read_finite(&bits.to_le_bytes()));
        *entry = if value.abs() <= LARGEST_COMPONENT { value as f32 } else { f32::NAN };
    }
    table.into()
}

/// Converts exactly the pixels that have been left transparent.
fn settle(layout: &Layout, stored: &[u8], rgba: &mut [Rgba]) {
    let len = layout.bits_per_pixel / 8;
    let (mut numbers, mut pixels) = (Vec::new(), Vec::new());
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
    const GROUP: usize = 8;
    let is_opaque = |group: &&[Rgba; GROUP]| {
        group.iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel)) >> 24 != 0
    };
    let near = from + GROUP * rgba[from..].as_chunks().0.iter().take_while(is_opaque).count();
    rgba[near..].iter().position(|pixel| pixel[3] == 0).map(|distance| near + distance)
}
