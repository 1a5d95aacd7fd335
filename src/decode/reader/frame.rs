//! Steps through an open frame. Each [`State`] has a method, which sets the next state.

use std::io::Read;
use std::mem;

use super::{FrameEvent, Probe, Reader, Sink, State};
use crate::decode::recovery::{self, is_confined_to_frame};
use crate::input::unless_waiting;
use crate::pixel::{Color, Layout, PixelDecoder};
use crate::progress::{Progress, ready};
use crate::raster::{PIXEL_DATA, Rows};
use crate::{Error, Result, Warning};

impl<R: Read> Reader<R> {
    /// Takes a step through the open frame.
    pub fn poll(&mut self) -> Result<Progress<FrameEvent>> {
        if !matches!(self.state, State::HandedOver) {
            ready!(self.catch_up()?);
        }
        let outcome = match mem::take(&mut self.state) {
            State::Idle => return Ok(Progress::Ready(FrameEvent::End)),
            State::Measuring(rows, layout) => self.measure(rows, layout),
            State::Reading(rows, sink) => self.read_band(rows, sink),
            State::Probing(probe) => return self.probe(probe),
            State::Closing => self.close(),
            State::Inspecting(obstacle) => return self.inspect(obstacle),
            State::HandedOver => {
                self.state = State::Closing;
                return Ok(Progress::Ready(FrameEvent::End));
            }
            State::Flushing(fault) => Err(fault),
        };
        match outcome {
            Err(fault) if self.renderer.next_canvas_band() => {
                self.state = State::Flushing(fault);
                Ok(Progress::Ready(FrameEvent::Band))
            }
            outcome => outcome,
        }
    }

    fn measure(&mut self, mut rows: Rows, mut layout: Layout) -> Result<Progress<FrameEvent>> {
        // A fault is left for the second pass to meet again, after the rows before it.
        let has_band = self.cursor.read_pixels(|data, input| rows.advance(data, input));
        if let (Ok(true), Color::Stretched(sample, span)) = (has_band, &mut layout.color) {
            for number in 0..rows.area().pixels() {
                span.include(rows.with_pixel(number, |pixel| sample.read_unit(pixel)));
            }
            self.state = State::Measuring(rows, layout);
        } else {
            self.cursor.rewind(&mut self.report)?;
            self.state = State::rendering(Rows::new(rows.raster()), layout, self.renderer.format());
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
                // The frame's own report has any fault, so no neighbour needs to warn of it.
                self.unreported = None;
                State::Inspecting(None)
            } else {
                State::Closing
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
        self.state = State::Reading(rows, sink);
        Ok(if has_band { Progress::Ready(FrameEvent::Band) } else { Progress::Busy })
    }

    /// Reads the next stored band, which may be empty. Returns false if no more will come.
    fn advance(&mut self, rows: &mut Rows) -> Result<bool> {
        let fault = match self.cursor.read_pixels(|data, input| rows.advance(data, input)) {
            Ok(has_band) => return Ok(has_band),
            Err(fault) => fault,
        };
        let Some((fault, has_resumed)) = unless_waiting(self.recover(rows, fault.clone()))? else {
            rows.cut(0, fault);
            return Ok(true);
        };
        self.report.info.is_incomplete = true;
        if !has_resumed {
            self.cursor.abandon(&fault, &mut self.report);
            self.tolerate(fault)?;
        }
        Ok(has_resumed)
    }

    /// The fault to tell of, and whether `rows` goes on after it.
    fn recover(&mut self, rows: &mut Rows, fault: Error) -> Result<(Error, bool)> {
        // A file that is too short for its frame is refused as such, even if it came as a stream.
        if let Some(len) = self.budget.owed_len.filter(|_| fault.is_damage())
            && !self.cursor.input.pass_to(len)?
        {
            return Ok((self.cursor.input.truncated(PIXEL_DATA), false));
        }
        let outcome = self.cursor.resume(rows, &fault);
        match &outcome {
            Ok(true) => recovery::note_lost_pixels(&fault, &mut self.report),
            Err(error) if !error.is_waiting() => self.cursor.abandon(error, &mut self.report),
            _ => {}
        }
        outcome.map(|has_resumed| (fault, has_resumed))
    }

    /// Says whether there is a band for the caller.
    fn render(&mut self, rows: &mut Rows, decoder: &PixelDecoder) -> bool {
        if let Err(number) = self.renderer.convert(rows, decoder) {
            self.note_bad_index(rows, number);
            if self.options.partial {
                self.renderer.convert_singly(rows, decoder, number);
            }
        }
        self.renderer.place(rows.area())
    }

    /// Finds the damage in stored rows that rendering would. Says whether any rows are left.
    fn check_indexes(&mut self, rows: &mut Rows) -> bool {
        if let Some(number) = self.open_frame().and_then(|frame| frame.first_bad_index(rows)) {
            self.note_bad_index(rows, number);
        }
        rows.area().height > 0
    }

    /// Warns of the band's pixel of this number or, without `partial`, ends the band before its row.
    fn note_bad_index(&mut self, rows: &mut Rows, number: usize) {
        let Some(frame) = self.cursor.frame() else { return };
        let fault = rows.fault_at(number, frame.data.as_ref(), "has an index outside the colormap");
        if self.options.partial {
            recovery::note_lost_pixels(&fault, &mut self.report);
        } else {
            rows.cut(number / rows.area().width as usize, fault);
        }
    }

    fn probe(&mut self, mut probe: Probe) -> Result<Progress<FrameEvent>> {
        let owed_len = self.budget.owed_len.unwrap_or(0);
        let outcome = self.cursor.read_pixels(|data, input| {
            input.require(owed_len.saturating_sub(input.offset()), PIXEL_DATA)?;
            probe.step(data, input)
        });
        match unless_waiting(outcome) {
            Ok(Some(Some(values))) => return Ok(Progress::Ready(FrameEvent::Pixel(values))),
            Ok(_) => {}
            Err(fault) => match unless_waiting(self.recover(&mut probe.rows, fault.clone()))? {
                None => probe.rows.cut(0, fault),
                Some((_, true)) if !probe.is_passed() => {}
                Some((fault, _)) => {
                    self.cursor.abandon(&fault, &mut self.report);
                    return Err(fault);
                }
            },
        }
        self.state = State::Probing(probe);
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
        self.state = State::Closing;
        Ok(progress)
    }

    fn complete_report(&mut self) -> Result<Progress> {
        ready!(self.skip_rest()?);
        // If this frame failed, its report has the warning. Otherwise check the next header, and
        // warn here if it is damaged.
        if self.unreported.take().is_none() && self.options.partial {
            let Some(ahead) = unless_waiting(self.cursor.damage_ahead())? else {
                return Ok(Progress::Busy);
            };
            if let Some(damage) = ahead {
                self.report.warnings.push(recovery::warning_about(&damage, self.frames_opened));
                self.reported_ahead = Some(self.frames_opened);
            }
        }
        // Damage to a wrapper may be the cause of any that was found in the pixels.
        for warning in self.cursor.input.warnings().iter().rev() {
            self.report.warnings.insert(self.header_warnings, warning.clone());
        }
        Ok(Progress::DONE)
    }

    fn inspect(&mut self, obstacle: Option<Error>) -> Result<Progress<FrameEvent>> {
        match self.cursor.skip(&mut self.budget, &mut self.report) {
            Ok(Progress::DONE) => {
                self.report.warn(obstacle.as_ref().map(Warning::of));
                return Ok(Progress::Ready(FrameEvent::End));
            }
            Ok(_) => self.state = State::Inspecting(obstacle),
            Err(fault) => self.inspect_past(fault, obstacle.as_ref())?,
        }
        Ok(Progress::Busy)
    }

    pub(super) fn inspect_past(&mut self, fault: Error, obstacle: Option<&Error>) -> Result<()> {
        // An unsupported frame's length is a guess, so failing to skip it does not prove damage.
        let is_strict = !self.options.partial && obstacle.is_none();
        if !is_confined_to_frame(&fault) || (fault.is_damage() && is_strict) {
            return Err(fault);
        }
        self.report.warn(obstacle.map(Warning::of));
        self.report.warn(Warning::of(&fault));
        self.state = State::Inspecting(None);
        Ok(())
    }
}
