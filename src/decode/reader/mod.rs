//! The only loop over a file's frames. `Decoder`, `inspect`, the `image` adapter, the bindings and
//! the fuzzers all drive it in short steps. Call [`Reader::poll_frame`] until a frame is *open*
//! (its header has been read), then [`Reader::poll`] until that frame ends. [`Reader::report`]
//! returns the frame's info and warnings so far, at any time.
//!
//! A frame's pixels are returned in *bands*: some whole rows, or a piece of one very long row.
//!
//! [`ReaderState`] lists the states of an open frame. Failures are handled as follows, where
//! *damage* means a truncated or corrupt file:
//!
//! 1. An exceeded limit or a failed read is always an error.
//! 2. Without `partial`, damage is an error. With `partial`:
//!    - Damage in the pixels is a warning, and the lost rows are left out. Reading resumes at the
//!      next row whose start the encoding marks, or else at the next frame.
//!    - Damage in a header skips that frame. The warning is attached to a neighbouring frame that
//!      does decode. If several consecutive headers are damaged, only the first ones are reported.
//!      The damage is an error if the caller asked for exactly that frame, or if there is no
//!      decoded frame to carry the warning.
//! 3. An unsupported feature is an error in a frame that is to be decoded. An unsupported frame
//!    before the wanted one is skipped. If that frame's length is unknown, skipping it requires
//!    `partial`.
//! 4. For [`Output::Info`], an unsupported frame is still opened, with a warning. So is a damaged
//!    frame, if `partial` is on or the frame's header is also unsupported.
//!
//! If an error occurs, the rows above it are always returned first.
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
    /// The frame with this index. The reader must not be past it.
    Exactly(u64),
    /// The next frame that has a picture, and whose index is at least this number.
    NextFrom(u64),
}

/// What the caller wants from a frame.
#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    /// Only the frame's info and warnings. The pixels are skipped.
    Info,
    /// Like `Info`, but any ICC profile is parsed, and the rows can be read to find damage.
    Check,
    /// Bands of RGBA, from the top down. A rotated or mirrored frame is buffered whole first.
    Rgba,
    /// Bands of RGBA in any order, so that a rotated or mirrored frame need not be buffered.
    RgbaInAnyOrder,
    /// Stored samples. The caller then chooses which samples to read, with one of the `select`
    /// methods.
    Samples,
}

/// How to decode one frame to RGBA.
#[derive(Clone, Copy)]
pub(crate) struct Rendering {
    /// The pixel format of the bands. For composed frames it must match the reader's options.
    pub(crate) format: PixelFormat,
    /// Whether bands may be returned in any order, so that a rotated or mirrored frame need not be
    /// buffered.
    pub(crate) any_order: bool,
    /// Whether to return the stored colours without applying the frame's ICC profile.
    pub(crate) bypasses_profile: bool,
}

/// An event that [`Reader::poll`] returns.
#[derive(Debug, PartialEq)]
pub enum FrameEvent {
    /// A band is ready, and [`Reader::band`] returns it.
    Band,
    /// The selected pixel's samples.
    Pixel(Vec<Value>),
    /// The frame has ended, and its [`Report`] is complete.
    End,
}

/// What the next call of [`Reader::poll`] does.
#[derive(Default)]
enum ReaderState {
    /// There is nothing to do: no frame is open, or the frame has ended, or no `select` method has
    /// been called yet.
    #[default]
    Idle,
    /// A first pass that finds a channel's range of values, so that the range can be scaled to grey
    /// levels from black to white. `Reading` follows.
    Measuring(Rows, Layout),
    /// Reading one band in each step. `Closing` follows the last band.
    Reading(Rows, Sink),
    /// Reading up to the selected pixel.
    Probing(Probe),
    /// Returning the canvas in bands, if there is a canvas. Then skipping to the frame's end, to
    /// complete its `Report`.
    Closing,
    /// [`Reader::hand_over`] has interrupted `Closing`. The next step returns [`FrameEvent::End`]
    /// early, and `Closing` then resumes.
    HandedOver,
    /// Like `Closing`, for [`Output::Info`] and [`Output::Check`]. Holds the reason why the frame
    /// cannot be displayed, if there is one.
    Inspecting(Option<Error>),
    /// Returning the canvas in bands. The error that ended the frame is held here, and is returned
    /// after the last band.
    Flushing(Error),
}

impl ReaderState {
    fn rendering(rows: Rows, layout: Layout, format: PixelFormat) -> Self {
        let decoder = PixelDecoder::new(layout, format, rows.raster().area().count());
        Self::Reading(rows, Sink::Rgba(Box::new(decoder)))
    }
}

/// What is done with each band of stored rows.
enum Sink {
    Rgba(Box<PixelDecoder>),
    Channel(ChannelReader),
    Statistics,
    /// The rows are not converted. The caller uses them as they are stored.
    Rows,
    /// The rows are read only to find damage. `Inspecting` follows, in place of `Closing`.
    Check,
}

/// Reads the frames of a file in order, and reads no more of the file than they need.
pub struct Reader<R> {
    options: Options,
    /// How many of the open frame's warnings are about its header. They come first in the list.
    header_warning_count: usize,
    /// How many headers have been read, including damaged ones. This is the next frame's index.
    frames_opened: u64,
    state: ReaderState,
    report: Report,
    /// The first error that `partial` has tolerated but that is not yet among any decoded frame's
    /// warnings, and the index of the frame where it occurred.
    unreported_error: Option<(Error, u64)>,
    /// The index of a frame whose damaged header is already among the previous picture's warnings.
    already_reported_frame: Option<u64>,
    budget: Budget,
    renderer: Renderer,
    /// The orientation of the open frame, or of the canvas that the frame is composed on.
    orientation: Orientation,
    /// The running statistics of each channel, after `select_statistics`.
    accumulators: Vec<Accumulator>,
    /// Whether the latest step has read a band of stored rows.
    has_new_rows: bool,
    /// An offset that the caller will return to, so a stream must keep the bytes from there on.
    pinned: Option<u64>,
    cursor: FrameCursor<Content<R>>,
}

impl<R> Reader<R> {
    /// Returns the info and warnings of the most recently opened frame. After [`Output::Info`], the
    /// width and height are the stored size. Otherwise they are the size of the decoded frame.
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
    /// Creates a reader, and returns it with what is known of the file before any frame is opened.
    /// A Plan 9 font has no frames, and is read completely by this call.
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

    /// Creates a reader at the first frame of `input`.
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

    /// Returns the offset that reading has reached.
    pub fn offset(&self) -> u64 {
        self.cursor.input.offset()
    }

    /// Returns the input, so that another reader can use it.
    pub(crate) fn into_input(self) -> FileInput<R> {
        self.cursor.input
    }

    /// Calls `read` with the input, so that it can reread earlier bytes. The reader's offset is
    /// restored afterwards.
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

    /// Returns the open frame. A frame is open from when its header has been read until the reader
    /// moves past its pixels.
    pub(crate) fn open_frame(&self) -> Option<&OpenFrame> {
        self.cursor.frame()
    }

    /// Returns a fingerprint of the open frame's colour space and ICC profile, or `None` if the
    /// colour space is unsupported. Frames with equal fingerprints interpret their colour samples
    /// alike, except where the samples are looked up in a palette or a colormap.
    pub fn color_signature(&self) -> Option<Vec<f64>> {
        Some(self.open_frame()?.layout.as_ref().ok()?.color.signature())
    }

    /// Returns the stored rows that the latest step read, if it read any.
    pub(crate) fn stored_rows(&self) -> Option<&Rows> {
        match &self.state {
            ReaderState::Reading(rows, _) if self.has_new_rows => Some(rows),
            _ => None,
        }
    }

    /// Returns the latest step's band. A channel's samples are little-endian, and half floats are
    /// widened to 32 bits. After `select_statistics`, `select_rows` or `begin_check`, the band has
    /// an area but no bytes.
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

    /// Makes `poll` return bands of the open frame's channel at `index`. Returns false if there is
    /// no such channel.
    pub fn select_channel(&mut self, index: usize) -> bool {
        let Some(frame) = self.cursor.frame() else { return false };
        let Some(&(_, sample)) = frame.channels.get(index) else { return false };
        let channel = ChannelReader::new(sample, self.orientation);
        self.state = ReaderState::Reading(Rows::new(frame.raster), Sink::Channel(channel));
        true
    }

    /// Returns the latest band again, for the channel at `index`. Call it after `poll` has returned
    /// a band of another channel.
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

    /// Makes `poll` return the samples of the open frame's pixel at `x`, `y`. Returns false if
    /// there is no such pixel.
    pub fn select_pixel(&mut self, x: u32, y: u32) -> bool {
        let probe = self.cursor.frame().and_then(|frame| Probe::new(frame, self.orientation, x, y));
        probe.map(|probe| self.state = ReaderState::Probing(probe)).is_some()
    }

    /// Returns the byte range that holds the selected pixel, if the rows are uncompressed.
    pub fn pixel_bytes(&self) -> Option<Range<u64>> {
        let ReaderState::Probing(probe) = &self.state else { return None };
        probe.bytes(&*self.cursor.frame()?.data)
    }

    /// Makes `poll` read the open frame's rows without converting them. This finds all the damage
    /// that rendering would find.
    pub fn select_rows(&mut self) {
        let Some(frame) = self.cursor.frame() else { return };
        self.state = ReaderState::Reading(Rows::new(frame.raster), Sink::Rows);
    }

    /// Makes `poll` accumulate the open frame's [`statistics`](Self::statistics).
    pub fn select_statistics(&mut self) {
        let Some(frame) = self.cursor.frame() else { return };
        self.accumulators = frame.channels.iter().map(|_| Accumulator::new()).collect();
        self.state = ReaderState::Reading(Rows::new(frame.raster), Sink::Statistics);
    }

    /// Returns the statistics of each channel, over the rows read so far.
    pub fn statistics(&self) -> Vec<ChannelStatistics> {
        let channels = self.report.info.channels.iter().cloned();
        channels.zip(&self.accumulators).map(|(channel, sums)| sums.statistics(channel)).collect()
    }

    /// Polls until a band is ready, and returns it. Returns `None` at the end of the frame.
    pub fn next_band(&mut self) -> Result<Option<RawBand<'_>>> {
        let event = complete(|| self.poll())?;
        Ok((event == FrameEvent::Band).then(|| self.band()))
    }

    /// Copies the remaining bands into `rgba`, a buffer for the whole frame. The bands must arrive
    /// from the top down. Pixels that no band covers become transparent.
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

/// A placeholder parser for a font, which is the only format without frames.
const NO_FRAMES: Frames = Frames {
    share_a_page: false,
    read_header: |_, _, _| Err(no_picture()),
    read_trailer: |_, _, _| Ok(Next::Nothing),
    has_resync_mark: |_| false,
};

/// Returns the error for an attempt to decode a Plan 9 font, which has no picture.
pub(crate) fn no_picture() -> Error {
    let cause =
        "a Plan 9 font has no picture of its own; its glyphs are in the subfonts that it lists";
    Error::new(ErrorKind::Unsupported, 0, cause.into())
}
