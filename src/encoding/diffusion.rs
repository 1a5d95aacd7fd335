//! Floyd and Steinberg's error diffusion.

use std::{array, mem};

use super::packing::Rgb;

/// Errors are kept in sixteenths of an 8-bit level, so that distributing them needs no rounding.
const ERROR_SCALE: i16 = 16;

pub(super) struct Diffusion {
    /// The accumulated error for each pixel of the current row, with a spare entry at either end.
    errors: Vec<[i16; 3]>,
    /// The accumulated errors for the next row, indexed like `errors`.
    errors_below: Vec<[i16; 3]>,
    /// Whether the current row runs from right to left. Alternating the direction keeps the errors
    /// from drifting one way in streaks.
    is_leftward: bool,
}

impl Diffusion {
    pub(super) fn new(width: usize) -> Self {
        let errors = vec![[0; 3]; width + 2];
        Self { errors_below: errors.clone(), errors, is_leftward: false }
    }

    /// Returns the `nth` column to process in the current row.
    pub(super) fn column(&self, nth: usize) -> usize {
        if self.is_leftward { self.errors.len() - 3 - nth } else { nth }
    }

    /// Adds the accumulated error of column `x` to `color`, and clamps each component to the range
    /// from 0 to `ceiling`. The error that clamping removes is dropped.
    #[inline]
    #[expect(clippy::cast_sign_loss, reason = "it is clamped first")]
    pub(super) fn adjust(&self, x: usize, color: Rgb, ceiling: u8) -> Rgb {
        array::from_fn(|at| {
            let error = (self.errors[x + 1][at] + ERROR_SCALE / 2).div_euclid(ERROR_SCALE);
            (i16::from(color[at]) + error).clamp(0, ceiling.into()) as u8
        })
    }

    /// Distributes the difference between `target` and `stored` to the neighbours of column `x`.
    #[inline]
    pub(super) fn spread(&mut self, x: usize, target: Rgb, stored: Rgb) {
        let (behind, ahead) = if self.is_leftward { (x + 2, x) } else { (x, x + 2) };
        for at in 0..3 {
            let error = i16::from(target[at]) - i16::from(stored[at]);
            self.errors[ahead][at] += 7 * error;
            self.errors_below[behind][at] += 3 * error;
            self.errors_below[x + 1][at] += 5 * error;
            self.errors_below[ahead][at] += error;
        }
    }

    pub(super) fn next_row(&mut self) {
        mem::swap(&mut self.errors, &mut self.errors_below);
        self.errors_below.fill([0; 3]);
        self.is_leftward = !self.is_leftward;
    }
}
