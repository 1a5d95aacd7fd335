//! Making rows into columns, in tiles of four pixels a side.

use core::arch::wasm32::*;

use super::vector::{load, store};
use crate::simd::Walk;

type Pixel = [u8; 4];

const SIDE: usize = 4;

/// Fills the first rows of `target`, which has `width` pixels in each, and says how many. It takes
/// none unless the walk goes down along the rows of `pixels`.
pub(crate) fn transpose(
    walk: &Walk,
    pixels: &[Pixel],
    width: usize,
    target: &mut [Pixel],
) -> usize {
    let Walk { first, across, down } = *walk;
    if down.abs() != 1 || width < SIDE {
        return 0;
    }
    let mut done = 0_usize;
    for rows in target.chunks_exact_mut(SIDE * width) {
        // Going backwards, a vector starts with the pixel of a tile's last row.
        let (lowest, starts) = match down {
            1 => (first + done, [0, width, 2 * width, 3 * width]),
            _ => (first - done - (SIDE - 1), [3 * width, 2 * width, width, 0]),
        };
        for left in (0..width).step_by(SIDE) {
            // The last tile overlaps the one before it.
            let left = left.min(width - SIDE);
            let at =
                |column: usize| lowest.wrapping_add_signed((left + column).cast_signed() * across);
            let [one, two, three, four] = [
                read(pixels, at(0)),
                read(pixels, at(1)),
                read(pixels, at(2)),
                read(pixels, at(3)),
            ];
            let (even, odd) = (zip(one, three), zip(two, four));
            let (early, late) = (zip(even.0, odd.0), zip(even.1, odd.1));
            write(rows, starts[0] + left, early.0);
            write(rows, starts[1] + left, early.1);
            write(rows, starts[2] + left, late.0);
            write(rows, starts[3] + left, late.1);
        }
        done += SIDE;
    }
    done
}

#[expect(clippy::inline_always, reason = "a build for size would call it for each vector")]
#[inline(always)]
fn read(pixels: &[Pixel], at: usize) -> v128 {
    load(&pixels[at..][..SIDE].as_flattened().as_chunks().0[0])
}

#[expect(clippy::inline_always, reason = "a build for size would call it for each vector")]
#[inline(always)]
fn write(pixels: &mut [Pixel], at: usize, vector: v128) {
    store(&mut pixels[at..][..SIDE].as_flattened_mut().as_chunks_mut().0[0], vector);
}

/// The pixels of two vectors in turn.
#[inline]
fn zip(left: v128, right: v128) -> (v128, v128) {
    (i32x4_shuffle::<0, 4, 1, 5>(left, right), i32x4_shuffle::<2, 6, 3, 7>(left, right))
}
