//! The caller's choices for a conversion.

use crate::Options;
use crate::encoding::Encoding;
use crate::formats::conversion::TargetFormat;
use crate::formats::png::write::PngTarget;

/// The options of a conversion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conversion {
    /// The format to write.
    pub target: Target,
    /// Whether to keep all the precision, frames and metadata that the target can hold. Off by
    /// default, in which case the result is 8-bit sRGB with little metadata.
    pub keep: bool,
    /// Which frames to write.
    pub frames: FrameChoice,
    /// The options for reading the source. The pixel format is ignored: the conversion chooses its
    /// own.
    pub reading: Options,
}

impl Conversion {
    /// Returns a conversion to `target` with the default options.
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

/// A format to convert to. The options of any format that [`encode`](crate::encode()) writes can be
/// turned into a `Target` with `into`.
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
    /// The first frame, or a PNG's still (non-animated) picture. In two cases all frames are
    /// written instead:
    ///
    /// - with `keep`
    /// - when the target is MIFF and the source is not a PNG
    #[default]
    Usual,
    /// The frame with this index, counted from 0. The other frames are not reported as lost.
    One(u64),
    /// All the frames that the target can hold. A PNG can hold several frames only as an animation,
    /// so if no frame has a delay, only the first frame is written.
    All,
}
