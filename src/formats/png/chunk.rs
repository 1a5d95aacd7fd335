//! PNG's framing: a length, a type, the data and a checksum.

use flate2::Crc;

use crate::input::Input;
use crate::{Error, ErrorKind, Result};

pub(super) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The number of bytes before a chunk's data: its length and its type.
pub(super) const HEAD_LEN: u64 = 8;
pub(super) const CHECKSUM_LEN: u64 = 4;

pub(super) type Kind = [u8; 4];

#[derive(Clone, Copy)]
pub(super) struct Chunk {
    pub(super) kind: Kind,
    /// The offset of the chunk's length field.
    pub(super) start: u64,
    /// The length of the chunk's data alone.
    pub(super) len: u64,
}

impl Chunk {
    /// Returns the chunk at the input's offset, without advancing. The chunk may extend past the
    /// end of the file.
    pub(super) fn peek(input: &mut Input) -> Result<Self> {
        let start = input.offset();
        let &[len, kind] = input.peek(HEAD_LEN as usize)?.as_chunks().0 else {
            return Err(truncated(input));
        };
        Ok(Self { kind, start, len: u32::from_be_bytes(len).into() })
    }

    /// Moves to the next chunk of this kind, or to `IEND` if that comes first.
    pub(super) fn find(input: &mut Input, kind: Kind) -> Result<Self> {
        loop {
            let chunk = Self::peek(input)?;
            if [kind, *b"IEND"].contains(&chunk.kind) {
                return Ok(chunk);
            }
            input.seek(chunk.end());
        }
    }

    /// Whether a reader that does not know the chunk must refuse the file.
    pub(super) fn is_critical(self) -> bool {
        self.kind[0].is_ascii_uppercase() && self.kind.iter().all(u8::is_ascii_alphabetic)
    }

    pub(super) fn end(self) -> u64 {
        self.start + HEAD_LEN + self.len + CHECKSUM_LEN
    }

    /// Verifies the chunk's checksum and returns its data. The input advances past the chunk.
    pub(super) fn read<'a>(self, input: &'a mut Input) -> Result<&'a [u8]> {
        if self.end() > input.len() {
            return Err(truncated(input));
        }
        let bytes = input.take_range(self.start + HEAD_LEN, self.end(), "the PNG")?;
        let (data, sum) = bytes.split_at(bytes.len() - CHECKSUM_LEN as usize);
        if sum != checksum(self.kind, data) {
            return Err(Error::corrupt(self.start, "a PNG chunk fails its checksum"));
        }
        Ok(data)
    }

    /// Like [`read`](Self::read), but returns `None` if the chunk is truncated or corrupt. Use it
    /// for chunks that decoding the pixels does not need.
    pub(super) fn read_if_valid<'a>(self, input: &'a mut Input) -> Result<Option<&'a [u8]>> {
        match self.read(input) {
            Err(error) if error.is_damage() => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}

fn truncated(input: &Input) -> Error {
    Error::new(ErrorKind::Truncated, input.len(), "the PNG ends too early".into())
}

fn checksum(kind: Kind, data: &[u8]) -> [u8; 4] {
    let mut crc = Crc::new();
    crc.update(&kind);
    crc.update(data);
    crc.sum().to_be_bytes()
}

/// Appends a whole chunk to `file`.
pub(super) fn push(file: &mut Vec<u8>, kind: Kind, data: &[u8]) {
    push_with_checksum(file, kind, data, checksum(kind, data));
}

fn push_with_checksum(file: &mut Vec<u8>, kind: Kind, data: &[u8], sum: [u8; 4]) {
    for part in [&(data.len() as u32).to_be_bytes(), &kind, data, &sum] {
        file.extend_from_slice(part);
    }
}

/// Appends a chunk with a zero checksum. Only for files that are passed to the `png` crate with its
/// checksums turned off.
pub(super) fn push_without_checksum(file: &mut Vec<u8>, kind: Kind, data: &[u8]) {
    push_with_checksum(file, kind, data, [0; 4]);
}
