//! The sRGB transfer curve, and the final rounding to 8 bits.

use std::sync::LazyLock;

/// The number of equal intervals, or *cells*, that linear light is divided into. Even the darkest
/// 8-bit level spans more than a cell, so at most one level starts inside each cell.
const CELLS: u16 = 4096;

/// Tables that convert linear light to exactly the 8-bit level that the sRGB curve gives, without a
/// `powf` for each sample.
struct EncodingTables {
    /// The level at the start of each cell of linear light.
    cell_levels: Vec<u8>,
    /// For each level, the linear light at which the next level starts.
    ceilings: [f64; 256],
}

static TABLES: LazyLock<EncodingTables> = LazyLock::new(|| {
    let ceilings = std::array::from_fn(|level| decode((f64::from(level as u8) + 0.5) / 255.0));
    let level_at = |cell| {
        ceilings.partition_point(|&ceiling| ceiling <= f64::from(cell) / f64::from(CELLS)) as u8
    };
    EncodingTables { cell_levels: (0..=CELLS).map(level_at).collect(), ceilings }
});

/// Returns the nearest 8-bit level to an encoded value. NaN gives 0.
#[expect(clippy::cast_sign_loss, reason = "the cast saturates, which is the clamp")]
pub(crate) fn level(encoded: f64) -> u8 {
    (encoded * 255.0 + 0.5) as u8
}

/// Encodes linear light, and returns the nearest 8-bit level. NaN gives 0.
#[expect(clippy::cast_sign_loss, reason = "the cast saturates, which is the clamp")]
#[expect(clippy::inline_always, reason = "a build for size would call it for each sample")]
#[inline(always)]
pub(crate) fn level_of_light(light: f64) -> u8 {
    let cell = ((light * f64::from(CELLS)) as u16).min(CELLS);
    let level = TABLES.cell_levels[usize::from(cell)];
    level.saturating_add((light >= TABLES.ceilings[usize::from(level)]).into())
}

/// Converts an encoded value to linear light.
pub(super) fn decode(encoded: f64) -> f64 {
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

/// Applies the sRGB curve to linear light, without rounding. The linear segment continues below 0,
/// as it does in ImageMagick.
pub(super) fn encode_exactly(light: f64) -> f64 {
    if light <= 0.04045 / 12.92 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}
