//! General-purpose decompressors behind one interface that says exactly how much input was used,
//! since the next frame starts where a stream ends.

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
    /// Does some work. Only a lack of input, or the end of the stream, makes a step do nothing.
    /// `offset` is where `input` lies in the file.
    fn step(&mut self, input: &[u8], offset: u64, output: &mut [u8]) -> Result<Step>;

    /// Says that no more input will come. Later steps give whatever can still be recovered.
    fn end_input(&mut self) -> Result<()> {
        Ok(())
    }

    /// Whether the stream's end marker has been read.
    fn has_ended(&self) -> bool;

    /// The most bytes that one byte of the stream can stand for.
    fn max_expansion(&self) -> u64;
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Step {
    pub(crate) consumed: usize,
    pub(crate) produced: usize,
}

/// A compression around a whole file, told by its first bytes.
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

/// A failure that waits until the bytes before it have been handed on.
#[derive(Default)]
struct DeferredError(Option<Error>);

impl DeferredError {
    fn check(&mut self) -> Result<()> {
        self.0.take().map_or(Ok(()), Err)
    }

    fn after(&mut self, consumed: u64, produced: u64, failure: Option<Error>) -> Result<Step> {
        self.0 = failure;
        if produced == 0 {
            self.check()?;
        }
        Ok(Step { consumed: consumed as usize, produced: produced as usize })
    }
}
