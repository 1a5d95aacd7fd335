//! The one frame loop. `Decoder`, `inspect`, the `image` adapter, the bindings and the fuzzers all
//! drive it, in steps that are each short: [`Reader::seek`] until a frame is open, [`Reader::step`]
//! until that frame is done, and [`Reader::report`] at any time.
//!
//! [`State`] lists the states of an open frame. A failure is handled by its kind and place:
//!
//! 1. A limit, a failed read, or a part that the lean build lacks is always an error.
//! 2. Damage is an error without `partial`. With it:
//!    - in pixels, the rows that are lost are left out with a warning, and reading resumes at the
//!      next row that the encoding marks, or else at the next frame;
//!    - in a header, the frame is passed over. A neighbouring picture warns of it, or of the first
//!      such frames in a run. It is an error if that frame was asked for, or no picture can warn.
//! 3. Something unsupported is an error in a frame that is to be shown. A frame before the wanted
//!    one is skipped, which takes `partial` if its length is unknown.
//! 4. For [`Output::Info`], a frame that is unsupported or, with `partial`, damaged is opened all
//!    the same, with a warning. So is one that seems damaged after an unsupported header.
//!
//! The rows before a fault are always given before the fault is.
//!
//! A step that needs more of a stream fails with an error that [says which bytes](Error::needs). That
//! changes nothing, and the step can be taken again.
#![allow(missing_debug_implementations, clippy::missing_errors_doc, reason = "`steps` is hidden")]

mod arriving;
mod channel;
mod converting;
mod frame;
mod probe;
mod seek;

use std::io::{Read, Seek};
use std::mem;
use std::ops::Range;

use super::budget::Budget;
use super::cursor::FrameCursor;
use super::orientation::Orientation;
use super::recovery;
use super::render::Renderer;
use super::source::{Content, OpenFile};
use super::statistics::{Measures, Tally};
use crate::formats::codec::{Body, Frames, Report};
use crate::input::Window;
use crate::pixel::{Converter, Layout};
use crate::raster::{RawBand, Rows};
use crate::{Error, ErrorKind, FileInfo, Font, Options, PixelFormat, Result, lean};
use channel::ChannelReader;
use converting::Watch;
use probe::Probe;
pub use probe::Value;

/// Which frame to open. Frames are numbered from 0, damaged ones included.
#[derive(Clone, Copy)]
pub enum Goal {
    /// This very frame, which must not have been passed.
    Exactly(u64),
    /// The next frame that has a picture, and is not before this one.
    NextFrom(u64),
}

/// What a frame is opened for.
#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    /// Only its report. The pixels are skipped.
    Info,
    /// Bands of RGBA, from the top down. A rotated or mirrored frame is gathered whole first.
    Rgba,
    /// Bands of RGBA in any order, so that no frame is gathered for its orientation.
    RgbaInAnyOrder,
    /// Stored samples, as one of the `select` methods then chooses.
    Samples,
    /// Only its header, with its colours worked out. A conversion then starts one of the others.
    Undecided,
}

/// The result of one [`Reader::step`].
#[derive(PartialEq)]
pub enum Step {
    /// Nothing yet.
    Busy,
    /// [`Reader::band`] has the next band.
    Band,
    /// The selected pixel's samples.
    Pixel(Vec<Value>),
    /// The frame is over, and its report complete.
    Done,
}

#[derive(Default)]
enum State {
    /// No frame is open, it is done, or nothing of its samples has been selected.
    #[default]
    Idle,
    /// A first pass finds the span of the values, for a frame that is shown stretched. Then `Reading`.
    Measuring(Rows, Layout),
    /// Each step reads a band. After the last comes `Closing`.
    Reading(Rows, Sink),
    /// Reading up to the selected pixel.
    Probing(Probe),
    /// Giving the canvas in bands, if there is one. Then skipping to the frame's end, to complete its report.
    Closing,
    /// `Closing` has been cut short, and goes on after one step that is `Done`.
    HandedOver,
    /// Like `Closing`, for [`Output::Info`]. It holds the reason why the frame cannot be shown.
    Inspecting(Option<Error>),
    /// Giving the canvas in bands, and then the error that the frame ended with.
    Flushing(Error),
}

impl State {
    fn rendering(rows: Rows, layout: Layout, format: PixelFormat) -> Self {
        let converter = Converter::new(layout, format, rows.raster().area().count());
        Self::Reading(rows, Sink::Rgba(Box::new(converter)))
    }
}

/// What stored rows are made into.
enum Sink {
    Rgba(Box<Converter>),
    Channel(ChannelReader),
    Statistics,
    /// Nothing: the caller takes them as they are.
    Rows,
}

/// Reads the frames of a file in order, touching no more of it than they need.
pub struct Reader<R> {
    options: Options,
    /// How many of the open frame's warnings are about its header.
    header_warnings: usize,
    frames_opened: u64,
    state: State,
    report: Report,
    /// The first tolerated fault that no picture has warned of yet, and its frame.
    unreported: Option<(Error, u64)>,
    /// A frame whose damaged header the previous picture has already warned of.
    reported_ahead: Option<u64>,
    budget: Budget,
    renderer: Renderer,
    /// How the open frame, or the page that it is on, is shown.
    orientation: Orientation,
    tallies: Vec<Tally>,
    /// Only for a conversion.
    watch: Option<Watch>,
    /// An offset that the caller will come back to.
    pinned: Option<u64>,
    cursor: FrameCursor<Content<R>>,
}

impl<R> Reader<R> {
    /// What is known of the frame that was opened last. After [`Output::Info`] its size is the stored
    /// one, and otherwise that of the bands.
    pub fn report(&self) -> &Report {
        &self.report
    }

    pub(crate) fn pixel_format(&self) -> PixelFormat {
        self.options.pixel_format
    }

    pub(super) fn take_report(&mut self) -> Report {
        mem::take(&mut self.report)
    }
}

impl<R: Read + Seek> Reader<R> {
    /// Also returns what is known of the file before any frame is opened.
    pub fn new(mut file: OpenFile<R>) -> Result<(Self, FileInfo)> {
        let codec = file.codec()?;
        let OpenFile { mut input, options, .. } = file;
        let (mut font, mut warnings) = (None, Vec::new());
        let frames = match &codec.body {
            Body::Frames(frames) => Some(frames),
            Body::Font(read) => {
                let font = font.insert(Font::default());
                if let Err(fault) = read(&mut input, &options.limits, font, &mut warnings) {
                    warnings.push(recovery::warn_if_partial(fault, options.partial)?);
                }
                None
            }
        };
        if options.pixel_format != PixelFormat::Rgba8 {
            lean::require_full()?;
        }
        let (byte_length, wrapper) = (input.len(), None);
        let reader = Self::of_frames(input, frames, options);
        let (format, frames, subfont) = (codec.format, Vec::new(), None);
        Ok((reader, FileInfo { format, byte_length, wrapper, frames, subfont, font, warnings }))
    }

    fn of_frames(
        input: Window<Content<R>>,
        frames: Option<&'static Frames>,
        mut options: Options,
    ) -> Self {
        options.coalesce &= frames.is_some_and(|frames| frames.share_a_page);
        Self {
            options,
            header_warnings: 0,
            frames_opened: 0,
            state: State::Idle,
            report: Report::default(),
            unreported: None,
            reported_ahead: None,
            budget: Budget::new(options),
            renderer: Renderer::default(),
            orientation: Orientation::default(),
            tallies: Vec::new(),
            watch: None,
            pinned: None,
            cursor: FrameCursor::new(input, frames, options),
        }
    }

    /// How far into the file reading has come.
    pub fn offset(&self) -> u64 {
        self.cursor.input.offset()
    }

    /// The last step's band. A channel's samples are little-endian, and half floats take 32 bits.
    /// For statistics it has no bytes.
    pub fn band(&self) -> RawBand<'_> {
        let (area, bytes) = match &self.state {
            State::Reading(_, Sink::Channel(channel)) => channel.band(),
            State::Reading(rows, Sink::Statistics | Sink::Rows) => (rows.area(), &[][..]),
            _ => self.renderer.band(),
        };
        RawBand { area, bytes, frame_width: self.report.info.width }
    }

    /// Makes the steps give the open frame's channel of this index, and says whether it has one.
    pub fn select_channel(&mut self, index: usize) -> bool {
        let Some(frame) = self.cursor.frame() else { return false };
        let Some(&(_, sample)) = frame.channels.get(index) else { return false };
        let channel = ChannelReader::new(sample, self.orientation);
        self.state = State::Reading(Rows::new(frame.raster), Sink::Channel(channel));
        true
    }

    /// Makes the steps give the open frame's pixel at this place, and says whether it has one.
    pub fn select_pixel(&mut self, x: u32, y: u32) -> bool {
        let probe = self.cursor.frame().and_then(|frame| Probe::new(frame, self.orientation, x, y));
        probe.map(|probe| self.state = State::Probing(probe)).is_some()
    }

    /// The bytes of the file that hold the selected pixel, if its rows are stored as they are.
    pub fn pixel_bytes(&self) -> Option<Range<u64>> {
        let State::Probing(probe) = &self.state else { return None };
        probe.bytes(&*self.cursor.frame()?.data)
    }

    /// Makes the steps only read the open frame's rows, which finds all the damage that rendering would.
    pub fn select_rows(&mut self) {
        let Some(frame) = self.cursor.frame() else { return };
        self.state = State::Reading(Rows::new(frame.raster), Sink::Rows);
    }

    /// Makes the steps gather the open frame's [`statistics`](Self::statistics).
    pub fn select_statistics(&mut self) {
        let Some(frame) = self.cursor.frame() else { return };
        self.tallies = frame.channels.iter().map(|_| Tally::new()).collect();
        self.state = State::Reading(Rows::new(frame.raster), Sink::Statistics);
    }

    /// Of the channel of this index, over the rows that the steps have read.
    pub fn statistics(&self, index: usize) -> Option<Measures> {
        self.tallies.get(index).map(Tally::measures)
    }

    /// Steps until there is a band, or the frame is over.
    pub fn next_band(&mut self) -> Result<Option<RawBand<'_>>> {
        loop {
            match self.step()? {
                Step::Busy => {}
                Step::Band => return Ok(Some(self.band())),
                Step::Pixel(_) | Step::Done => return Ok(None),
            }
        }
    }
}

/// Of all the formats, only a font has no frame.
pub(crate) fn no_picture() -> Error {
    let cause =
        "a Plan 9 font has no picture of its own; its glyphs are in the subfonts that it lists";
    Error::new(ErrorKind::Unsupported, 0, cause.into())
}
