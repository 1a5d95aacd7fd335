//! The caller's choices for a conversion.

use crate::Options;
use crate::encoding::Encoding;
use crate::formats::conversion::TargetFormat;
use crate::formats::png::write::PngTarget;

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
        Self {
            target: target.into(),
            keep: false,
            frames: FrameChoice::Usual,
            reading: Options::default(),
        }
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
    pub(super) fn into_format(self) -> Box<dyn TargetFormat> {
        match self {
            Self::Png => Box::new(PngTarget::default()),
            Self::Encoded(encoding) => encoding.into_target(),
        }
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
