//! The caller's choices.

use crate::{Limits, Result, Warning};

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
    /// Turn damage into a [`Warning`] and keep what was read before it. Off by default.
    pub partial: bool,
    /// Give each MIFF frame as its whole page, drawn over the frames before it. Off by default.
    pub coalesce: bool,
    /// Apply an embedded ICC profile. On by default.
    pub icc: bool,
    /// Turn each frame to its stated orientation. On by default.
    pub orient: bool,
    /// Bounds on what the file may ask for.
    pub limits: Limits,
}

impl Default for Options {
    fn default() -> Self {
        Self { partial: false, coalesce: false, icc: true, orient: true, limits: Limits::default() }
    }
}

impl Options {
    /// Turns damage into a warning, if `partial` is on.
    pub(crate) fn forgive(&self, outcome: Result<()>, warnings: &mut Vec<Warning>) -> Result<()> {
        match outcome {
            Err(error) if self.partial && error.is_damage() => {
                warnings.push(error.to_warning());
                Ok(())
            }
            outcome => outcome,
        }
    }
}
