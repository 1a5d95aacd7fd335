//! An ICC profile's colour lookup table, as a step of a fast transform.
#![expect(clippy::inline_always, reason = "SIMD needs it: see `crate::simd`")]

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, u32x4};

use super::fast::{BATCH, ComponentPlane, Planes, load, locate};
use crate::simd::vectorized;

/// The three output components at one grid point, padded to fill a SIMD vector.
type Node = [f32; 4];

pub(crate) struct Lattice {
    nodes: Vec<Node>,
    /// The number of grid points along each of the last three input axes. With four inputs (CMYK),
    /// `nodes` holds one such cube for each grid point of the first axis.
    cube: [usize; 3],
}

impl Lattice {
    pub(super) fn new(outputs: &[f32], cube: [u8; 3]) -> Self {
        let nodes = outputs.as_chunks().0.iter().map(|&[x, y, z]| [x, y, z, 0.0]).collect();
        Self { nodes, cube: cube.map(usize::from) }
    }

    /// Interpolates tetrahedrally within a cube, and linearly between two cubes.
    pub(super) fn apply(&self, planes: &mut Planes) {
        vectorized!(simd => self.interpolate(simd, planes));
    }

    #[inline(always)]
    fn interpolate<S: Simd>(&self, simd: S, Planes(planes): &mut Planes) {
        let strides = [self.cube[1] * self.cube[2], self.cube[2], 1];
        let cube_len = self.cube[0] * strides[0];
        let cubes = self.nodes.len() / cube_len;
        let first_axis = usize::from(cubes > 1);

        // For each colour, the index in `nodes` of the near corner of the grid cell that contains
        // it.
        let mut corners = [0; BATCH];
        let axes = [(cubes, cube_len)].into_iter().take(first_axis);
        for ((points, stride), plane) in
            axes.chain(self.cube.into_iter().zip(strides)).zip(&mut *planes)
        {
            let gaps = locate(plane, points);
            corners.iter_mut().zip(gaps).for_each(|(corner, gap)| *corner += gap as usize * stride);
        }
        let Paths { fractions, turns } = Paths::new(simd, &planes[first_axis..], strides);
        let far = strides.iter().sum();
        for (at, corner) in corners.into_iter().enumerate() {
            let stops = [turns[0][at] as usize, turns[1][at] as usize, far];
            let fractions = [fractions[0][at], fractions[1][at], fractions[2][at]];
            let mut outputs = interpolate_in_cell(simd, &self.nodes[corner..], stops, fractions);
            if cubes > 1 {
                let next =
                    interpolate_in_cell(simd, &self.nodes[corner + cube_len..], stops, fractions);
                outputs += (next - outputs) * planes[0][at];
            }
            let [x, y, z, _] = outputs.to_array();
            planes[0][at] = x;
            planes[1][at] = y;
            planes[2][at] = z;
        }
    }
}

/// The paths for tetrahedral interpolation. Each colour's path follows three edges of its grid
/// cell, from the near corner to the far corner. The edges are sorted by how far the colour is
/// along them, furthest first.
struct Paths {
    /// How far the colour is along each edge.
    fractions: [ComponentPlane; 3],
    /// The two nodes where the path turns, as index offsets from the near corner.
    turns: [[u32; BATCH]; 2],
}

impl Paths {
    #[inline(always)]
    fn new<S: Simd>(simd: S, axes: &[ComponentPlane], strides: [usize; 3]) -> Self {
        let mut paths = Self { fractions: [[0.0; BATCH]; 3], turns: [[0; BATCH]; 2] };
        let [x, y, z] = [0, 1, 2].map(|axis| axes[axis].as_chunks::<4>().0);
        let [longest, middle, shortest] =
            paths.fractions.each_mut().map(|plane| plane.as_chunks_mut().0);
        let [first_turn, second_turn] = paths.turns.each_mut().map(|plane| plane.as_chunks_mut().0);
        for at in 0..BATCH / 4 {
            let mut first = Edge::new(simd, &x[at], strides[0]);
            let mut second = Edge::new(simd, &y[at], strides[1]);
            let mut third = Edge::new(simd, &z[at], strides[2]);
            order(&mut first, &mut second);
            order(&mut second, &mut third);
            order(&mut first, &mut second);
            first.fraction.store_array(&mut longest[at]);
            second.fraction.store_array(&mut middle[at]);
            third.fraction.store_array(&mut shortest[at]);
            first.stride.store_array(&mut first_turn[at]);
            (first.stride + second.stride).store_array(&mut second_turn[at]);
        }
        paths
    }
}

/// One edge of a grid cell, for each of four colours.
#[derive(Clone, Copy)]
struct Edge<S: Simd> {
    fraction: f32x4<S>,
    stride: u32x4<S>,
}

impl<S: Simd> Edge<S> {
    #[inline(always)]
    fn new(simd: S, fractions: &[f32; 4], stride: usize) -> Self {
        Self { fraction: load(simd, fractions), stride: u32x4::splat(simd, stride as u32) }
    }
}

/// Sorts two edges for each of four colours, so that `first` is the edge that the colour is further
/// along.
#[inline(always)]
fn order<S: Simd>(first: &mut Edge<S>, second: &mut Edge<S>) {
    let one = *first;
    let other = *second;
    let swaps = one.fraction.simd_lt(other.fraction);
    first.fraction = swaps.select(other.fraction, one.fraction);
    second.fraction = swaps.select(one.fraction, other.fraction);
    first.stride = swaps.select(other.stride, one.stride);
    second.stride = swaps.select(one.stride, other.stride);
}

/// Interpolates along the path from the cell's first node through the three `stops`, adding a
/// fraction of the change along each edge.
#[inline(always)]
fn interpolate_in_cell<S: Simd>(
    simd: S,
    cell: &[Node],
    stops: [usize; 3],
    fractions: [f32; 3],
) -> f32x4<S> {
    let first = load(simd, &cell[0]);
    let second = load(simd, &cell[stops[0]]);
    let third = load(simd, &cell[stops[1]]);
    let last = load(simd, &cell[stops[2]]);
    first
        + (second - first) * fractions[0]
        + (third - second) * fractions[1]
        + (last - third) * fractions[2]
}
