//! Builds the list of conversion stages from a profile's tags, as the ICC.1 specification defines
//! them.

use moxcms::{
    ColorProfile, DataColorSpace, LutDataType, LutMultidimensionalType, LutType, LutWarehouse,
    ToneReprCurve,
};

use super::Device;
use super::stage::{Curve, Grid, Stage};
use crate::pixel::color::{Matrix, cie};

/// Converts XYZ in the profile connection space (PCS) to linear sRGB. This is the inverse of the
/// matrix of sRGB's primaries, after adapting them to the PCS's white point, D50.
const PCS_TO_LINEAR_SRGB: Matrix = [
    [3.133_919, -1.616_939, -0.490_713],
    [-0.978_451, 1.915_882, 0.033_388],
    [0.072_023, -0.229_027, 1.405_716],
];
/// The XYZ value that a table's maximum output represents.
const XYZ_RANGE: f64 = 65535.0 / 32768.0;
/// The scale factor for Lab in 16-bit tables. They keep the encoding of ICC version 2, in which
/// Lab's range ends at 0xFF00 rather than 0xFFFF.
const LEGACY_LAB_RANGE: f64 = 65535.0 / 65280.0;

pub(super) fn stages(profile: &ColorProfile, device: Device) -> Option<Vec<Stage>> {
    let is_lab = profile.pcs == DataColorSpace::Lab;
    let mut stages = match (device, &profile.lut_a_to_b_perceptual) {
        (Device::Gray, _) => return Some(vec![gray(profile.gray_trc.as_ref()?, is_lab)?]),
        (Device::Rgb, None) => primaries(profile)?,
        (Device::Rgb, Some(table)) => through_table(table, 3, is_lab)?,
        (Device::Cmyk, table) => through_table(table.as_ref()?, 4, is_lab)?,
    };
    stages.push(Stage::Matrix(PCS_TO_LINEAR_SRGB, [0.0; 3]));
    Some(stages)
}

/// Returns a grey profile's only stage, its tone curve. The curve is applied to three channels,
/// since GraphicsMagick stores grey as RGB.
fn gray(tone: &ToneReprCurve, is_lab: bool) -> Option<Stage> {
    let mut curve = Curve::of(tone)?;
    if is_lab {
        curve = curve.then(|lightness| cie::luminance(100.0 * lightness));
    }
    Some(Stage::Curves(vec![curve; 3]))
}

fn primaries(profile: &ColorProfile) -> Option<Vec<Stage>> {
    let tones = [&profile.red_trc, &profile.green_trc, &profile.blue_trc];
    let curves = tones.iter().map(|tone| Curve::of(tone.as_ref()?)).collect::<Option<_>>()?;
    let columns = [profile.red_colorant, profile.green_colorant, profile.blue_colorant];
    let matrix = [columns.map(|xyz| xyz.x), columns.map(|xyz| xyz.y), columns.map(|xyz| xyz.z)];
    // `moxcms` parses a missing primary as black, so black here means that the tag is absent.
    let has_all = !columns.contains(&moxcms::Xyzd::default());
    has_all.then(|| vec![Stage::Curves(curves), Stage::Matrix(matrix, [0.0; 3])])
}

fn through_table(table: &LutWarehouse, inputs: usize, is_lab: bool) -> Option<Vec<Stage>> {
    let (mut stages, is_legacy) = match table {
        LutWarehouse::Lut(lut) => (fixed_table(lut, inputs)?, lut.lut_type == LutType::Lut16),
        LutWarehouse::Multidimensional(lut) => (flexible_table(lut, inputs)?, false),
    };
    stages.push(if is_lab {
        Stage::LabToXyz { range: if is_legacy { LEGACY_LAB_RANGE } else { 1.0 } }
    } else {
        let scale = [[XYZ_RANGE, 0.0, 0.0], [0.0, XYZ_RANGE, 0.0], [0.0, 0.0, XYZ_RANGE]];
        Stage::Matrix(scale, [0.0; 3])
    });
    Some(stages)
}

/// Returns the stages of a `lut8Type` or `lut16Type` tag.
fn fixed_table(lut: &LutDataType, inputs: usize) -> Option<Vec<Stage>> {
    if (lut.num_input_channels.into(), lut.num_output_channels) != (inputs, 3) {
        return None;
    }
    let curves = |table: Vec<f32>, count: usize| {
        let curves = table.chunks_exact((table.len() / count).max(1)).map(Curve::through);
        curves.collect::<Option<_>>().map(Stage::Curves)
    };
    let points = &[lut.num_clut_grid_points; 4][..inputs];
    Some(vec![
        curves(lut.input_table.to_clut_f32(), inputs)?,
        Stage::Grid(Grid::new(lut.clut_table.to_clut_f32(), points)?),
        curves(lut.output_table.to_clut_f32(), 3)?,
    ])
}

/// Returns the stages of a `lutAToBType` tag, any of whose parts may be absent.
fn flexible_table(lut: &LutMultidimensionalType, inputs: usize) -> Option<Vec<Stage>> {
    let shape = (lut.num_input_channels.into(), lut.num_output_channels);
    if shape != (inputs, 3) || (inputs != 3 && lut.clut.is_none()) {
        return None;
    }
    let curves = |tones: &[ToneReprCurve]| {
        tones.iter().map(Curve::of).collect::<Option<_>>().map(Stage::Curves)
    };
    let mut stages = vec![curves(&lut.a_curves)?];
    if let Some(nodes) = &lut.clut {
        stages.push(Stage::Grid(Grid::new(nodes.to_clut_f32(), &lut.grid_points[..inputs])?));
    }
    stages.push(curves(&lut.m_curves)?);
    stages.push(Stage::Matrix(lut.matrix.v, lut.bias.v));
    stages.push(curves(&lut.b_curves)?);
    Some(stages)
}
