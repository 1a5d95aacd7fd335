//! Moves through a file frame by frame. Decoding and inspecting both rest on this, so they agree.

use std::mem;

use crate::codec::{Body, Frames, Next, Pixels, Report};
use crate::detect::detect;
use crate::input::{Input, Source, Window};
use crate::stored::{PixelData, Progress};
use crate::wrapper::{Content, Opened};
use crate::{Error, FileInfo, Font, Options, Result};

pub(crate) struct Walker<R> {
    pub(crate) options: Options,
    /// About the file as a whole. Only inspecting lists its frames.
    pub(crate) file: FileInfo,
    /// About the frame that was opened last.
    pub(crate) report: Report,
    place: Place,
    composes: bool,
    frames_opened: u64,
    frame_start: u64,
    input: Window<Content<R>>,
}

enum Place {
    AtHeader(&'static Frames),
    InPixels(&'static Frames, Pixels),
    AtEnd,
}

/// Whether a frame is opened for its colours, without which its profile need not be read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Paint,
    Other,
}

impl<R: Source> Walker<R> {
    pub(crate) fn new(
        Opened { mut input, wrapper, warnings }: Opened<R>,
        options: Options,
    ) -> Result<Self> {
        let codec = detect(&mut input)?;
        let mut file = FileInfo {
            format: codec.format,
            byte_length: input.len(),
            wrapper,
            frames: Vec::new(),
            subfont: None,
            font: None,
            warnings,
        };
        let (place, composes) = match &codec.body {
            Body::Frames(frames) => {
                (Place::AtHeader(frames), frames.share_a_page && options.coalesce)
            }
            Body::Font(read) => {
                let font = file.font.insert(Font::default());
                let outcome = read(&mut input, &options.limits, font, &mut file.warnings);
                options.forgive(outcome, &mut file.warnings)?;
                (Place::AtEnd, false)
            }
        };
        let report = Report::default();
        Ok(Self { options, file, report, place, composes, frames_opened: 0, frame_start: 0, input })
    }

    pub(crate) fn input(&self) -> &Window<Content<R>> {
        &self.input
    }

    pub(crate) fn is_at_header(&self) -> bool {
        matches!(self.place, Place::AtHeader(_))
    }

    /// Whether each frame is to be drawn on those before it.
    pub(crate) fn composes(&self) -> bool {
        self.composes
    }

    pub(crate) fn frame_start(&self) -> u64 {
        self.frame_start
    }

    /// The open frame's pixels.
    pub(crate) fn pixels(&self) -> Option<&Pixels> {
        match &self.place {
            Place::InPixels(_, pixels) => Some(pixels),
            _ => None,
        }
    }

    /// Lets `read` at the open frame's pixel data. Without one, the result is the default.
    pub(crate) fn read_pixels<T: Default>(
        &mut self,
        read: impl FnOnce(&mut dyn PixelData, &mut Input) -> Result<T>,
    ) -> Result<T> {
        match &mut self.place {
            Place::InPixels(_, pixels) => read(pixels.data.as_mut(), &mut self.input),
            _ => Ok(T::default()),
        }
    }

    /// Reads the header that the walker is at.
    pub(crate) fn open_frame(&mut self, purpose: Purpose) -> Result<()> {
        let Place::AtHeader(frames) = self.place else { return Ok(()) };
        self.frame_start = self.input.offset();
        self.report = Report::starting_at(self.frame_start, &self.options);
        self.frames_opened += 1;
        let options =
            Options { icc: self.options.icc && purpose == Purpose::Paint, ..self.options };
        let pixels = (options.limits.check_frames(self.frames_opened, self.frame_start))
            .and_then(|()| (frames.read_header)(&mut self.input, &options, &mut self.report))
            .inspect_err(|_| self.abandon())?;
        self.report.describe(&pixels);
        self.place = Place::InPixels(frames, pixels);
        Ok(())
    }

    /// Goes back to the open frame's first pixel.
    pub(crate) fn rewind_pixels(&mut self) -> Result<()> {
        let Place::InPixels(frames, _) = self.place else { return Ok(()) };
        self.input.seek(self.frame_start);
        let pixels = self.try_header(frames).inspect_err(|_| self.abandon())?;
        self.place = Place::InPixels(frames, pixels);
        Ok(())
    }

    /// Takes a short step towards the end of the open frame, from wherever reading it stopped.
    pub(crate) fn close_frame_step(&mut self) -> Result<Progress> {
        self.try_close_frame_step().inspect_err(|_| self.abandon())
    }

    /// Closes a frame whose pixels were read with this `outcome`. Damage ends the file.
    pub(crate) fn finish_frame(&mut self, outcome: Result<()>) -> Result<()> {
        let outcome = outcome.and_then(|()| {
            while self.close_frame_step()? == Progress::Pending {}
            // A frame whose header is damaged has no picture to carry a warning, so this one does.
            self.options.partial.then(|| self.damage_ahead()).flatten().map_or(Ok(()), Err)
        });
        if outcome.is_err() {
            self.abandon();
        }
        self.options.forgive(outcome, &mut self.report.warnings)
    }

    /// Gives up on the rest of the file.
    pub(crate) fn abandon(&mut self) {
        let end = self.input.len();
        match mem::replace(&mut self.place, Place::AtEnd) {
            Place::InPixels(_, pixels) => self.report.end_pixels(pixels.data.as_ref(), end),
            _ => self.report.section("unread bytes", end),
        }
    }

    /// Tries the header that the walker is at without moving, and returns any damage in it.
    fn damage_ahead(&mut self) -> Option<Error> {
        let Place::AtHeader(frames) = self.place else { return None };
        let start = self.input.offset();
        let outcome = self.try_header(frames);
        self.input.seek(start);
        outcome.err().filter(Error::is_damage)
    }

    fn try_header(&mut self, frames: &Frames) -> Result<Pixels> {
        let options = Options { icc: false, details: false, ..self.options };
        (frames.read_header)(&mut self.input, &options, &mut Report::default())
    }

    fn try_close_frame_step(&mut self) -> Result<Progress> {
        let Place::InPixels(frames, ref mut pixels) = self.place else {
            return Ok(Progress::Done);
        };
        if pixels.data.skip(&mut self.input)? == Progress::Pending {
            return Ok(Progress::Pending);
        }
        self.report.warnings.extend(pixels.data.warning());
        self.report.end_pixels(pixels.data.as_ref(), self.input.offset());

        self.place = Place::AtEnd;
        match (frames.read_trailer)(&mut self.input, &mut self.report)? {
            Next::Frame => {
                self.report.section("padding", self.input.offset());
                self.place = Place::AtHeader(frames);
            }
            Next::Nothing => self.report.section("trailing bytes", self.input.len()),
        }
        Ok(Progress::Done)
    }
}
