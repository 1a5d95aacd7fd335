//! What a caller can ask of the reader while a file is arriving.

use std::io::Read;

use super::{Reader, ReaderState, Sink};
use crate::progress::Progress;
use crate::raster::RawBand;
use crate::{Result, Warning, Wrapper};

impl<R: Read> Reader<R> {
    /// How much of the file has arrived, out of any wrapper. After the last frame, that is all.
    pub fn arrived_len(&self) -> u64 {
        self.cursor.input.len()
    }

    /// While a step waits: the rows that have come of a band that is not yet whole, if any are new.
    /// The band will hold them again.
    pub fn preview(&mut self) -> Option<RawBand<'_>> {
        let ReaderState::Reading(rows, Sink::Rgba(decoder)) = &mut self.state else { return None };
        let rows = rows.preview().filter(|_| !self.renderer.has_canvas())?;
        self.renderer.convert(&rows, decoder).ok()?;
        self.renderer.place(rows.area());
        Some(self.band())
    }

    /// For a stream that pauses where a frame seems to end: makes the next step end the frame without
    /// waiting for what follows, and says whether it has. Further steps complete the report.
    ///
    /// Inside a wrapper the reader keeps waiting for the checksum, which could still refute the pixels.
    pub fn hand_over(&mut self) -> bool {
        let is_verified = self.is_verified();
        let is_past = matches!(self.state, ReaderState::Closing)
            && self.cursor.seems_past_frame(is_verified, &mut self.report);
        if is_past {
            self.state = ReaderState::HandedOver;
        }
        is_past
    }

    /// Whether a checksum has covered every byte that a wrapper has given so far.
    pub(crate) fn is_verified(&self) -> bool {
        !self.cursor.input.source.has_unverified_bytes()
    }

    pub(crate) fn wrapper(&self) -> Option<Wrapper> {
        self.cursor.input.source.wrapper()
    }

    /// Whether reading has come to the end of the stream or the wrapper, if the file has either.
    pub(crate) fn is_source_whole(&self) -> bool {
        self.cursor.input.is_whole()
    }

    /// What is wrong with the stream or the wrapper, once reading has come to its end.
    pub(crate) fn source_warnings(&self) -> &[Warning] {
        self.cursor.input.warnings()
    }

    /// Keeps the bytes from `offset` on, even when reading has passed them.
    pub(crate) fn pin(&mut self, offset: Option<u64>) {
        self.pinned = offset;
    }

    /// Takes a short step towards any bytes that the last step lacked.
    pub(crate) fn catch_up(&mut self) -> Result<Progress> {
        self.has_new_rows = false;
        let needed = self.cursor.needs_from();
        self.cursor.input.catch_up(self.pinned.map_or(needed, |pinned| pinned.min(needed)))
    }
}
