//! Decompresses a file in a gzip, bzip2, xz or Unix `compress` wrapper, only as far as the file is
//! read.
//!
//! An error in the wrapper, including a wrong checksum, is reported when reading reaches it. So a
//! caller that stops early, for example after the first of several frames, may not notice
//! corruption. The `compress` format has no checksum and no end marker, so every byte up to the end
//! of the file is treated as compressed data.

use std::collections::VecDeque;
use std::ops::Range;

use crate::decode::recovery::warn_if_partial;
use crate::input::{Input, Supply, min_len, unless_waiting};
use crate::progress::{Progress, ready};
use crate::raster::Buffer;
use crate::raster::compression::{DecompressStep, Decompressor, Wrapping};
use crate::{Error, Options, Result, Warning};

/// The content is decompressed and buffered in pieces of this many bytes. One step decompresses at
/// most one piece.
const PIECE_LEN: usize = 256 << 10;
/// xz input is passed in fixed slices of this many bytes. On an error the xz decoder discards the
/// output of that call, so with slices of varying size the result would depend on how a stream is
/// split into chunks.
const XZ_SLICE_LEN: u64 = 1 << 10;

pub(super) struct Unwrapper {
    pub(super) kind: Wrapping,
    /// The error that ended decompression early, if there was one.
    pub(super) error: Option<Error>,
    options: Options,
    phase: UnwrapPhase,
    /// The content from `start` up to `len`. Only the last piece may have room left.
    pieces: VecDeque<Vec<u8>>,
    start: u64,
    len: u64,
    /// The warning about any bytes after the last compressed stream.
    leftover: Option<Warning>,
}

enum UnwrapPhase {
    /// Inside a compressed stream. `has_input_ended` is set once the decompressor has been told
    /// that no more input will come.
    InStream {
        decompressor: Box<dyn Decompressor>,
        has_input_ended: bool,
    },
    /// A compressed stream has ended, and another may follow.
    AfterStream,
    Finished,
}

impl UnwrapPhase {
    fn start(kind: Wrapping) -> Self {
        Self::InStream { decompressor: kind.decompressor(), has_input_ended: false }
    }
}

impl Unwrapper {
    pub(super) fn new(kind: Wrapping, options: Options) -> Self {
        let phase = UnwrapPhase::start(kind);
        let pieces = VecDeque::new();
        Self { kind, error: None, options, phase, pieces, start: 0, len: 0, leftover: None }
    }

    /// Whether every compressed stream so far has ended without an error, and so has matched any
    /// checksum.
    pub(super) fn is_verified(&self) -> bool {
        !matches!(self.phase, UnwrapPhase::InStream { .. }) && self.error.is_none()
    }

    pub(super) fn read_at(&self, offset: u64, target: &mut [u8]) -> usize {
        let distance = offset - self.start;
        let piece = &self.pieces[(distance / PIECE_LEN as u64) as usize];
        Buffer::new(target).push(&piece[(distance % PIECE_LEN as u64) as usize..])
    }

    /// Implements [`Source::supply`](crate::input::Source::supply), by decompressing `wrapped`.
    pub(super) fn supply(
        &mut self,
        wrapped: &mut Input,
        known_len: u64,
        needs: Range<u64>,
    ) -> Result<Progress<Supply>> {
        while self.start + PIECE_LEN as u64 <= needs.start {
            self.pieces.pop_front();
            self.start += PIECE_LEN as u64;
        }
        let max_len = self.options.limits.max_unwrapped_bytes;
        let is_finished = matches!(self.phase, UnwrapPhase::Finished) || self.len > max_len;
        if self.len.min(max_len) > known_len
            && (is_finished || wrapped.is_waiting() || self.len >= needs.end)
        {
            return Ok(Progress::Ready(Supply::Grown(self.len.min(max_len))));
        }
        self.options.limits.check_unwrapped(self.len, max_len)?;
        ready!(wrapped.catch_up(wrapped.offset())?);
        if is_finished {
            let ended = unless_waiting(self.end(wrapped))?.map(Supply::Ended);
            return Ok(ended.map_or(Progress::Busy, Progress::Ready));
        }
        if let Err(error) = unless_waiting(self.fill_piece(wrapped)) {
            if !error.is_damage() {
                return Err(error);
            }
            self.phase = UnwrapPhase::Finished;
            self.error = Some(error);
        }
        Ok(Progress::Busy)
    }

    /// Returns the warnings about the input stream and the wrapper. Without `partial`, a truncated
    /// or corrupt wrapper is an error instead.
    fn end(&self, wrapped: &mut Input) -> Result<Vec<Warning>> {
        let error = self.error.clone().map(|error| warn_if_partial(error, self.options.partial));
        let own = error.transpose()?.or_else(|| self.leftover.clone());
        // Skip to the end, since the file's info includes the wrapper's length.
        wrapped.discard_to(u64::MAX)?;
        Ok(wrapped.warnings().iter().cloned().chain(own).collect())
    }

    /// Decompresses until the last piece is full, or a compressed stream has ended.
    fn fill_piece(&mut self, wrapped: &mut Input) -> Result<()> {
        let UnwrapPhase::InStream { decompressor, has_input_ended } = &mut self.phase else {
            return self.find_next_stream(wrapped);
        };
        let index = (self.len - self.start) / PIECE_LEN as u64;
        let first = self.len % PIECE_LEN as u64;
        if index == self.pieces.len() as u64 {
            let mut piece = Vec::new();
            let no_room = |_| Error::out_of_memory(self.len, "the unwrapped file");
            piece.try_reserve_exact(PIECE_LEN).map_err(no_room)?;
            piece.resize(PIECE_LEN, 0);
            self.pieces.push_back(piece);
        }
        let mut buffer = Buffer::new(&mut self.pieces[index as usize][first as usize..]);
        while !buffer.is_full() && !decompressor.has_ended() {
            let offset = wrapped.offset();
            let bytes = match self.kind {
                Wrapping::Xz => wrapped.peek((XZ_SLICE_LEN - offset % XZ_SLICE_LEN) as usize)?,
                _ => wrapped.available(min_len(1, wrapped.remaining()))?,
            };
            let step = decompressor.step(bytes, offset, buffer.spare())?;
            wrapped.advance(step.consumed);
            buffer.commit(step.produced);
            self.len += step.produced as u64;
            if step == DecompressStep::default() && !decompressor.has_ended() {
                wrapped.wait_until(wrapped.offset() + 1)?;
                if *has_input_ended {
                    return Err(wrapped.truncated(&format!("its {} wrapper", self.kind.name())));
                }
                *has_input_ended = true;
                decompressor.end_input()?;
            }
        }
        if decompressor.has_ended() {
            self.phase = UnwrapPhase::AfterStream;
        }
        Ok(())
    }

    /// Starts the next compressed stream, if there is one. Parallel compressors concatenate several
    /// streams, and xz allows zeros between them.
    fn find_next_stream(&mut self, wrapped: &mut Input) -> Result<()> {
        wrapped.skip_while(|byte| byte == 0)?;
        if Wrapping::of(wrapped.peek(Wrapping::MAGIC_LEN)?) == Some(self.kind) {
            self.phase = UnwrapPhase::start(self.kind);
            return Ok(());
        }
        if !wrapped.is_at_end()? {
            let cause =
                format!("the bytes after the last {} stream are not read", self.kind.name());
            self.leftover = Some(Warning::ignored(wrapped.offset(), &cause));
        }
        self.phase = UnwrapPhase::Finished;
        Ok(())
    }
}
