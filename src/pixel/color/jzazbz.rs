//! Jzazbz, the perceptual space of Safdar, Cui, Kim and Luo (2017), as ImageMagick 7 stores it.

use super::space::OutOfGamut;
use super::{Components, Matrix, ToLinear, Triple, multiply};

const TO_ENCODED_CONES: Matrix = [
    [1.0, 0.138_605_043, 0.058_047_316],
    [1.0, -0.138_605_043, -0.058_047_316],
    [1.0, -0.096_019_242, -0.811_891_896],
];
/// Converts cone responses to a modified XYZ, whose X has some Z subtracted and whose Y has some X
/// mixed in.
const CONES_TO_MIXED_XYZ: Matrix = [
    [1.924_226_436, -1.004_792_313, 0.037_651_404],
    [0.350_316_762, 0.726_481_194, -0.065_384_423],
    [-0.090_982_811, -0.312_728_291, 1.522_766_561],
];

pub(crate) struct Jzazbz {
    /// The luminance that the largest encoded value represents, relative to sRGB white. This is the
    /// MIFF property `white-luminance`.
    pub(crate) peak: f64,
    pub(crate) out_of_gamut: OutOfGamut,
}

impl Jzazbz {
    pub(crate) const DEFAULT_PEAK: f64 = 10_000.0;

    fn to_xyz(&self, [lightness, a, b]: Triple) -> Triple {
        let intensity = lightness / (0.44 + 0.56 * lightness);
        let encoded = multiply(&TO_ENCODED_CONES, [intensity, a - 0.5, b - 0.5]);
        let cones = encoded.map(|cone| self.peak * expand(cone));
        let [mixed_x, mixed_y, z] = multiply(&CONES_TO_MIXED_XYZ, cones);
        let x = (mixed_x + 0.15 * z) / 1.15;
        [x, (mixed_y - 0.34 * x) / 0.66, z]
    }
}

impl ToLinear for Jzazbz {
    fn to_linear_srgb(&self, colors: &mut [Components]) {
        for [color @ .., _] in colors {
            // ImageMagick swaps green and blue when it converts to Jzazbz, so swap them back, as it
            // does.
            let [red, blue, green] = self.out_of_gamut.light_of(self.to_xyz(*color));
            *color = [red, green, blue];
        }
    }
}

/// Undoes the perceptual quantiser (PQ) curve of SMPTE ST 2084. Jzazbz multiplies that curve's
/// outer exponent by 1.7. An input below the curve's range gives NaN, which becomes black, as in
/// ImageMagick.
fn expand(encoded: f64) -> f64 {
    let root = encoded.powf(32.0 / (1.7 * 2523.0));
    ((root - 3424.0 / 4096.0) / (2413.0 / 128.0 - 2392.0 / 128.0 * root)).powf(16384.0 / 2610.0)
}
