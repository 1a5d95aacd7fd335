//! Moves through a file frame by frame. Decoding and inspecting both rest on this, so they agree.

mod leftover;
mod recovery;

use crate::decode::wrapper::{Content, Opened};
use crate::formats::codec::{Body, Frames, Next, Pixels, Report, TRAILING_BYTES};
use crate::formats::detect::detect;
use crate::input::{Input, Source, Window};
use crate::raster::{PixelData, Progress};
use crate::{Error, FileInfo, Font, Options, Result};

const PIXEL_DATA: &str = "pixel data";

pub(crate) struct Walker<R> {
    pub(crate) options: Options,
    /// About the file as a whole. Only inspecting lists its frames.
    pub(crate) file: FileInfo,
    /// About the frame that was opened last.
    pub(crate) report: Report,
    /// The first damage that was overlooked since a frame last opened, unless a picture tells of it.
    pub(crate) unreported: Option<Error>,
    has_warned_ahead: bool,
    /// None for a font.
    frames: Option<&'static Frames>,
    place: Place,
    frames_opened: u64,
    decoded_bytes: u64,
    frame_start: u64,
    input: Window<Content<R>>,
}

enum Place {
    AtHeader(&'static Frames),
    InPixels(&'static Frames, Pixels),
    /// Looking for the next header, through bytes that will make a section of this name.
    Searching(&'static Frames, &'static str),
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
        let frames = match &codec.body {
            Body::Frames(frames) => Some(frames),
            Body::Font(read) => {
                let font = file.font.insert(Font::default());
                let outcome = read(&mut input, &options.limits, font, &mut file.warnings);
                options.forgive(outcome, &mut file.warnings)?;
                None
            }
        };
        Ok(Self {
            options,
            file,
            report: Report::default(),
            unreported: None,
            has_warned_ahead: false,
            frames,
            place: frames.map_or(Place::AtEnd, Place::AtHeader),
            frames_opened: 0,
            decoded_bytes: 0,
            frame_start: 0,
            input,
        })
    }

    pub(crate) fn input(&self) -> &Window<Content<R>> {
        &self.input
    }

    pub(crate) fn is_at_header(&self) -> bool {
        matches!(self.place, Place::AtHeader(_))
    }

    /// Whether each frame is to be drawn on those before it.
    pub(crate) fn composes(&self) -> bool {
        self.options.coalesce && self.frames.is_some_and(|frames| frames.share_a_page)
    }

    /// Counts work that is about to be done, or has been.
    pub(crate) fn spend(&mut self, bytes: u64) -> Result<()> {
        self.decoded_bytes = self.decoded_bytes.saturating_add(bytes);
        self.options.limits.check_decoded(self.decoded_bytes, self.frame_start)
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
            .inspect_err(|fault| self.abandon(fault))?;
        self.report.describe(&pixels);
        self.place = Place::InPixels(frames, pixels);
        Ok(())
    }

    /// Goes back to the open frame's first pixel.
    pub(crate) fn rewind_pixels(&mut self) -> Result<()> {
        let Place::InPixels(frames, _) = self.place else { return Ok(()) };
        self.input.seek(self.frame_start);
        let pixels = self.try_header(frames).inspect_err(|fault| self.abandon(fault))?;
        self.place = Place::InPixels(frames, pixels);
        Ok(())
    }

    /// Takes a short step towards the end of the open frame, from wherever reading it stopped.
    pub(crate) fn close_frame_step(&mut self) -> Result<Progress> {
        match self.place {
            Place::Searching(frames, section) => self.search_step(frames, section),
            _ => self.skip_step(),
        }
        .inspect_err(|fault| self.abandon(fault))
    }

    fn try_header(&mut self, frames: &Frames) -> Result<Pixels> {
        let options = Options { icc: false, details: false, ..self.options };
        (frames.read_header)(&mut self.input, &options, &mut Report::default())
    }

    fn skip_step(&mut self) -> Result<Progress> {
        let Place::InPixels(frames, Pixels { ref mut data, .. }) = self.place else {
            return Ok(Progress::Done);
        };
        let before = data.decompressed_len();
        if data.skip(&mut self.input)? == Progress::Pending {
            let discarded = data.decompressed_len() - before;
            return self.spend(discarded).map(|()| Progress::Pending);
        }
        self.report.warnings.extend(data.warning());
        self.report.list_blocks(data.as_ref());
        self.report.section(PIXEL_DATA, self.input.offset());

        self.place = Place::AtEnd;
        match (frames.read_trailer)(&mut self.input, &self.options.limits, &mut self.report)? {
            Next::Frame => {
                self.report.section("padding", self.input.offset());
                self.place = Place::AtHeader(frames);
            }
            Next::Nothing if self.options.partial && self.input.remaining() > 0 => {
                self.search_trailing_bytes(frames);
                return Ok(Progress::Pending);
            }
            Next::Nothing => self.end_file(frames)?,
        }
        Ok(Progress::Done)
    }

    /// Accounts for whatever follows the last frame.
    fn end_file(&mut self, frames: &Frames) -> Result<()> {
        self.input.seek(self.report.covered());
        self.report.warnings.extend(leftover::warning(&mut self.input, frames)?);
        self.report.section(TRAILING_BYTES, self.input.len());
        Ok(())
    }
}
