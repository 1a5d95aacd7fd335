//! Converts the CIE colour spaces to XYZ. Components are scaled as ImageMagick stores them.
//!
//! *CIE units* are the standard, unscaled ones, in which L* runs from 0 to 100.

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

/// Returns the conversion from stored Lab to XYZ, as [`FastStep`]s. It mirrors [`lab_to_xyz`].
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

/// Converts a stored lightness, chroma and hue to lightness and two Cartesian axes, in CIE units.
fn cartesian([lightness, chroma, hue]: Triple) -> Triple {
    let chroma = 255.0 * (chroma - 0.5);
    let (sine, cosine) = (TAU * hue).sin_cos();
    [100.0 * lightness, chroma * cosine, chroma * sine]
}

/// Converts L*, u* and v* in CIE units to XYZ.
fn cie_luv_to_xyz([lightness, u, v]: Triple) -> Triple {
    let white_sum = D65[0] + 15.0 * D65[1] + 3.0 * D65[2];
    let divisor = nonzero(13.0 * lightness);
    let u = u / divisor + 4.0 * D65[0] / white_sum;
    let v = nonzero(v / divisor + 9.0 * D65[1] / white_sum);
    let y = luminance(lightness);
    [y * 9.0 * u / (4.0 * v), y, y * (12.0 - 3.0 * u - 20.0 * v) / (4.0 * v)]
}

/// Converts L*, a* and b* in CIE units to XYZ, for the white point `white`.
pub(super) fn relative_to(white: Triple, [lightness, a, b]: Triple) -> Triple {
    let middle = (lightness + 16.0) / 116.0;
    let roots = [middle + a / 500.0, middle, middle - b / 200.0];
    [0, 1, 2].map(|axis| expand(roots[axis]) * white[axis])
}

/// Returns the conversion from Lab to XYZ for the white point `white`, as [`FastStep`]s. It mirrors
/// [`relative_to`], after a first step, `to_cie_units`, that scales the input.
pub(super) fn steps_relative_to(white: Triple, to_cie_units: FastStep) -> [FastStep; 4] {
    let middle = 1.0 / 116.0;
    let roots = [[middle, 1.0 / 500.0, 0.0], [middle, 0.0, 0.0], [middle, 0.0, -1.0 / 200.0]];
    let to_roots = FastStep::Matrix(roots, [16.0 * middle; 3]);
    [to_cie_units, to_roots, FastStep::Cube, FastStep::scale(white, [0.0; 3])]
}

/// Converts an L* from 0 to 100 to the luminance Y.
pub(super) fn luminance(lightness: f64) -> f64 {
    expand((lightness + 16.0) / 116.0)
}

/// Undoes Lab's cube root, which has a linear segment near black.
fn expand(root: f64) -> f64 {
    if root > 6.0 / 29.0 { root * root * root } else { (116.0 * root - 16.0) * 27.0 / 24389.0 }
}

/// Replaces a value near 0 with a tiny nonzero one. Black has no chromaticity, so converting it
/// would otherwise divide by zero.
fn nonzero(value: f64) -> f64 {
    const MIN_MAGNITUDE: f64 = 1e-12;
    if value.abs() < MIN_MAGNITUDE { MIN_MAGNITUDE } else { value }
}
