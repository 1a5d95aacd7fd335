//! Colours that are not stored as sRGB, and how they get there. Nothing is clamped until the end.

mod cie;
mod fast;
mod film;
mod hue;
pub(crate) mod icc;
mod jzazbz;
mod lattice;
mod levels;
mod oklab;
mod space;
mod srgb;

use std::sync::Arc;

pub(crate) use fast::{BATCH, FastStep, FastTransform, Planes};
pub(crate) use film::Log;
pub(crate) use jzazbz::Jzazbz;
pub(crate) use levels::LevelTable;
pub(crate) use space::{OutOfGamut, Space};
pub(crate) use srgb::{level, level_of_light};

/// A stored colour, nominally from 0 to 1. Grey fills three places, and only CMYK the fourth.
pub(crate) type Components = [f64; 4];

type Triple = [f64; 3];
type Matrix = [Triple; 3];

#[derive(Clone)]
pub(crate) enum ColorTransform {
    Space(Space),
    Custom(Arc<dyn ToLinear>),
}

/// An ICC profile, or a space with parameters. Behind a trait, its code is linked only if one is
/// ever made.
pub(crate) trait ToLinear: Send + Sync {
    fn to_linear_srgb(&self, colors: &mut [Components]);

    /// The same conversion in simple steps, if it can be had so.
    fn fast_transform(&self) -> Option<FastTransform<'_>> {
        None
    }
}

impl ColorTransform {
    /// Writes opaque sRGB, and uses `colors` as scratch space.
    pub(crate) fn apply(&self, colors: &mut [Components], rgba: &mut [[u8; 4]]) {
        let space = self.prepare(colors);
        for (&color, rgba) in colors.iter().zip(rgba) {
            let [red, green, blue] = space.to_srgb(color, level, level_of_light);
            *rgba = [red, green, blue, u8::MAX];
        }
    }

    /// Makes `colors` opaque sRGB, neither rounded nor clamped.
    pub(crate) fn apply_exactly(&self, colors: &mut [Components]) {
        let space = self.prepare(colors);
        for color in colors {
            let [red, green, blue] = space.to_srgb(*color, |encoded| encoded, srgb::encode_exactly);
            *color = [red, green, blue, 1.0];
        }
    }

    /// The way to linear sRGB in simple steps, if there is one.
    pub(crate) fn fast_transform(&self) -> Option<FastTransform<'_>> {
        match self {
            Self::Space(space) => space.fast_transform(),
            Self::Custom(transform) => transform.fast_transform(),
        }
    }

    /// Brings `colors` into a named space, and returns it.
    fn prepare(&self, colors: &mut [Components]) -> Space {
        match self {
            Self::Space(space) => *space,
            Self::Custom(transform) => {
                transform.to_linear_srgb(colors);
                Space::LinearRgb
            }
        }
    }
}

fn dot(row: Triple, [x, y, z]: Triple) -> f64 {
    row[0] * x + row[1] * y + row[2] * z
}

#[inline]
fn multiply(matrix: &Matrix, color: Triple) -> Triple {
    each(*matrix, |row| dot(row, color))
}

/// `map`, which a build for size would leave as a loop through memory.
#[inline]
fn each<T, U>([first, second, third]: [T; 3], apply: impl Fn(T) -> U) -> [U; 3] {
    [apply(first), apply(second), apply(third)]
}
