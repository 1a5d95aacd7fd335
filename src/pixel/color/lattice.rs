//! A profile's table, as a step of a route.

use std::array;

use super::route::{BATCH, Plane, Planes, locate};

/// Three outputs, and a fourth that only fills a vector.
type Node = [f32; 4];

pub(crate) struct Lattice {
    nodes: Vec<Node>,
    /// The points along the last three inputs. A fourth, which comes first, stacks such cubes.
    cube: [usize; 3],
}

impl Lattice {
    pub(super) fn new(outputs: &[f32], cube: [u8; 3]) -> Self {
        let nodes = outputs.as_chunks().0.iter().map(|&[x, y, z]| [x, y, z, 0.0]).collect();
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
            corners.iter_mut().zip(gaps).for_each(|(corner, gap)| *corner += gap as usize * stride);
        }
        let Paths { shares, turns } =
            Paths::new(&planes[first_axis..], strides.map(|stride| stride as u32));
        let far = strides.iter().sum();
        for (at, corner) in corners.into_iter().enumerate() {
            let stops = [turns[0][at] as usize, turns[1][at] as usize, far];
            let shares = [shares[0][at], shares[1][at], shares[2][at]];
            let mut outputs = follow(&self.nodes[corner..], stops, shares);
            if cubes > 1 {
                let next = follow(&self.nodes[corner + cube_len..], stops, shares);
                outputs = add_share(outputs, planes[0][at], outputs, next);
            }
            [planes[0][at], planes[1][at], planes[2][at], _] = outputs;
        }
    }
}

/// For each colour, the three edges that lead to the far corner of its cell. Those that it is furthest
/// along come first.
struct Paths {
    /// How far it is along each.
    shares: [Plane; 3],
    /// The nodes between them, counted from the near corner.
    turns: [[u32; BATCH]; 2],
}

impl Paths {
    fn new(axes: &[Plane], strides: [u32; 3]) -> Self {
        let mut paths = Self { shares: [[0.0; BATCH]; 3], turns: [[0; BATCH]; 2] };
        let ordered = |one: (f32, u32), other: (f32, u32)| {
            if one.0 < other.0 { (other, one) } else { (one, other) }
        };
        let axes = &axes[..3];
        for at in 0..BATCH {
            let edge = |axis: usize| (axes[axis][at], strides[axis]);
            let (first, second) = ordered(edge(0), edge(1));
            let (second, third) = ordered(second, edge(2));
            let (first, second) = ordered(first, second);
            let Self { shares, turns } = &mut paths;
            [shares[0][at], shares[1][at], shares[2][at]] = [first.0, second.0, third.0];
            [turns[0][at], turns[1][at]] = [first.1, first.1 + second.1];
        }
        paths
    }
}

#[expect(clippy::inline_always, reason = "a call would pass its vectors through memory")]
#[inline(always)]
fn follow(cell: &[Node], [second, third, last]: [usize; 3], shares: [f32; 3]) -> Node {
    let sum = add_share(cell[0], shares[0], cell[0], cell[second]);
    let sum = add_share(sum, shares[1], cell[second], cell[third]);
    add_share(sum, shares[2], cell[third], cell[last])
}

/// Adds a `share` of the way between two nodes.
#[inline]
fn add_share(sum: Node, share: f32, from: Node, to: Node) -> Node {
    array::from_fn(|lane| sum[lane] + share * (to[lane] - from[lane]))
}
