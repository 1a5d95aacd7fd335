//! The stages of an ICC profile's conversion: curves, lookup tables and matrices.

use moxcms::{Cube, ParametricCurve, ToneReprCurve};

use crate::pixel::color::lattice::Lattice;
use crate::pixel::color::{Components, FastStep, Matrix, Triple, cie, multiply};

const D50: Triple = [0.9642, 1.0, 0.8249];

pub(super) enum Stage {
    /// One curve per component, starting with the first component.
    Curves(Vec<Curve>),
    Grid(Grid),
    /// A matrix to multiply by, and an offset to add afterwards.
    Matrix(Matrix, Triple),
    /// Converts Lab to XYZ under D50. Each input component is first multiplied by `range`, after
    /// which 0 to 1 spans Lab's nominal range.
    LabToXyz {
        range: f64,
    },
}

impl Stage {
    pub(super) fn apply(&self, colors: &mut [Components]) {
        match self {
            Self::Curves(curves) => {
                for (index, curve) in curves.iter().enumerate().take(4) {
                    for color in &mut *colors {
                        color[index] = curve.at(color[index]);
                    }
                }
            }
            Self::Grid(grid) => grid.apply(colors),
            Self::Matrix(matrix, offset) => {
                for [color @ .., _] in colors {
                    let product = multiply(matrix, *color);
                    *color = [0, 1, 2].map(|row| product[row] + offset[row]);
                }
            }
            Self::LabToXyz { range } => {
                for [color @ .., _] in colors {
                    let [lightness, a, b] = color.map(|component| component * range);
                    let lab = [100.0 * lightness, 255.0 * a - 128.0, 255.0 * b - 128.0];
                    *color = cie::relative_to(D50, lab);
                }
            }
        }
    }

    /// Estimates the factor by which the stage can magnify a small error in its input.
    pub(super) fn gain(&self) -> f64 {
        let steepest = match self {
            Self::Curves(curves) => max_of(curves.iter().map(Curve::steepest)),
            Self::Grid(grid) => grid.steepest(),
            Self::Matrix(rows, _) => max_of(rows.iter().map(|row| row.map(f64::abs).iter().sum())),
            // Lab to XYZ cubes its input. The slope of x³ is 3 at white, where x is 1.
            Self::LabToXyz { .. } => 3.0,
        };
        steepest.max(1.0)
    }

    /// Returns the stage as the steps of a fast transform.
    pub(super) fn steps(&self) -> Vec<FastStep> {
        match *self {
            Self::Curves(ref curves) => {
                let singles = |curve: &Curve| curve.0.iter().map(|&value| value as f32).collect();
                vec![FastStep::Curves(curves.iter().map(singles).collect())]
            }
            Self::Grid(ref grid) => vec![FastStep::Lattice(Lattice::new(&grid.nodes, grid.cube))],
            Self::Matrix(matrix, offset) => vec![FastStep::Matrix(matrix, offset)],
            Self::LabToXyz { range } => {
                let units = [100.0, 255.0, 255.0].map(|unit| unit * range);
                cie::steps_relative_to(D50, FastStep::scale(units, [0.0, -128.0, -128.0])).into()
            }
        }
    }
}

/// A tone curve, sampled at two or more evenly spaced inputs from 0 to 1.
#[derive(Clone)]
pub(super) struct Curve(Vec<f64>);

impl Curve {
    /// The number of intervals when a curve is sampled. It is a multiple of 255, so that 8-bit
    /// samples need no interpolation.
    const STEPS: u16 = 8 * 255;

    /// Samples a profile's tone curve. The evaluator in `moxcms` is not used, because it would add
    /// a second, far larger power function to the WebAssembly download.
    pub(super) fn of(tone: &ToneReprCurve) -> Option<Self> {
        let parameters = match tone {
            ToneReprCurve::Parametric(parameters) => ParametricCurve::new(parameters)?,
            ToneReprCurve::Lut(table) => match table[..] {
                [] => return Self::through(&[0.0, 1.0]),
                [gamma] => ParametricCurve::new(&[f32::from(gamma) / 256.0])?,
                _ => return Some(Self(table.iter().map(|&y| f64::from(y) / 65535.0).collect())),
            },
        };
        let ParametricCurve { g: gamma, a: scale, b: shift, c: slope, d: knee, e: high, f: low } =
            parameters;
        let value = |step| match f32::from(step) / f32::from(Self::STEPS) {
            x if x < knee => f64::from(slope * x + low),
            x => f64::from(scale * x + shift).max(0.0).powf(gamma.into()) + f64::from(high),
        };
        Some(Self((0..=Self::STEPS).map(value).collect()))
    }

    pub(super) fn through(values: &[f32]) -> Option<Self> {
        (values.len() >= 2).then(|| Self(values.iter().map(|&value| value.into()).collect()))
    }

    pub(super) fn then(&self, next: impl Fn(f64) -> f64) -> Self {
        let input = |step| f64::from(step) / f64::from(Self::STEPS);
        Self((0..=Self::STEPS).map(|step| next(self.at(input(step)))).collect())
    }

    fn steepest(&self) -> f64 {
        let gaps = f64::from(self.0.len() as u32 - 1);
        gaps * max_of(self.0.windows(2).map(|pair| (pair[1] - pair[0]).abs()))
    }

    /// Returns the curve's value at `input`, which is first clamped to the range from 0 to 1.
    pub(super) fn at(&self, input: f64) -> f64 {
        let (step, fraction) = locate(input, self.0.len());
        mix(self.0[step], self.0[step + 1], fraction)
    }
}

/// A colour lookup table: a grid of three or four dimensions, with three outputs at each node.
pub(super) struct Grid {
    nodes: Vec<f32>,
    /// The number of grid points along each of the last three input axes. With four inputs (CMYK),
    /// `nodes` holds one such cube for each grid point of the first axis.
    cube: [u8; 3],
}

impl Grid {
    pub(super) fn new(nodes: Vec<f32>, points: &[u8]) -> Option<Self> {
        let len: u64 = points.iter().map(|&count| u64::from(count)).product();
        let is_valid = points.iter().all(|&count| count >= 2) && nodes.len() as u64 == 3 * len;
        is_valid.then_some(Self { nodes, cube: *points.last_chunk()? })
    }

    fn steepest(&self) -> f64 {
        let cube_len = self.cube.iter().fold(3, |len, &count| len * usize::from(count));
        let [x, y, z] = self.cube.map(usize::from);
        let axes = [(self.nodes.len() / cube_len, cube_len), (x, 3 * y * z), (y, 3 * z), (z, 3)];
        max_of(axes.into_iter().map(|(points, stride)| {
            let lines = self.nodes.chunks(points * stride);
            let rises = lines.flat_map(|line| line.iter().zip(&line[stride..]));
            f64::from(points as u32 - 1)
                * max_of(rises.map(|(low, high)| f64::from(high - low).abs()))
        }))
    }

    /// Interpolates tetrahedrally within a cube, and linearly between two cubes, as Little CMS
    /// does.
    fn apply(&self, colors: &mut [Components]) {
        let cube_len = self.cube.iter().fold(3, |len, &count| len * usize::from(count));
        let cubes = self.nodes.chunks_exact(cube_len);
        let cubes: Vec<_> = cubes.flat_map(|nodes| Cube::new_cube(nodes, self.cube, 3)).collect();
        let look_up = |cube: &Cube, inputs: Triple| {
            let [x, y, z] = inputs.map(|input| input.clamp(0.0, 1.0) as f32);
            cube.tetra_vec3(x, y, z).v.map(f64::from)
        };
        for color in colors {
            let outputs = if let [cube] = &cubes[..] {
                look_up(cube, [color[0], color[1], color[2]])
            } else {
                let [first, rest @ ..] = *color;
                let (step, fraction) = locate(first, cubes.len());
                let [low, high] = [step, step + 1].map(|step| look_up(&cubes[step], rest));
                [0, 1, 2].map(|output| mix(low[output], high[output], fraction))
            };
            color[..3].copy_from_slice(&outputs);
        }
    }
}

/// Locates `input` among `points` evenly spaced points from 0 to 1. Returns the index of the
/// interval that `input` is in, and its fractional position in that interval.
#[expect(clippy::cast_sign_loss, reason = "the position has been clamped")]
fn locate(input: f64, points: usize) -> (usize, f64) {
    let gaps = points as u32 - 1;
    let position = input.clamp(0.0, 1.0) * f64::from(gaps);
    let step = (position as u32).min(gaps - 1);
    (step as usize, position - f64::from(step))
}

fn mix(low: f64, high: f64, fraction: f64) -> f64 {
    low + (high - low) * fraction
}

fn max_of(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, f64::max)
}
