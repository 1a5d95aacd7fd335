//! From the linear light that a route gives to levels of sRGB, where it leaves no doubt of them.

use std::sync::LazyLock;

use super::route::Planes;
use super::srgb;

/// Cell 0 is for NaN, and the others divide light from 0 to 1 evenly.
const CELLS: usize = 1 << 16;
const CELLS_PER_UNIT: u16 = u16::MAX - 1;
/// How far from the truth a route's light may be.
const TOLERANCE: f64 = 4e-6;
/// All its bits are set, so that it reaches a pixel's alpha from any channel.
const DOUBTFUL: i32 = -1;

/// The level of all the light in each cell or within [`TOLERANCE`] of it, or else [`DOUBTFUL`].
pub(crate) struct LevelTable(Box<[i32; CELLS]>);

impl LevelTable {
    #[expect(clippy::cast_sign_loss, reason = "every border is above the tolerance")]
    pub(crate) fn get() -> &'static Self {
        static TABLE: LazyLock<LevelTable> = LazyLock::new(|| {
            let cell_of = |light: f64| (light * f64::from(CELLS_PER_UNIT) + 1.5) as usize;
            let (mut cells, mut first) = (vec![DOUBTFUL; CELLS], 1);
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

    /// Writes opaque pixels, but a transparent one for each that might be wrong.
    pub(crate) fn encode(&self, planes: &mut Planes, rgba: &mut [[u8; 4]]) {
        /// A sum this large has no fraction, so its low bits are the nearest integer. NaN's are 0.
        const ROUNDER: f32 = 8_388_608.0;
        let to_cell =
            |light: f32| light.clamp(0.0, 1.0) * f32::from(CELLS_PER_UNIT) + (ROUNDER + 1.0);
        planes.map(|light| light.map(to_cell));

        let level = |cell: &f32| self.0[usize::from(cell.to_bits() as u16)];
        let [red, green, blue, _] = &planes.0;
        for (rgba, ((red, green), blue)) in rgba.iter_mut().zip(red.iter().zip(green).zip(blue)) {
            *rgba =
                ((level(red) | level(green) << 8 | level(blue) << 16) ^ (0xff << 24)).to_le_bytes();
        }
    }
}
