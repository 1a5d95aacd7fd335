//! What the bits of a stored pixel mean.

use super::{Rgba, Sample};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Layout {
    /// 1, 2, 4 or a multiple of 8. Below 8, the leftmost pixel takes a byte's highest bits.
    pub(crate) bits_per_pixel: usize,
    pub(crate) color: Color,
    pub(crate) alpha: Option<Alpha>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Color {
    /// 0 is black.
    Gray(Sample),
    Rgb([Sample; 3]),
    /// 0 is no ink.
    Cmyk([Sample; 4]),
    Indexed(Sample, Vec<Rgba>),
    /// Each channel is looked up in its own column of a palette of 256.
    MappedRgb([Sample; 3], Vec<Rgba>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Alpha {
    pub(crate) sample: Sample,
    pub(crate) kind: AlphaKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AlphaKind {
    /// 0 is transparent.
    Straight,
    /// 0 is transparent, and the colour has been multiplied by alpha.
    Premultiplied,
    /// ImageMagick's word for straight alpha where 0 is opaque.
    Opacity,
}
