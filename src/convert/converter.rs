//! Converts a file in short steps. Each frame goes one of two ways: [`Stored`] or [`Decoded`].
#![allow(missing_debug_implementations, clippy::missing_errors_doc, reason = "`steps` is hidden")]

use std::io::{Read, Seek};
use std::mem;

use super::course::Course;
use super::decoded::Decoded;
use super::loss::{Account, Outcome};
use super::metadata::MetadataCopier;
use super::outline::Outline;
use super::source::{Source, identify};
use super::store::Store;
use super::stored::{Stored, note_surroundings};
use super::{Conversion, ConvertError, LossKind};
use crate::decode::reader::{self, Goal, Output, Reader};
use crate::decode::source::{Access, OpenFile};
use crate::formats::codec::Frames;
use crate::formats::png;
use crate::formats::png::write::{Ancillary, framed};
use crate::{Format, Options, Result};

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
    /// The frames since the last such step, if there are any, make a whole file. Up to the next frame
    /// or `Done`, its [`outcome`](Converter::outcome) may still grow.
    Complete,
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
    /// A frame has been written, and the file is complete unless it takes more.
    Written,
    /// Reading what follows a frame that was handed over.
    Closing,
    /// Counting the frames that were not written.
    Counting(Box<Outline>),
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
    /// How many of the frame's warnings are in the account.
    warnings_told: usize,
    is_handed_over: bool,
    reader: Reader<R>,
}

impl<R: Read + Seek> Converter<R> {
    /// `file` has been opened with the conversion's own reading options. If the frames are to be
    /// `apart`, each becomes a file of its own, with an [`outcome`](Self::outcome) of its own.
    pub fn new(mut file: OpenFile<R>, conversion: Conversion, is_apart: bool) -> Result<Self> {
        let (source, frames) = identify(&mut file)?;
        file.options = for_outline(conversion.reading);
        let outline = Outline::new(conversion.reading.limits);
        let course = Course::new(&conversion, source, is_apart, &outline);
        // A second pass would keep all of a wrapper's content, which only composing is slow enough for.
        let is_at_hand =
            file.access != Access::Stream && (file.input.is_whole() || course.reading.coalesce);
        let is_outlined = Course::needs_outline(&conversion, source, is_apart)
            || (course.takes_all() && is_at_hand);
        let mut converter = Self {
            stage: Stage::Outlining(Box::new(outline), conversion),
            course,
            frames,
            first_size: None,
            copier: MetadataCopier::default(),
            account: Account::default(),
            warnings_told: 0,
            is_handed_over: false,
            reader: Reader::with_frames(file, frames),
        };
        converter.reader.pin(Some(0));
        if !is_outlined {
            converter.start_writing();
        }
        Ok(converter)
    }

    /// How far into the file the conversion has come, and how much of the file has arrived.
    pub fn progress(&self) -> (u64, u64) {
        let is_outlining = matches!(self.stage, Stage::Outlining(..));
        (if is_outlining { 0 } else { self.reader.offset() }, self.reader.arrived_len())
    }

    /// What has come of the frames of the latest file.
    pub fn outcome(&self) -> Outcome {
        self.account.clone().close(self.course.target.name())
    }

    /// As [`Reader::hand_over`], if that lets a file be completed.
    pub fn hand_over(&mut self) -> bool {
        let may_end = match self.stage {
            // A glyph table may follow, which is either written or a loss.
            _ if self.course.source == Source::Own(Format::Plan9) => false,
            // A copy takes along the bytes that follow its frame.
            Stage::Stored(_) => !self.course.takes_all(),
            Stage::Decoded(_) => !self.course.takes_all() || self.course.is_apart,
            _ => false,
        };
        self.is_handed_over = may_end && self.reader.hand_over();
        self.is_handed_over
    }

    /// Takes a step. None may follow `Done`, or an error that is not one of waiting.
    pub fn step(&mut self, store: &mut dyn Store) -> Result<Step, ConvertError> {
        let Self { reader, course, copier, account, .. } = self;
        let step = match &mut self.stage {
            Stage::Outlining(..) => self.outline().map(|()| Step::Busy)?,
            Stage::Seeking => self.seek(store).map(|()| Step::Busy)?,
            Stage::Stored(frame) => frame.step(reader, store, account)?,
            Stage::Decoded(frame) => frame.step(reader, course, copier, store, account)?,
            Stage::Written => self.leave_frame(),
            Stage::Closing if reader.step()? == reader::Step::Done => {
                note_surroundings(reader.report(), false, account);
                self.close_frame();
                Step::Busy
            }
            Stage::Closing => Step::Busy,
            Stage::Counting(outline) => {
                if !outline.count(reader, course.source)? {
                    note_dropped_frames(outline, account);
                    self.stage = Stage::Done;
                }
                Step::Busy
            }
            Stage::Done => {
                account.blame_source(reader.source_warnings());
                Step::Done
            }
        };
        if matches!(step, Step::Written { .. } | Step::Png(_)) {
            self.close_frame();
        }
        Ok(step)
    }

    fn outline(&mut self) -> Result<()> {
        let Self { stage, reader, course, account, .. } = self;
        let Stage::Outlining(outline, conversion) = stage else { return Ok(()) };
        let is_needed = || Course::needs_outline(conversion, course.source, course.is_apart);
        match outline.step(reader, course.source) {
            Ok(true) => return Ok(()),
            Err(fault) if fault.is_waiting() || is_needed() => return Err(fault),
            // A pass that only adds up leaves its fault to writing, which will get as far.
            Ok(false) | Err(_) => {}
        }
        *course = Course::new(conversion, course.source, course.is_apart, outline);
        if course.takes_all() {
            outline.work.check(course.reading.coalesce && self.frames.share_a_page)?;
        }
        if mem::take(&mut course.drops_frames) {
            note_dropped_frames(outline, account);
        }
        self.start_writing();
        Ok(())
    }

    fn start_writing(&mut self) {
        let Course { reads_still, reading, embeds_profile_for, .. } = self.course;
        let frames = if reads_still { &png::STILL } else { self.frames };
        self.reader.restart(frames, reading, embeds_profile_for);
        self.stage = Stage::Seeking;
    }

    fn seek(&mut self, store: &mut dyn Store) -> Result<(), ConvertError> {
        let Self { reader, course, account, .. } = self;
        // The frames that are dropped are counted from the top.
        reader.pin(course.drops_frames.then_some(0));
        let is_found = reader.seek(course.goal, Output::Undecided)?;
        if is_found == Some(true) {
            reader.pin(Some(if course.drops_frames { 0 } else { reader.frame_start() }));
            if course.is_apart {
                *account = Account::default();
            }
            (account.frame, self.warnings_told) = (reader.report().frame, 0);
        }
        self.stage = match (is_found, course.goal) {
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

    /// Takes in the warnings that the frame has got since the last call.
    fn close_frame(&mut self) {
        let (report, takes_all) = (self.reader.report(), self.course.takes_all());
        let own = report.warnings.iter().filter(|warning| warning.frame.is_some());
        for warning in own.skip(self.warnings_told) {
            self.account.warn(warning, takes_all || warning.frame == Some(report.frame));
            self.warnings_told += 1;
        }
        self.first_size.get_or_insert((report.info.width, report.info.height));
        self.stage = Stage::Written;
    }

    fn leave_frame(&mut self) -> Step {
        let Self { reader, course, .. } = self;
        let reads_on = course.takes_all() || course.drops_frames;
        self.stage = if mem::take(&mut self.is_handed_over) && reads_on {
            Stage::Closing
        } else if course.drops_frames {
            reader.restart(self.frames, for_outline(course.reading), &[]);
            reader.pin(None);
            Stage::Counting(Box::new(Outline::new(course.reading.limits)))
        } else if reads_on {
            Stage::Seeking
        } else {
            Stage::Done
        };
        if course.takes_all() && !course.is_apart { Step::Busy } else { Step::Complete }
    }
}

/// Damaged frames count too.
fn for_outline(reading: Options) -> Options {
    Options { partial: true, details: false, ..reading }
}

fn note_dropped_frames(outline: &Outline, account: &mut Account) {
    if outline.frames > 1 {
        let at_least = if outline.may_have_more { "at least " } else { "" };
        let message = format!("only the first of {at_least}{} frames is kept", outline.frames);
        account.lose(LossKind::Frames, &message);
    }
}
