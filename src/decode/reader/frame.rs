//! Steps through the frame that is being read. [`Reader::poll`] calls one method for each
//! [`ReaderState`], and that method sets the next state.

use std::io::Read;
use std::mem;

use super::{FrameEvent, Probe, Reader, ReaderState, Sink};
use crate::decode::recovery::{self, is_confined_to_frame};
use crate::input::unless_waiting;
use crate::pixel::{Color, Layout, PixelDecoder};
use crate::progress::{Progress, ready};
use crate::raster::{PIXEL_DATA, Rows};
use crate::{Error, Result, Warning};

impl<R: Read> Reader<R> {
    /// Takes a step through the open frame.
    pub fn poll(&mut self) -> Result<Progress<FrameEvent>> {
        if !matches!(self.state, ReaderState::HandedOver) {
            ready!(self.catch_up()?);
        }
        let outcome = match mem::take(&mut self.state) {
            ReaderState::Idle => return Ok(Progress::Ready(FrameEvent::End)),
            ReaderState::Measuring(rows, layout) => self.measure(rows, layout),
            ReaderState::Reading(rows, sink) => self.read_band(rows, sink),
            ReaderState::Probing(probe) => return self.probe(probe),
            ReaderState::Closing => self.close(),
            ReaderState::Inspecting(layout_error) => return self.inspect(layout_error),
            ReaderState::HandedOver => {
                self.state = ReaderState::Closing;
                return Ok(Progress::Ready(FrameEvent::End));
            }
            ReaderState::Flushing(error) => Err(error),
        };
        // Return what has been drawn on the canvas before returning the error.
        match outcome {
            Err(error) if self.renderer.next_canvas_band() => {
                self.state = ReaderState::Flushing(error);
                Ok(Progress::Ready(FrameEvent::Band))
            }
            outcome => outcome,
        }
    }

    fn measure(&mut self, mut rows: Rows, mut layout: Layout) -> Result<Progress<FrameEvent>> {
        // Ignore any error in this measuring pass. The decoding pass meets the same error, after it
        // has returned the rows above it.
        let has_band = self.cursor.read_pixels(|data, input| rows.advance(data, input));
        if let (Ok(true), Color::Stretched(sample, span)) = (has_band, &mut layout.color) {
            for number in 0..rows.area().pixels() {
                span.include(rows.with_pixel(number, |pixel| sample.read_unit(pixel)));
            }
            self.state = ReaderState::Measuring(rows, layout);
        } else {
            self.cursor.rewind(&mut self.report)?;
            self.state =
                ReaderState::rendering(Rows::new(rows.raster()), layout, self.renderer.format());
        }
        Ok(Progress::Busy)
    }

    pub(super) fn read_band(
        &mut self,
        mut rows: Rows,
        mut sink: Sink,
    ) -> Result<Progress<FrameEvent>> {
        if !self.advance(&mut rows)? {
            self.state = if matches!(sink, Sink::Check) {
                // Any error is already among this frame's own warnings, so no neighbouring frame
                // needs to warn of it.
                self.unreported_error = None;
                ReaderState::Inspecting(None)
            } else {
                ReaderState::Closing
            };
            return Ok(Progress::Busy);
        }
        let has_band = rows.area().height > 0
            && match &mut sink {
                Sink::Rgba(decoder) => self.render(&mut rows, decoder),
                Sink::Channel(channel) => {
                    channel.extract(&rows, channel.sample);
                    true
                }
                Sink::Statistics => {
                    // With `partial`, an index outside the colormap is only a warning, and is
                    // included in the statistics.
                    let has_rows = self.check_indexes(&mut rows);
                    let channels = self.cursor.frame().map_or(&[][..], |frame| &frame.channels);
                    for (accumulator, &(_, sample)) in self.accumulators.iter_mut().zip(channels) {
                        accumulator.include(&rows, sample);
                    }
                    has_rows
                }
                Sink::Rows | Sink::Check => self.check_indexes(&mut rows),
            };
        self.has_new_rows = rows.area().height > 0;
        self.state = ReaderState::Reading(rows, sink);
        Ok(if has_band { Progress::Ready(FrameEvent::Band) } else { Progress::Busy })
    }

    /// Reads the next stored band, which may be empty. Returns false if there are no more bands.
    fn advance(&mut self, rows: &mut Rows) -> Result<bool> {
        let error = match self.cursor.read_pixels(|data, input| rows.advance(data, input)) {
            Ok(has_band) => return Ok(has_band),
            Err(error) => error,
        };
        let Some((error, has_resumed)) = unless_waiting(self.recover(rows, error.clone()))? else {
            // Recovery needs bytes that have not arrived. Put the error back in `rows`, so that the
            // next step retries the recovery.
            rows.end_early(0, error);
            return Ok(true);
        };
        self.report.info.is_incomplete = true;
        if !has_resumed {
            self.cursor.abandon(&error, &mut self.report);
            self.tolerate(error)?;
        }
        Ok(has_resumed)
    }

    /// Tries to resume reading after `error`. Returns the error to report, and whether `rows` has
    /// resumed.
    fn recover(&mut self, rows: &mut Rows, error: Error) -> Result<(Error, bool)> {
        // If the file is too short for its frame, report truncation. A stream then fails with the
        // same error that `Budget::admit` gives for a file of known length.
        if let Some(len) = self.budget.min_file_len.filter(|_| error.is_damage())
            && !self.cursor.input.discard_to(len)?
        {
            return Ok((self.cursor.input.truncated(PIXEL_DATA), false));
        }
        let outcome = self.cursor.resume(rows, &error);
        match &outcome {
            Ok(true) => recovery::note_lost_pixels(&error, &mut self.report),
            Err(resume_error) if !resume_error.is_waiting() => {
                self.cursor.abandon(resume_error, &mut self.report);
            }
            _ => {}
        }
        outcome.map(|has_resumed| (error, has_resumed))
    }

    /// Converts the stored band to RGBA, then orients it or draws it on the canvas. Returns whether
    /// that produced a band for the caller.
    fn render(&mut self, rows: &mut Rows, decoder: &PixelDecoder) -> bool {
        if let Err(number) = self.renderer.convert(rows, decoder) {
            self.note_bad_index(rows, number);
            if self.options.partial {
                self.renderer.convert_pixel_by_pixel(rows, decoder, number);
            }
        }
        self.renderer.place(rows.area())
    }

    /// Checks the stored band for an index outside the colormap, as rendering would. Returns
    /// whether the band still has rows.
    fn check_indexes(&mut self, rows: &mut Rows) -> bool {
        if let Some(number) = self.open_frame().and_then(|frame| frame.first_bad_index(rows)) {
            self.note_bad_index(rows, number);
        }
        rows.area().height > 0
    }

    /// Handles an index outside the colormap at pixel `number` of the band. With `partial` it is a
    /// warning. Otherwise the band ends before that pixel's row, and the next step fails.
    fn note_bad_index(&mut self, rows: &mut Rows, number: usize) {
        let Some(frame) = self.cursor.frame() else { return };
        let error = rows.error_at(number, frame.data.as_ref(), "has an index outside the colormap");
        if self.options.partial {
            recovery::note_lost_pixels(&error, &mut self.report);
        } else {
            rows.end_early(number / rows.area().width as usize, error);
        }
    }

    fn probe(&mut self, mut probe: Probe) -> Result<Progress<FrameEvent>> {
        let min_file_len = self.budget.min_file_len.unwrap_or(0);
        let outcome = self.cursor.read_pixels(|data, input| {
            input.require(min_file_len.saturating_sub(input.offset()), PIXEL_DATA)?;
            probe.step(data, input)
        });
        match unless_waiting(outcome) {
            Ok(Some(Some(values))) => return Ok(Progress::Ready(FrameEvent::Pixel(values))),
            Ok(_) => {}
            Err(error) => match unless_waiting(self.recover(&mut probe.rows, error.clone()))? {
                None => probe.rows.end_early(0, error),
                Some((_, true)) if !probe.was_skipped() => {}
                Some((error, _)) => {
                    self.cursor.abandon(&error, &mut self.report);
                    return Err(error);
                }
            },
        }
        self.state = ReaderState::Probing(probe);
        Ok(Progress::Busy)
    }

    fn close(&mut self) -> Result<Progress<FrameEvent>> {
        let progress = if self.renderer.next_canvas_band() {
            Progress::Ready(FrameEvent::Band)
        } else if self.complete_report()? == Progress::DONE {
            return Ok(Progress::Ready(FrameEvent::End));
        } else {
            Progress::Busy
        };
        self.state = ReaderState::Closing;
        Ok(progress)
    }

    fn complete_report(&mut self) -> Result<Progress> {
        ready!(self.skip_rest()?);
        // If this frame failed, it already has a warning. Otherwise check the next frame's header,
        // and add any damage there to this frame's warnings.
        if self.unreported_error.take().is_none() && self.options.partial {
            let Some(ahead) = unless_waiting(self.cursor.next_header_damage())? else {
                return Ok(Progress::Busy);
            };
            if let Some(damage) = ahead {
                self.report.warnings.push(recovery::warning_about(&damage, self.frames_opened));
                self.already_reported_frame = Some(self.frames_opened);
            }
        }
        // List the compression wrapper's warnings before those about the pixels, since damage to
        // the wrapper may have caused them.
        for warning in self.cursor.input.warnings().iter().rev() {
            self.report.warnings.insert(self.header_warning_count, warning.clone());
        }
        Ok(Progress::DONE)
    }

    fn inspect(&mut self, layout_error: Option<Error>) -> Result<Progress<FrameEvent>> {
        match self.cursor.skip(&mut self.budget, &mut self.report) {
            Ok(Progress::DONE) => {
                self.report.warn(layout_error.as_ref().map(Warning::of));
                return Ok(Progress::Ready(FrameEvent::End));
            }
            Ok(_) => self.state = ReaderState::Inspecting(layout_error),
            Err(error) => self.inspect_past(error, layout_error.as_ref())?,
        }
        Ok(Progress::Busy)
    }

    /// Turns `error` into a warning and continues the inspection, or returns the error if it is
    /// fatal. `layout_error` is the reason why the frame cannot be displayed, if there is one.
    pub(super) fn inspect_past(
        &mut self,
        error: Error,
        layout_error: Option<&Error>,
    ) -> Result<()> {
        // An unsupported frame's length is a guess, so failing to skip it does not prove damage.
        let is_strict = !self.options.partial && layout_error.is_none();
        if !is_confined_to_frame(&error) || (error.is_damage() && is_strict) {
            return Err(error);
        }
        self.report.warn(layout_error.map(Warning::of));
        self.report.warn(Warning::of(&error));
        self.state = ReaderState::Inspecting(None);
        Ok(())
    }
}
