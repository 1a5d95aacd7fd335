//! The decisions that are made for a whole file before any frame is written.

use super::color::{ColorPlan, ProfileUse};
use super::outline::Outline;
use super::{Conversion, FrameChoice};
use crate::decode::reader::Goal;
use crate::formats::conversion::{Capabilities, ColorModel, Sequences, SourceTraits};
use crate::{Options, PixelFormat};

/// The caller's options, and the properties of the source and target formats.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub(super) source: SourceTraits,
    pub(super) target: Capabilities,
    pub(super) keep: bool,
    pub(super) file_per_frame: bool,
    frames: FrameChoice,
    reading: Options,
}

/// Which frames are written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Selection {
    All,
    /// The frame that the caller has chosen. The other frames are not reported as lost.
    One(u64),
    /// The first frame. Any other frames are reported as lost.
    First,
    /// A PNG's still (non-animated) picture. Any animation is reported as lost.
    Still,
}

impl Request {
    pub(super) fn new(
        conversion: &Conversion,
        source: SourceTraits,
        target: Capabilities,
        file_per_frame: bool,
    ) -> Self {
        let &Conversion { keep, frames, reading, .. } = conversion;
        Self { source, target, keep, file_per_frame, frames, reading }
    }

    /// Returns the frames that the caller wants, whether or not the target can hold them.
    pub(super) fn wanted_frames(&self) -> Selection {
        match self.frames {
            FrameChoice::One(frame) => Selection::One(frame),
            FrameChoice::All => Selection::All,
            FrameChoice::Usual if self.keep || self.file_per_frame => Selection::All,
            FrameChoice::Usual if self.source.has_still_picture => Selection::Still,
            FrameChoice::Usual if self.target.sequences == Sequences::Usual => Selection::All,
            FrameChoice::Usual => Selection::First,
        }
    }

    /// Whether the plan depends on the headers of all frames.
    pub(super) fn needs_outline(&self) -> bool {
        self.wants_animation() || (self.keep && self.wants_composing())
    }

    /// Whether the frames are to be composed (drawn over each other on a canvas), even if they are
    /// not written as an animation.
    pub(super) fn wants_composing(&self) -> bool {
        let is_asked_for = self.reading.coalesce && self.source.shares_a_page;
        (is_asked_for || self.source.must_be_composed) && self.wanted_frames() != Selection::Still
    }

    /// Whether several frames are wanted in a format that can hold them only as an animation.
    fn wants_animation(&self) -> bool {
        self.wanted_frames() == Selection::All
            && !self.file_per_frame
            && self.target.sequences == Sequences::AnimationOnly
    }

    /// Returns the reading options for a header scan, with `partial` on so that damaged frames are
    /// counted too.
    pub(super) fn scanning_options(&self) -> Options {
        Options { partial: true, details: false, ..self.reading }
    }

    pub(super) fn max_precision(&self) -> PixelFormat {
        if self.keep { self.target.max_precision } else { PixelFormat::Rgba8 }
    }
}

/// The decisions for a file. They never change once they are made.
pub(super) struct ConversionPlan {
    pub(super) request: Request,
    pub(super) selection: Selection,
    /// Whether the frames are written as one animation.
    pub(super) is_animated: bool,
    /// The options for the reader.
    pub(super) reading: Options,
    /// The colour plan that all composed frames share. They also share the reader's pixel format.
    /// `None` if the frames are not composed, in which case each frame has its own colour plan and
    /// pixel format.
    pub(super) composed: Option<ColorPlan>,
}

impl ConversionPlan {
    /// Makes the plan. `outline` may be empty unless the request [needs
    /// one](Request::needs_outline).
    pub(super) fn new(request: Request, outline: &Outline) -> Self {
        let Request { source, target, keep, .. } = request;
        let is_timed = source.must_be_composed || outline.is_timed;
        let selection = match request.wanted_frames() {
            // Frames with no delay at all are the pages of a document, not an animation.
            _ if request.wants_animation() && !is_timed => Selection::First,
            wanted => wanted,
        };
        let is_animated = request.wants_animation() && is_timed && outline.frame_count > 1;

        let mut reading = Options { details: false, ..request.reading };
        reading.coalesce = is_animated || request.wants_composing();
        reading.pixel_format = outline.precision.min(request.max_precision());
        reading.icc &= keep || source.applies_profile_without_keep;
        // With `keep` and the same source and target format, a frame is not rotated unless the
        // caller asks for composing. Like a frame that is copied, it keeps its orientation as
        // metadata.
        reading.orient &= !(keep && source.format == target.format) || request.reading.coalesce;

        let composed = reading.coalesce.then(|| {
            let stored = outline.shared_colors(reading.icc);
            let mut colors = ColorPlan::new(stored, reading.pixel_format, &target, keep);
            // All frames of an animation share one colour model, so choose it now. Choose grey only
            // if there is no ICC profile, since applying one could tint grey samples.
            if is_animated && colors.model == ColorModel::Any {
                let is_gray = keep && outline.is_gray && !outline.has_any_profile;
                colors.model = if is_gray { ColorModel::Gray } else { ColorModel::Color };
            }
            colors
        });
        if let Some(colors) = composed {
            reading.icc = colors.profile_use == ProfileUse::Apply;
        }
        Self { request, selection, is_animated, reading, composed }
    }

    pub(super) fn goal(&self) -> Goal {
        match self.selection {
            Selection::All => Goal::NextFrom(0),
            Selection::One(frame) => Goal::Exactly(frame),
            Selection::First | Selection::Still => Goal::Exactly(0),
        }
    }

    /// Whether each output file holds a single frame.
    pub(super) fn has_single_frame_files(&self) -> bool {
        self.selection != Selection::All || self.request.file_per_frame
    }

    /// Returns the pixel format for a frame whose samples need the precision `needed`. The result
    /// is capped at what the conversion can write.
    pub(super) fn pixel_format(&self, needed: PixelFormat) -> PixelFormat {
        match self.composed {
            Some(_) => self.reading.pixel_format,
            None => needed.min(self.request.max_precision()),
        }
    }
}
