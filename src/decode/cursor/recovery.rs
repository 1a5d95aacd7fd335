//! What becomes of a fault. With `partial`, reading goes on from the next place that the format
//! marks: a block, a fax row or a frame's header.

use std::mem;

use super::{PIXEL_DATA, Place, Walker};
use crate::formats::codec::{Frames, MARK_LEN, TRAILING_BYTES};
use crate::input::Source;
use crate::raster::{Progress, Rows};
use crate::{Error, ErrorKind, Result, Warning};

/// Past so many warnings in a frame, the faults that it resumes after are not listed.
const MOST_WARNINGS: usize = 100;
/// A frame that has lost bytes takes some of the next one's, so a search starts this far back.
const BACK_UP: u64 = 4 << 10;

impl<R: Source> Walker<R> {
    /// Reads the open frame's next band, which may be empty. Returns false if no more will come.
    pub(crate) fn advance(&mut self, rows: &mut Rows) -> Result<bool> {
        self.read_pixels(|data, input| rows.advance(data, input)).or_else(|fault| {
            self.report.info.is_incomplete = true;
            let has_resumed = self.resume(rows, &fault).inspect_err(|error| self.abandon(error))?;
            if !has_resumed {
                self.give_up_frame(fault)?;
            }
            Ok(has_resumed)
        })
    }

    /// Moves `rows` to the next one that can be read after `fault`, and says whether there is one.
    pub(crate) fn resume(&mut self, rows: &mut Rows, fault: &Error) -> Result<bool> {
        if !self.may_go_past(fault) {
            return Ok(false);
        }
        let Some(row) = self.read_pixels(|data, input| data.resume(input))? else {
            return Ok(false);
        };
        rows.go_to(row);
        self.note_lost_pixels(fault);
        Ok(true)
    }

    pub(crate) fn note_lost_pixels(&mut self, fault: &Error) {
        self.report.info.is_incomplete = true;
        if self.report.warnings.len() < MOST_WARNINGS {
            self.report.warnings.push(fault.to_warning());
        }
    }

    /// Takes a short step in closing a frame that has been read. Its caller sees the warnings.
    pub(crate) fn finish_frame_step(&mut self) -> Result<Progress> {
        let progress = self.leave_frame_step()?;
        if progress == Progress::Done && self.unreported.take().is_none() {
            self.warn_of_next_header();
        }
        Ok(progress)
    }

    /// Like [`close_frame_step`](Self::close_frame_step), but damage may be overlooked.
    pub(crate) fn leave_frame_step(&mut self) -> Result<Progress> {
        self.close_frame_step().or_else(|fault| self.overlook(fault).map(|()| Progress::Pending))
    }

    /// Turns the fault that a frame was abandoned for into a warning, if `partial` forgives it.
    pub(crate) fn overlook(&mut self, fault: Error) -> Result<()> {
        self.options.forgive(Err(fault.clone()), &mut self.report.warnings)?;
        if !mem::take(&mut self.has_warned_ahead) {
            self.unreported.get_or_insert(fault);
        }
        Ok(())
    }

    /// Gives up on the frame, and unless a later one may be looked for, on the rest of the file.
    pub(crate) fn abandon(&mut self, fault: &Error) {
        let reached = self.input.reached(fault);
        let (section, start) = match mem::replace(&mut self.place, Place::AtEnd) {
            Place::InPixels(_, pixels) => {
                self.report.list_blocks(pixels.data.as_ref());
                (PIXEL_DATA, reached.saturating_sub(BACK_UP))
            }
            _ => ("unread bytes", reached),
        };
        match self.frames {
            Some(frames) if self.may_go_past(fault) => {
                self.input.seek(start.max(self.report.covered()).max(self.frame_start + 1));
                self.place = Place::Searching(frames, section);
            }
            _ => self.report.section(section, self.input.len()),
        }
    }

    /// Damage that has gone unnoticed can end a frame in the wrong place, so bytes that seem to
    /// trail the last are searched too.
    pub(super) fn search_trailing_bytes(&mut self, frames: &'static Frames) {
        if let Some(last) = self.report.info.sections.last().filter(|last| last.name == PIXEL_DATA)
        {
            self.input.seek(last.end.saturating_sub(BACK_UP).max(last.start + 1));
        }
        self.place = Place::Searching(frames, TRAILING_BYTES);
    }

    /// Looks through some more bytes for a header. Those before it become `section`.
    pub(super) fn search_step(
        &mut self,
        frames: &'static Frames,
        section: &'static str,
    ) -> Result<Progress> {
        const STEP: usize = 16 << 10;
        let bytes = self.input.peek(STEP + MARK_LEN)?;
        let len = bytes.len().min(STEP);
        let found = (0..len).find(|&at| (frames.is_marked)(&bytes[at..]));
        self.input.advance(found.unwrap_or(len));
        if found.is_none() && len > 0 {
            return Ok(Progress::Pending);
        }
        if section == TRAILING_BYTES && found.is_some() {
            let offset = self.report.covered().min(self.input.offset());
            self.report
                .warnings
                .push(Warning::new(offset, "a frame does not end where the next begins"));
            self.report.end_by(offset);
        } else if section == TRAILING_BYTES {
            self.end_file(frames)?;
        }
        self.report.section(section, self.input.offset());
        self.place = if found.is_some() { Place::AtHeader(frames) } else { Place::AtEnd };
        Ok(Progress::Done)
    }

    fn may_go_past(&self, fault: &Error) -> bool {
        let is_local = fault.is_damage() || fault.kind() == ErrorKind::Unsupported;
        self.options.partial && is_local && fault.offset() < Some(self.input.len())
    }

    fn give_up_frame(&mut self, fault: Error) -> Result<()> {
        self.abandon(&fault);
        self.overlook(fault)
    }

    /// A frame whose header is damaged has no picture to carry a warning, so the one before does.
    fn warn_of_next_header(&mut self) {
        let (Place::AtHeader(frames), true) = (&self.place, self.options.partial) else { return };
        let start = self.input.offset();
        if let Some(fault) = self.try_header(frames).err().filter(Error::is_damage) {
            self.report.warnings.push(fault.to_warning());
            self.has_warned_ahead = true;
        }
        self.input.seek(start);
    }
}
