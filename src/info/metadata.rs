//! What a header says about how a frame is placed, timed and coloured.

use crate::text::decimals;

/// The density of the stored pixels. If `x` and `y` differ, the pixels are not square.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Resolution {
    /// Pixels per unit, horizontally.
    pub x: f64,
    /// Pixels per unit, vertically.
    pub y: f64,
    /// The unit, if the file names one.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub unit: Option<Unit>,
}

impl Resolution {
    /// Creates a resolution of `x` by `y` pixels per `unit`.
    #[must_use]
    pub fn new(x: f64, y: f64, unit: Option<Unit>) -> Self {
        Self { x, y, unit }
    }

    /// Parses one or two positive numbers, for `x` and `y`. A single number applies to both axes.
    pub(crate) fn parse(text: &str, unit: Option<Unit>) -> Option<Self> {
        let mut numbers = decimals(text);
        let x = numbers.next()?;
        let y = numbers.next().unwrap_or(x);
        (x > 0.0 && y > 0.0).then_some(Self { x, y, unit })
    }

    pub(crate) fn is_square(&self) -> bool {
        self.x.total_cmp(&self.y).is_eq()
    }

    /// Returns `x` and `y` multiplied by `scale` and rounded, if both results are in the range 1 to
    /// `i32::MAX`.
    #[expect(clippy::cast_sign_loss, reason = "the range is checked")]
    pub(crate) fn rounded(&self, scale: f64) -> Option<[u32; 2]> {
        let counts = [self.x, self.y].map(|count| (count * scale).round());
        let is_sane = |count| (1.0..=f64::from(i32::MAX)).contains(count);
        counts.iter().all(is_sane).then(|| counts.map(|count| count as u32))
    }
}

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub enum Unit {
    /// 25.4 mm.
    Inch,
    /// 10 mm.
    Centimeter,
}

/// The coordinates that a file assigns to its top left pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Origin {
    /// The x coordinate, which increases to the right.
    pub x: i32,
    /// The y coordinate, which increases downwards.
    pub y: i32,
}

/// The size of the canvas that a frame is drawn on, and the frame's offset on that canvas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Page {
    /// The canvas's width in pixels, or 0 if the header states only an offset.
    pub width: u32,
    /// The canvas's height in pixels, or 0 if the header states only an offset.
    pub height: u32,
    /// The column of the frame's left edge.
    pub x: i32,
    /// The row of the frame's top edge.
    pub y: i32,
}

impl Page {
    /// Whether a canvas size is stated, and differs from `frame_size`.
    pub(crate) fn has_other_size_than(self, frame_size: (u32, u32)) -> bool {
        ![(0, 0), frame_size].contains(&(self.width, self.height))
    }
}

/// A frame's timing and disposal in an animated sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct Animation {
    /// How many ticks the frame is displayed for. If every frame's delay is 0, the frames are still
    /// images and not an animation.
    pub delay: u32,
    /// The number of ticks in a second. Never 0.
    pub ticks_per_second: u32,
    /// How many times the sequence plays; 0 is forever.
    pub iterations: u32,
    /// What happens to the frame before the next frame is drawn.
    pub dispose: Dispose,
}

impl Animation {
    /// The number of ticks per second when a MIFF header does not state it.
    pub(crate) const DEFAULT_TICKS_PER_SECOND: u32 = 100;

    /// Creates the timing of a frame in a sequence that loops forever. The frame is cleared before
    /// the next frame is drawn.
    #[must_use]
    pub fn new(delay: u32, ticks_per_second: u32) -> Self {
        Self { delay, ticks_per_second, iterations: 0, dispose: Dispose::Background }
    }
}

/// What happens to the frame before the next frame is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub enum Dispose {
    /// The frame stays on the canvas.
    #[default]
    None,
    /// The frame's rectangle becomes transparent.
    Background,
    /// The canvas is restored to its state before the frame was drawn.
    Previous,
}

/// The CIE x and y coordinates of the primaries and white point that a header states. They do not
/// affect decoding.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Chromaticity {
    /// The red primary.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub red: Option<[f64; 2]>,
    /// The green primary.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub green: Option<[f64; 2]>,
    /// The blue primary.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub blue: Option<[f64; 2]>,
    /// The white point.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub white: Option<[f64; 2]>,
}

/// A block of metadata, such as an ICC profile, that is embedded before the pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Profile {
    /// The profile's name in lower case: `icc` or `icm`, `exif`, `xmp`, `iptc`, `8bim` and so on.
    pub name: String,
    /// The offset of the profile's first byte.
    pub start: u64,
    /// The offset just past the profile's last byte.
    pub end: u64,
    /// For an ICC profile, the description that it contains. Otherwise, a description of what this
    /// kind of profile holds. Present only with [`Options::details`](crate::Options::details).
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub description: Option<String>,
}

impl Profile {
    pub(crate) fn is_icc_name(name: &str) -> bool {
        matches!(name, "icc" | "icm")
    }

    /// Whether this is an ICC profile. An empty profile describes no colours, so it does not count.
    pub(crate) fn is_icc(&self) -> bool {
        Self::is_icc_name(&self.name) && self.end > self.start
    }
}

/// One picture of a montage (a contact sheet), and the cell that it occupies in the stored frame.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Tile {
    /// The name of the file that the picture came from. This crate never opens it.
    pub name: String,
    /// The cell's first column.
    pub x: i32,
    /// The cell's first row.
    pub y: i32,
    /// The cell's width in pixels, including its margins.
    pub width: u32,
    /// The cell's height in pixels, including its margins and caption.
    pub height: u32,
}
