//! RFC 1950 streams, through `flate2`.

use flate2::{Decompress, FlushDecompress, Status};

use super::{Decompressor, Step};
use crate::{Error, Result};

#[derive(Default)]
pub(crate) struct Zlib {
    /// Made on first use, so that skipping a frame allocates nothing.
    inflater: Option<Decompress>,
    has_ended: bool,
    /// Held back until the bytes before it have been handed on.
    failure: Option<Error>,
}

impl Decompressor for Zlib {
    fn step(&mut self, input: &[u8], offset: u64, output: &mut [u8]) -> Result<Step> {
        if let Some(error) = self.failure.take() {
            return Err(error);
        }
        let inflater = self.inflater.get_or_insert_with(|| Decompress::new(true));
        let before = (inflater.total_in(), inflater.total_out());
        let status = inflater.decompress(input, output, FlushDecompress::None);
        let consumed = inflater.total_in() - before.0;
        let produced = inflater.total_out() - before.1;
        match status {
            Ok(status) => self.has_ended = status == Status::StreamEnd,
            Err(fault) => {
                let cause = format!(
                    "the Zip stream is damaged: {}",
                    fault.message().unwrap_or("invalid data")
                );
                self.failure = Some(Error::corrupt(offset + consumed.saturating_sub(1), cause));
            }
        }
        match self.failure.take_if(|_| produced == 0) {
            Some(error) => Err(error),
            None => Ok(Step { consumed: consumed as usize, produced: produced as usize }),
        }
    }

    fn has_ended(&self) -> bool {
        self.has_ended
    }

    fn max_expansion(&self) -> u64 {
        // Two bits can stand for a match of 258 bytes.
        4 * 258
    }
}
