//! Steps through an open frame. Each [`State`] has a method, which sets the next state.

use std::io::{Read, Seek};
use std::mem;

use super::{Probe, Reader, Sink, State, Step};
use crate::decode::recovery::{self, is_confined_to_frame};
use crate::pixel::{Color, Converter, Layout};
use crate::raster::{Progress, Rows};
use crate::{Error, Result, Warning, lean};

impl<R: Read + Seek> Reader<R> {
    /// Takes a step through the open frame.
    pub fn step(&mut self) -> Result<Step> {
        let outcome = match mem::take(&mut self.state) {
            State::Idle => return Ok(Step::Done),
            State::Measuring(rows, layout) => self.measure(rows, layout),
            State::Reading(rows, sink) => self.read_band(rows, sink),
            State::Probing(probe) => return self.probe(probe),
            State::Closing => self.close(),
            State::Inspecting(obstacle) => return self.inspect(obstacle),
            State::Flushing(ending) => ending.map(|()| Step::Done),
        };
        if matches!(outcome, Ok(Step::Done) | Err(_)) && self.renderer.next_canvas_band() {
            self.state = State::Flushing(outcome.map(drop));
            return Ok(Step::Band);
        }
        outcome
    }

    fn measure(&mut self, mut rows: Rows, mut layout: Layout) -> Result<Step> {
        // A fault is left for the second pass to meet again, after the rows before it.
        let has_band = self.cursor.read_pixels(|data, input| rows.advance(data, input));
        if let (Ok(true), Color::Stretched(sample, span)) = (has_band, &mut layout.color) {
            for number in 0..rows.area().pixels() {
                span.include(rows.with_pixel(number, |pixel| sample.read_unit(pixel)));
            }
            self.state = State::Measuring(rows, layout);
        } else {
            self.cursor.rewind(&mut self.report)?;
            let sink = Sink::Rgba(Box::new(Converter::new(layout, self.options.pixel_format)));
            self.state = State::Reading(Rows::new(rows.raster()), sink);
        }
        Ok(Step::Busy)
    }

    pub(super) fn read_band(&mut self, mut rows: Rows, mut sink: Sink) -> Result<Step> {
        if !self.advance(&mut rows)? {
            self.state = State::Closing;
            return Ok(Step::Busy);
        }
        let has_band = rows.area().height > 0
            && match &mut sink {
                Sink::Rgba(converter) => self.render(&mut rows, converter),
                Sink::Channel(channel) => {
                    channel.extract(&rows);
                    true
                }
                Sink::Statistics => {
                    let channels = self.cursor.frame().map_or(&[][..], |frame| &frame.channels);
                    for (tally, &(_, sample)) in self.tallies.iter_mut().zip(channels) {
                        tally.include(&rows, sample);
                    }
                    true
                }
                Sink::Rows => lean::require_full().is_ok() && self.check_indexes(&mut rows),
            };
        self.state = State::Reading(rows, sink);
        Ok(if has_band { Step::Band } else { Step::Busy })
    }

    /// Reads the next stored band, which may be empty. Returns false if no more will come.
    fn advance(&mut self, rows: &mut Rows) -> Result<bool> {
        let fault = match self.cursor.read_pixels(|data, input| rows.advance(data, input)) {
            Ok(has_band) => return Ok(has_band),
            Err(fault) => fault,
        };
        self.report.info.is_incomplete = true;
        let has_resumed = self.resume(rows, &fault)?;
        if !has_resumed {
            self.cursor.abandon(&fault, &mut self.report);
            self.tolerate(fault)?;
        }
        Ok(has_resumed)
    }

    fn resume(&mut self, rows: &mut Rows, fault: &Error) -> Result<bool> {
        let outcome = self.cursor.resume(rows, fault);
        match &outcome {
            Ok(true) => recovery::note_lost_pixels(fault, &mut self.report),
            Ok(false) => {}
            Err(error) => self.cursor.abandon(error, &mut self.report),
        }
        outcome
    }

    /// Says whether there is a band for the caller.
    fn render(&mut self, rows: &mut Rows, converter: &Converter) -> bool {
        if let Some(watch) = self.watch.as_mut().filter(|_| lean::require_full().is_ok()) {
            watch.include(rows);
        }
        if let Err(number) = self.renderer.convert(rows, converter) {
            self.note_bad_index(rows, number);
            if self.options.partial {
                self.renderer.convert_singly(rows, converter, number);
            }
        }
        self.renderer.place(rows.area())
    }

    /// Warns of the band's pixel of this number or, without `partial`, ends the band before its row.
    pub(super) fn note_bad_index(&mut self, rows: &mut Rows, number: usize) {
        let Some(frame) = self.cursor.frame() else { return };
        let fault = rows.fault_at(number, frame.data.as_ref(), "has an index outside the colormap");
        if self.options.partial {
            recovery::note_lost_pixels(&fault, &mut self.report);
        } else {
            rows.cut(number / rows.area().width as usize, fault);
        }
    }

    fn probe(&mut self, mut probe: Probe) -> Result<Step> {
        match self.cursor.read_pixels(|data, input| probe.step(data, input)) {
            Ok(Some(values)) => return Ok(Step::Pixel(values)),
            Err(fault) if !self.resume(&mut probe.rows, &fault)? || probe.is_passed() => {
                self.cursor.abandon(&fault, &mut self.report);
                return Err(fault);
            }
            Ok(None) | Err(_) => {}
        }
        self.state = State::Probing(probe);
        Ok(Step::Busy)
    }

    fn close(&mut self) -> Result<Step> {
        if self.skip_rest()? == Progress::Pending {
            self.state = State::Closing;
            return Ok(Step::Busy);
        }
        // An abandoned frame's fault now reaches the caller. Any other warns of a damaged next header.
        if self.unreported.take().is_none()
            && self.options.partial
            && let Some(damage) = self.cursor.damage_ahead()
        {
            self.report.warnings.push(recovery::warning_about(&damage, self.frames_opened));
            self.reported_ahead = Some(self.frames_opened);
        }
        Ok(Step::Done)
    }

    fn inspect(&mut self, obstacle: Option<Error>) -> Result<Step> {
        match self.cursor.skip(&mut self.budget, &mut self.report) {
            Ok(Progress::Pending) => self.state = State::Inspecting(obstacle),
            Ok(Progress::Done) => {
                self.report.warn(obstacle.as_ref().map(Warning::of));
                return Ok(Step::Done);
            }
            Err(fault) => self.inspect_past(fault, obstacle.as_ref())?,
        }
        Ok(Step::Busy)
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
