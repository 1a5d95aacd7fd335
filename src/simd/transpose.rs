//! Transposes pixels in tiles of 4 by 4, for frames whose orientation swaps rows and columns.

use fearless_simd::prelude::*;
use fearless_simd::u32x4;

use super::vector::load;
use super::vectorized;

type Pixel = [u8; 4];

const SIDE: usize = 4;

/// Maps the pixels of a rotated or mirrored rectangle to the indexes of its source pixels.
pub(crate) struct Walk {
    /// The source index of the rectangle's top left pixel.
    pub(crate) first: usize,
    /// How the source index changes with a step to the right.
    pub(crate) across: isize,
    /// How the source index changes with a step down.
    pub(crate) down: isize,
}

/// Fills as many leading rows of `target` as possible, each of `width` pixels, and returns their
/// count. Fills none unless `walk` swaps rows and columns, so that a step down in `target` is a
/// step along a row of `pixels`.
pub(crate) fn transpose(
    walk: &Walk,
    pixels: &[Pixel],
    width: usize,
    target: &mut [Pixel],
) -> usize {
    if walk.down.abs() != 1 || width < SIDE {
        return 0;
    }
    vectorized!(simd => transpose_tiles(simd, walk, pixels, width, target))
}

#[inline(always)]
fn transpose_tiles<S: Simd>(
    simd: S,
    &Walk { first, across, down }: &Walk,
    pixels: &[Pixel],
    width: usize,
    target: &mut [Pixel],
) -> usize {
    let mut done = 0_usize;
    for rows in target.chunks_exact_mut(SIDE * width) {
        // If a step down in the target moves left in the source, the source pixels load in reverse
        // order. The tile's rows are then written from the bottom up.
        let (lowest, starts) = match down {
            1 => (first + done, [0, width, 2 * width, 3 * width]),
            _ => (first - done - (SIDE - 1), [3 * width, 2 * width, width, 0]),
        };
        for left in (0..width).step_by(SIDE) {
            // Move the last tile left so that it ends at the row's end. It may overlap the previous
            // tile.
            let left = left.min(width - SIDE);
            let at =
                |column: usize| lowest.wrapping_add_signed((left + column).cast_signed() * across);
            let even = read(simd, pixels, at(0)).interleave(read(simd, pixels, at(2)));
            let odd = read(simd, pixels, at(1)).interleave(read(simd, pixels, at(3)));
            let early = even.0.interleave(odd.0);
            let late = even.1.interleave(odd.1);
            write(rows, starts[0] + left, early.0);
            write(rows, starts[1] + left, early.1);
            write(rows, starts[2] + left, late.0);
            write(rows, starts[3] + left, late.1);
        }
        done += SIDE;
    }
    done
}

#[inline(always)]
fn read<S: Simd>(simd: S, pixels: &[Pixel], at: usize) -> u32x4<S> {
    load(simd, &pixels[at..][..SIDE].as_flattened().as_chunks().0[0]).bitcast()
}

#[inline(always)]
fn write<S: Simd>(pixels: &mut [Pixel], at: usize, vector: u32x4<S>) {
    vector.to_bytes().store_slice(pixels[at..][..SIDE].as_flattened_mut());
}
