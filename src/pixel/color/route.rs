//! A conversion as a few simple steps in single precision, on many colours at once.
//!
//! Each component has a plane of its own, so that the compiler can make the loops SIMD.

use std::array;

use super::lattice::Lattice;
use super::{Matrix, Triple};

/// The colours that go through a step together.
pub(crate) const BATCH: usize = 256;

pub(super) type Plane = [f32; BATCH];

pub(crate) struct Planes(pub(crate) [Plane; 4]);

impl Default for Planes {
    fn default() -> Self {
        Self([[0.0; BATCH]; 4])
    }
}

/// The way from stored components to linear sRGB.
pub(crate) struct Route<'a> {
    /// What first becomes of the component with this index, by itself.
    pub(crate) curve: Box<dyn Fn(usize, f64) -> f64 + 'a>,
    pub(crate) steps: Vec<Step>,
}

/// NaN in a colour stays in it, which has it converted exactly.
pub(crate) enum Step {
    /// With an offset to add afterwards.
    Matrix(Matrix, Triple),
    /// Values at even steps from 0 to 1, for each of the first components.
    Curves(Vec<Vec<f32>>),
    Lattice(Lattice),
    /// From the cube roots that Lab is made of to shares of white.
    Cube,
    /// As [`OutOfGamut::Lift`](super::OutOfGamut::Lift).
    Lift,
}

impl<'a> Route<'a> {
    /// Matrices that follow each other become one.
    pub(super) fn new(
        curve: impl Fn(usize, f64) -> f64 + 'a,
        all: impl IntoIterator<Item = Step>,
    ) -> Self {
        let mut steps = Vec::new();
        for step in all {
            match (steps.last_mut(), step) {
                (Some(Step::Matrix(first, offset)), Step::Matrix(second, later_offset)) => {
                    let moved = super::multiply(&second, *offset);
                    *offset = array::from_fn(|row| moved[row] + later_offset[row]);
                    let columns = [0, 1, 2].map(|column| first.map(|row| row[column]));
                    *first = second.map(|row| super::multiply(&columns, row));
                }
                (_, step) => steps.push(step),
            }
        }
        Self { curve: Box::new(curve), steps }
    }
}

impl Step {
    /// Multiplies each component by its own factor, and then adds its own offset.
    pub(super) fn scale([x, y, z]: Triple, offset: Triple) -> Self {
        Self::Matrix([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]], offset)
    }

    pub(crate) fn apply(&self, planes: &mut Planes) {
        match self {
            Self::Matrix(matrix, offset) => {
                let rows: [[f32; 4]; 3] = array::from_fn(|row| {
                    let [x, y, z] = matrix[row];
                    [x, y, z, offset[row]].map(|number| number as f32)
                });
                planes
                    .map(|[x, y, z]| rows.map(|row| row[0] * x + row[1] * y + row[2] * z + row[3]));
            }
            Self::Curves(curves) => {
                curves.iter().zip(&mut planes.0).for_each(|(curve, plane)| follow(curve, plane));
            }
            Self::Lattice(lattice) => lattice.apply(planes),
            Self::Cube => planes.map(|roots| roots.map(cube)),
            Self::Lift => planes.map(|light| {
                let lower = |floor, part| if part < floor { part } else { floor };
                let floor = light.into_iter().fold(0.0, lower);
                light.map(|part| part - floor)
            }),
        }
    }
}

impl Planes {
    #[inline]
    pub(super) fn map(&mut self, change: impl Fn([f32; 3]) -> [f32; 3]) {
        let [first, second, third, _] = &mut self.0;
        for at in 0..BATCH {
            [first[at], second[at], third[at]] = change([first[at], second[at], third[at]]);
        }
    }
}

fn cube(root: f32) -> f32 {
    const KNEE: f32 = 6.0 / 29.0;
    if root > KNEE { root * root * root } else { (root - 4.0 / 29.0) * (3.0 * KNEE * KNEE) }
}

fn follow(curve: &[f32], plane: &mut Plane) {
    let gaps = locate(plane, curve.len());
    for (value, gap) in plane.iter_mut().zip(gaps) {
        let (low, high) = (curve[gap as usize], curve[gap as usize + 1]);
        *value = low + (high - low) * *value;
    }
}

/// Returns which gap between `points` even points holds each value, and leaves how far along it.
#[expect(clippy::cast_precision_loss, reason = "single precision is the point")]
#[expect(clippy::cast_sign_loss, reason = "the position has been clamped")]
pub(super) fn locate(plane: &mut Plane, points: usize) -> [u32; BATCH] {
    let (mut gaps, last) = ([0; BATCH], points as u32 - 2);
    for (value, gap) in plane.iter_mut().zip(&mut gaps) {
        let position = value.clamp(0.0, 1.0) * (last + 1) as f32;
        *gap = (position as i32 as u32).min(last);
        *value = position - gap.cast_signed() as f32;
    }
    gaps
}
