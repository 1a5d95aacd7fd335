//! The place in a file, in terms of frames. It finds them and skips them, but decodes no pixel.

use std::mem;

use super::budget::Budget;
use super::leftover;
use super::recovery::is_confined_to_frame;
use crate::formats::codec::{Frames, MARK_LEN, Next, OpenFrame, Report};
use crate::input::{Input, Source, Window};
use crate::raster::{PixelData, Progress, Rows};
use crate::{Error, Options, Result, SectionKind, Warning};

/// A frame that has lost bytes takes some of the next one's, so a search starts this far back.
const BACK_UP: u64 = 4 << 10;
const SEARCH_STEP: usize = 16 << 10;

pub(super) struct FrameCursor<R> {
    options: Options,
    position: Position,
    frame_start: u64,
    input: Window<R>,
}

enum Position {
    AtHeader(&'static Frames),
    InPixels(&'static Frames, OpenFrame),
    /// Looking for the next resync mark. The bytes before it will make a section of this kind.
    Searching(&'static Frames, SectionKind),
    AtEnd,
}

impl<R: Source> FrameCursor<R> {
    /// A font has no `frames`.
    pub(super) fn new(input: Window<R>, frames: Option<&'static Frames>, options: Options) -> Self {
        let position = frames.map_or(Position::AtEnd, Position::AtHeader);
        Self { options, position, frame_start: 0, input }
    }

    pub(super) fn input(&self) -> &Input<'_> {
        &self.input
    }

    pub(super) fn input_mut(&mut self) -> &mut Input<'_> {
        &mut self.input
    }

    /// Goes back to the first frame.
    pub(super) fn restart(&mut self, frames: &'static Frames, options: Options) {
        self.input.seek(0);
        (self.options, self.position) = (options, Position::AtHeader(frames));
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

    /// Reads the header that the cursor is at. An ICC profile is parsed only if it `needs_colors`.
    pub(super) fn open(&mut self, needs_colors: bool, report: &mut Report) -> Result<()> {
        let Position::AtHeader(frames) = self.position else { return Ok(()) };
        self.frame_start = self.input.offset();
        let options = Options { icc: self.options.icc && needs_colors, ..self.options };
        let frame = (options.limits.check_frames(report.frame + 1, self.frame_start))
            .and_then(|()| (frames.read_header)(&mut self.input, &options, report))
            .inspect_err(|fault| self.abandon(fault, report))?;
        report.describe(&frame);
        self.position = Position::InPixels(frames, frame);
        Ok(())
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
    pub(super) fn damage_ahead(&mut self) -> Option<Error> {
        let Position::AtHeader(frames) = self.position else { return None };
        let start = self.input.offset();
        let damage = self.try_header(frames).err().filter(Error::is_damage);
        self.input.seek(start);
        damage
    }

    /// Moves `rows` to the next row that can be read after `fault`, and says whether there is one.
    pub(super) fn resume(&mut self, rows: &mut Rows, fault: &Error) -> Result<bool> {
        if !self.may_read_past(fault) {
            return Ok(false);
        }
        let row = self.read_pixels(|data, input| data.resume(input))?;
        Ok(row.inspect(|&row| rows.go_to(row)).is_some())
    }

    /// Takes a short step towards the next header or the file's end, from anywhere in a frame.
    pub(super) fn skip(&mut self, budget: &mut Budget, report: &mut Report) -> Result<Progress> {
        match self.position {
            Position::Searching(..) => self.search(report),
            _ => self.skip_pixels(budget, report),
        }
        .inspect_err(|fault| self.abandon(fault, report))
    }

    /// Gives up on the frame. With `partial` a search for the next begins; otherwise the file ends.
    pub(super) fn abandon(&mut self, fault: &Error, report: &mut Report) {
        let reached = self.input.reached(fault);
        let (frames, section, start) = match mem::replace(&mut self.position, Position::AtEnd) {
            Position::InPixels(frames, frame) => {
                report.list_blocks(frame.data.as_ref());
                (frames, SectionKind::PixelData, reached.saturating_sub(BACK_UP))
            }
            Position::AtHeader(frames) | Position::Searching(frames, _) => {
                (frames, SectionKind::UnreadBytes, reached)
            }
            Position::AtEnd => return,
        };
        if self.may_read_past(fault) {
            self.input.seek(start.max(report.covered()).max(self.frame_start + 1));
            self.position = Position::Searching(frames, section);
        } else {
            report.section(section, self.input.len());
        }
    }

    fn may_read_past(&self, fault: &Error) -> bool {
        let is_before_end = fault.offset() < Some(self.input.len());
        self.options.partial && is_confined_to_frame(fault) && is_before_end
    }

    fn try_header(&mut self, frames: &Frames) -> Result<OpenFrame> {
        let options = Options { icc: false, details: false, ..self.options };
        (frames.read_header)(&mut self.input, &options, &mut Report::default())
    }

    fn skip_pixels(&mut self, budget: &mut Budget, report: &mut Report) -> Result<Progress> {
        let Position::InPixels(frames, OpenFrame { ref mut data, .. }) = self.position else {
            return Ok(Progress::Done);
        };
        let before = data.decompressed_len();
        if data.skip(&mut self.input)? == Progress::Pending {
            budget.spend(data.decompressed_len() - before, self.frame_start)?;
            return Ok(Progress::Pending);
        }
        report.warn(data.warning());
        report.list_blocks(data.as_ref());
        report.section(SectionKind::PixelData, self.input.offset());

        self.position = Position::AtHeader(frames);
        match (frames.read_trailer)(&mut self.input, &self.options.limits, report)? {
            Next::Frame => report.section(SectionKind::Padding, self.input.offset()),
            // Unnoticed damage can end a frame in the wrong place, so what trails it is searched too.
            Next::Nothing if self.options.partial && self.input.remaining() > 0 => {
                let last = report.info.sections.last();
                if let Some(pixels) = last.filter(|last| last.kind == SectionKind::PixelData) {
                    self.input.seek(pixels.end.saturating_sub(BACK_UP).max(pixels.start + 1));
                }
                self.position = Position::Searching(frames, SectionKind::TrailingBytes);
                return Ok(Progress::Pending);
            }
            Next::Nothing => self.end_file(frames, report)?,
        }
        Ok(Progress::Done)
    }

    fn search(&mut self, report: &mut Report) -> Result<Progress> {
        let Position::Searching(frames, section) = self.position else { return Ok(Progress::Done) };
        let bytes = self.input.peek(SEARCH_STEP + MARK_LEN)?;
        let len = bytes.len().min(SEARCH_STEP);
        let found = (0..len).find(|&at| (frames.has_resync_mark)(&bytes[at..]));
        self.input.advance(found.unwrap_or(len));
        if found.is_none() && len > 0 {
            return Ok(Progress::Pending);
        }
        if section == SectionKind::TrailingBytes && found.is_some() {
            let offset = report.covered().min(self.input.offset());
            report.warn(Warning::irregular(offset, "a frame does not end where the next begins"));
            report.end_by(offset);
        } else if section == SectionKind::TrailingBytes {
            self.end_file(frames, report)?;
        }
        report.section(section, self.input.offset());
        self.position = if found.is_some() { Position::AtHeader(frames) } else { Position::AtEnd };
        Ok(Progress::Done)
    }

    /// Accounts for whatever follows the last frame.
    fn end_file(&mut self, frames: &Frames, report: &mut Report) -> Result<()> {
        self.input.seek(report.covered());
        report.warn(leftover::warning(&mut self.input, frames)?);
        report.section(SectionKind::TrailingBytes, self.input.len());
        self.position = Position::AtEnd;
        Ok(())
    }
}
