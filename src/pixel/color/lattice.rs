//! A profile's table, as a step of a fast transform.
#![expect(clippy::inline_always, reason = "a call would pass its vectors through memory")]

use wide::{f32x4, i32x4};

use super::fast::{BATCH, Plane, Planes, locate, splat};

/// Three outputs, and a fourth that only fills the vector.
type Node = f32x4;

pub(crate) struct Lattice {
    nodes: Vec<Node>,
    /// The points along the last three inputs. A fourth, which comes first, stacks such cubes.
    cube: [usize; 3],
}

impl Lattice {
    pub(super) fn new(outputs: &[f32], cube: [u8; 3]) -> Self {
        let nodes =
            outputs.as_chunks().0.iter().map(|&[x, y, z]| Node::new([x, y, z, 0.0])).collect();
        Self { nodes, cube: cube.map(usize::from) }
    }

    /// Tetrahedral within a cube and linear between two.
    pub(super) fn apply(&self, Planes(planes): &mut Planes) {
        let strides = [self.cube[1] * self.cube[2], self.cube[2], 1];
        let cube_len = self.cube[0] * strides[0];
        let cubes = self.nodes.len() / cube_len;
        let first_axis = usize::from(cubes > 1);

        // The first node of the cell that each colour is in.
        let mut corners = [0; BATCH];
        let axes = [(cubes, cube_len)].into_iter().take(first_axis);
        for ((points, stride), plane) in
            axes.chain(self.cube.into_iter().zip(strides)).zip(&mut *planes)
        {
            let gaps = locate(plane, points);
            corners.iter_mut().zip(gaps).for_each(|(corner, gap)| *corner += index(gap) * stride);
        }
        let Paths { fractions, turns } =
            Paths::new(&planes[first_axis..], strides.map(|stride| (stride as u32).cast_signed()));
        let far = strides.iter().sum();
        for (at, corner) in corners.into_iter().enumerate() {
            let stops = [index(turns[0][at]), index(turns[1][at]), far];
            let fractions = [fractions[0][at], fractions[1][at], fractions[2][at]];
            let mut outputs = follow(&self.nodes[corner..], stops, fractions);
            if cubes > 1 {
                let next = follow(&self.nodes[corner + cube_len..], stops, fractions);
                outputs = add_fraction(outputs, planes[0][at], outputs, next);
            }
            [planes[0][at], planes[1][at], planes[2][at], _] = outputs.to_array();
        }
    }
}

/// For each colour, the three edges that lead to the far corner of its cell. Those that it is furthest
/// along come first.
struct Paths {
    /// How far it is along each.
    fractions: [Plane; 3],
    /// The nodes between them, counted from the near corner.
    turns: [[i32; BATCH]; 2],
}

impl Paths {
    fn new(axes: &[Plane], strides: [i32; 3]) -> Self {
        let mut paths = Self { fractions: [[0.0; BATCH]; 3], turns: [[0; BATCH]; 2] };
        let [x, y, z] = [0, 1, 2].map(|axis| axes[axis].as_chunks::<4>().0);
        let [stride_x, stride_y, stride_z] = strides.map(i32x4::splat);
        let [longest, middle, shortest] =
            paths.fractions.each_mut().map(|plane| plane.as_chunks_mut().0);
        let [first_turn, second_turn] = paths.turns.each_mut().map(|plane| plane.as_chunks_mut().0);
        for at in 0..BATCH / 4 {
            let mut first = Edge { fraction: x[at].into(), stride: stride_x };
            let mut second = Edge { fraction: y[at].into(), stride: stride_y };
            let mut third = Edge { fraction: z[at].into(), stride: stride_z };
            order(&mut first, &mut second);
            order(&mut second, &mut third);
            order(&mut first, &mut second);
            longest[at] = first.fraction.into();
            middle[at] = second.fraction.into();
            shortest[at] = third.fraction.into();
            first_turn[at] = first.stride.into();
            second_turn[at] = (first.stride + second.stride).into();
        }
        paths
    }
}

/// One edge of the cell, for each of four colours.
#[derive(Clone, Copy)]
struct Edge {
    fraction: f32x4,
    stride: i32x4,
}

/// Swaps the lanes in which the colour is further along the second edge.
#[inline(always)]
fn order(first: &mut Edge, second: &mut Edge) {
    let one = *first;
    let other = *second;
    let swaps = one.fraction.simd_lt(other.fraction);
    first.fraction = swaps.select(other.fraction, one.fraction);
    second.fraction = swaps.select(one.fraction, other.fraction);
    let swaps = swaps.to_bits().cast_signed();
    first.stride = swaps.select(other.stride, one.stride);
    second.stride = swaps.select(one.stride, other.stride);
}

#[inline(always)]
fn follow(cell: &[Node], [second, third, last]: [usize; 3], fractions: [f32; 3]) -> Node {
    let sum = add_fraction(cell[0], fractions[0], cell[0], cell[second]);
    let sum = add_fraction(sum, fractions[1], cell[second], cell[third]);
    add_fraction(sum, fractions[2], cell[third], cell[last])
}

/// Adds a `fraction` of the way between two nodes.
#[inline(always)]
fn add_fraction(sum: Node, fraction: f32, from: Node, to: Node) -> Node {
    sum + (to - from) * splat(fraction)
}

/// Vectors hold indexes as signed numbers, but none is negative.
#[inline]
fn index(lane: i32) -> usize {
    lane.cast_unsigned() as usize
}
