//! Converts a file in short steps. Each frame goes one of two ways: [`Stored`] or [`Decoded`].
#![allow(missing_debug_implementations, clippy::missing_errors_doc, reason = "`steps` is hidden")]

use std::io::{Read, Seek};
use std::mem;

use super::course::Course;
use super::decoded::Decoded;
use super::loss::{Account, Outcome};
use super::metadata::MetadataCopier;
use super::outline::Outline;
use super::source::identify;
use super::store::Store;
use super::stored::Stored;
use super::{Conversion, ConvertError, LossKind};
use crate::decode::reader::{Goal, Output, Reader};
use crate::decode::wrapper::OpenFile;
use crate::formats::codec::Frames;
use crate::formats::png;
use crate::formats::png::write::{Ancillary, framed};
use crate::{Options, Result, WarningKind};

/// The result of one [`Converter::step`].
pub enum Step {
    /// Nothing yet.
    Busy,
    /// A frame has been written.
    Written {
        /// The draft that holds it.
        draft: usize,
    },
    /// The store holds a frame's RGBA, which the caller is to write as a PNG or as part of one.
    Png(PngFrame),
    /// No frame is left.
    Done,
}

/// All that a PNG needs to know of a frame but its pixels.
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
pub struct PngFrame {
    pub(super) width: u32,
    pub(super) height: u32,
    /// Whether a sample has 16 bits, or else 8.
    pub(super) is_deep: bool,
    /// Whether the PNG must be grey. Otherwise it must not be, as its profile may be for colour.
    pub(super) is_gray: bool,
    /// For the file's first frame, those that go before its pixels.
    #[cfg_attr(feature = "bindings", serde(skip))]
    pub(super) chunks: Vec<Ancillary>,
    /// Only for a frame of an animation.
    pub(super) timing: Option<Timing>,
}

impl PngFrame {
    /// Those chunks, as a file has them.
    #[must_use]
    pub fn framed_chunks(&self) -> Vec<u8> {
        framed(&self.chunks)
    }
}

#[derive(Clone, Copy)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
pub(super) struct Timing {
    pub(super) delay: u16,
    pub(super) ticks_per_second: u16,
    /// How many times the animation plays; 0 is forever.
    pub(super) plays: u32,
}

enum Stage {
    Outlining(Box<Outline>, Conversion),
    Seeking,
    Stored(Stored),
    Decoded(Box<Decoded>),
    Done,
}

/// Converts one file, as its caller takes steps and lends it memory.
pub struct Converter<R> {
    stage: Stage,
    course: Course,
    /// The way to all the source's frames.
    frames: &'static Frames,
    /// The size of the first frame that was written.
    first_size: Option<(u32, u32)>,
    copier: MetadataCopier,
    account: Account,
    byte_length: u64,
    reader: Reader<R>,
}

impl<R: Read + Seek> Converter<R> {
    /// `file` has been opened with the conversion's own reading options. If the frames are to be
    /// `apart`, each becomes a file of its own, with an [`outcome`](Self::outcome) of its own.
    pub fn new(mut file: OpenFile<R>, conversion: Conversion, is_apart: bool) -> Result<Self> {
        let ((source, frames), byte_length) = (identify(&mut file.input)?, file.input.len());
        file.options = Options { partial: true, details: false, ..conversion.reading };
        let outline = Outline::new();
        let mut converter = Self {
            stage: Stage::Seeking,
            course: Course::new(&conversion, source, is_apart, &outline),
            frames,
            first_size: None,
            copier: MetadataCopier::default(),
            account: Account::default(),
            byte_length,
            reader: Reader::with_frames(file, frames),
        };
        if Course::needs_outline(&conversion, source, is_apart) {
            converter.stage = Stage::Outlining(Box::new(outline), conversion);
        } else {
            converter.start_second_pass();
        }
        Ok(converter)
    }

    /// How far into the file the conversion has come, and the file's length.
    pub fn progress(&self) -> (u64, u64) {
        let is_outlining = matches!(self.stage, Stage::Outlining(..));
        (if is_outlining { 0 } else { self.reader.offset() }, self.byte_length)
    }

    /// What has come of the frames since the last call.
    pub fn outcome(&mut self) -> Outcome {
        mem::take(&mut self.account).close(self.reader.report().frame, self.course.target.name())
    }

    /// Takes a step. None may follow an error.
    pub fn step(&mut self, store: &mut dyn Store) -> Result<Step, ConvertError> {
        let Self { reader, course, copier, account, .. } = self;
        let step = match &mut self.stage {
            Stage::Outlining(outline, conversion) => {
                if !outline.step(reader, course.source)? {
                    *course = Course::new(conversion, course.source, course.is_apart, outline);
                    self.start_second_pass();
                }
                Step::Busy
            }
            Stage::Seeking => self.seek(store).map(|()| Step::Busy)?,
            Stage::Stored(frame) => frame.step(reader, store, account)?,
            Stage::Decoded(frame) => frame.step(reader, course, copier, store, account)?,
            Stage::Done => Step::Done,
        };
        if matches!(step, Step::Written { .. } | Step::Png(_)) {
            self.close_frame();
        }
        Ok(step)
    }

    fn start_second_pass(&mut self) {
        let Course { reads_still, reading, embeds_profile_for, cut_from, .. } = self.course;
        let frames = if reads_still { &png::STILL } else { self.frames };
        self.reader.restart(frames, reading, embeds_profile_for);
        if let Some(frames) = cut_from {
            self.account
                .lose(LossKind::Frames, &format!("only the first of {frames} frames is kept"));
        }
        self.stage = Stage::Seeking;
    }

    fn seek(&mut self, store: &mut dyn Store) -> Result<(), ConvertError> {
        let Self { reader, course, account, .. } = self;
        self.stage = match (reader.seek(course.goal, Output::Undecided)?, course.goal) {
            (None, _) => Stage::Seeking,
            (Some(false), Goal::NextFrom(_)) => Stage::Done,
            (Some(false), Goal::Exactly(frame)) => {
                return Err(ConvertError::NoSuchFrame { frame, last: reader.report().frame });
            }
            (Some(true), _) => match Stored::start(reader, course, store, account)? {
                Some(frame) => Stage::Stored(frame),
                None => Stage::Decoded(Box::new(Decoded::start(reader, course, store, account)?)),
            },
        };
        if matches!(self.stage, Stage::Decoded(_)) {
            self.note_frames_left_out()?;
        }
        Ok(())
    }

    /// Some losses of frames show only when one has been opened.
    fn note_frames_left_out(&mut self) -> Result<()> {
        let Self { reader, course, account, .. } = self;
        let limits = &course.reading.limits;
        if course.reads_still
            && reader.look_aside(|input, _| png::has_other_frames(input, limits))?
        {
            account.lose(LossKind::Frames, "only the still picture is kept, and not the animation");
        }
        let size = (reader.report().info.width, reader.report().info.height);
        if course.writes_apng.is_some() && self.first_size.is_some_and(|first| first != size) {
            let message = "the frames are left out from one that is turned another way";
            account.lose(LossKind::Frames, message);
            self.stage = Stage::Done;
        }
        Ok(())
    }

    fn close_frame(&mut self) {
        use WarningKind::{Corrupt, Truncated, Unsupported};
        let (report, takes_all) =
            (self.reader.report(), matches!(self.course.goal, Goal::NextFrom(_)));
        // Every frame repeats the warnings about a wrapper, which name none.
        let is_first = self.first_size.is_none();
        for warning in report.warnings.iter().filter(|warning| is_first || warning.frame.is_some())
        {
            let is_of_written =
                takes_all || warning.frame.is_none_or(|frame| frame == report.frame);
            if is_of_written && matches!(warning.kind, Truncated | Corrupt | Unsupported) {
                self.account.lose(
                    LossKind::Damage,
                    &format!("part of the file is lost: {}", warning.message),
                );
            }
            self.account.warnings.push(warning.clone());
        }
        self.first_size.get_or_insert((report.info.width, report.info.height));
        self.stage = if takes_all { Stage::Seeking } else { Stage::Done };
    }
}
