//! What a caller can ask of the reader while a file is arriving.

use std::io::{Read, Seek};

use super::{Reader, Sink, State};
use crate::raster::RawBand;
use crate::{Result, Warning, Wrapper};

impl<R: Read + Seek> Reader<R> {
    /// How much of the file has arrived, out of any wrapper. After the last frame, that is all.
    pub fn arrived_len(&self) -> u64 {
        self.cursor.input.len()
    }

    /// While a step waits: the rows that have come of a band that is not yet whole, if any are new.
    /// The band will hold them again.
    pub fn preview(&mut self) -> Option<RawBand<'_>> {
        let State::Reading(rows, Sink::Rgba(converter)) = &mut self.state else { return None };
        let rows = rows.preview().filter(|_| !self.renderer.has_canvas())?;
        self.renderer.convert(&rows, converter).ok()?;
        self.renderer.place(rows.area());
        Some(self.band())
    }

    /// For a stream that pauses where a frame seems to end: makes the next step `Done` without
    /// waiting for what follows, and says whether it has. Further steps complete the report.
    pub fn hand_over(&mut self) -> bool {
        let is_past =
            matches!(self.state, State::Closing) && self.cursor.seems_past_frame(&mut self.report);
        if is_past {
            self.state = State::HandedOver;
        }
        is_past
    }

    pub(crate) fn wrapper(&self) -> Option<Wrapper> {
        self.cursor.input.source.wrapper()
    }

    /// What is wrong with the stream or the wrapper, once reading has come to its end.
    pub(crate) fn source_warnings(&self) -> &[Warning] {
        self.cursor.input.warnings()
    }

    /// Keeps the bytes from `offset` on, even when reading has passed them.
    pub(crate) fn pin(&mut self, offset: Option<u64>) {
        self.pinned = offset;
    }

    /// Takes a short step towards any bytes that the last step lacked, and says whether to go on.
    pub(crate) fn catch_up(&mut self) -> Result<bool> {
        let needed = self.cursor.needs_from();
        self.cursor.input.catch_up(self.pinned.map_or(needed, |pinned| pinned.min(needed)))
    }
}
