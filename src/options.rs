//! The caller's choices.

use crate::Limits;

/// How to read a file.
///
/// ```
/// let mut options = pixelrelic::Options::default();
/// options.partial = true;
/// options.limits.max_pixels = 1_000_000;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools, reason = "the switches are independent")]
pub struct Options {
    /// Turn damage into a [`Warning`](crate::Warning) and keep what was read before it. Off by default.
    pub partial: bool,
    /// Ask for frames composed on their page. Off by default. Composing is not implemented, so a
    /// frame that needs it is [`Unsupported`](crate::ErrorKind::Unsupported).
    pub coalesce: bool,
    /// Ask for an embedded ICC profile to be applied. On by default. Colour management is not
    /// implemented, so a frame with a profile carries a warning.
    pub icc: bool,
    /// Ask for the stated orientation to be applied. On by default. Turning is not implemented, so
    /// a frame that needs it carries a warning.
    pub orient: bool,
    /// Bounds on what the file may ask for.
    pub limits: Limits,
}

impl Default for Options {
    fn default() -> Self {
        Self { partial: false, coalesce: false, icc: true, orient: true, limits: Limits::default() }
    }
}
