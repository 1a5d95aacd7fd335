//! The place in a file, in terms of frames. It finds them and skips them, but decodes no pixel.

use std::mem;

use super::budget::{self, Budget};
use super::leftover::Leftover;
use super::recovery::is_confined_to_frame;
use crate::formats::codec::{Frames, MARK_LEN, Next, OpenFrame, Report};
use crate::input::{Input, Source, Window, unless_waiting};
use crate::raster::{PixelData, Progress, Rows};
use crate::{Error, Options, Result, SectionKind, Warning};

/// A frame that has lost bytes takes some of the next one's, so a search starts this far back.
const BACK_UP: u64 = 4 << 10;
const SEARCH_STEP: usize = 16 << 10;

pub(super) struct FrameCursor<S> {
    options: Options,
    position: Position,
    frame_start: u64,
    pub(super) input: Window<S>,
}

enum Position {
    AtHeader(&'static Frames),
    InPixels(&'static Frames, OpenFrame),
    AtTrailer(&'static Frames),
    /// After a fault at this offset. Unless the file ends there, a search follows.
    Abandoned(&'static Frames, Gap, u64),
    /// Looking for the next resync mark.
    Searching(&'static Frames, Gap),
    /// On the way to the end of the file.
    Passing(Gap),
    AtEnd,
}

/// Bytes that are passed over.
#[derive(Clone, Copy)]
enum Gap {
    /// They make a section of this kind.
    Lost(SectionKind),
    /// They follow what seemed the last frame.
    Trailing(Leftover),
}

impl<S: Source> FrameCursor<S> {
    /// A font has no `frames`.
    pub(super) fn new(input: Window<S>, frames: Option<&'static Frames>, options: Options) -> Self {
        let position = frames.map_or(Position::AtEnd, Position::AtHeader);
        Self { options, position, frame_start: 0, input }
    }

    /// The first byte that it may yet read.
    pub(super) fn needs_from(&self) -> u64 {
        match self.frame() {
            Some(frame) if frame.data.may_start_again() => self.frame_start,
            _ => self.input.offset().saturating_sub(BACK_UP),
        }
    }

    /// Once a frame's rows have been read: says whether the next header has begun, or not a byte
    /// has come after those rows, and then ends their section.
    pub(super) fn seems_past_frame(&self, report: &mut Report) -> bool {
        match &self.position {
            Position::InPixels(_, frame) if self.input.remaining() == 0 => {
                report.list_blocks(frame.data.as_ref());
                report.pixel_section(self.input.offset());
                true
            }
            Position::AtTrailer(_) => self.input.remaining() == 0,
            _ => self.is_at_header(),
        }
    }

    /// Goes back to the first frame.
    pub(super) fn restart(&mut self, frames: &'static Frames, options: Options) {
        self.input.seek(0);
        (self.options, self.position) = (options, Position::AtHeader(frames));
    }

    /// From one header to another, which is known to be at `offset`. Says whether it has moved.
    pub(super) fn jump(&mut self, offset: u64) -> bool {
        let is_possible = self.is_at_header() && offset < self.input.len();
        if is_possible {
            self.input.seek(offset);
        }
        is_possible
    }

    pub(super) fn is_at_header(&self) -> bool {
        matches!(self.position, Position::AtHeader(_))
    }

    pub(super) fn frame_start(&self) -> u64 {
        self.frame_start
    }

    pub(super) fn frame(&self) -> Option<&OpenFrame> {
        match &self.position {
            Position::InPixels(_, frame) => Some(frame),
            _ => None,
        }
    }

    /// Calls `read` with the open frame's pixel data. Without one, the result is the default.
    pub(super) fn read_pixels<T: Default>(
        &mut self,
        read: impl FnOnce(&mut dyn PixelData, &mut Input) -> Result<T>,
    ) -> Result<T> {
        match &mut self.position {
            Position::InPixels(_, frame) => read(frame.data.as_mut(), &mut self.input),
            _ => Ok(T::default()),
        }
    }

    /// Reads the header that the cursor is at, or stays there if it has to wait. An ICC profile is
    /// parsed only if it `needs_colors`.
    pub(super) fn open(&mut self, needs_colors: bool, report: &mut Report) -> Result<Progress> {
        let Position::AtHeader(frames) = self.position else { return Ok(Progress::Done) };
        self.frame_start = self.input.offset();
        let options = Options { icc: self.options.icc && needs_colors, ..self.options };
        let outcome = self.input.all_or_nothing(|input| {
            options.limits.check_frames(report.frame + 1, input.offset())?;
            let frame = (frames.read_header)(input, &options, report)?;
            budget::wait_to_judge(&frame, input, &options.limits).map(|()| frame)
        });
        let outcome = unless_waiting(outcome).inspect_err(|fault| self.abandon(fault, report));
        let Some(frame) = outcome? else { return Ok(Progress::Pending) };
        report.describe(&frame);
        self.position = Position::InPixels(frames, frame);
        Ok(Progress::Done)
    }

    /// Goes back to the open frame's first pixel.
    pub(super) fn rewind(&mut self, report: &mut Report) -> Result<()> {
        let Position::InPixels(frames, _) = self.position else { return Ok(()) };
        self.input.seek(self.frame_start);
        let frame = self.try_header(frames).inspect_err(|fault| self.abandon(fault, report))?;
        self.position = Position::InPixels(frames, frame);
        Ok(())
    }

    /// The damage in the header that the cursor is at, if it has any. The cursor stays there.
    pub(super) fn damage_ahead(&mut self) -> Result<Option<Error>> {
        let Position::AtHeader(frames) = self.position else { return Ok(None) };
        let start = self.input.offset();
        let fault = self.try_header(frames).err();
        self.input.seek(start);
        match fault {
            Some(fault) if fault.is_waiting() => Err(fault),
            _ => Ok(fault.filter(Error::is_damage)),
        }
    }

    /// Moves `rows` to the next row that can be read after `fault`, and says whether there is one.
    pub(super) fn resume(&mut self, rows: &mut Rows, fault: &Error) -> Result<bool> {
        let Some(offset) = self.tolerated_offset(fault) else { return Ok(false) };
        if self.input.reach(offset + 1)? <= offset {
            return Ok(false);
        }
        let row =
            self.read_pixels(|data, input| input.all_or_nothing(|input| data.resume(input)))?;
        Ok(row.inspect(|&row| rows.go_to(row)).is_some())
    }

    /// Takes a short step towards the next header or the file's end, from anywhere in a frame.
    pub(super) fn skip(&mut self, budget: &mut Budget, report: &mut Report) -> Result<Progress> {
        let outcome = match self.position {
            Position::AtHeader(_) | Position::AtEnd => return Ok(Progress::Done),
            Position::InPixels(..) => self.skip_pixels(budget, report),
            Position::AtTrailer(frames) => self.read_trailer(frames, report),
            Position::Abandoned(frames, gap, offset) => self.input.reach(offset + 1).map(|end| {
                let has_more = end > offset;
                self.position = if has_more {
                    Position::Searching(frames, gap)
                } else {
                    Position::Passing(gap)
                };
            }),
            Position::Searching(frames, gap) => self.search(frames, gap, report),
            Position::Passing(gap) => self.end_file(gap, report),
        };
        unless_waiting(outcome).inspect_err(|fault| self.abandon(fault, report))?;
        Ok(Progress::Pending)
    }

    /// Gives up on the frame. With `partial` a search for the next begins; otherwise the file ends.
    pub(super) fn abandon(&mut self, fault: &Error, report: &mut Report) {
        let reached = self.input.reached(fault);
        let (frames, section, start) = match mem::replace(&mut self.position, Position::AtEnd) {
            Position::InPixels(frames, frame) => {
                report.list_blocks(frame.data.as_ref());
                (frames, SectionKind::PixelData, reached.saturating_sub(BACK_UP))
            }
            Position::AtHeader(frames)
            | Position::AtTrailer(frames)
            | Position::Abandoned(frames, ..)
            | Position::Searching(frames, _) => (frames, SectionKind::UnreadBytes, reached),
            Position::Passing(_) | Position::AtEnd => return,
        };
        self.position = match self.tolerated_offset(fault) {
            Some(offset) => {
                self.input.seek(start.max(report.covered()).max(self.frame_start + 1));
                Position::Abandoned(frames, Gap::Lost(section), offset)
            }
            None => Position::Passing(Gap::Lost(section)),
        };
    }

    /// The offset of a fault that reading may go on after.
    fn tolerated_offset(&self, fault: &Error) -> Option<u64> {
        fault.offset().filter(|_| self.options.partial && is_confined_to_frame(fault))
    }

    fn try_header(&mut self, frames: &Frames) -> Result<OpenFrame> {
        let options = Options { icc: false, details: false, ..self.options };
        let report = &mut Report::default();
        self.input.all_or_nothing(|input| (frames.read_header)(input, &options, report))
    }

    fn skip_pixels(&mut self, budget: &mut Budget, report: &mut Report) -> Result<()> {
        let Position::InPixels(frames, OpenFrame { ref mut data, .. }) = self.position else {
            return Ok(());
        };
        let before = data.decompressed_len();
        let progress = data.skip(&mut self.input);
        budget.spend(data.decompressed_len() - before, self.frame_start)?;
        if progress? == Progress::Done {
            report.warn(data.warning());
            report.list_blocks(data.as_ref());
            report.pixel_section(self.input.offset());
            self.position = Position::AtTrailer(frames);
        }
        Ok(())
    }

    fn read_trailer(&mut self, frames: &'static Frames, report: &mut Report) -> Result<()> {
        let Self { input, options, .. } = self;
        self.position = report.all_or_nothing(|report| {
            input.all_or_nothing(|input| {
                match (frames.read_trailer)(input, &options.limits, report)? {
                    Next::Frame => report.section(SectionKind::Padding, input.offset()),
                    Next::Searching => return Ok(Position::AtTrailer(frames)),
                    Next::Nothing => return after_last_frame(input, frames, options, report),
                }
                Ok(Position::AtHeader(frames))
            })
        })?;
        Ok(())
    }

    fn search(&mut self, frames: &'static Frames, gap: Gap, report: &mut Report) -> Result<()> {
        let bytes = self.input.peek(SEARCH_STEP + MARK_LEN)?;
        let len = bytes.len().min(SEARCH_STEP);
        let Some(found) = (0..len).find(|&at| (frames.has_resync_mark)(&bytes[at..])) else {
            self.input.advance(len);
            return if len == 0 { self.end_file(gap, report) } else { Ok(()) };
        };
        self.input.advance(found);
        if let Gap::Trailing(_) = gap {
            let offset = report.covered().min(self.input.offset());
            report.warn(Warning::irregular(offset, "a frame does not end where the next begins"));
            report.end_by(offset);
        }
        gap.add_section(self.input.offset(), report);
        self.position = Position::AtHeader(frames);
        Ok(())
    }

    fn end_file(&mut self, gap: Gap, report: &mut Report) -> Result<()> {
        self.input.pass_to(u64::MAX)?;
        if let Gap::Trailing(leftover) = gap {
            report.warn(leftover.warning(report.covered(), self.input.len()));
        }
        gap.add_section(self.input.len(), report);
        self.position = Position::AtEnd;
        Ok(())
    }
}

impl Gap {
    fn add_section(self, end: u64, report: &mut Report) {
        match self {
            Self::Lost(SectionKind::PixelData) => report.pixel_section(end),
            Self::Lost(kind) => report.section(kind, end),
            Self::Trailing(_) => report.section(SectionKind::TrailingBytes, end),
        }
    }
}

fn after_last_frame(
    input: &mut Input,
    frames: &'static Frames,
    options: &Options,
    report: &Report,
) -> Result<Position> {
    let (offset, is_at_end) = (input.offset(), input.is_at_end()?);
    input.seek(report.covered());
    let gap = Gap::Trailing(Leftover::judge(input, frames)?);
    if is_at_end || !options.partial {
        return Ok(Position::Passing(gap));
    }
    // Unnoticed damage can end a frame in the wrong place, so what trails it is searched too.
    let pixels = report.info.sections.last().filter(|last| last.kind == SectionKind::PixelData);
    input.seek(pixels.map_or(offset, |last| last.end.saturating_sub(BACK_UP).max(last.start + 1)));
    Ok(Position::Searching(frames, gap))
}
