//! The *fast transform*: a colour conversion expressed as a few simple steps in single precision,
//! and applied to a batch of colours.
//!
//! Each component has its own array, or *plane*, so that SIMD can work on four colours at once.
#![expect(clippy::inline_always, reason = "SIMD needs it: see `crate::simd`")]

use std::array;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, i32x4, u32x4};

use super::lattice::Lattice;
use super::{Matrix, Triple};
use crate::simd::{ROUNDER, hoisted, vectorized};

/// The number of colours that go through a step together.
pub(crate) const BATCH: usize = 256;

pub(super) type ComponentPlane = [f32; BATCH];

/// A batch of colours, with one plane for each component.
pub(crate) struct Planes(pub(crate) [ComponentPlane; 4]);

impl Default for Planes {
    fn default() -> Self {
        Self([[0.0; BATCH]; 4])
    }
}

/// A conversion from stored components to linear sRGB: a curve for each component, and then
/// `steps`.
pub(crate) struct FastTransform<'a> {
    /// The input curve. It takes a component's index and its stored value.
    pub(crate) curve: Box<dyn Fn(usize, f64) -> f64 + 'a>,
    pub(crate) steps: Vec<FastStep>,
}

/// One step of a [`FastTransform`]. Every step propagates NaN, which marks a colour that has to be
/// converted again by the exact, double-precision code.
pub(crate) enum FastStep {
    /// A matrix to multiply by, and an offset to add afterwards.
    Matrix(Matrix, Triple),
    /// One curve per component, starting with the first component. Each curve is sampled at even
    /// steps from 0 to 1.
    Curves(Vec<Vec<f32>>),
    Lattice(Lattice),
    /// Undoes Lab's cube root, giving X, Y and Z as fractions of the white point's.
    Cube,
    /// Adds grey until no component is negative, for [`OutOfGamut::Lift`](super::OutOfGamut::Lift).
    Lift,
}

impl<'a> FastTransform<'a> {
    /// Creates a transform, merging consecutive matrix steps into one.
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
    /// Returns a step that multiplies each component by its own factor, and then adds its own
    /// offset.
    pub(super) fn scale([x, y, z]: Triple, offset: Triple) -> Self {
        Self::Matrix([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]], offset)
    }

    pub(crate) fn apply(&self, planes: &mut Planes) {
        match self {
            Self::Matrix(matrix, offset) => {
                let rows = array::from_fn(|row| {
                    let [x, y, z] = matrix[row];
                    [x, y, z, offset[row]].map(|number| number as f32)
                });
                vectorized!(simd => multiply(simd, &rows, planes));
            }
            Self::Curves(curves) => {
                for (curve, plane) in curves.iter().zip(&mut planes.0) {
                    apply_curve(curve, plane);
                }
            }
            Self::Lattice(lattice) => lattice.apply(planes),
            Self::Cube => vectorized!(simd => cube(simd, planes)),
            Self::Lift => vectorized!(simd => lift(simd, planes)),
        }
    }
}

impl Planes {
    /// Applies `change` to the first three components, four colours at a time.
    #[inline(always)]
    pub(super) fn map<S: Simd>(
        &mut self,
        simd: S,
        change: impl Fn([f32x4<S>; 3]) -> [f32x4<S>; 3],
    ) {
        let [first, second, third, _] = self.0.each_mut().map(|plane| plane.as_chunks_mut().0);
        for ((first, second), third) in first.iter_mut().zip(second).zip(third) {
            let [x, y, z] = change([load(simd, first), load(simd, second), load(simd, third)]);
            x.store_array(first);
            y.store_array(second);
            z.store_array(third);
        }
    }

    /// Applies `change` to each of the first three components separately.
    #[inline(always)]
    pub(super) fn map_each<S: Simd>(&mut self, simd: S, change: impl Fn(f32x4<S>) -> f32x4<S>) {
        self.map(
            simd,
            #[inline(always)]
            |[x, y, z]| [change(x), change(y), change(z)],
        );
    }
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, values: &[f32; 4]) -> f32x4<S> {
    f32x4::load_array_ref(simd, values)
}

/// Multiplies each colour by a matrix. Each of `rows` has three factors and an offset.
#[inline(always)]
fn multiply<S: Simd>(simd: S, rows: &[[f32; 4]; 3], planes: &mut Planes) {
    let first = splat_each(simd, rows[0]);
    let second = splat_each(simd, rows[1]);
    let third = splat_each(simd, rows[2]);
    planes.map(
        simd,
        #[inline(always)]
        |color| [dot(&first, color), dot(&second, color), dot(&third, color)],
    );
}

#[inline(always)]
fn splat_each<S: Simd>(simd: S, [x, y, z, offset]: [f32; 4]) -> [f32x4<S>; 4] {
    [x.simd_into(simd), y.simd_into(simd), z.simd_into(simd), offset.simd_into(simd)]
}

#[inline(always)]
fn dot<S: Simd>(row: &[f32x4<S>; 4], [x, y, z]: [f32x4<S>; 3]) -> f32x4<S> {
    row[0] * x + row[1] * y + row[2] * z + row[3]
}

#[inline(always)]
fn lift<S: Simd>(simd: S, planes: &mut Planes) {
    let zero = f32x4::splat(simd, 0.0);
    planes.map(
        simd,
        #[inline(always)]
        |[red, green, blue]| {
            let floor = at_most(at_most(at_most(zero, red), green), blue);
            [red - floor, green - floor, blue - floor]
        },
    );
}

/// Returns the smaller of `value` and `ceiling` in each SIMD lane. NaN in `value` stays NaN, and
/// NaN in `ceiling` is ignored.
#[inline(always)]
fn at_most<S: Simd>(value: f32x4<S>, ceiling: f32x4<S>) -> f32x4<S> {
    ceiling.simd_lt(value).select(ceiling, value)
}

/// Clamps each float in the vector to the range from 0 to `one`. NaN and infinities become NaN.
#[inline(always)]
#[expect(clippy::eq_op, reason = "the difference is 0, or NaN for a lane that is not finite")]
pub(super) fn clamp<S: Simd>(value: f32x4<S>, one: f32x4<S>) -> f32x4<S> {
    // Compare as integers: positive floats sort as their bits do, and WebAssembly's float minimum
    // is slow.
    let bits = value.bitcast::<i32x4<S>>().max(0).min(one.bitcast::<i32x4<S>>());
    bits.bitcast::<f32x4<S>>() + (value - value)
}

#[inline(always)]
fn cube<S: Simd>(simd: S, planes: &mut Planes) {
    const KNEE: f32 = 6.0 / 29.0;
    let knee: f32x4<S> = hoisted(simd, KNEE);
    let toe: f32x4<S> = hoisted(simd, 4.0 / 29.0);
    let slope: f32x4<S> = hoisted(simd, 3.0 * KNEE * KNEE);
    planes.map_each(
        simd,
        #[inline(always)]
        |root| knee.simd_lt(root).select(root * root * root, (root - toe) * slope),
    );
}

/// Maps each value in `plane` through `curve`, interpolating between the two nearest curve points.
fn apply_curve(curve: &[f32], plane: &mut ComponentPlane) {
    let gaps = locate(plane, curve.len());
    let ends = |gap: u32| {
        let pair = &curve[gap as usize..][..2];
        (pair[0], pair[1])
    };
    let groups = plane.as_chunks_mut().0.iter_mut().zip(gaps.as_chunks().0);
    vectorized!(simd => for (values, &[a, b, c, d]) in groups {
        let a = ends(a);
        let b = ends(b);
        let c = ends(c);
        let d = ends(d);
        let low = load(simd, &[a.0, b.0, c.0, d.0]);
        let high = load(simd, &[a.1, b.1, c.1, d.1]);
        (low + (high - low) * load(simd, values)).store_array(values);
    });
}

/// Locates each value among `points` evenly spaced points from 0 to 1. Returns the index of the
/// *gap* (the interval between two points) that each value is in, and replaces the value with its
/// fractional position in that gap.
pub(super) fn locate(plane: &mut ComponentPlane, points: usize) -> [u32; BATCH] {
    let mut gaps = [0; BATCH];
    vectorized!(simd => locate_into(simd, plane, points as u32 - 2, &mut gaps));
    gaps
}

#[inline(always)]
#[expect(clippy::cast_precision_loss, reason = "single precision is the point")]
fn locate_into<S: Simd>(
    simd: S,
    plane: &mut ComponentPlane,
    last_gap: u32,
    gaps: &mut [u32; BATCH],
) {
    let gap_count = f32x4::splat(simd, (last_gap + 1) as f32);
    let last_gap = u32x4::splat(simd, last_gap);
    // Adding `bias` rounds to an integer only if the sum is at least 2^23. With `ROUNDER` alone,
    // the sum below could drop under 2^23 when the position is 0. The factor of 1.5 prevents that.
    let bias: f32x4<S> = hoisted(simd, 1.5 * ROUNDER);
    let half: f32x4<S> = hoisted(simd, 0.5);
    let one = hoisted(simd, 1.0);
    for (values, gaps) in plane.as_chunks_mut().0.iter_mut().zip(gaps.as_chunks_mut().0) {
        let position = clamp(load(simd, values), one) * gap_count;
        // A position exactly on a point may be put in the gap before that point. Its fraction is
        // then 1, which gives the same result.
        let gap = ((position - half + bias).to_bits() - bias.to_bits()).min(last_gap);
        gap.store_array(gaps);
        (position - gap.cast_signed().to_float::<f32x4<S>>()).store_array(values);
    }
}
