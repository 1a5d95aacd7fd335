//! What a header says about how a frame is placed, timed and coloured.

use crate::text::decimals;

/// How densely the stored pixels lie. Unequal numbers mean pixels that are not square.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Resolution {
    /// Pixels per unit across.
    pub x: f64,
    /// Pixels per unit down.
    pub y: f64,
    /// The unit, if the file names one.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub unit: Option<Unit>,
}

impl Resolution {
    /// Pixels per `unit` across and down.
    #[must_use]
    pub fn new(x: f64, y: f64, unit: Option<Unit>) -> Self {
        Self { x, y, unit }
    }

    /// From one positive number or two.
    pub(crate) fn parse(text: &str, unit: Option<Unit>) -> Option<Self> {
        let mut numbers = decimals(text);
        let x = numbers.next()?;
        let y = numbers.next().unwrap_or(x);
        (x > 0.0 && y > 0.0).then_some(Self { x, y, unit })
    }

    pub(crate) fn is_square(&self) -> bool {
        self.x.total_cmp(&self.y).is_eq()
    }

    /// Both numbers times `scale`, if they then round to positive 32-bit integers.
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

/// The coordinates that a file gives its top left pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Origin {
    /// Rising to the right.
    pub x: i32,
    /// Rising downwards.
    pub y: i32,
}

/// The canvas that a frame belongs on, and its place there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Page {
    /// The canvas's columns; 0 if only an offset is given.
    pub width: u32,
    /// The canvas's rows; 0 if only an offset is given.
    pub height: u32,
    /// The column of the frame's left edge.
    pub x: i32,
    /// The row of the frame's top edge.
    pub y: i32,
}

impl Page {
    /// Whether the page states a size, and that size differs from the frame's.
    pub(crate) fn has_other_size_than(self, frame_size: (u32, u32)) -> bool {
        ![(0, 0), frame_size].contains(&(self.width, self.height))
    }
}

/// A frame's part in a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct Animation {
    /// How many ticks the frame is shown for. If that is 0 for every frame, they are pages.
    pub delay: u32,
    /// Never 0.
    pub ticks_per_second: u32,
    /// How many times the sequence plays; 0 is forever.
    pub iterations: u32,
    /// What becomes of the frame before the next one is drawn.
    pub dispose: Dispose,
}

impl Animation {
    /// What a MIFF header means if it does not say.
    pub(crate) const USUAL_TICKS: u32 = 100;

    /// A frame that the next one replaces, in a sequence that plays forever.
    #[must_use]
    pub fn new(delay: u32, ticks_per_second: u32) -> Self {
        Self { delay, ticks_per_second, iterations: 0, dispose: Dispose::Background }
    }
}

/// What becomes of a frame before the next one is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub enum Dispose {
    /// It stays.
    #[default]
    None,
    /// Its rectangle turns transparent.
    Background,
    /// The canvas returns to what it was before the frame.
    Previous,
}

/// CIE x and y of whichever primaries a header gives. They do not affect decoding.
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

/// Data that is embedded before the pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Profile {
    /// In lower case: `icc` or `icm`, `exif`, `xmp`, `iptc`, `8bim` and so on.
    pub name: String,
    /// The offset of the profile's first byte.
    pub start: u64,
    /// The offset just past the profile's last byte.
    pub end: u64,
    /// With [`Options::details`](crate::Options::details): the name that an ICC profile gives itself,
    /// or else what this kind of profile holds.
    #[cfg_attr(feature = "bindings", serde(skip_serializing_if = "Option::is_none"))]
    pub description: Option<String>,
}

impl Profile {
    pub(crate) fn is_icc_name(name: &str) -> bool {
        matches!(name, "icc" | "icm")
    }

    /// An empty one describes no colours, so it does not count.
    pub(crate) fn is_icc(&self) -> bool {
        Self::is_icc_name(&self.name) && self.end > self.start
    }
}

/// One picture of a montage, and its cell among the stored pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Tile {
    /// The name of the file that it came from. It is never opened here.
    pub name: String,
    /// The cell's first column.
    pub x: i32,
    /// The cell's first row.
    pub y: i32,
    /// The cell's columns, margins included.
    pub width: u32,
    /// The cell's rows, margins and caption included.
    pub height: u32,
}
