//! Converts colours from other spaces to sRGB. Nothing is clamped until the end.
//!
//! Throughout, *light* is a linear value, and an *encoded* value has had the sRGB curve applied.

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

/// A stored colour's components, nominally from 0 to 1. Grey is repeated in the first three, and
/// only CMYK uses the fourth.
pub(crate) type Components = [f64; 4];

type Triple = [f64; 3];
type Matrix = [Triple; 3];

/// The conversion from a frame's stored components to sRGB.
#[derive(Clone)]
pub(crate) enum ColorTransform {
    Space(Space),
    Custom(Arc<dyn ToLinear>),
}

/// A conversion to linear sRGB, from an ICC profile or from a colour space with parameters. This is
/// a trait so that each implementation is linked only into programs that construct it.
pub(crate) trait ToLinear: Send + Sync {
    fn to_linear_srgb(&self, colors: &mut [Components]);

    /// Returns the same conversion as a [`FastTransform`], if it can be expressed as one.
    fn fast_transform(&self) -> Option<FastTransform<'_>> {
        None
    }
}

impl ColorTransform {
    /// Converts `colors` to opaque 8-bit sRGB in `rgba`. `colors` may be overwritten.
    pub(crate) fn apply(&self, colors: &mut [Components], rgba: &mut [[u8; 4]]) {
        let space = self.prepare(colors);
        for (&color, rgba) in colors.iter().zip(rgba) {
            let [red, green, blue] = space.to_srgb(color, level, level_of_light);
            *rgba = [red, green, blue, u8::MAX];
        }
    }

    /// Converts `colors` in place to opaque sRGB, neither rounded nor clamped.
    pub(crate) fn apply_exactly(&self, colors: &mut [Components]) {
        let space = self.prepare(colors);
        for color in colors {
            let [red, green, blue] = space.to_srgb(*color, |encoded| encoded, srgb::encode_exactly);
            *color = [red, green, blue, 1.0];
        }
    }

    /// Returns the conversion to linear sRGB as a [`FastTransform`], if it can be expressed as one.
    pub(crate) fn fast_transform(&self) -> Option<FastTransform<'_>> {
        match self {
            Self::Space(space) => space.fast_transform(),
            Self::Custom(transform) => transform.fast_transform(),
        }
    }

    /// If `self` is `Custom`, converts `colors` to linear sRGB. Otherwise leaves them unchanged.
    /// Returns the colour space that `colors` are then in.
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

/// Maps three values, like `array::map`. A size-optimised build would compile `array::map` to a
/// loop through memory.
#[inline]
fn each<T, U>([first, second, third]: [T; 3], apply: impl Fn(T) -> U) -> [U; 3] {
    [apply(first), apply(second), apply(third)]
}
