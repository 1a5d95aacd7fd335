//! The caller's choices for a conversion.

use crate::Options;
use crate::encoding::Encoding;

/// What to make of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conversion {
    /// The format to write.
    pub target: Target,
    /// Keep all that the target can hold. Off by default, which gives 8-bit sRGB and little else.
    pub keep: bool,
    /// Which frames to write.
    pub frames: FrameChoice,
    /// How to read the file. The conversion chooses the pixel format for itself.
    pub reading: Options,
}

impl Conversion {
    /// With the defaults.
    #[must_use]
    pub fn to(target: impl Into<Target>) -> Self {
        let (keep, frames, reading) = Default::default();
        Self { target: target.into(), keep, frames, reading }
    }
}

/// A format to convert to. The options of each format that [`encode`](crate::encode()) writes convert
/// into one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// PNG, or APNG for an animation.
    Png,
    /// A Plan 9 image, a picfile or MIFF.
    Encoded(Encoding),
}

impl<T: Into<Encoding>> From<T> for Target {
    fn from(options: T) -> Self {
        Self::Encoded(options.into())
    }
}

impl Target {
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Png => "PNG",
            Self::Encoded(Encoding::Plan9(_)) => "a Plan 9 image",
            Self::Encoded(Encoding::Picfile(_)) => "a picfile",
            Self::Encoded(Encoding::Miff(_)) => "MIFF",
        }
    }

    pub(super) fn is_miff(&self) -> bool {
        matches!(self, Self::Encoded(Encoding::Miff(_)))
    }

    pub(super) fn holds_profiles(&self) -> bool {
        *self == Self::Png || self.is_miff()
    }

    pub(super) fn is_plan9(&self) -> bool {
        matches!(self, Self::Encoded(Encoding::Plan9(_)))
    }
}

/// Which frames a conversion writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FrameChoice {
    /// With `keep`, or from one of this crate's formats to MIFF, all. Otherwise the first.
    #[default]
    Usual,
    /// This one, counted from 0. The others are then no loss.
    One(u64),
    /// All that the target holds. A PNG holds an animation, but not pages.
    All,
}
