//! The bytes of a file as the caller supplies them, before any wrapper such as gzip is
//! decompressed.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::sequential::Sequential;
use crate::decode::recovery::warn_if_partial;
use crate::input::{Source, Supply};
use crate::progress::Progress;
use crate::{Error, ErrorKind, Result};

/// How a source that can seek delivers its bytes.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// The whole file is available.
    Whole,
    /// The whole file is available, but reads are slow. For example, each read of a JavaScript
    /// `Blob` costs as much as copying a megabyte.
    Slow,
    /// The file is still arriving, so the source holds only the bytes so far. A read at the end of
    /// those bytes tells the stream's state:
    ///
    /// - It fails with `WouldBlock` if more bytes may arrive.
    /// - It fails with `ConnectionAborted` if the stream has broken off.
    /// - It returns 0 if the file is complete.
    Stream,
}

pub(super) enum Raw<R> {
    Seekable(Seekable<R>),
    Sequential(Sequential<R>),
}

impl<R: Read> Source for Raw<R> {
    fn whole_len(&self) -> Option<u64> {
        match self {
            Self::Seekable(source) => source.whole_len,
            Self::Sequential(_) => None,
        }
    }

    fn read_at(&mut self, offset: u64, target: &mut [u8]) -> Result<usize> {
        match self {
            Self::Seekable(source) => source.read_at(offset, target),
            Self::Sequential(source) => Ok(source.read_at(offset, target)),
        }
    }

    fn supply(&mut self, known_len: u64, needs: Range<u64>) -> Result<Progress<Supply>> {
        match self {
            Self::Seekable(source) => source.supply(known_len, needs),
            Self::Sequential(source) => source.supply(known_len, needs),
        }
    }
}

pub(super) struct Seekable<R> {
    reader: R,
    /// `R::seek`, stored so that the types that hold a source need no `Seek` bound.
    seek: fn(&mut R, SeekFrom) -> io::Result<u64>,
    position: u64,
    whole_len: Option<u64>,
    partial: bool,
}

impl<R: Read> Seekable<R> {
    pub(super) fn new(mut reader: R, access: Access, partial: bool) -> Result<Self>
    where
        R: Seek,
    {
        let position = reader.seek(SeekFrom::End(0))?;
        let whole_len = (access != Access::Stream).then_some(position);
        Ok(Self { reader, seek: R::seek, position, whole_len, partial })
    }

    fn read_at(&mut self, offset: u64, target: &mut [u8]) -> Result<usize> {
        if offset != self.position {
            self.position = (self.seek)(&mut self.reader, SeekFrom::Start(offset))?;
        }
        let count = loop {
            match self.reader.read(target) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(0) => return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into()),
                outcome => break outcome?,
            }
        };
        self.position += count as u64;
        Ok(count)
    }

    fn supply(&mut self, known_len: u64, needs: Range<u64>) -> Result<Progress<Supply>> {
        self.position = (self.seek)(&mut self.reader, SeekFrom::End(0))?;
        if self.position > known_len {
            return Ok(Progress::Ready(Supply::Grown(self.position)));
        }
        // Nothing new has arrived. A read at the end reveals the stream's state: see
        // `Access::Stream`.
        let warnings = match self.reader.read(&mut [0]) {
            Ok(_) => Vec::new(),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                return Ok(Progress::Waiting(needs));
            }
            Err(error) if error.kind() == io::ErrorKind::ConnectionAborted => {
                let error = Error::new(
                    ErrorKind::Truncated,
                    known_len,
                    "the stream was interrupted".into(),
                );
                vec![warn_if_partial(error, self.partial)?]
            }
            Err(error) => return Err(error.into()),
        };
        Ok(Progress::Ready(Supply::Ended(warnings)))
    }
}
