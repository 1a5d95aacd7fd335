//! General-purpose decompressors behind one interface. Each reports exactly how much input it
//! consumed, since the next frame starts where a stream ends.

mod bzip2;
mod lzw;
mod xz;
mod zlib;

pub(crate) use bzip2::Bzip2;
use lzw::Lzw;
pub(crate) use xz::Xz;
pub(crate) use zlib::Zlib;

use crate::{Error, Result};

pub(crate) trait Decompressor: Send {
    /// Decompresses some of `input` into `output`. A step makes no progress only if it needs more
    /// input or the stream has ended. `offset` is the file offset of `input`.
    fn step(&mut self, input: &[u8], offset: u64, output: &mut [u8]) -> Result<DecompressStep>;

    /// Signals that there is no more input. Later steps output whatever can still be recovered.
    fn end_input(&mut self) -> Result<()> {
        Ok(())
    }

    /// Whether the stream's end marker has been read.
    fn has_ended(&self) -> bool;

    /// The maximum number of bytes that one byte of the stream can expand to.
    fn max_expansion(&self) -> u64;
}

/// The number of bytes that one [`Decompressor::step`] read and wrote.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct DecompressStep {
    pub(crate) consumed: usize,
    pub(crate) produced: usize,
}

/// The format in which a whole file is compressed, such as gzip. It is recognised by the file's
/// first bytes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wrapping {
    Gzip,
    Bzip2,
    Xz,
    Compress,
}

impl Wrapping {
    pub(crate) const MAGIC_LEN: usize = 6;

    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1' | 0x17, ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [0x1f, 0x9d, ..] => Some(Self::Compress),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Compress => "compress",
        }
    }

    pub(crate) fn decompressor(self) -> Box<dyn Decompressor> {
        match self {
            Self::Gzip => Box::new(Zlib::gzip()),
            Self::Bzip2 => Box::new(Bzip2::default()),
            Self::Xz => Box::new(Xz::new()),
            Self::Compress => Box::new(Lzw::default()),
        }
    }
}

/// An error that is held back until the bytes decompressed before it have been returned.
#[derive(Default)]
struct DeferredError(Option<Error>);

impl DeferredError {
    /// Returns the error that was held back, if there is one.
    fn check(&mut self) -> Result<()> {
        self.0.take().map_or(Ok(()), Err)
    }

    /// Returns the result of a step. If the step both produced output and failed, this returns the
    /// output and holds `failure` back for the next step.
    fn after(
        &mut self,
        consumed: u64,
        produced: u64,
        failure: Option<Error>,
    ) -> Result<DecompressStep> {
        self.0 = failure;
        if produced == 0 {
            self.check()?;
        }
        Ok(DecompressStep { consumed: consumed as usize, produced: produced as usize })
    }
}
