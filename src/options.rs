//! The caller's choices.

use crate::Limits;

/// How to read a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools, reason = "the switches are independent")]
pub struct Options {
    /// Turn damage into a [`Warning`](crate::Warning) and read on where possible. Off by default.
    pub partial: bool,
    /// Give each MIFF frame as its whole page, drawn over the frames before it. Off by default.
    pub coalesce: bool,
    /// Apply an embedded ICC profile. On by default.
    pub icc: bool,
    /// Turn each frame to its stated orientation. On by default.
    pub orient: bool,
    /// Show old 8-bit Plan 9 images in the first edition's colours, not the standard colormap's.
    /// Nothing in a file says which is meant. Off by default.
    pub first_edition: bool,
    /// Add [`Details`](crate::Details) to each frame's info, and describe its profiles. Off by default.
    pub details: bool,
    /// Bounds on what the file may ask for.
    pub limits: Limits,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            partial: false,
            coalesce: false,
            icc: true,
            orient: true,
            first_edition: false,
            details: false,
            limits: Limits::default(),
        }
    }
}
