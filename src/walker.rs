//! Moves through a file frame by frame. Decoding and inspecting both rest on this, so they agree.

use std::mem;

use crate::codec::{Codec, Next, Pixels, Report};
use crate::detect::detect;
use crate::input::{Input, Source, Window};
use crate::stored::Progress;
use crate::{Error, Format, Options, Result};

pub(crate) struct Walker<R> {
    pub(crate) options: Options,
    /// About the frame that was opened last.
    pub(crate) report: Report,
    codec: &'static Codec,
    place: Place,
    frames_opened: u64,
    input: Window<R>,
}

enum Place {
    AtHeader,
    InPixels(Pixels),
    AtEnd,
}

impl<R: Source> Walker<R> {
    pub(crate) fn new(source: R, options: Options) -> Result<Self> {
        let mut input = Window::new(source)?;
        let codec = detect(&mut input)?;
        let report = Report::default();
        Ok(Self { options, report, codec, place: Place::AtHeader, frames_opened: 0, input })
    }

    pub(crate) fn format(&self) -> Format {
        self.codec.format
    }

    pub(crate) fn input(&self) -> &Window<R> {
        &self.input
    }

    pub(crate) fn is_at_header(&self) -> bool {
        matches!(self.place, Place::AtHeader)
    }

    /// The open frame's pixels and the input to read them from.
    pub(crate) fn pixels(&mut self) -> Option<(&mut Pixels, &mut Input<'_>)> {
        match &mut self.place {
            Place::InPixels(pixels) => Some((pixels, &mut self.input)),
            _ => None,
        }
    }

    /// Reads the header that the walker is at.
    pub(crate) fn open_frame(&mut self) -> Result<()> {
        self.report = Report::starting_at(self.input.offset());
        self.frames_opened += 1;
        let opened = (self.options.limits.check_frames(self.frames_opened, self.input.offset()))
            .and_then(|()| {
                (self.codec.read_header)(&mut self.input, &self.options, &mut self.report)
            });
        let pixels = opened.inspect_err(|_| self.abandon())?;
        self.report.list_channels(&pixels.channels);
        self.place = Place::InPixels(pixels);
        Ok(())
    }

    /// Takes a short step towards the end of the open frame, from wherever reading it stopped.
    pub(crate) fn close_frame_step(&mut self) -> Result<Progress> {
        self.try_close_frame_step().inspect_err(|_| self.abandon())
    }

    pub(crate) fn close_frame(&mut self) -> Result<()> {
        while self.close_frame_step()? == Progress::Pending {}
        Ok(())
    }

    /// Gives up on the rest of the file.
    pub(crate) fn abandon(&mut self) {
        let name = match mem::replace(&mut self.place, Place::AtEnd) {
            Place::InPixels(_) => "pixel data",
            _ => "unread bytes",
        };
        self.report.section(name, self.input.len());
    }

    /// Tries the header that the walker is at without moving, and returns any damage in it.
    pub(crate) fn damage_ahead(&mut self) -> Option<Error> {
        if !self.is_at_header() {
            return None;
        }
        let start = self.input.offset();
        let outcome =
            (self.codec.read_header)(&mut self.input, &self.options, &mut Report::default());
        self.input.seek(start);
        outcome.err().filter(Error::is_damage)
    }

    fn try_close_frame_step(&mut self) -> Result<Progress> {
        let Place::InPixels(pixels) = &mut self.place else {
            return Ok(Progress::Done);
        };
        if pixels.data.skip(&mut self.input)? == Progress::Pending {
            return Ok(Progress::Pending);
        }
        self.report.warnings.extend(pixels.data.warning());
        self.report.section("pixel data", self.input.offset());

        self.place = Place::AtEnd;
        match (self.codec.read_trailer)(&mut self.input, &mut self.report)? {
            Next::Frame => {
                self.report.section("padding", self.input.offset());
                self.place = Place::AtHeader;
            }
            Next::Nothing => self.report.section("trailing bytes", self.input.len()),
        }
        Ok(Progress::Done)
    }
}
