//! Converts a fast transform's linear light to 8-bit sRGB levels. Marks the pixels that are so near
//! the boundary between two levels that rounding error could change the level.

use std::sync::LazyLock;

use fearless_simd::{Simd, f32x4};

use super::fast::{BATCH, Planes, clamp};
use super::srgb;
use crate::simd::{ROUNDER, hoisted, vectorized};

/// The number of table entries, or *cells*. Cell 0 is for NaN, and the others divide the range of
/// linear light from 0 to 1 evenly.
const CELLS: usize = 1 << 16;
const CELLS_PER_UNIT: u16 = u16::MAX - 1;
/// The maximum error in the linear light that a fast transform returns.
const TOLERANCE: f64 = 4e-6;
/// Marks a cell whose values do not all round to the same level. This is all one bits, so if any
/// channel has it, combining the channels with OR also sets the pixel's alpha byte.
const UNCERTAIN: i16 = -1;

/// The 8-bit level for each cell of linear light. A cell holds [`UNCERTAIN`] unless all values in
/// it, and within [`TOLERANCE`] of it, round to the same level.
pub(crate) struct LevelTable(Box<[i16; CELLS]>);

impl LevelTable {
    #[expect(clippy::cast_sign_loss, reason = "every border is above the tolerance")]
    pub(crate) fn get() -> &'static Self {
        static TABLE: LazyLock<LevelTable> = LazyLock::new(|| {
            let cell_of = |light: f64| (light * f64::from(CELLS_PER_UNIT) + 1.5) as usize;
            let mut cells = vec![UNCERTAIN; CELLS];
            let mut first = 1;
            for level in 0..255 {
                let border = srgb::decode((f64::from(level) + 0.5) / 255.0);
                cells[first..cell_of(border - TOLERANCE)].fill(level);
                first = cell_of(border + TOLERANCE) + 1;
            }
            cells[first..].fill(255);
            LevelTable(cells.try_into().expect("it was made with this length"))
        });
        &TABLE
    }

    /// Writes the colours to `rgba` as opaque pixels. A pixel whose level is uncertain is written
    /// as transparent, so that the caller can find it and convert it exactly.
    pub(crate) fn encode(&self, planes: &mut Planes, rgba: &mut [[u8; 4]]) {
        vectorized!(simd => light_to_cells(simd, planes));

        let cells = &*self.0;
        let level = |cell: f32| i32::from(cells[usize::from(cell.to_bits() as u16)]);
        let [red, green, blue, _] = &planes.0;
        let pixel = |at: usize| {
            let at = at % BATCH;
            let levels = level(red[at]) | level(green[at]) << 8 | level(blue[at]) << 16;
            (levels ^ (0xff << 24)).to_le_bytes()
        };
        // Unrolled four times by hand, since a build that is optimised for size unrolls no loop.
        let whole_len = rgba.len() / 4 * 4;
        let (fours, rest) = rgba.as_chunks_mut();
        for (four, at) in fours.iter_mut().zip((0..).step_by(4)) {
            *four = [pixel(at), pixel(at + 1), pixel(at + 2), pixel(at + 3)];
        }
        rest.iter_mut().zip(whole_len..).for_each(|(last, at)| *last = pixel(at));
    }
}

/// Replaces each light value with a float whose low 16 bits are the index of its cell.
#[expect(clippy::inline_always, reason = "SIMD needs it: see `crate::simd`")]
#[inline(always)]
fn light_to_cells<S: Simd>(simd: S, planes: &mut Planes) {
    let one = hoisted(simd, 1.0);
    let scale: f32x4<S> = hoisted(simd, CELLS_PER_UNIT.into());
    let rounder: f32x4<S> = hoisted(simd, ROUNDER + 1.0);
    planes.map_each(
        simd,
        #[inline(always)]
        |light| clamp(light, one) * scale + rounder,
    );
}
