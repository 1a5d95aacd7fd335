//! From one frame to the next.

use std::io::{Read, Seek};
use std::mem;
use std::ops::Range;

use super::{Goal, Output, Reader, Sink, State, no_picture};
use crate::decode::orientation::Orientation;
use crate::decode::recovery;
use crate::formats::codec::Report;
use crate::pixel::Color;
use crate::raster::{Progress, Rows};
use crate::{Error, ErrorKind, Result, lean};

impl<R: Read + Seek> Reader<R> {
    /// Takes a step towards opening a frame. Once there, says whether the file has it.
    pub fn seek(&mut self, goal: Goal, output: Output) -> Result<Option<bool>> {
        if !self.catch_up()? || self.leave_frame()? == Progress::Pending {
            return Ok(None);
        }
        let (Goal::Exactly(wanted) | Goal::NextFrom(wanted)) = goal;
        let is_exact = matches!(goal, Goal::Exactly(_));
        if !self.cursor.is_at_header() {
            return match self.unreported.take() {
                Some((fault, _)) => Err(fault),
                None if is_exact && self.frames_opened == 0 => Err(no_picture()),
                None => Ok(Some(false)),
            };
        }
        if self.frames_opened < wanted {
            return self.skip_frame().map(|()| None);
        }
        if output == Output::Info {
            return Ok((self.open_for_info()? == Progress::Done).then_some(true));
        }
        match self.read_header(output != Output::Samples) {
            Err(fault) if !is_exact => return self.tolerate(fault).map(|()| None),
            Err(fault) => return Err(fault),
            Ok(Progress::Pending) => return Ok(None),
            Ok(Progress::Done) => {}
        }
        if let Some((fault, frame)) = self.unreported.take().filter(|_| !is_exact) {
            self.report.warnings.push(recovery::warning_about(&fault, frame));
        }
        self.header_warnings = self.report.warnings.len();
        if output != Output::Undecided {
            self.start(output)?;
        }
        Ok(Some(true))
    }

    /// Before the first [`seek`](Self::seek): starts at a `frame` that an earlier reading has found at the
    /// start of `bytes`, which will all be read. The frames before it are neither read nor composed.
    pub fn start_at(&mut self, frame: u64, bytes: Range<u64>) -> Result<()> {
        if self.frames_opened == 0 && self.cursor.jump(bytes.start) {
            self.frames_opened = frame;
            self.cursor.input.expect(bytes.end.saturating_sub(bytes.start))?;
        }
        Ok(())
    }

    /// [`seek`](Self::seek) in one go.
    pub fn open(&mut self, goal: Goal, output: Output) -> Result<bool> {
        loop {
            if let Some(is_found) = self.seek(goal, output)? {
                return Ok(is_found);
            }
        }
    }

    fn leave_frame(&mut self) -> Result<Progress> {
        match mem::take(&mut self.state) {
            // Later frames are drawn over this one, so it is needed even if the caller has left it.
            State::Reading(rows, sink @ Sink::Rgba(_)) if self.options.coalesce => {
                self.read_band(rows, sink).map(|_| Progress::Pending)
            }
            State::Flushing(fault) => Err(fault),
            _ => self.skip_rest(),
        }
    }

    pub(super) fn skip_rest(&mut self) -> Result<Progress> {
        let progress = self.cursor.skip(&mut self.budget, &mut self.report);
        progress.or_else(|fault| self.tolerate(fault).map(|()| Progress::Pending))
    }

    /// Warns of the fault that a frame was abandoned for, and keeps it in case no picture follows.
    pub(super) fn tolerate(&mut self, fault: Error) -> Result<()> {
        self.report.warn(recovery::warn_if_partial(fault.clone(), self.options.partial)?);
        if self.reported_ahead != Some(self.report.frame) {
            self.unreported.get_or_insert((fault, self.report.frame));
        }
        Ok(())
    }

    fn read_header(&mut self, needs_colors: bool) -> Result<Progress> {
        self.report = Report::new(self.frames_opened, self.offset(), self.options.details);
        self.renderer.end_frame();
        let outcome = self.cursor.open(needs_colors, &mut self.report);
        self.frames_opened += u64::from(!matches!(outcome, Ok(Progress::Pending)));
        if matches!(outcome, Ok(Progress::Done)) {
            self.budget
                .spend_on_trial(self.report.trial_decoded_bytes, self.cursor.frame_start())?;
        }
        outcome
    }

    /// Reads the header of a frame before the wanted one. With `coalesce`, it is drawn too.
    fn skip_frame(&mut self) -> Result<()> {
        match self.read_header(self.options.coalesce) {
            Ok(Progress::Pending) => {}
            Ok(Progress::Done) => {
                self.unreported = None;
                if self.options.coalesce {
                    self.admit_for_rgba(true)?;
                }
            }
            // An unknown encoding has no known length, but the next header can be searched for.
            Err(fault) if self.options.partial && fault.kind() == ErrorKind::Unsupported => {
                self.unreported = Some((fault, self.report.frame));
            }
            Err(fault) => self.tolerate(fault)?,
        }
        Ok(())
    }

    fn open_for_info(&mut self) -> Result<Progress> {
        match self.read_header(false) {
            Ok(Progress::Done) => {}
            Ok(Progress::Pending) => return Ok(Progress::Pending),
            Err(fault) => return self.inspect_past(fault, None).map(|()| Progress::Done),
        }
        let obstacle = self.cursor.frame().and_then(|frame| frame.layout.as_ref().err().cloned());
        self.state = State::Inspecting(obstacle);
        Ok(Progress::Done)
    }

    /// Gets the frame whose header has been read ready for the caller.
    pub(crate) fn start(&mut self, output: Output) -> Result<()> {
        let offset = self.cursor.frame_start();
        if output != Output::Samples {
            let spent = self.admit_for_rgba(output == Output::RgbaInAnyOrder)?;
            let page_len = self.budget.rgba_len(self.orientation.shown().count());
            self.budget.spend(page_len.saturating_sub(spent), offset)?;
            self.report.info.is_composed = self.options.coalesce;
        } else if let Some(frame) = self.cursor.frame() {
            self.budget.admit(frame, &self.cursor.input, offset)?;
            self.orientation =
                Orientation::new(&self.report.info, &self.options, frame.raster.area());
        }
        self.orientation.describe(&mut self.report.info);
        Ok(())
    }

    /// Starts to render the open frame, and returns what the budget was charged.
    fn admit_for_rgba(&mut self, any_order: bool) -> Result<u64> {
        let Some(frame) = self.cursor.frame() else { return Ok(0) };
        let (mut layout, offset) = (frame.layout.clone()?, self.cursor.frame_start());
        let spent = self.budget.admit(frame, &self.cursor.input, offset)?;
        self.orientation = self.renderer.begin(&self.report, &self.options, any_order, offset)?;
        let format = self.options.pixel_format;
        if let Some(watch) = self.watch.as_mut().filter(|_| lean::require_full().is_ok()) {
            layout = watch.begin(layout, &self.report, &self.options);
        }
        let mut rows = Rows::new(frame.raster);
        if self.renderer.wants_tall_bands() {
            rows.make_bands_tall();
        }
        self.state = match layout.color {
            Color::Stretched(..) => State::Measuring(rows, layout),
            _ => State::rendering(rows, layout, format),
        };
        Ok(spent)
    }
}
