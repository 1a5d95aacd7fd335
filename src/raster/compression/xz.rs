//! Decompresses .xz streams, which ImageMagick calls LZMA, with `lzma-rust2`. The dictionary grows
//! with the output, so a stream cannot force a large allocation just by declaring a large
//! dictionary.

use std::io;

use lzma_rust2::{Action, Status, XzStream};

use super::{DecompressStep, Decompressor, DeferredError};
use crate::{Error, Result};

pub(crate) struct Xz {
    /// Created on first use, so that skipping a frame allocates nothing.
    stream: Option<XzStream>,
    has_ended: bool,
    failure: DeferredError,
}

impl Xz {
    pub(crate) fn new() -> Self {
        Self { stream: None, has_ended: false, failure: DeferredError::default() }
    }
}

impl Decompressor for Xz {
    fn step(&mut self, input: &[u8], offset: u64, output: &mut [u8]) -> Result<DecompressStep> {
        self.failure.check()?;
        let stream = self.stream.get_or_insert_with(|| XzStream::new(false));
        let before = (stream.total_in(), stream.total_out());
        let outcome = stream.process(input, output, Action::Run);
        let consumed = stream.total_in() - before.0;
        self.has_ended = outcome.as_ref().is_ok_and(|done| done.status == Status::StreamEnd);
        let offset = (offset + consumed).saturating_sub(1);
        let failure = outcome.err().map(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => Error::out_of_memory(offset, "the LZMA dictionary"),
            _ => Error::corrupt(offset, format!("the LZMA stream is damaged: {error}")),
        });
        self.failure.after(consumed, stream.total_out() - before.1, failure)
    }

    fn has_ended(&self) -> bool {
        self.has_ended
    }

    fn max_expansion(&self) -> u64 {
        // The longest match, 273 bytes, takes 14 range-coder decisions of at least 1/46 bit each.
        273 * 8 * 46 / 14
    }
}
