//! Converts Oklab and Oklch to linear sRGB. Components are scaled as ImageMagick stores them.

use std::f64::consts::TAU;

use super::{Matrix, Triple, multiply};

const TO_CONE_ROOTS: Matrix =
    [[1.0, 0.396_338, 0.215_804], [1.0, -0.105_561, -0.063_854], [1.0, -0.089_484, -1.291_486]];
const CONES_TO_LINEAR_RGB: Matrix = [
    [4.076_742, -3.307_712, 0.230_97],
    [-1.268_438, 2.609_757, -0.341_319],
    [-0.004_196, -0.703_419, 1.707_615],
];

pub(super) fn lab_to_light([lightness, a, b]: Triple) -> Triple {
    let roots = multiply(&TO_CONE_ROOTS, [lightness, a - 0.5, b - 0.5]);
    multiply(&CONES_TO_LINEAR_RGB, roots.map(|root| root.powi(3)))
}

/// Converts Oklch. ImageMagick has stored it in two forms, and the header does not say which, so
/// the form is inferred for each pixel.
///
/// Version 7.1.1 stored the hue in turns, and added 0.5 to `a` and `b` before taking the polar
/// form. Later versions store the hue in radians. The offset of 7.1.1 puts all of sRGB in a narrow
/// wedge of hues, at a chroma that no real colour has. So a pixel in that wedge is read in the
/// 7.1.1 form.
pub(super) fn lch_to_light([lightness, chroma, hue]: Triple) -> Triple {
    let is_offset = chroma >= 0.5 && (0.05..0.2).contains(&hue);
    let (angle, centre) = if is_offset { (TAU * hue, 0.0) } else { (hue, 0.5) };
    let (sine, cosine) = angle.sin_cos();
    lab_to_light([lightness, centre + chroma * cosine, centre + chroma * sine])
}
