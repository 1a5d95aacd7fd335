//! Decompresses zlib and gzip streams, with `flate2`.

use flate2::{Decompress, FlushDecompress, Status};

use super::{DecompressStep, Decompressor, DeferredError};
use crate::{Error, Result};

#[derive(Default)]
pub(crate) struct Zlib {
    /// Created on first use, so that skipping a frame allocates nothing.
    inflater: Option<Decompress>,
    is_gzip: bool,
    has_ended: bool,
    failure: DeferredError,
}

impl Zlib {
    pub(crate) fn gzip() -> Self {
        const WINDOW_BITS: u8 = 15;
        Self { inflater: Some(Decompress::new_gzip(WINDOW_BITS)), is_gzip: true, ..Self::default() }
    }
}

impl Decompressor for Zlib {
    fn step(&mut self, input: &[u8], offset: u64, output: &mut [u8]) -> Result<DecompressStep> {
        self.failure.check()?;
        let inflater = self.inflater.get_or_insert_with(|| Decompress::new(true));
        let before = (inflater.total_in(), inflater.total_out());
        let status = inflater.decompress(input, output, FlushDecompress::None);
        let consumed = inflater.total_in() - before.0;
        self.has_ended = matches!(status, Ok(Status::StreamEnd));
        let failure = status.err().map(|error| {
            let name = if self.is_gzip { "gzip" } else { "Zip" };
            let detail = error.message().unwrap_or("invalid data");
            let cause = format!("the {name} stream is damaged: {detail}");
            Error::corrupt((offset + consumed).saturating_sub(1), cause)
        });
        self.failure.after(consumed, inflater.total_out() - before.1, failure)
    }

    fn has_ended(&self) -> bool {
        self.has_ended
    }

    fn max_expansion(&self) -> u64 {
        // Two bits can stand for a match of 258 bytes.
        4 * 258
    }
}
