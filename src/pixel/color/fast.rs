//! A conversion as a few simple steps in single precision, on many colours at once.
//!
//! Each component has a plane of its own, so that SIMD can work on four colours at once.
#![expect(clippy::inline_always, reason = "a build that is optimised for size would call each one")]

use std::array;
use std::hint::black_box;

use wide::{f32x4, u32x4};

use super::lattice::Lattice;
use super::{Matrix, Triple};

/// The colours that go through a step together.
pub(crate) const BATCH: usize = 256;

/// A sum this large has no fraction, so its low bits are the nearest integer. Those of NaN are 0.
pub(super) const ROUNDER: f32 = 8_388_608.0;

pub(super) type Plane = [f32; BATCH];

pub(crate) struct Planes(pub(crate) [Plane; 4]);

impl Default for Planes {
    fn default() -> Self {
        Self([[0.0; BATCH]; 4])
    }
}

/// The way from stored components to linear sRGB.
pub(crate) struct FastTransform<'a> {
    /// What first becomes of the component with this index, by itself.
    pub(crate) curve: Box<dyn Fn(usize, f64) -> f64 + 'a>,
    pub(crate) steps: Vec<FastStep>,
}

/// NaN in a colour stays in it, which has it converted exactly.
pub(crate) enum FastStep {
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

impl<'a> FastTransform<'a> {
    /// Matrices that follow each other become one.
    pub(super) fn new(
        curve: impl Fn(usize, f64) -> f64 + 'a,
        all: impl IntoIterator<Item = FastStep>,
    ) -> Self {
        let mut steps = Vec::new();
        for step in all {
            match (steps.last_mut(), step) {
                (Some(FastStep::Matrix(first, offset)), FastStep::Matrix(second, later_offset)) => {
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

impl FastStep {
    /// Multiplies each component by its own factor, and then adds its own offset.
    pub(super) fn scale([x, y, z]: Triple, offset: Triple) -> Self {
        Self::Matrix([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]], offset)
    }

    pub(crate) fn apply(&self, planes: &mut Planes) {
        match self {
            Self::Matrix(matrix, offset) => {
                let [first, second, third]: [[f32x4; 4]; 3] = array::from_fn(|row| {
                    let [x, y, z] = matrix[row];
                    [x, y, z, offset[row]].map(|number| splat(number as f32))
                });
                planes.map(|color| [dot(&first, color), dot(&second, color), dot(&third, color)]);
            }
            Self::Curves(curves) => {
                curves.iter().zip(&mut planes.0).for_each(|(curve, plane)| follow(curve, plane));
            }
            Self::Lattice(lattice) => lattice.apply(planes),
            Self::Cube => cube_all(planes),
            Self::Lift => planes.map(|[red, green, blue]| {
                let floor = at_most(at_most(at_most(f32x4::ZERO, red), green), blue);
                [red - floor, green - floor, blue - floor]
            }),
        }
    }
}

impl Planes {
    /// Changes the first three components, of four colours at a time.
    #[inline]
    pub(super) fn map(&mut self, change: impl Fn([f32x4; 3]) -> [f32x4; 3]) {
        let [first, second, third, _] = self.0.each_mut().map(|plane| plane.as_chunks_mut().0);
        for ((first, second), third) in first.iter_mut().zip(second).zip(third) {
            let [x, y, z] = change([(*first).into(), (*second).into(), (*third).into()]);
            *first = x.into();
            *second = y.into();
            *third = z.into();
        }
    }
}

/// `f32x4::splat` fills an array, which a build that is optimised for size does with a loop.
#[inline(always)]
pub(super) fn splat(number: f32) -> f32x4 {
    f32x4::new([number, number, number, number])
}

/// `row` is three factors and an offset.
#[inline(always)]
fn dot(row: &[f32x4; 4], [x, y, z]: [f32x4; 3]) -> f32x4 {
    row[0] * x + row[1] * y + row[2] * z + row[3]
}

/// NaN in `value` stays NaN, and NaN in `ceiling` has no effect.
#[inline(always)]
fn at_most(value: f32x4, ceiling: f32x4) -> f32x4 {
    ceiling.simd_lt(value).select(ceiling, value)
}

/// Like [`splat`], for use before a loop. V8 would build a constant again in every turn of that loop.
#[inline(always)]
pub(super) fn hoisted(number: f32) -> f32x4 {
    black_box(splat(number))
}

/// Limits each lane to the range from 0 to `one`. NaN and infinities become NaN.
#[inline(always)]
#[expect(clippy::eq_op, reason = "the difference is 0, or NaN for a lane that is not finite")]
pub(super) fn clamp(value: f32x4, one: f32x4) -> f32x4 {
    value.fast_max(f32x4::ZERO).fast_min(one) + (value - value)
}

fn cube_all(planes: &mut Planes) {
    const KNEE: f32 = 6.0 / 29.0;
    let [knee, toe, slope] = [KNEE, 4.0 / 29.0, 3.0 * KNEE * KNEE].map(hoisted);
    let cube = |root: f32x4| knee.simd_lt(root).select(root * root * root, (root - toe) * slope);
    planes.map(|[x, y, z]| [cube(x), cube(y), cube(z)]);
}

fn follow(curve: &[f32], plane: &mut Plane) {
    let gaps = locate(plane, curve.len());
    let ends = |gap: i32| {
        let pair = &curve[gap.cast_unsigned() as usize..][..2];
        (pair[0], pair[1])
    };
    for (values, &[a, b, c, d]) in plane.as_chunks_mut().0.iter_mut().zip(gaps.as_chunks().0) {
        let [a, b, c, d] = [ends(a), ends(b), ends(c), ends(d)];
        let low = f32x4::new([a.0, b.0, c.0, d.0]);
        let high = f32x4::new([a.1, b.1, c.1, d.1]);
        *values = (low + (high - low) * f32x4::from(*values)).into();
    }
}

/// Returns which gap between `points` even points holds each value, and leaves how far along it.
#[expect(clippy::cast_precision_loss, reason = "single precision is the point")]
pub(super) fn locate(plane: &mut Plane, points: usize) -> [i32; BATCH] {
    let last_gap = points as u32 - 2;
    let ceiling = u32x4::new([last_gap; 4]);
    let gap_count = splat((last_gap + 1) as f32);
    // Half as much again keeps the sum in one binade when the position is 0.
    let [bias, half, one] = [1.5 * ROUNDER, 0.5, 1.0].map(hoisted);
    let mut gaps = [0; BATCH];
    for (values, gaps) in plane.as_chunks_mut().0.iter_mut().zip(gaps.as_chunks_mut().0) {
        let position = clamp((*values).into(), one) * gap_count;
        // A position on a point may round to the gap before it, and is then at that gap's end.
        let rounded = (position - half + bias).to_bits() - bias.to_bits();
        let gap = rounded.min(ceiling).cast_signed();
        *gaps = gap.into();
        *values = (position - gap.round_float()).into();
    }
    gaps
}
