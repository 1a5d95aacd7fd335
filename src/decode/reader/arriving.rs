//! The reader's methods for a file that is still arriving, from a stream or from the decompressor
//! of a wrapper such as gzip.

use std::io::Read;

use super::{Reader, ReaderState, Sink};
use crate::progress::Progress;
use crate::raster::RawBand;
use crate::{Result, Warning, Wrapper};

impl<R: Read> Reader<R> {
    /// Returns how many bytes of the file have arrived, after decompressing any wrapper. After the
    /// last frame, that is the file's length.
    pub fn arrived_len(&self) -> u64 {
        self.cursor.input.len()
    }

    /// Returns the rows of an unfinished band that have arrived since the last call. Call it after
    /// a step has returned `Waiting`. The finished band includes these rows again. A frame that is
    /// drawn on a canvas has no preview.
    pub fn preview(&mut self) -> Option<RawBand<'_>> {
        let ReaderState::Reading(rows, Sink::Rgba(decoder)) = &mut self.state else { return None };
        let rows = rows.preview().filter(|_| !self.renderer.has_canvas())?;
        self.renderer.convert(&rows, decoder).ok()?;
        self.renderer.place(rows.area());
        Some(self.band())
    }

    /// Ends the frame early, for a stream that has paused where the frame seems to end. Returns
    /// true if the next step will return the frame's end without waiting for the bytes after it.
    /// Further steps read those bytes, and complete the frame's `Report`.
    ///
    /// Inside a compression wrapper, a frame does not end early until the wrapper's checksum has
    /// arrived, since the checksum could still show the pixels to be wrong.
    pub fn hand_over(&mut self) -> bool {
        let is_verified = self.is_verified();
        let is_past = matches!(self.state, ReaderState::Closing)
            && self.cursor.seems_past_frame(is_verified, &mut self.report);
        if is_past {
            self.state = ReaderState::HandedOver;
        }
        is_past
    }

    /// Whether the wrapper's checksum has confirmed every byte decompressed so far. True if there
    /// is no wrapper.
    pub(crate) fn is_verified(&self) -> bool {
        !self.cursor.input.source.has_unverified_bytes()
    }

    pub(crate) fn wrapper(&self) -> Option<Wrapper> {
        self.cursor.input.source.wrapper()
    }

    /// Whether reading has reached the end of the stream or of the compression wrapper. Always true
    /// for a file that is neither streamed nor wrapped.
    pub(crate) fn is_source_whole(&self) -> bool {
        self.cursor.input.is_whole()
    }

    /// Returns the warnings about the stream or the compression wrapper. There are none until
    /// reading has reached the end of the file.
    pub(crate) fn source_warnings(&self) -> &[Warning] {
        self.cursor.input.warnings()
    }

    /// Keeps a stream's bytes buffered from `offset` on, even after reading has passed them. `None`
    /// releases them.
    pub(crate) fn pin(&mut self, offset: Option<u64>) {
        self.pinned = offset;
    }

    /// If the last step ran out of bytes, takes a short step towards getting more from the source.
    pub(crate) fn catch_up(&mut self) -> Result<Progress> {
        self.has_new_rows = false;
        let needed = self.cursor.needs_from();
        self.cursor.input.catch_up(self.pinned.map_or(needed, |pinned| pinned.min(needed)))
    }
}
