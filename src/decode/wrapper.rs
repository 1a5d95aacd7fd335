//! A whole file inside gzip, bzip2 or xz.
//!
//! The formats need to seek and to know the file's length, so the content is unwrapped first. Every
//! offset that is reported afterwards is an offset in the content.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use crate::formats::codec::LONGEST_LOOK;
use crate::formats::detect;
use crate::input::{Input, Source, Window};
use crate::raster::Buffer;
use crate::raster::compression::{Bzip2, Decompressor, Step, Xz, Zlib};
use crate::{Error, Options, Result, Warning, Wrapper};

/// Every piece of the content but the last is this long, which is enough to tell its format.
pub(crate) const PIECE_LEN: usize = LONGEST_LOOK;
const MAGIC_LEN: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Gzip,
    Bzip2,
    Xz,
}

impl Kind {
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1' | 0x17, ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
        }
    }

    fn decompressor(self) -> Result<Box<dyn Decompressor>> {
        Ok(match self {
            Self::Gzip => Box::new(Zlib::gzip()),
            Self::Bzip2 => Box::new(Bzip2::default()),
            Self::Xz => Xz::boxed()?,
        })
    }
}

/// A file that is ready for its format to be told.
pub(crate) struct Opened<R> {
    pub(crate) input: Window<Content<R>>,
    pub(crate) wrapper: Option<Wrapper>,
    pub(crate) warnings: Vec<Warning>,
}

impl<R: Source> Opened<R> {
    /// Takes `source` as it is.
    pub(crate) fn direct(source: R) -> Result<Self> {
        Ok(Self {
            input: Window::new(Content::Direct(source))?,
            wrapper: None,
            warnings: Vec::new(),
        })
    }

    /// Unwraps `source` into memory, if it is wrapped.
    pub(crate) fn new(source: R, options: Options) -> Result<Self> {
        let mut file = Self::direct(source)?;
        let Some(mut unwrapper) = Unwrapper::new(&mut file.input, options)? else {
            return Ok(file);
        };
        let mut content = Vec::new();
        while let Some(piece) = unwrapper.next_piece(&mut file.input)? {
            content.try_reserve(piece.len()).map_err(|_| out_of_memory(&file.input))?;
            content.extend_from_slice(piece);
        }
        unwrapper.finish(Content::Unwrapped(Cursor::new(content)))
    }
}

pub(crate) fn out_of_memory(input: &Input) -> Error {
    Error::limit(input.offset(), "the unwrapped file does not fit in memory")
}

pub(crate) struct Unwrapper {
    kind: Kind,
    wrapper: Wrapper,
    options: Options,
    /// Gone once the last stream has ended.
    decompressor: Option<Box<dyn Decompressor>>,
    piece: Vec<u8>,
    unwrapped_len: u64,
    warnings: Vec<Warning>,
}

impl Unwrapper {
    pub(crate) fn new(input: &mut Input, options: Options) -> Result<Option<Self>> {
        let Some(kind) = Kind::of(input.peek(MAGIC_LEN)?) else { return Ok(None) };
        Ok(Some(Self {
            kind,
            wrapper: Wrapper { name: kind.name().into(), byte_length: input.len() },
            options,
            decompressor: Some(kind.decompressor()?),
            piece: vec![0; PIECE_LEN],
            unwrapped_len: 0,
            warnings: Vec::new(),
        }))
    }

    pub(crate) fn next_piece(&mut self, input: &mut Input) -> Result<Option<&[u8]>> {
        let mut buffer = Buffer::new(&mut self.piece);
        let outcome =
            fill(&mut self.decompressor, self.kind, input, &mut buffer, &mut self.warnings);
        let len = buffer.filled();
        let piece = &self.piece[..len];
        if self.unwrapped_len == 0 && detect::find(piece).is_none() {
            // There is no point in unwrapping the rest of an archive.
            outcome?;
            return Err(detect::unknown(piece, Some(&self.wrapper)));
        }
        if outcome.is_err() {
            self.decompressor = None;
        }
        self.options.forgive(outcome, &mut self.warnings)?;
        self.unwrapped_len += len as u64;
        self.options.limits.check_unwrapped(self.unwrapped_len, input.offset())?;
        Ok(Some(piece).filter(|piece| !piece.is_empty()))
    }

    /// `content` is all the pieces.
    pub(crate) fn finish<R: Source>(self, content: Content<R>) -> Result<Opened<R>> {
        Ok(Opened {
            input: Window::new(content)?,
            wrapper: Some(self.wrapper),
            warnings: self.warnings,
        })
    }
}

fn fill(
    slot: &mut Option<Box<dyn Decompressor>>,
    kind: Kind,
    input: &mut Input,
    buffer: &mut Buffer,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let mut is_starved = false;
    while let Some(decompressor) = slot.as_mut().filter(|_| !buffer.is_full()) {
        let offset = input.offset();
        let step = decompressor.step(input.available(1)?, offset, buffer.spare())?;
        input.advance(step.consumed);
        buffer.commit(step.produced);
        if decompressor.has_ended() {
            // Parallel compressors write several streams end to end, and xz allows zeros between.
            input.skip_while(|byte| byte == 0)?;
            let has_more = Kind::of(input.peek(MAGIC_LEN)?) == Some(kind);
            if !has_more && input.remaining() > 0 {
                let cause = format!("the bytes after the last {} stream are not read", kind.name());
                warnings.push(Warning::new(input.offset(), &cause));
            }
            *slot = has_more.then(|| kind.decompressor()).transpose()?;
        } else if step == Step::default() {
            if is_starved {
                return Err(input.truncated(&format!("its {} wrapper", kind.name())));
            }
            is_starved = true;
            decompressor.end_input()?;
        }
    }
    Ok(())
}

/// What the formats read.
pub(crate) enum Content<R> {
    Direct(R),
    Unwrapped(Cursor<Vec<u8>>),
}

impl<R: Read> Read for Content<R> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Direct(source) => source.read(target),
            Self::Unwrapped(bytes) => bytes.read(target),
        }
    }
}

impl<R: Seek> Seek for Content<R> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        match self {
            Self::Direct(source) => source.seek(position),
            Self::Unwrapped(bytes) => bytes.seek(position),
        }
    }
}
