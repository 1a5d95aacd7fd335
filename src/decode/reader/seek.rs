//! Moves the reader from one frame to the next, and prepares a frame for reading.

use std::io::Read;
use std::mem;
use std::ops::Range;

use super::{Goal, Output, Reader, ReaderState, Rendering, Sink, no_picture};
use crate::decode::budget::{Budget, rgba_len};
use crate::decode::orientation::Orientation;
use crate::decode::render::Renderer;
use crate::decode::{recovery, source};
use crate::formats::codec::{OpenFrame, Report};
use crate::pixel::Color;
use crate::progress::{Progress, complete, ready};
use crate::raster::Rows;
use crate::{Error, ErrorKind, Options, PixelFormat, Result, Warning};

/// A frame's number, and the offset at which it starts.
#[derive(Clone, Copy)]
pub(crate) struct FramePosition {
    pub(crate) frame: u64,
    pub(crate) offset: u64,
}

impl<R: Read> Reader<R> {
    /// Takes a step towards opening a frame. `Ready` holds whether the file has the frame that
    /// `goal` names.
    pub fn poll_frame(&mut self, goal: Goal, output: Output) -> Result<Progress<bool>> {
        let is_found = ready!(self.poll_header(goal, output)?);
        match output {
            _ if !is_found => {}
            Output::Info | Output::Check => {}
            Output::Samples => self.begin_samples()?,
            Output::Rgba => self.begin_rendering(self.default_rendering(false))?,
            Output::RgbaInAnyOrder => self.begin_rendering(self.default_rendering(true))?,
        }
        Ok(Progress::Ready(is_found))
    }

    /// Calls [`poll_frame`](Self::poll_frame) until it is ready.
    pub fn open(&mut self, goal: Goal, output: Output) -> Result<bool> {
        complete(|| self.poll_frame(goal, output))
    }

    /// Like [`poll_frame`](Self::poll_frame), but stops after reading as much of the header as
    /// `output` needs. The caller can then examine the frame, and call one of the `begin` methods.
    pub fn poll_header(&mut self, goal: Goal, output: Output) -> Result<Progress<bool>> {
        ready!(self.catch_up()?);
        ready!(self.leave_frame()?);
        let (Goal::Exactly(wanted) | Goal::NextFrom(wanted)) = goal;
        let is_exact = matches!(goal, Goal::Exactly(_));
        if !self.cursor.is_at_header() {
            return match self.unreported_error.take() {
                Some((error, _)) => Err(error),
                None if is_exact && self.frames_opened == 0 => Err(no_picture()),
                None => Ok(Progress::Ready(false)),
            };
        }
        if self.frames_opened < wanted {
            return self.skip_frame().map(|()| Progress::Busy);
        }
        if matches!(output, Output::Info | Output::Check) {
            return Ok(self.open_for_info(output == Output::Check)?.map(|()| true));
        }
        match self.read_header(output != Output::Samples) {
            Err(error) if !is_exact => return self.tolerate(error).map(|()| Progress::Busy),
            outcome => ready!(outcome?),
        }
        if let Some((error, frame)) = self.unreported_error.take().filter(|_| !is_exact) {
            self.report.warnings.push(recovery::warning_about(&error, frame));
        }
        self.header_warning_count = self.report.warnings.len();
        Ok(Progress::Ready(true))
    }

    /// Jumps to `frame`, whose byte range `bytes` is known from an earlier reading of the file.
    /// Earlier frames are neither read nor composed, and a source with slow reads (`Access::Slow`)
    /// fetches `bytes` in bulk. Does nothing if a frame has already been opened, or the range's
    /// start has not arrived.
    pub fn start_at(&mut self, frame: u64, bytes: Range<u64>) -> Result<()> {
        if self.frames_opened == 0 && self.cursor.is_at_header() && bytes.start < self.arrived_len()
        {
            self.go_to(FramePosition { frame, offset: bytes.start });
            self.cursor.input.will_read(bytes.end.saturating_sub(bytes.start))?;
        }
        Ok(())
    }

    /// Returns the position of the most recently opened frame.
    pub(crate) fn position(&self) -> FramePosition {
        FramePosition { frame: self.report.frame, offset: self.cursor.frame_start() }
    }

    /// Returns the position of the next frame, if the reader has reached its header.
    pub(crate) fn next_position(&self) -> Option<FramePosition> {
        let position = FramePosition { frame: self.frames_opened, offset: self.offset() };
        self.cursor.is_at_header().then_some(position)
    }

    /// Makes the frame at `position` the next one to be opened. Any canvas of composed frames is
    /// discarded.
    pub(crate) fn go_to(&mut self, position: FramePosition) {
        self.cursor.go_to_header(position.offset);
        self.frames_opened = position.frame;
        self.state = ReaderState::Idle;
        self.unreported_error = None;
        self.already_reported_frame = None;
        self.renderer = Renderer::default();
    }

    /// Restarts from the first frame if the reader is past `frame`. A stream cannot restart, and
    /// returns an error.
    pub(crate) fn rewind_for(&mut self, frame: u64) -> Result<()> {
        if frame < self.frames_opened {
            source::rewind(&mut self.cursor.input, self.options)?;
            self.go_to(FramePosition { frame: 0, offset: 0 });
            self.budget = Budget::new(&self.options);
        }
        Ok(())
    }

    /// Takes a step towards the end of the current frame, however much of it the caller has read.
    fn leave_frame(&mut self) -> Result<Progress> {
        match mem::take(&mut self.state) {
            // Later frames are drawn over this frame, so finish drawing it even if the caller does
            // not want it.
            ReaderState::Reading(rows, sink @ Sink::Rgba(_)) if self.options.coalesce => {
                self.read_band(rows, sink).map(|_| Progress::Busy)
            }
            ReaderState::Flushing(error) => Err(error),
            _ => self.skip_rest(),
        }
    }

    pub(super) fn skip_rest(&mut self) -> Result<Progress> {
        let progress = self.cursor.skip(&mut self.budget, &mut self.report);
        progress.or_else(|error| self.tolerate(error).map(|()| Progress::Busy))
    }

    /// With `partial`, turns the damage that ended a frame into a warning. The error is also kept:
    /// the next frame that decodes will warn of it, or it is returned if there is no such frame.
    /// Any other error is returned at once.
    pub(super) fn tolerate(&mut self, error: Error) -> Result<()> {
        self.report.warn(recovery::warn_if_partial(error.clone(), self.options.partial)?);
        if self.already_reported_frame != Some(self.report.frame) {
            self.unreported_error.get_or_insert((error, self.report.frame));
        }
        Ok(())
    }

    fn read_header(&mut self, needs_colors: bool) -> Result<Progress> {
        self.report = Report::new(self.frames_opened, self.offset(), self.options.details);
        self.renderer.end_frame();
        let outcome = self.cursor.open(needs_colors, &mut self.report);
        self.frames_opened += u64::from(!matches!(outcome, Ok(Progress::Busy)));
        if matches!(outcome, Ok(Progress::DONE)) {
            self.budget
                .spend_on_trial(self.report.trial_decoded_bytes, self.cursor.frame_start())?;
        }
        outcome
    }

    /// Reads the header of a frame before the wanted one. With `coalesce`, also starts to draw that
    /// frame on the canvas.
    fn skip_frame(&mut self) -> Result<()> {
        match self.read_header(self.options.coalesce) {
            Ok(Progress::DONE) => {
                self.unreported_error = None;
                if self.options.coalesce {
                    self.admit_for_rgba(self.default_rendering(true))?;
                }
            }
            Ok(_) => {}
            // A frame in an unknown encoding has an unknown length, but `partial` allows a search
            // for the next header.
            Err(error) if self.options.partial && error.kind() == ErrorKind::Unsupported => {
                self.unreported_error = Some((error, self.report.frame));
            }
            Err(error) => self.tolerate(error)?,
        }
        Ok(())
    }

    fn open_for_info(&mut self, needs_colors: bool) -> Result<Progress> {
        match self.read_header(needs_colors) {
            Ok(Progress::DONE) => {}
            Ok(unfinished) => return Ok(unfinished),
            Err(error) => return self.inspect_past(error, None).map(|()| Progress::DONE),
        }
        let layout_error =
            self.cursor.frame().and_then(|frame| frame.layout.as_ref().err().cloned());
        self.state = ReaderState::Inspecting(layout_error);
        Ok(Progress::DONE)
    }

    /// Makes `poll` read the open frame's rows before it skips to the frame's end. Call it after
    /// opening with [`Output::Check`]. If the frame exceeds a limit, returns that error, and `poll`
    /// only skips the frame.
    pub(crate) fn begin_check(&mut self) -> Result<()> {
        let Some(frame) = self.cursor.frame() else { return Ok(()) };
        let offset = self.cursor.frame_start();
        let rows = Rows::new(frame.raster);
        self.report.warn(frame.layout.as_ref().err().map(Warning::of));
        self.state = ReaderState::Inspecting(None);
        match self.budget.admit(frame, self.options.pixel_format, &self.cursor.input, offset) {
            Ok(_) => self.state = ReaderState::Reading(rows, Sink::Check),
            Err(error) if error.is_damage() => {
                self.cursor.abandon(&error, &mut self.report);
                self.report.warn(Warning::of(&error));
            }
            Err(limit) => return Err(limit),
        }
        Ok(())
    }

    /// Makes the stored samples of the open frame available to the `select` methods.
    pub fn begin_samples(&mut self) -> Result<()> {
        let Some(frame) = self.cursor.frame() else { return Ok(()) };
        let offset = self.cursor.frame_start();
        self.budget.admit(frame, self.options.pixel_format, &self.cursor.input, offset)?;
        self.orientation = Orientation::new(&self.report.info, &self.options, frame.raster.area());
        self.orientation.describe(&mut self.report.info);
        Ok(())
    }

    /// Makes `poll` return the open frame as bands of RGBA in `format`, in any order. For composed
    /// frames, `format` must match the reader's options.
    pub fn begin_pixels(&mut self, format: PixelFormat) -> Result<()> {
        self.begin_rendering(Rendering { format, ..self.default_rendering(true) })
    }

    /// Makes `poll` return the open frame as bands of RGBA.
    pub(crate) fn begin_rendering(&mut self, rendering: Rendering) -> Result<()> {
        let spent = self.admit_for_rgba(rendering)?;
        // A composed frame costs as much as the whole canvas. Only the frame itself has been
        // charged so far, so charge the difference.
        let page_len = rgba_len(self.orientation.shown(), rendering.format);
        self.budget.spend(page_len.saturating_sub(spent), self.cursor.frame_start())?;
        self.report.info.is_composed = self.options.coalesce;
        self.orientation.describe(&mut self.report.info);
        Ok(())
    }

    fn default_rendering(&self, any_order: bool) -> Rendering {
        Rendering { format: self.options.pixel_format, any_order, bypasses_profile: false }
    }

    /// Checks the open frame against the limits and starts to render it. Returns the bytes charged
    /// to the budget.
    fn admit_for_rgba(&mut self, rendering: Rendering) -> Result<u64> {
        let Rendering { format, any_order, bypasses_profile } = rendering;
        if bypasses_profile
            && let Some(OpenFrame { layout: Ok(layout), .. }) = self.cursor.frame_mut()
        {
            layout.color = layout.color.clone().unconverted();
        }
        let Some(frame) = self.cursor.frame() else { return Ok(0) };
        let layout = frame.layout.clone()?;
        let offset = self.cursor.frame_start();
        let spent = self.budget.admit(frame, format, &self.cursor.input, offset)?;
        let options = Options { pixel_format: format, ..self.options };
        self.orientation = self.renderer.begin(&self.report, &options, any_order, offset)?;
        let mut rows = Rows::new(frame.raster);
        if self.renderer.wants_tall_bands() {
            rows.make_bands_tall();
        }
        self.state = match layout.color {
            Color::Stretched(..) => ReaderState::Measuring(rows, layout),
            _ => ReaderState::rendering(rows, layout, format),
        };
        Ok(spent)
    }
}
