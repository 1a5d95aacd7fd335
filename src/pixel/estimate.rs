//! Estimates colours with lookup tables and single precision, several times as fast as the exact
//! conversion in [`general`]. This is used for 8-bit output from Lab, wide-gamut RGB and ICC
//! profiles.
//!
//! A few pixels in a hundred fall so near the boundary between two levels that rounding error could
//! change the level. [`general`] converts those again. So the result is exact, and a pixel's colour
//! does not depend on whether its frame is large enough to be estimated.

use std::sync::Arc;

use super::color::{BATCH, FastStep, FastTransform, LevelTable, Planes};
use super::{Color, Layout, Rgba, Sample, general};

/// A lookup table is worth building only if the frame has at least this number of pixels per table
/// entry.
const PIXELS_PER_ENTRY: u64 = 4;
/// The minimum number of pixels in a frame, whatever its bit depth. Smaller frames do not repay the
/// fixed costs, such as copying a profile's table.
const MIN_PIXELS: u64 = 128 * 128;
/// The largest magnitude of a component that is estimated. A pixel with a larger component is
/// converted exactly, since single precision is too coarse for the differences between such
/// components.
const MAX_COMPONENT: f64 = 2.0;

/// The maximum bytes in a pixel. Longer pixels, which have many extra (MIFF "meta") channels, are
/// converted exactly. This is also used as a mask, so it must be one less than a power of two.
const MAX_PIXEL_LEN: usize = 63;

/// A batch of stored pixels, with enough padding to read 16 bits at any sample's offset.
type Batch = [u8; BATCH * (MAX_PIXEL_LEN + 1)];

pub(super) struct Estimator {
    /// Sixteen bits are read for every sample. This mask keeps only the bits that belong to it.
    mask: u16,
    inputs: Vec<ComponentInput>,
    steps: Vec<FastStep>,
    levels: &'static LevelTable,
}

/// A sample's offset in a pixel, and a table of the transform's input curve for that sample.
///
/// The table is indexed by the two bytes at the offset, read as little-endian whatever their real
/// order, so no bytes have to be swapped.
struct ComponentInput {
    offset: usize,
    table: Arc<CurveTable>,
}

type CurveTable = [f32; 1 << 16];

impl Estimator {
    /// Returns `None` unless all of these hold:
    ///
    /// - The layout's colour conversion has a [`FastTransform`].
    /// - The colour has three or four samples, all of the same 8-bit or 16-bit type.
    /// - `pixels`, the frame's pixel count, is large enough to repay building the tables.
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
            // Most profiles use one curve for all components. Share equal tables, so that they stay
            // in the CPU cache.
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

/// Returns a sample's offset, and a copy of the sample with its offset set to 0. Returns `None` for
/// a bit field.
fn split_offset(sample: Sample) -> Option<(usize, Sample)> {
    match sample {
        Sample::U8 { offset } => Some((offset, Sample::byte(0))),
        Sample::Wide { offset, kind, order } => {
            Some((offset, Sample::Wide { offset: 0, kind, order }))
        }
        Sample::Bits { .. } => None,
    }
}

/// Tabulates `curve` for every value of a sample. The table has 65,536 entries even for 8-bit
/// samples, so that a lookup needs no bounds check.
fn table_of(sample_kind: Sample, curve: impl Fn(f64) -> f64) -> Arc<[f32]> {
    let mut table = vec![0.0; 1 << 16];
    for (bits, entry) in (0_u32..1 << sample_kind.width()).zip(&mut table) {
        let value = curve(sample_kind.read_finite(&bits.to_le_bytes()));
        *entry = if value.abs() <= MAX_COMPONENT { value as f32 } else { f32::NAN };
    }
    table.into()
}

/// Converts the uncertain pixels again, exactly, with [`general`]. [`LevelTable::encode`] marked
/// those pixels by making them transparent.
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
    /// A mask for the alpha bytes of four pixels.
    const ALPHAS: u128 = 0xff00_0000_ff00_0000_ff00_0000_ff00_0000;
    let is_opaque = |four: &&[u8; 16]| !u128::from_le_bytes(**four) & ALPHAS == 0;
    let fours = rgba[from..].as_flattened().as_chunks().0;
    let near = from + 4 * fours.iter().take_while(is_opaque).count();
    rgba[near..].iter().position(|pixel| pixel[3] == 0).map(|distance| near + distance)
}
