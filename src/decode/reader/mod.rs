//! The one frame loop. `Decoder`, `inspect`, the `image` adapter, the bindings and the fuzzers all
//! drive it, in steps that are each short: [`Reader::poll_frame`] until a frame is open,
//! [`Reader::poll`] until that frame ends, and [`Reader::report`] at any time.
//!
//! [`ReaderState`] lists the states of an open frame. A failure is handled by its kind and place:
//!
//! 1. A limit or a failed read is always an error.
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
#![allow(missing_debug_implementations, clippy::missing_errors_doc, reason = "`steps` is hidden")]

mod arriving;
mod channel;
mod frame;
mod probe;
mod seek;

use std::io::Read;
use std::mem;
use std::ops::Range;

use super::budget::Budget;
use super::cursor::FrameCursor;
use super::orientation::Orientation;
use super::recovery;
use super::render::Renderer;
use super::source::{Content, FileInput, OpenFile};
use super::statistics::Accumulator;
use crate::formats::codec::{Body, FrameParser, Frames, Next, OpenFrame, Report};
use crate::input::Input;
use crate::pixel::{Layout, PixelDecoder};
use crate::progress::complete;
use crate::raster::{RawBand, Rows};
use crate::{ChannelStatistics, Error, ErrorKind, FileInfo, Font, Options, PixelFormat, Result};
use channel::ChannelReader;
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
    /// Like `Info`, but any ICC profile is parsed, and the rows can be read for their damage.
    Check,
    /// Bands of RGBA, from the top down. A rotated or mirrored frame is gathered whole first.
    Rgba,
    /// Bands of RGBA in any order, so that no frame is gathered for its orientation.
    RgbaInAnyOrder,
    /// Stored samples, as one of the `select` methods then chooses.
    Samples,
}

/// How to decode one frame to RGBA.
#[derive(Clone, Copy)]
pub(crate) struct Rendering {
    /// Frames that are composed must all have the format of the reader's options.
    pub(crate) format: PixelFormat,
    /// Whether bands may come in any order, so that no frame is gathered for its orientation.
    pub(crate) any_order: bool,
    /// Whether to give the stored colours, and not those that the frame's ICC profile makes of them.
    pub(crate) bypasses_profile: bool,
}

/// What [`Reader::poll`] gives.
#[derive(Debug, PartialEq)]
pub enum FrameEvent {
    /// [`Reader::band`] has the next band.
    Band,
    /// The selected pixel's samples.
    Pixel(Vec<Value>),
    /// The frame is over, and its report is complete.
    End,
}

#[derive(Default)]
enum ReaderState {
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
    /// `Closing` has been cut short, and goes on after one step that gives [`FrameEvent::End`].
    HandedOver,
    /// Like `Closing`, for [`Output::Info`]. It holds the reason why the frame cannot be shown.
    Inspecting(Option<Error>),
    /// Giving the canvas in bands, and then the error that the frame ended with.
    Flushing(Error),
}

impl ReaderState {
    fn rendering(rows: Rows, layout: Layout, format: PixelFormat) -> Self {
        let decoder = PixelDecoder::new(layout, format, rows.raster().area().count());
        Self::Reading(rows, Sink::Rgba(Box::new(decoder)))
    }
}

/// What stored rows are made into.
enum Sink {
    Rgba(Box<PixelDecoder>),
    Channel(ChannelReader),
    Statistics,
    /// Nothing: the caller takes them as they are.
    Rows,
    /// Nothing: they are read only for their damage. `Inspecting` follows, in place of `Closing`.
    Check,
}

/// Reads the frames of a file in order, touching no more of it than they need.
pub struct Reader<R> {
    options: Options,
    /// How many of the open frame's warnings are about its header.
    header_warning_count: usize,
    frames_opened: u64,
    state: ReaderState,
    report: Report,
    /// The first tolerated fault that no picture has warned of yet, and its frame.
    unreported_error: Option<(Error, u64)>,
    /// A frame whose damaged header the previous picture has already warned of.
    already_reported_frame: Option<u64>,
    budget: Budget,
    renderer: Renderer,
    /// How the open frame, or the page that it is on, is shown.
    orientation: Orientation,
    accumulators: Vec<Accumulator>,
    /// Whether the latest step has read a band of stored rows.
    has_new_rows: bool,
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

impl<R: Read> Reader<R> {
    /// Also returns what is known of the file before any frame is opened.
    pub fn new(mut file: OpenFile<R>) -> Result<(Self, FileInfo)> {
        let codec = file.codec()?;
        let OpenFile { mut input, options, .. } = file;
        let mut font = None;
        let mut warnings = Vec::new();
        let frames = match codec.body {
            Body::Frames(frames) => frames,
            Body::Font(read) => {
                let font = font.insert(Font::default());
                if let Err(error) = read(&mut input, &options.limits, font, &mut warnings) {
                    warnings.push(recovery::warn_if_partial(error, options.partial)?);
                }
                NO_FRAMES
            }
        };
        let file = FileInfo {
            format: codec.format,
            byte_length: input.len(),
            wrapper: None,
            frames: Vec::new(),
            subfont: None,
            font,
            warnings,
        };
        let mut reader = Self::with_parser(input, Box::new(frames), options);
        if file.font.is_some() {
            reader.cursor.go_to_end();
        }
        Ok((reader, file))
    }

    /// Starts at the first frame of `input`.
    pub(crate) fn with_parser(
        mut input: FileInput<R>,
        parser: Box<dyn FrameParser>,
        mut options: Options,
    ) -> Self {
        options.coalesce &= parser.shares_a_page();
        input.seek(0);
        Self {
            options,
            header_warning_count: 0,
            frames_opened: 0,
            state: ReaderState::Idle,
            report: Report::default(),
            unreported_error: None,
            already_reported_frame: None,
            budget: Budget::new(&options),
            renderer: Renderer::default(),
            orientation: Orientation::default(),
            accumulators: Vec::new(),
            has_new_rows: false,
            pinned: None,
            cursor: FrameCursor::new(input, parser, options),
        }
    }

    /// How far into the file reading has come.
    pub fn offset(&self) -> u64 {
        self.cursor.input.offset()
    }

    /// Gives the file back, for another reader.
    pub(crate) fn into_input(self) -> FileInput<R> {
        self.cursor.input
    }

    /// Lets `read` look at bytes that the reader has passed. The reader's offset does not change.
    pub(crate) fn with_input<T>(
        &mut self,
        read: impl FnOnce(&mut Input, &Report) -> Result<T>,
    ) -> Result<T> {
        let input = &mut self.cursor.input;
        let offset = input.offset();
        let outcome = read(input, &self.report);
        input.seek(offset);
        outcome
    }

    /// The frame whose header has been read, until the reader leaves its pixels.
    pub(crate) fn open_frame(&self) -> Option<&OpenFrame> {
        self.cursor.frame()
    }

    /// Numbers that are equal for frames whose colour samples mean the same, unless they are indexes or
    /// are mapped. None if the open frame's colour space is not supported.
    pub fn color_signature(&self) -> Option<Vec<f64>> {
        Some(self.open_frame()?.layout.as_ref().ok()?.color.signature())
    }

    /// The stored rows that the latest step has read, if it has read any.
    pub(crate) fn stored_rows(&self) -> Option<&Rows> {
        match &self.state {
            ReaderState::Reading(rows, _) if self.has_new_rows => Some(rows),
            _ => None,
        }
    }

    /// The last step's band. A channel's samples are little-endian, and half floats take 32 bits.
    /// For statistics it has no bytes.
    pub fn band(&self) -> RawBand<'_> {
        let (area, bytes) = match &self.state {
            ReaderState::Reading(_, Sink::Channel(channel)) => channel.band(),
            ReaderState::Reading(rows, Sink::Statistics | Sink::Rows | Sink::Check) => {
                (rows.area(), &[][..])
            }
            _ => self.renderer.band(),
        };
        RawBand { area, bytes, frame_width: self.report.info.width }
    }

    /// Makes the steps give the open frame's channel of this index, and says whether it has one.
    pub fn select_channel(&mut self, index: usize) -> bool {
        let Some(frame) = self.cursor.frame() else { return false };
        let Some(&(_, sample)) = frame.channels.get(index) else { return false };
        let channel = ChannelReader::new(sample, self.orientation);
        self.state = ReaderState::Reading(Rows::new(frame.raster), Sink::Channel(channel));
        true
    }

    /// After a step has given a band of one channel: the same pixels in the channel of this index.
    pub fn band_of_channel(&mut self, index: usize) -> Option<RawBand<'_>> {
        let &(_, sample) = self.cursor.frame()?.channels.get(index)?;
        let ReaderState::Reading(rows, Sink::Channel(channel)) = &mut self.state else {
            return None;
        };
        if !self.has_new_rows {
            return None;
        }
        channel.extract(rows, sample);
        Some(self.band())
    }

    /// Makes the steps give the open frame's pixel at this place, and says whether it has one.
    pub fn select_pixel(&mut self, x: u32, y: u32) -> bool {
        let probe = self.cursor.frame().and_then(|frame| Probe::new(frame, self.orientation, x, y));
        probe.map(|probe| self.state = ReaderState::Probing(probe)).is_some()
    }

    /// The bytes of the file that hold the selected pixel, if its rows are stored as they are.
    pub fn pixel_bytes(&self) -> Option<Range<u64>> {
        let ReaderState::Probing(probe) = &self.state else { return None };
        probe.bytes(&*self.cursor.frame()?.data)
    }

    /// Makes the steps only read the open frame's rows, which finds all the damage that rendering would.
    pub fn select_rows(&mut self) {
        let Some(frame) = self.cursor.frame() else { return };
        self.state = ReaderState::Reading(Rows::new(frame.raster), Sink::Rows);
    }

    /// Makes the steps gather the open frame's [`statistics`](Self::statistics).
    pub fn select_statistics(&mut self) {
        let Some(frame) = self.cursor.frame() else { return };
        self.accumulators = frame.channels.iter().map(|_| Accumulator::new()).collect();
        self.state = ReaderState::Reading(Rows::new(frame.raster), Sink::Statistics);
    }

    /// The statistics of each channel, over the rows that the steps have read.
    pub fn statistics(&self) -> Vec<ChannelStatistics> {
        let channels = self.report.info.channels.iter().cloned();
        channels.zip(&self.accumulators).map(|(channel, sums)| sums.statistics(channel)).collect()
    }

    /// Steps until there is a band, or the frame is over.
    pub fn next_band(&mut self) -> Result<Option<RawBand<'_>>> {
        let event = complete(|| self.poll())?;
        Ok((event == FrameEvent::Band).then(|| self.band()))
    }

    /// Copies the remaining bands, which must come from the top down, into a buffer for the whole
    /// frame. Pixels that no band covers become transparent.
    pub(crate) fn read_into(&mut self, rgba: &mut [u8]) -> Result<()> {
        let mut end = 0;
        let outcome = loop {
            let band = match self.next_band() {
                Ok(Some(band)) => band,
                last => break last.map(drop),
            };
            for (start, bytes) in band.slices() {
                rgba[end..start as usize].fill(0);
                end = start as usize + bytes.len();
                rgba[start as usize..end].copy_from_slice(bytes);
            }
        };
        rgba[end..].fill(0);
        outcome
    }
}

/// The parser of a font, which is the only format without frames.
const NO_FRAMES: Frames = Frames {
    share_a_page: false,
    read_header: |_, _, _| Err(no_picture()),
    read_trailer: |_, _, _| Ok(Next::Nothing),
    has_resync_mark: |_| false,
};

/// The error for asking a font for a frame.
pub(crate) fn no_picture() -> Error {
    let cause =
        "a Plan 9 font has no picture of its own; its glyphs are in the subfonts that it lists";
    Error::new(ErrorKind::Unsupported, 0, cause.into())
}
