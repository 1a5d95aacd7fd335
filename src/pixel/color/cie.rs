//! The CIE's spaces to XYZ, from components scaled as ImageMagick stores them.

use std::f64::consts::TAU;

use super::{FastStep, Triple};

const D65: Triple = [0.950_47, 1.0, 1.088_83];

pub(super) fn xyy_to_xyz([x, y, luminance]: Triple) -> Triple {
    let scale = luminance / nonzero(y);
    [x * scale, luminance, (1.0 - x - y) * scale]
}

pub(super) fn lab_to_xyz([lightness, a, b]: Triple) -> Triple {
    relative_to(D65, [100.0 * lightness, 255.0 * (a - 0.5), 255.0 * (b - 0.5)])
}

/// [`lab_to_xyz`], for a fast transform.
pub(super) fn lab_steps() -> [FastStep; 4] {
    steps_relative_to(D65, FastStep::scale([100.0, 255.0, 255.0], [0.0, -127.5, -127.5]))
}

pub(super) fn lch_to_xyz(lch: Triple) -> Triple {
    relative_to(D65, cartesian(lch))
}

pub(super) fn luv_to_xyz([lightness, u, v]: Triple) -> Triple {
    cie_luv_to_xyz([100.0 * lightness, 354.0 * u - 134.0, 262.0 * v - 140.0])
}

pub(super) fn lchuv_to_xyz(lch: Triple) -> Triple {
    cie_luv_to_xyz(cartesian(lch))
}

/// Lightness and two axes in their own units, from a stored lightness, chroma and hue.
fn cartesian([lightness, chroma, hue]: Triple) -> Triple {
    let chroma = 255.0 * (chroma - 0.5);
    let (sine, cosine) = (TAU * hue).sin_cos();
    [100.0 * lightness, chroma * cosine, chroma * sine]
}

/// XYZ from L*, u* and v* in their own units.
fn cie_luv_to_xyz([lightness, u, v]: Triple) -> Triple {
    let white_sum = D65[0] + 15.0 * D65[1] + 3.0 * D65[2];
    let divisor = nonzero(13.0 * lightness);
    let u = u / divisor + 4.0 * D65[0] / white_sum;
    let v = nonzero(v / divisor + 9.0 * D65[1] / white_sum);
    let y = luminance(lightness);
    [y * 9.0 * u / (4.0 * v), y, y * (12.0 - 3.0 * u - 20.0 * v) / (4.0 * v)]
}

/// XYZ from L*, a* and b* in their own units.
pub(super) fn relative_to(white: Triple, [lightness, a, b]: Triple) -> Triple {
    let middle = (lightness + 16.0) / 116.0;
    let roots = [middle + a / 500.0, middle, middle - b / 200.0];
    [0, 1, 2].map(|axis| expand(roots[axis]) * white[axis])
}

/// [`relative_to`] for a fast transform, after a step that gives L*, a* and b* their own units.
pub(super) fn steps_relative_to(white: Triple, to_cie_units: FastStep) -> [FastStep; 4] {
    let middle = 1.0 / 116.0;
    let roots = [[middle, 1.0 / 500.0, 0.0], [middle, 0.0, 0.0], [middle, 0.0, -1.0 / 200.0]];
    let to_roots = FastStep::Matrix(roots, [16.0 * middle; 3]);
    [to_cie_units, to_roots, FastStep::Cube, FastStep::scale(white, [0.0; 3])]
}

/// Y from an L* of 0 to 100.
pub(super) fn luminance(lightness: f64) -> f64 {
    expand((lightness + 16.0) / 116.0)
}

fn expand(root: f64) -> f64 {
    if root > 6.0 / 29.0 { root * root * root } else { (116.0 * root - 16.0) * 27.0 / 24389.0 }
}

/// Black has no chromaticity; this keeps it from dividing by zero.
fn nonzero(value: f64) -> f64 {
    const MIN_MAGNITUDE: f64 = 1e-12;
    if value.abs() < MIN_MAGNITUDE { MIN_MAGNITUDE } else { value }
}
