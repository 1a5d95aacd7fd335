//! What is settled for a whole file: which frames are written, and how they are decoded.

use super::outline::Outline;
use super::source::Source;
use super::{Conversion, FrameChoice, Target};
use crate::decode::reader::Goal;
use crate::encoding::{Encoding, MiffCompression};
use crate::pixel::color::icc::Device;
use crate::{Options, PixelFormat};

#[expect(clippy::struct_excessive_bools, reason = "the choices are independent")]
pub(super) struct Course {
    pub(super) source: Source,
    pub(super) target: Target,
    pub(super) keep: bool,
    pub(super) goal: Goal,
    /// Whether only the first frame is written though none was chosen, so that any others are a loss.
    pub(super) drops_frames: bool,
    /// Whether each frame becomes a file of its own.
    pub(super) is_apart: bool,
    /// Whether the source is a PNG of which the still picture is read, and no animation.
    pub(super) reads_still: bool,
    pub(super) writes_apng: Option<Apng>,
    pub(super) reading: Options,
    /// A profile for one of these goes along with the pixels, and is not applied to them.
    pub(super) embeds_profile_for: &'static [Device],
    /// The most precise pixels that the target takes.
    deepest: PixelFormat,
}

#[derive(Clone, Copy)]
pub(super) struct Apng {
    /// All frames share the first one's colour type, so it is told from their headers.
    pub(super) is_gray: bool,
}

impl Course {
    /// Whether [`new`](Self::new) would learn anything from the headers.
    pub(super) fn needs_outline(conversion: &Conversion, source: Source, is_apart: bool) -> bool {
        let Conversion { target, keep, frames, reading } = conversion;
        let wants_all = match frames {
            FrameChoice::One(_) => false,
            FrameChoice::Usual => *keep,
            FrameChoice::All => true,
        };
        let may_be_apng = wants_all && !is_apart && *target == Target::Png;
        may_be_apng || (*keep && reading.coalesce) || source == Source::Png
    }

    /// If the frames are to be `apart`, each becomes a file of its own.
    pub(super) fn new(
        conversion: &Conversion,
        source: Source,
        is_apart: bool,
        outline: &Outline,
    ) -> Self {
        let &Conversion { ref target, keep, frames, mut reading } = conversion;
        let (is_from_png, is_to_png) = (source == Source::Png, *target == Target::Png);
        let reads_still = is_from_png && !keep && !is_apart && frames == FrameChoice::Usual;
        let wants_all = keep || frames == FrameChoice::All || target.is_miff();
        let (goal, drops_frames) = match frames {
            FrameChoice::One(frame) => (Goal::Exactly(frame), false),
            _ if reads_still => (Goal::Exactly(0), false),
            _ if is_apart || (wants_all && (!is_to_png || outline.is_timed)) => {
                (Goal::NextFrom(0), false)
            }
            _ => (Goal::Exactly(0), true),
        };
        let is_apng =
            is_to_png && !is_apart && matches!(goal, Goal::NextFrom(_)) && outline.frames > 1;

        let deepest = match target {
            _ if !keep => PixelFormat::Rgba8,
            Target::Png => PixelFormat::Rgba16,
            Target::Encoded(Encoding::Miff(miff)) => match miff.compression {
                Some(MiffCompression::Rle) => PixelFormat::Rgba16,
                _ => PixelFormat::RgbaFloat,
            },
            Target::Encoded(_) => PixelFormat::Rgba8,
        };
        // An APNG's frames can replace what is under them, which no other format's can.
        reading.coalesce |= is_apng || (outline.is_apng && !reads_still);
        reading.icc &= keep || !is_from_png;
        (reading.details, reading.pixel_format) = (false, outline.format.min(deepest));

        let embeds_profile_for: &[Device] = match target {
            _ if !(keep && target.holds_profiles()) => &[],
            // Frames that are drawn on each other must be in one colour space.
            _ if reading.coalesce && !outline.has_one_profile => &[],
            // A PNG with a grey profile must be grey.
            _ if is_apng && !outline.is_gray => &[Device::Rgb],
            _ => &[Device::Rgb, Device::Gray],
        };
        Self {
            source,
            target: target.clone(),
            keep,
            goal,
            drops_frames,
            is_apart,
            reads_still,
            writes_apng: is_apng.then_some(Apng { is_gray: keep && outline.is_gray }),
            reading,
            embeds_profile_for,
            deepest,
        }
    }

    pub(super) fn takes_all(&self) -> bool {
        matches!(self.goal, Goal::NextFrom(_))
    }

    /// What to decode a frame to, which `needs` so much.
    pub(super) fn pixel_format(&self, needs: PixelFormat) -> PixelFormat {
        if self.reading.coalesce { self.reading.pixel_format } else { needs.min(self.deepest) }
    }
}
