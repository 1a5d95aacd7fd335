//! Floyd and Steinberg's error diffusion.

use std::{array, mem};

use super::packing::Rgb;

/// Errors are kept in sixteenths of a level, so that sharing them out loses nothing.
const WHOLE: i16 = 16;

pub(super) struct Diffusion {
    /// What each pixel of this row and the next is owed, with a spare one at either end.
    owed: Vec<[i16; 3]>,
    owed_below: Vec<[i16; 3]>,
    /// Rows go to and fro, which keeps the errors from drifting one way in streaks.
    is_leftward: bool,
}

impl Diffusion {
    pub(super) fn new(width: usize) -> Self {
        let owed = vec![[0; 3]; width + 2];
        Self { owed_below: owed.clone(), owed, is_leftward: false }
    }

    /// The column to take as the row's `nth`.
    pub(super) fn column(&self, nth: usize) -> usize {
        if self.is_leftward { self.owed.len() - 3 - nth } else { nth }
    }

    /// Adds what column `x` is owed. What would pass black or `ceiling` is forgiven.
    #[inline]
    #[expect(clippy::cast_sign_loss, reason = "it is clamped first")]
    pub(super) fn adjust(&self, x: usize, color: Rgb, ceiling: u8) -> Rgb {
        array::from_fn(|at| {
            let owed = (self.owed[x + 1][at] + WHOLE / 2).div_euclid(WHOLE);
            (i16::from(color[at]) + owed).clamp(0, ceiling.into()) as u8
        })
    }

    #[inline]
    pub(super) fn spread(&mut self, x: usize, aim: Rgb, stored: Rgb) {
        let (behind, ahead) = if self.is_leftward { (x + 2, x) } else { (x, x + 2) };
        for at in 0..3 {
            let error = i16::from(aim[at]) - i16::from(stored[at]);
            self.owed[ahead][at] += 7 * error;
            self.owed_below[behind][at] += 3 * error;
            self.owed_below[x + 1][at] += 5 * error;
            self.owed_below[ahead][at] += error;
        }
    }

    pub(super) fn next_row(&mut self) {
        mem::swap(&mut self.owed, &mut self.owed_below);
        self.owed_below.fill([0; 3]);
        self.is_leftward = !self.is_leftward;
    }
}
