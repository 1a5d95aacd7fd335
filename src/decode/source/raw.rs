//! The bytes of a file as they come.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use crate::decode::recovery::warn_if_partial;
use crate::input::{Source, Supply};
use crate::{Error, ErrorKind, Result};

/// What a source is like.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// All of it is there.
    Whole,
    /// Likewise, but each read costs as much as copying a megabyte, as a `Blob`'s does.
    Slow,
    /// It ends where it has arrived so far. Reading there gives `WouldBlock` if more may come,
    /// `ConnectionAborted` if it has broken off, and otherwise nothing.
    Stream,
}

pub(super) struct Raw<R> {
    reader: R,
    position: u64,
    whole_len: Option<u64>,
    partial: bool,
}

impl<R: Read + Seek> Raw<R> {
    pub(super) fn new(mut reader: R, access: Access, partial: bool) -> Result<Self> {
        let position = reader.seek(SeekFrom::End(0))?;
        let whole_len = (access != Access::Stream).then_some(position);
        Ok(Self { reader, position, whole_len, partial })
    }
}

impl<R: Read + Seek> Source for Raw<R> {
    fn whole_len(&self) -> Option<u64> {
        self.whole_len
    }

    fn read_at(&mut self, offset: u64, target: &mut [u8]) -> Result<usize> {
        if offset != self.position {
            self.position = self.reader.seek(SeekFrom::Start(offset))?;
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

    fn supply(&mut self, known: u64, needs: Range<u64>) -> Result<Supply> {
        self.position = self.reader.seek(SeekFrom::End(0))?;
        if self.position > known {
            return Ok(Supply::Grown(self.position));
        }
        match self.reader.read(&mut [0]) {
            Ok(_) => Ok(Supply::Ended(Vec::new())),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Err(Error::waiting(needs)),
            Err(error) if error.kind() == io::ErrorKind::ConnectionAborted => {
                let fault = Error::new(ErrorKind::Truncated, known, "the stream breaks off".into());
                Ok(Supply::Ended(vec![warn_if_partial(fault, self.partial)?]))
            }
            Err(error) => Err(error.into()),
        }
    }
}
