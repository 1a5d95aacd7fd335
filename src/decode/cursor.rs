//! Tracks which frame, and which part of that frame, reading has reached. The cursor finds and
//! skips frames, but converts no pixels.

use std::mem;

use super::budget::{self, Budget};
use super::leftover::Leftover;
use super::recovery::is_confined_to_frame;
use crate::formats::codec::{FrameParser, MAX_RESYNC_MARK_LEN, Next, OpenFrame, Report};
use crate::input::{Input, Source, Window, unless_waiting};
use crate::progress::Progress;
use crate::raster::{PixelData, Rows};
use crate::{Error, Options, Result, SectionKind, Warning};

/// After damage, the search for the next header starts this many bytes before the point that
/// reading reached. This is because a frame with missing bytes is read on into the start of the
/// next frame.
const SEARCH_BACKTRACK: u64 = 4 << 10;
/// How many bytes one step searches for the next header.
const SEARCH_STEP: usize = 16 << 10;

/// Moves through each frame's header, pixel data and trailer, and finds the next header after
/// damage.
pub(super) struct FrameCursor<S> {
    parser: Box<dyn FrameParser>,
    options: Options,
    position: Position,
    frame_start: u64,
    pub(super) input: Window<S>,
}

enum Position {
    AtHeader,
    InPixels(OpenFrame),
    AtTrailer,
    /// The frame was abandoned because of an error at this offset. `Searching` follows, unless the
    /// file ends at that offset.
    Abandoned(Gap, u64),
    /// Searching, up to the end of the file, for a resync mark: the recognisable start of a header.
    /// A frame whose mark is itself damaged is not found, and is not counted.
    Searching(Gap),
    /// Skipping the rest of the file.
    SkippingToEnd(Gap),
    AtEnd,
}

/// The meaning of bytes that are skipped without being parsed.
#[derive(Clone, Copy)]
enum Gap {
    /// The bytes belong to an abandoned frame, and are listed as a section of this kind.
    Lost(SectionKind),
    /// The bytes follow what seemed to be the last frame.
    Trailing(Leftover),
}

impl<S: Source> FrameCursor<S> {
    /// Creates a cursor at the input's offset, which must be the start of a header.
    pub(super) fn new(input: Window<S>, parser: Box<dyn FrameParser>, options: Options) -> Self {
        let frame_start = input.offset();
        Self { parser, options, position: Position::AtHeader, frame_start, input }
    }

    /// Marks the file as ended. This is for a file that has no frames.
    pub(super) fn go_to_end(&mut self) {
        self.position = Position::AtEnd;
    }

    /// Returns the offset of the earliest byte that the cursor may still read.
    pub(super) fn needs_from(&self) -> u64 {
        match self.frame() {
            Some(frame) if frame.data.may_start_again() => self.frame_start,
            _ => self.input.offset().saturating_sub(SEARCH_BACKTRACK),
        }
    }

    /// Returns whether the frame seems complete, so that it can be ended before the rest of the
    /// stream arrives. If so, also closes the pixel data's section in `report`. Call it once the
    /// frame's rows have been read. `is_verified` is false until any compression wrapper's checksum
    /// has been checked.
    pub(super) fn seems_past_frame(&self, is_verified: bool, report: &mut Report) -> bool {
        let seems_complete = is_verified && self.input.remaining() == 0;
        match &self.position {
            Position::InPixels(frame) if seems_complete => {
                report.list_blocks(frame.data.as_ref());
                report.add_pixel_section(self.input.offset());
                true
            }
            Position::AtTrailer => seems_complete,
            _ => self.is_at_header(),
        }
    }

    /// Moves to a header that is known to be at `offset`.
    pub(super) fn go_to_header(&mut self, offset: u64) {
        self.input.seek(offset);
        self.position = Position::AtHeader;
    }

    pub(super) fn is_at_header(&self) -> bool {
        matches!(self.position, Position::AtHeader)
    }

    pub(super) fn frame_start(&self) -> u64 {
        self.frame_start
    }

    pub(super) fn frame(&self) -> Option<&OpenFrame> {
        match &self.position {
            Position::InPixels(frame) => Some(frame),
            _ => None,
        }
    }

    pub(super) fn frame_mut(&mut self) -> Option<&mut OpenFrame> {
        match &mut self.position {
            Position::InPixels(frame) => Some(frame),
            _ => None,
        }
    }

    /// Calls `read` with the open frame's pixel data. Returns `T::default()` if no frame is open.
    pub(super) fn read_pixels<T: Default>(
        &mut self,
        read: impl FnOnce(&mut dyn PixelData, &mut Input) -> Result<T>,
    ) -> Result<T> {
        match &mut self.position {
            Position::InPixels(frame) => read(frame.data.as_mut(), &mut self.input),
            _ => Ok(T::default()),
        }
    }

    /// Reads the header at the cursor. If more bytes must arrive first, the cursor stays at the
    /// header. An ICC profile is parsed only if `needs_colors` is true.
    pub(super) fn open(&mut self, needs_colors: bool, report: &mut Report) -> Result<Progress> {
        if !self.is_at_header() {
            return Ok(Progress::DONE);
        }
        self.frame_start = self.input.offset();
        let options = Options { icc: self.options.icc && needs_colors, ..self.options };
        let outcome = self.input.all_or_nothing(|input| {
            options.limits.check_frames(report.frame + 1, input.offset())?;
            let frame = self.parser.read_header(input, &options, report)?;
            budget::wait_for_length_check(&frame, input, &options.limits).map(|()| frame)
        });
        let outcome = unless_waiting(outcome).inspect_err(|error| self.abandon(error, report));
        let Some(frame) = outcome? else { return Ok(Progress::Busy) };
        report.describe(&frame);
        self.position = Position::InPixels(frame);
        Ok(Progress::DONE)
    }

    /// Goes back to the open frame's first pixel.
    pub(super) fn rewind(&mut self, report: &mut Report) -> Result<()> {
        if self.frame().is_none() {
            return Ok(());
        }
        self.input.seek(self.frame_start);
        let frame = self.try_header().inspect_err(|error| self.abandon(error, report))?;
        self.position = Position::InPixels(frame);
        Ok(())
    }

    /// Returns the error in the header at the cursor, if that header is truncated or corrupt. The
    /// cursor does not move.
    pub(super) fn next_header_damage(&mut self) -> Result<Option<Error>> {
        if !self.is_at_header() {
            return Ok(None);
        }
        let start = self.input.offset();
        let error = self.try_header().err();
        self.input.seek(start);
        match error {
            Some(error) if error.is_waiting() => Err(error),
            _ => Ok(error.filter(Error::is_damage)),
        }
    }

    /// Moves `rows` to the next row that can be read after `error`. Returns false if there is no
    /// such row.
    pub(super) fn resume(&mut self, rows: &mut Rows, error: &Error) -> Result<bool> {
        let Some(offset) = self.tolerated_offset(error) else { return Ok(false) };
        if self.input.wait_until(offset + 1)? <= offset {
            return Ok(false);
        }
        let row =
            self.read_pixels(|data, input| input.all_or_nothing(|input| data.resume(input)))?;
        if let Some(row) = row {
            rows.go_to(row);
        }
        Ok(row.is_some())
    }

    /// Takes a short step towards the next header or the file's end, from anywhere in a frame.
    pub(super) fn skip(&mut self, budget: &mut Budget, report: &mut Report) -> Result<Progress> {
        let outcome = match self.position {
            Position::AtHeader | Position::AtEnd => return Ok(Progress::DONE),
            Position::InPixels(..) => self.skip_pixels(budget, report),
            Position::AtTrailer => self.read_trailer(report),
            Position::Abandoned(gap, offset) => self.input.wait_until(offset + 1).map(|end| {
                let has_more = end > offset;
                self.position =
                    if has_more { Position::Searching(gap) } else { Position::SkippingToEnd(gap) };
            }),
            Position::Searching(gap) => self.search(gap, report),
            Position::SkippingToEnd(gap) => self.end_file(gap, report),
        };
        unless_waiting(outcome).inspect_err(|error| self.abandon(error, report))?;
        Ok(Progress::Busy)
    }

    /// Abandons the current frame. If `partial` tolerates the error, a search for the next header
    /// begins. Otherwise the rest of the file is skipped.
    pub(super) fn abandon(&mut self, error: &Error, report: &mut Report) {
        let reached = self.input.reached(error);
        let (section, start) = match mem::replace(&mut self.position, Position::AtEnd) {
            Position::InPixels(frame) => {
                report.list_blocks(frame.data.as_ref());
                (SectionKind::PixelData, reached.saturating_sub(SEARCH_BACKTRACK))
            }
            Position::AtHeader
            | Position::AtTrailer
            | Position::Abandoned(..)
            | Position::Searching(_) => (SectionKind::UnreadBytes, reached),
            Position::SkippingToEnd(_) | Position::AtEnd => return,
        };
        self.position = match self.tolerated_offset(error) {
            Some(offset) => {
                self.input.seek(start.max(report.sections_end()).max(self.frame_start + 1));
                Position::Abandoned(Gap::Lost(section), offset)
            }
            None => Position::SkippingToEnd(Gap::Lost(section)),
        };
    }

    /// Returns the offset of `error`, if reading may continue after it.
    fn tolerated_offset(&self, error: &Error) -> Option<u64> {
        error.offset().filter(|_| self.options.partial && is_confined_to_frame(error))
    }

    /// Parses the header at the input's offset, and discards the header's info and warnings.
    fn try_header(&mut self) -> Result<OpenFrame> {
        let options = Options { icc: false, details: false, ..self.options };
        let report = &mut Report::default();
        self.input.all_or_nothing(|input| self.parser.read_header(input, &options, report))
    }

    fn skip_pixels(&mut self, budget: &mut Budget, report: &mut Report) -> Result<()> {
        let Position::InPixels(OpenFrame { ref mut data, .. }) = self.position else {
            return Ok(());
        };
        let before = data.decompressed_len();
        let progress = data.skip(&mut self.input);
        budget.spend(data.decompressed_len() - before, self.frame_start)?;
        if progress? == Progress::DONE {
            report.warn(data.warning());
            report.list_blocks(data.as_ref());
            report.add_pixel_section(self.input.offset());
            self.position = Position::AtTrailer;
        }
        Ok(())
    }

    fn read_trailer(&mut self, report: &mut Report) -> Result<()> {
        let Self { input, options, parser, .. } = self;
        self.position = report.all_or_nothing(|report| {
            input.all_or_nothing(|input| {
                match parser.read_trailer(input, &options.limits, report)? {
                    Next::Frame => report.add_section(SectionKind::Padding, input.offset()),
                    Next::Searching => return Ok(Position::AtTrailer),
                    Next::Nothing => return after_last_frame(input, &**parser, options, report),
                }
                Ok(Position::AtHeader)
            })
        })?;
        Ok(())
    }

    fn search(&mut self, gap: Gap, report: &mut Report) -> Result<()> {
        let bytes = self.input.peek(SEARCH_STEP + MAX_RESYNC_MARK_LEN)?;
        let len = bytes.len().min(SEARCH_STEP);
        let Some(found) = (0..len).find(|&at| self.parser.has_resync_mark(&bytes[at..])) else {
            self.input.advance(len);
            return if len == 0 { self.end_file(gap, report) } else { Ok(()) };
        };
        self.input.advance(found);
        if let Gap::Trailing(_) = gap {
            let offset = report.sections_end().min(self.input.offset());
            report.warn(Warning::irregular(offset, "a frame does not end where the next begins"));
            report.end_last_section_at(offset);
            report.ends_out_of_place = true;
        }
        gap.add_section(self.input.offset(), report);
        self.position = Position::AtHeader;
        Ok(())
    }

    fn end_file(&mut self, gap: Gap, report: &mut Report) -> Result<()> {
        self.input.discard_to(u64::MAX)?;
        if let Gap::Trailing(leftover) = gap {
            report.warn(leftover.warning(report.sections_end(), self.input.len()));
        }
        gap.add_section(self.input.len(), report);
        self.position = Position::AtEnd;
        Ok(())
    }
}

impl Gap {
    fn add_section(self, end: u64, report: &mut Report) {
        match self {
            Self::Lost(SectionKind::PixelData) => report.add_pixel_section(end),
            Self::Lost(kind) => report.add_section(kind, end),
            Self::Trailing(_) => report.add_section(SectionKind::TrailingBytes, end),
        }
    }
}

/// Classifies the bytes after what seems to be the last frame, and returns the cursor's next
/// position. A file that was cut exactly between two frames gets no warning, since it looks like a
/// valid, shorter file.
fn after_last_frame(
    input: &mut Input,
    parser: &dyn FrameParser,
    options: &Options,
    report: &Report,
) -> Result<Position> {
    let offset = input.offset();
    let is_at_end = input.is_at_end()?;
    input.seek(report.sections_end());
    let gap = Gap::Trailing(Leftover::classify(input, parser)?);
    if is_at_end || !options.partial {
        return Ok(Position::SkippingToEnd(gap));
    }
    // Undetected damage can end a frame in the wrong place, so search for another header, starting
    // a little before the end of the pixel data.
    let pixels = report.info.sections.last().filter(|last| last.kind == SectionKind::PixelData);
    input.seek(
        pixels.map_or(offset, |last| last.end.saturating_sub(SEARCH_BACKTRACK).max(last.start + 1)),
    );
    Ok(Position::Searching(gap))
}
